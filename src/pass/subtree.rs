//! Takes one element of a stream through a pass of its own, to make a tree of it.
//!
//! The reader's pass has checked the element already. The second one only notes what the
//! application sees, with the DTD and the namespaces that the first one had.

use std::sync::Arc;

use super::{
    Arrived, Driver, Events, ExternalEntities, Goal, Tree,
    driver::Checked,
    overlay::{Overlay, OverlayBuilder},
    scopes::Scopes,
};
use crate::{
    constraints::{Context, Settings},
    diagnostic::{Log, Report, Reporting},
    entities::Limits,
    syntax,
    text::TextRef,
};

/// A namespace declaration of an element that is not in the tree.
pub(crate) struct Inherited {
    /// Empty for the default namespace.
    pub prefix: Box<str>,
    /// Empty if it unbinds the prefix.
    pub name: Box<str>,
    is_complete: bool,
}

/// One serves all the elements of a stream, so that the DTD is gone through only once.
pub(crate) struct SubtreePass {
    driver: Driver<OverlayBuilder>,
    /// Outermost first. Most elements have the same as the one before.
    pub inherited: Arc<[Inherited]>,
    /// That of a well-formed text. What is to be said about an element is in the reader's report.
    pub report: Report,
}

impl SubtreePass {
    /// The reader has come to the root element, so it has its DTD.
    pub(crate) fn new(reader: &Driver<Events>) -> Self {
        let outer = &reader.pass.cx;
        let settings = Settings {
            reporting: Reporting { validity: false, pedantic: false, max_errors: 1 },
            check_normalization: false,
            resolver: None,
            dtd: None,
            // The reader has paid for the expansion, out of what the whole stream has earned.
            limits: Limits { expansion: u64::MAX, ..outer.settings.limits },
            ..Settings::clone(&outer.settings)
        };
        let mut cx = Context::new(Arc::new(settings), outer.declares_1_1);
        cx.lacks_declarations = outer.lacks_declarations;
        let mut driver = Driver::new(cx, Goal::Document, None, OverlayBuilder::default());
        if reader.pass.has_dtd {
            driver.pass.adopt(reader.pass.dtd.clone());
        }
        Self { report: driver.report(), driver, inherited: Arc::default() }
    }

    /// Takes over the namespaces around the reader's pending events, and gives their size in bytes.
    pub(crate) fn inherit(&mut self, reader: &Driver<Events>) -> usize {
        let around = || reader.pass.scopes.declarations().take(reader.listener.declarations);
        let is_same = |((prefix, name, is_complete), known): ((&str, &str, bool), &Inherited)| {
            (prefix, name, is_complete) == (&known.prefix, &known.name, known.is_complete)
        };
        if around().len() != self.inherited.len() || !around().zip(&*self.inherited).all(is_same) {
            let mut scopes = Scopes::default();
            let inherit = |(prefix, name, is_complete): (&str, &str, bool)| {
                scopes.bind(prefix, name, is_complete, 0);
                Inherited { prefix: prefix.into(), name: name.into(), is_complete }
            };
            self.inherited = around().map(inherit).collect();
            self.driver.pass.scopes = scopes;
        }
        around().map(|(prefix, name, _)| "xmlns:=''".len() + prefix.len() + name.len()).sum()
    }

    /// The tree of an element's text, without its records. It includes these external entities.
    pub(crate) fn check<'t>(
        &mut self,
        text: &'t str,
        view: TextRef<'_>,
        external_entities: ExternalEntities,
    ) -> (Option<Box<syntax::Document<'t>>>, Checked, Overlay) {
        let driver = &mut self.driver;
        let cx = &mut driver.pass.cx;
        (cx.log, cx.xml_ids) = (Log::new(cx.edition, cx.settings.reporting), Default::default());
        driver.pass.recovery = Default::default();
        driver.pass.external_entities = external_entities;

        driver.rewind();
        let tree = match driver.scan(text, Arrived::All).1 {
            Some(Tree::Document(tree)) => Some(tree),
            _ => None,
        };
        driver.begin_legal();
        while driver.step(view, None) {}
        driver.finish(view);
        (tree, driver.take_checked(), driver.listener.finish())
    }
}

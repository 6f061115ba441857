//! Makes a document of one element of a stream.

use std::io::Read;

use super::{
    pull::{Pull, Watcher},
    stream::Window,
};
use crate::{
    diagnostic::Error,
    infoset::document::{Document, Parsed, Surroundings},
    pass::{Driver, Events, ExternalEntities, PendingEvent, SubtreePass},
    text::{DerivedText, Encoding, File, Span, TextRef},
};

/// What a reader has passed of an element.
struct Capture {
    file: File,
    /// Its text in the windows that have gone, and where the rest starts.
    text: String,
    rest: usize,
    external_entities: ExternalEntities,
    /// How many bytes entities and defaults had added before it.
    expansion_before: u64,
}

impl Capture {
    fn can_be_held(&self, driver: &mut Driver<Events>) -> bool {
        let cx = driver.cx();
        let added = cx.expansion.budget.expansion() - self.expansion_before;
        let length = self.text.len().saturating_add(added.try_into().unwrap_or(usize::MAX));
        cx.can_hold(length, "this element, which is read as a tree,", || self.file.start())
    }
}

impl Watcher for Capture {
    fn window_moves(&mut self, window: &Window, driver: &mut Driver<Events>) {
        self.text.push_str(&window.matched()[std::mem::take(&mut self.rest)..]);
        self.can_be_held(driver);
    }

    fn has_stepped(&mut self, driver: &mut Driver<Events>) {
        if let Some((entity, parsed)) = driver.current_entity() {
            if entity.identifiers().is_some() {
                self.external_entities.insert(entity.id, Some(parsed.clone()));
            }
            self.can_be_held(driver);
        }
    }
}

/// Reads on to the end of the element that the last event starts, if it starts one.
pub(super) fn read_element(
    pull: &mut Pull,
    input: &mut dyn Read,
    pass: &mut Option<Box<SubtreePass>>,
) -> Result<Option<Document<'static>>, Error> {
    let Some((event @ PendingEvent::Start(..), view)) = pull.last() else { return Ok(None) };
    let start_tag = view.span(event);
    let file = view.text.file_from(start_tag);

    let pass = pass.get_or_insert_with(|| Box::new(SubtreePass::new(&pull.driver)));
    // Each tree has a copy of the namespaces. Copying is quick, so only a tenth of it is counted.
    let copied = pass.inherit(&pull.driver) / 10;
    let cx = pull.driver.cx();
    let culprit = || (file.start(), "a copy of the namespaces around this element".to_owned());
    if !cx.expansion.spend(&mut cx.log, copied, culprit) {
        return Err(give_up(pull));
    }

    let mut capture = Capture {
        file,
        text: String::new(),
        rest: start_tag.start(),
        external_entities: ExternalEntities::default(),
        expansion_before: cx.expansion.budget.expansion(),
    };
    pull.leave_element(input, &mut capture)?;
    // An element ends in the entity that it starts in.
    let (end, view) = pull.last().expect("it has come to the element's end");
    let rest = Span::new(capture.rest, view.span(end).end());
    capture.text.push_str(view.text.slice(rest));
    if !capture.can_be_held(&mut pull.driver) {
        return Err(give_up(pull));
    }
    let entity = pull.driver.current_entity().map(|(_, parsed)| &parsed.source);
    let derived = entity.filter(|source| source.file().is_none()).map(|source| {
        let mut part = DerivedText::default();
        part.begin(&source.place(rest));
        part.push(source, rest);
        part.finish()
    });

    let Capture { file, text, external_entities, .. } = capture;
    let surroundings = Surroundings { namespaces: pass.inherited.clone(), derived };
    let mut outcome = None;
    let parsed = Parsed::try_new(text.into(), |text| {
        let view = surroundings.view(TextRef::of_file(text, &file));
        let (tree, mut checked, overlay) = pass.check(text, view, external_entities);
        let Some(mut tree) = tree.filter(|_| checked.report.verdict().is_ok()) else {
            return Err(Error::new(checked.report));
        };
        tree.records = std::mem::take(&mut checked.records);
        outcome = Some((checked, overlay));
        Ok(tree)
    })?;
    let ((checked, overlay), cx) =
        (outcome.expect("it was checked as its tree was made"), pull.driver.cx());
    Ok(Some(Document {
        parsed,
        file,
        encoding: Encoding::UTF_8,
        has_byte_order_mark: false,
        original: None,
        settings: cx.settings.clone(),
        has_namespaces: cx.namespaces,
        dtd: checked.dtd,
        external_entities: checked.external_entities,
        overlay,
        report: pass.report.clone(),
        surroundings: Some(Box::new(surroundings)),
        parents: Default::default(),
        ids: Default::default(),
    }))
}

/// A limit has been passed, so no event may follow.
fn give_up(pull: &mut Pull) -> Error {
    pull.driver.listener.depth = pull.depth();
    pull.drop_events();
    Error::new(pull.driver.report())
}

//! Drives the pass through a document's nodes, and into the entities that they refer to.

use std::sync::Arc;

use super::{
    Cursor, Fragment, Goal, Learned, Pass,
    listener::{Told, View},
    stretch::Pause,
};
use crate::{
    constraints::{Context, Flaws, Settings},
    diagnostic::{Related, Report, Reporting},
    dtd::Dtd,
    entities::{Entity, Limits, ParsedEntity},
    spec::Code,
    syntax::storage::Record,
    text::{Span, TextRef},
};

pub(crate) struct Walker {
    pass: Pass,
    /// In the document's own fragment.
    cursor: Cursor,
    flaws: Flaws,
    included: Vec<Inclusion>,
    /// Why the last stretch ended. What follows from it is done when the next one starts.
    pause: Pause,
    /// What the last stretch had for a listener.
    told: Vec<Told>,
}

/// Where a stretch starts, as against the one before it.
pub(crate) enum Moved {
    Onward,
    /// Into the entity of this reference.
    In(Span),
    /// Back out of an entity.
    Out,
}

/// An entity whose content is being walked.
struct Inclusion {
    entity: Arc<Entity>,
    parsed: Arc<ParsedEntity>,
    /// In the text around it.
    reference: Span,
    cursor: Cursor,
    outer_floor: usize,
    fatal_errors_before: usize,
}

impl Walker {
    /// A listener needs the defaults and the normalized values that a check could do without.
    pub(crate) fn new(cx: Context, goal: Goal, has_listener: bool) -> Self {
        let flaws = Flaws::none(cx.edition);
        let mut pass = Pass::new(cx, goal, has_listener);
        if goal == Goal::ExtParsedEnt {
            // The document around it may declare any entity and any prefix.
            pass.dtd = Arc::new(Dtd { has_optional_parts: true, ..Dtd::new(pass.cx.matching) });
            pass.scopes.bind_unknown(0);
        }
        Self {
            pass,
            cursor: Cursor::default(),
            flaws,
            included: Vec::new(),
            pause: Pause::Exhausted,
            told: Vec::new(),
        }
    }

    /// To go over a document that has passed, for a listener. It reads and reports nothing.
    pub(crate) fn again(learned: &Learned) -> Self {
        let settings = Settings {
            reporting: Reporting { validity: false, pedantic: false, max_errors: 0 },
            check_normalization: false,
            resolver: None,
            dtd: None,
            limits: Limits { expansion: u64::MAX, ..learned.settings.limits },
            ..Settings::clone(&learned.settings)
        };
        let cx = Context::new(Arc::new(settings), learned.declares_1_1.then_some("1.1"));
        let mut walker = Self::new(cx, Goal::Document, true);
        walker.pass.loaded = learned.loaded.clone();
        if let Some(dtd) = &learned.dtd {
            walker.pass.adopt(dtd.clone());
        }
        walker
    }

    #[inline]
    pub(crate) fn cx(&mut self) -> &mut Context {
        &mut self.pass.cx
    }

    /// Whether the application may be given what has been walked.
    #[inline]
    pub(crate) fn is_sound(&self) -> bool {
        self.pass.cx.log.is_sound()
    }

    /// Says where the document's illegal characters are, for each new text.
    pub(crate) fn set_flaws(&mut self, flaws: Flaws) {
        self.flaws = flaws;
    }

    /// Goes on to the next fragment of the document.
    pub(crate) fn begin(&mut self, fragment: &Fragment<'_>) {
        self.cursor = Cursor { offset: fragment.span.start(), ..Cursor::default() };
        self.pause = Pause::Listener;
        if self.pass.goal == Goal::ExtParsedEnt {
            self.pass.read_given_dtd(fragment.text, Span::at(fragment.span.start(), 0));
        }
    }

    /// Lets go of a text that is about to be dropped.
    pub(crate) fn settle(&mut self, text: TextRef<'_>) {
        self.pass.open.settle(text);
    }

    /// Checks the rest of the fragment, for no listener.
    pub(crate) fn run(&mut self, fragment: &Fragment<'_>) {
        while self.stretch::<false>(fragment).is_some() {}
    }

    /// Checks some more of the fragment, and keeps what a listener is to be [`told`](Self::told) of
    /// it. `None` at its end, or when checking has halted.
    pub(crate) fn advance(&mut self, fragment: &Fragment<'_>) -> Option<Moved> {
        self.stretch::<true>(fragment)
    }

    /// It is all in one text, and can be asked about until the next stretch.
    #[inline(always)]
    pub(crate) fn told(&self) -> &[Told] {
        &self.told
    }

    fn stretch<const TELLS: bool>(&mut self, document: &Fragment<'_>) -> Option<Moved> {
        self.told.clear();
        let mut moved = Moved::Onward;
        match self.pause {
            _ if self.pass.cx.log.halted() => return None,
            Pause::Listener => {}
            Pause::Leave(depth) => self.pass.leave(depth),
            Pause::Enter(reference) => {
                self.enter(reference);
                moved = Moved::In(reference);
            }
            Pause::Exhausted => {
                self.exit()?;
                moved = Moved::Out;
            }
        }
        let Self { pass, included, told, .. } = self;
        let (mark, mut no_flaws) = (pass.cx.log.mark(), Flaws::none(pass.cx.edition));
        let (fragment, cursor, flaws) = match included.last_mut() {
            None => (*document, &mut self.cursor, &mut self.flaws),
            // An entity's illegal characters were reported when it was read.
            Some(entity) => {
                (Fragment::of_entity(&entity.parsed), &mut entity.cursor, &mut no_flaws)
            }
        };
        self.pause = pass.stretch::<TELLS>(&fragment, cursor, flaws, told);
        if let (Pause::Exhausted, Some(entity)) = (self.pause, included.last()) {
            pass.nothing_left_open(entity.parsed.source.view(), Code::WellFormedEntity);
        }
        pass.cx.log.trace(mark, || {
            included.iter().enumerate().rev().map(|(index, Inclusion { reference, .. })| {
                let outer = index.checked_sub(1).map(|outer| &included[outer]);
                let around = outer.map_or(document.text, |outer| outer.parsed.source.view());
                Related::included_at(around.locate(*reference), around.slice(*reference))
            })
        });
        Some(moved)
    }

    fn enter(&mut self, reference: Span) {
        let Some((entity, parsed)) = self.pass.entering.take() else { return };
        self.included.push(Inclusion {
            cursor: Cursor { offset: parsed.start, ..Cursor::default() },
            entity,
            parsed,
            reference,
            outer_floor: self.pass.open.enter_entity(),
            fatal_errors_before: self.pass.cx.log.fatal_errors(),
        });
    }

    /// Leaves the innermost entity, if there is one.
    fn exit(&mut self) -> Option<()> {
        let (pass, left) = (&mut self.pass, self.included.pop()?);
        let depth = pass.open.leave_entity(left.outer_floor);
        pass.leave(depth);
        pass.cx.close(&left.entity);
        if pass.cx.log.fatal_errors() > left.fatal_errors_before {
            pass.broken.insert(left.entity.id);
        }
        Some(())
    }

    /// The fragment that the last stretch was in.
    pub(crate) fn fragment<'t>(&'t self, document: Fragment<'t>) -> Fragment<'t> {
        self.included.last().map_or(document, |inclusion| Fragment::of_entity(&inclusion.parsed))
    }

    /// What is needed to make sense of what was told.
    #[inline(always)]
    pub(crate) fn view<'t>(&'t self, text: &'t str, records: &'t [Record]) -> View<'t> {
        let (text, records) = match self.included.last() {
            None => (text, records),
            Some(inclusion) => (inclusion.parsed.source.text(), &inclusion.parsed.records[..]),
        };
        View { pass: &self.pass, text, records }
    }

    /// The innermost entity being walked.
    pub(crate) fn entity(&self) -> Option<(&Arc<Entity>, &Arc<ParsedEntity>)> {
        self.included.last().map(|inclusion| (&inclusion.entity, &inclusion.parsed))
    }

    /// Runs the checks that wait for the end of the document, which is the end of `text`.
    pub(crate) fn finish(&mut self, text: TextRef<'_>) {
        let pass = &mut self.pass;
        if !pass.cx.log.halted() {
            pass.nothing_left_open(text, Code::UnclosedElement);
            if pass.goal == Goal::Document {
                pass.top_level.finish(&mut pass.cx, text, text.text.len());
                pass.ids.finish(&mut pass.cx);
            }
        }
    }

    /// What has been found so far.
    pub(crate) fn report(&self) -> Report {
        self.pass.cx.log.finish()
    }

    pub(crate) fn into_learned(self) -> Learned {
        let Pass { cx, dtd, has_dtd, loaded, .. } = self.pass;
        Learned {
            dtd: has_dtd.then_some(dtd),
            settings: cx.settings,
            declares_1_1: cx.declares_1_1,
            loaded,
        }
    }
}

//! Drives the pass through a document's nodes, and into the entities that they refer to.

use std::{borrow::Cow, sync::Arc};

use super::{Cursor, Fragment, Goal, Learned, Pass, Step, Tag};
use crate::{
    constraints::{Context, Flaws, Settings},
    diagnostic::{Related, Report, Reporting},
    dtd::Dtd,
    entities::{Entity, Limits, ParsedEntity},
    spec::Code,
    syntax::{
        Name,
        storage::{Kind, Record},
    },
    text::{Span, TextRef},
};

pub(crate) struct Walker {
    pass: Pass,
    /// In the document's own fragment.
    cursor: Cursor,
    flaws: Flaws,
    included: Vec<Inclusion>,
    owed: Owed,
    /// Known of the document's fragment, which spares looking in each run of text.
    has_only_line_feeds: bool,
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

impl Inclusion {
    #[inline]
    fn fragment(parsed: &ParsedEntity) -> Fragment<'_> {
        let text = parsed.source.view();
        Fragment {
            text,
            span: Span::new(parsed.start, text.text.len()),
            records: &parsed.records,
            doctype: None,
        }
    }
}

/// What the last step has left for the next one.
#[derive(Clone, Copy)]
enum Owed {
    Nothing,
    EndOfEmpty(Record),
    Leave(usize),
}

impl Pass {
    /// The character data or the markup at the cursor.
    #[inline(always)]
    fn step(&mut self, fragment: &Fragment<'_>, cursor: &mut Cursor) -> Option<Step> {
        let record = fragment.records.get(cursor.index);
        let text_end = record.map_or(fragment.span.end(), |record| record.span.start());
        if cursor.offset < text_end {
            let start = std::mem::replace(&mut cursor.offset, text_end);
            return Some(self.char_data(fragment.text, Span::new(start, text_end)));
        }
        record.map(|_| self.markup(fragment, cursor))
    }
}

impl Walker {
    /// With a listener, every tag is worked out in full so that it can be asked about.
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
            owed: Owed::Nothing,
            has_only_line_feeds: false,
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
        self.cursor = Cursor { index: 0, offset: fragment.span.start() };
        self.has_only_line_feeds =
            self.pass.has_listener && fragment.text.has_only_line_feeds(fragment.span);
        if self.pass.goal == Goal::ExtParsedEnt {
            self.pass.read_given_dtd(fragment.text, Span::at(fragment.span.start(), 0));
        }
    }

    /// Lets go of a text that is about to be dropped.
    pub(crate) fn settle(&mut self, text: TextRef<'_>) {
        self.pass.open.settle(text);
    }

    /// Checks the rest of the fragment, for no listener. This is [`next`](Self::next) in a loop,
    /// without the steps that cannot matter.
    pub(crate) fn run(&mut self, fragment: &Fragment<'_>) {
        loop {
            while !self.included.is_empty() || !matches!(self.owed, Owed::Nothing) {
                if self.next(fragment).is_none() {
                    return;
                }
            }
            let (pass, text, mut cursor) = (&mut self.pass, fragment.text, self.cursor);
            let reference = loop {
                let Some(record) =
                    fragment.records.get(cursor.index).filter(|_| !pass.cx.log.halted())
                else {
                    break None;
                };
                if (pass.examines_text || pass.open.depth() == 0)
                    && cursor.offset < record.span.start()
                {
                    pass.char_data(text, Span::new(cursor.offset, record.span.start()));
                }
                self.flaws.report_before(&mut pass.cx.log, text, record.span.start());
                let step = match pass.markup(fragment, &mut cursor) {
                    Step::Start(record, _) if record.kind == Kind::EmptyElemTag => {
                        pass.end_of_empty(text, record)
                    }
                    step => step,
                };
                match step {
                    Step::End { depth, .. } => pass.leave(depth),
                    Step::Enter(reference) => break Some(reference),
                    _ => {}
                }
            };
            self.cursor = cursor;
            match reference {
                Some(reference) => self.enter(reference),
                None => break,
            }
        }
        self.flaws.report_before(&mut self.pass.cx.log, fragment.text, self.cursor.offset);
        while self.next(fragment).is_some() {}
    }

    /// Takes one step; `None` at the end of the fragment, or when checking has halted.
    #[inline(always)]
    pub(crate) fn next(&mut self, fragment: &Fragment<'_>) -> Option<Step> {
        if self.pass.cx.log.halted() {
            return None;
        }
        if let Owed::Leave(depth) = self.owed {
            self.pass.leave(depth);
            self.owed = Owed::Nothing;
        }
        let step = if self.included.is_empty() {
            let step = match self.owed {
                Owed::EndOfEmpty(record) => self.pass.end_of_empty(fragment.text, record),
                _ => self.pass.step(fragment, &mut self.cursor)?,
            };
            self.flaws.report_before(&mut self.pass.cx.log, fragment.text, self.cursor.offset);
            step
        } else {
            self.step_in_entity(fragment.text)?
        };
        match step {
            Step::Start(record, _) if record.kind == Kind::EmptyElemTag => {
                self.owed = Owed::EndOfEmpty(record)
            }
            Step::End { depth, .. } => self.owed = Owed::Leave(depth),
            Step::Enter(reference) => self.enter(reference),
            _ => {}
        }
        Some(step)
    }

    fn enter(&mut self, reference: Span) {
        let Some((entity, parsed)) = self.pass.entering.take() else { return };
        self.included.push(Inclusion {
            cursor: Cursor { index: 0, offset: parsed.start },
            entity,
            parsed,
            reference,
            outer_floor: self.pass.open.enter_entity(),
            fatal_errors_before: self.pass.cx.log.fatal_errors(),
        });
    }

    #[inline(never)]
    fn step_in_entity(&mut self, document: TextRef<'_>) -> Option<Step> {
        let Self { pass, included, .. } = self;
        let mark = pass.cx.log.mark();
        let inclusion = included.last_mut()?;
        let fragment = Inclusion::fragment(&inclusion.parsed);
        let step = match self.owed {
            Owed::EndOfEmpty(record) => Some(pass.end_of_empty(fragment.text, record)),
            _ => pass.step(&fragment, &mut inclusion.cursor),
        };
        if step.is_none() {
            pass.nothing_left_open(fragment.text, Code::WellFormedEntity);
        }
        pass.cx.log.trace(mark, || {
            included.iter().enumerate().rev().map(|(index, inclusion)| {
                let around = index
                    .checked_sub(1)
                    .map_or(document, |outer| included[outer].parsed.source.view());
                Related::included_at(
                    around.locate(inclusion.reference),
                    around.slice(inclusion.reference),
                )
            })
        });
        step.or_else(|| {
            let left = included.pop()?;
            let depth = pass.open.leave_entity(left.outer_floor);
            pass.leave(depth);
            pass.cx.close(&left.entity);
            if pass.cx.log.fatal_errors() > left.fatal_errors_before {
                pass.broken.insert(left.entity.id);
            }
            Some(Step::Leave)
        })
    }

    /// The text that the last step's spans are in.
    #[inline(always)]
    pub(crate) fn text<'t>(&'t self, document: TextRef<'t>) -> TextRef<'t> {
        self.included.last().map_or(document, |inclusion| inclusion.parsed.source.view())
    }

    /// The innermost entity being walked.
    pub(crate) fn entity(&self) -> Option<(&Arc<Entity>, &Arc<ParsedEntity>)> {
        self.included.last().map(|inclusion| (&inclusion.entity, &inclusion.parsed))
    }

    /// The tag of the last [`Step::Start`].
    #[inline(always)]
    pub(crate) fn tag<'t>(
        &'t self,
        document: &Fragment<'t>,
        record: Record,
        index: usize,
    ) -> Tag<'t> {
        let (records, cursor) = match self.included.last() {
            Some(inclusion) => (&inclusion.parsed.records[..], inclusion.cursor),
            None => (document.records, self.cursor),
        };
        self.pass.tag(self.text(document.text), record, &records[index + 1..cursor.index])
    }

    /// The offset of the local part, and the namespace, of the name of an element that is ending.
    #[inline(always)]
    pub(crate) fn resolve(&self, name: Name<'_>) -> (usize, Option<&str>) {
        let Pass { cx, scopes, .. } = &self.pass;
        match (cx.namespaces && !name.simple).then(|| name.text().split_once(':')).flatten() {
            Some((prefix, _)) => {
                (prefix.len() + 1, scopes.name(scopes.of_prefix(&cx.matching.key(prefix))))
            }
            None => (0, scopes.name(scopes.default_namespace())),
        }
    }

    /// Part of the last step's text, with normalized line ends.
    #[inline(always)]
    pub(crate) fn normalized<'t>(&self, text: TextRef<'t>, span: Span) -> Cow<'t, str> {
        match self.has_only_line_feeds && self.included.is_empty() {
            true => Cow::Borrowed(text.slice(span)),
            false => text.normalized(span),
        }
    }

    #[inline(always)]
    pub(crate) fn is_element_content_space(&self, text: TextRef<'_>, span: Span) -> bool {
        self.pass.content.is_element_content_space(&self.pass.dtd, text, span)
    }

    pub(crate) fn dtd(&self) -> Option<&Dtd> {
        self.pass.has_dtd.then_some(&self.pass.dtd)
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

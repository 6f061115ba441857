//! Drives the pass through a document, and into the entities that it refers to.

use std::sync::Arc;

use super::{
    Arrived, ExternalEntities, Fragment, Goal, Listener, Pass, Pause, SharedDtds, Tree,
    content::Cursor, scanner::Scanner,
};
use crate::{
    constraints::{Context, well_formedness::encoding::IllegalChars},
    diagnostic::{Finding, Related, Report},
    dtd::Dtd,
    entities::{Entity, ParsedEntity},
    spec::Code,
    syntax::{Prolog, storage::Record},
    text::{File, Span, TextRef, encoding::BadBytes},
};

/// For each window: [`scan`](Self::scan) it, [`begin`](Self::begin), and [`step`](Self::step) to its
/// end. After the last, [`finish`](Self::finish).
pub(crate) struct Driver<L> {
    pub(super) pass: Pass,
    pub listener: L,
    scanner: Scanner,
    /// Where the scanned items of the window end.
    scanned: usize,
    cursor: Cursor,
    illegal_chars: IllegalChars,
    included: Vec<Inclusion>,
    /// Why the last step ended. What follows from it is done when the next one starts.
    pause: Pause,
}

/// An entity whose content is being checked.
struct Inclusion {
    entity: Arc<Entity>,
    parsed: Arc<ParsedEntity>,
    /// The index of the reference to it, in the fragment around it.
    reference: usize,
    cursor: Cursor,
    /// How many elements were open when the entity around it began.
    outside_outer_entity: usize,
    fatal_errors_before: usize,
}

/// What is kept of a text that has been checked.
pub(crate) struct Checked {
    pub report: Report,
    pub dtd: Option<Arc<Dtd>>,
    pub external_entities: ExternalEntities,
    pub records: Vec<Record>,
}

impl<L: Listener> Driver<L> {
    #[inline(always)]
    pub(crate) fn new(
        cx: Context,
        goal: Goal,
        shared_dtds: Option<Arc<SharedDtds>>,
        listener: L,
    ) -> Self {
        Self {
            illegal_chars: IllegalChars::none(cx.edition),
            pass: Pass::new(cx, goal, shared_dtds, L::WANTS),
            listener,
            scanner: Scanner::new(goal),
            scanned: 0,
            cursor: Cursor::default(),
            included: Vec::new(),
            pause: Pause::Exhausted,
        }
    }

    #[inline]
    pub(crate) fn cx(&mut self) -> &mut Context {
        &mut self.pass.cx
    }

    /// Takes a DTD and external entities that have been read before, in place of reading them.
    pub(crate) fn assume(&mut self, dtd: Arc<Dtd>, external_entities: ExternalEntities) {
        self.pass.adopt(dtd);
        self.pass.external_entities = external_entities;
    }

    /// Checks a text that is all in memory. Gives its node, without the records, if it matches.
    #[inline(always)]
    pub(crate) fn check_whole<'t>(
        &mut self,
        text: &'t str,
        file: &File,
        bad_bytes: Option<BadBytes>,
    ) -> Option<Tree<'t>> {
        self.scanner.is_streaming = false;
        let (view, tree) = (TextRef::of_file(text, file), self.scan(text, Arrived::All).1);
        let prolog = match &tree {
            Some(Tree::Document(document)) => Some(&document.prolog),
            _ => None,
        };
        self.begin(view, bad_bytes);
        while self.step(view, prolog) {}
        self.finish(view);
        tree
    }

    /// Matches a window, and gives the offset up to which it can be checked.
    #[inline(always)]
    pub(crate) fn scan<'t>(
        &mut self,
        text: &'t str,
        arrived: Arrived,
    ) -> (usize, Option<Tree<'t>>) {
        let (scanned, tree) = self.scanner.scan(self.pass.cx.file_input(text), arrived);
        self.scanned = scanned;
        (scanned, tree)
    }

    /// Starts to check the window that was scanned last.
    pub(crate) fn begin(&mut self, text: TextRef<'_>, bad_bytes: Option<BadBytes>) {
        self.illegal_chars = IllegalChars::new(text, bad_bytes, self.pass.cx.edition);
        self.begin_legal();
        self.cursor.normalized_up_to = self.illegal_chars.ordinary_up_to;
        if self.pass.goal == Goal::ExtParsedEnt {
            self.pass.read_given_dtd(text, Span::at(0, 0));
        }
    }

    /// The same without a look at its characters.
    #[inline(always)]
    pub(super) fn begin_legal(&mut self) {
        (self.cursor, self.pause) = (Cursor::at(0), Pause::Listener);
        self.pass.is_broken |= self.scanner.is_broken;
        self.listener.begin(self.scanner.records.len());
    }

    /// The next window is the start of another text, which needs no XML declaration.
    pub(super) fn rewind(&mut self) {
        self.scanner = Scanner::after_declaration(self.pass.goal);
    }

    /// The next window is the start of another document.
    pub(super) fn start_over(&mut self) {
        self.scanner = Scanner::new(self.pass.goal);
    }

    /// Checks some more of the window, all in one entity. Says whether there was any more.
    pub(crate) fn step(&mut self, text: TextRef<'_>, prolog: Option<&Prolog<'_>>) -> bool {
        match self.pause {
            _ if self.pass.cx.log.halted() => return false,
            Pause::Listener => {}
            Pause::Leave(depth) => self.pass.leave(depth),
            Pause::Enter(reference) => self.enter_entity(reference),
            Pause::Exhausted if self.included.is_empty() => return false,
            Pause::Exhausted => self.leave_entity(),
        }
        let Self { pass, included, listener, .. } = self;
        listener.resume(pass);
        let window = Fragment {
            text,
            span: Span::new(0, self.scanned),
            records: &self.scanner.records,
            prolog,
        };
        let mark = pass.cx.log.mark();
        match included.last_mut() {
            None => {
                self.pause = pass.check_until_pause(
                    &window,
                    &mut self.cursor,
                    &mut self.illegal_chars,
                    listener,
                )
            }
            Some(Inclusion { parsed, cursor, .. }) => {
                // An entity's illegal characters were reported when it was read.
                let (entity, mut none) =
                    (Fragment::of_entity(parsed), IllegalChars::none(pass.cx.edition));
                self.pause = pass.check_until_pause(&entity, cursor, &mut none, listener);
                if let Pause::Exhausted = self.pause {
                    pass.recovery.left_open(
                        &mut pass.cx,
                        (&pass.dtd, &pass.open),
                        entity.text,
                        pass.open_cdata.take(),
                        Code::WellFormedEntity,
                    );
                }
            }
        }
        pass.cx.log.trace(mark, || {
            included.iter().enumerate().rev().map(|(level, inclusion)| {
                let around =
                    included[..level].last().map_or(window, |it| Fragment::of_entity(&it.parsed));
                let reference = around.records[inclusion.reference].span;
                Related::included_at(around.text.locate(reference), around.text.slice(reference))
            })
        });
        true
    }

    fn enter_entity(&mut self, reference: usize) {
        let Some((entity, parsed)) = self.pass.entering.take() else { return };
        self.listener.enter_entity(&entity, &parsed, reference);
        let depth = self.pass.open.depth();
        self.included.push(Inclusion {
            cursor: Cursor::at(parsed.start),
            entity,
            parsed,
            reference,
            outside_outer_entity: std::mem::replace(&mut self.pass.open.outside_entity, depth),
            fatal_errors_before: self.pass.cx.log.fatal_errors(),
        });
    }

    fn leave_entity(&mut self) {
        let (pass, Some(left)) = (&mut self.pass, self.included.pop()) else { return };
        self.listener.leave_entity();
        let depth = std::mem::replace(&mut pass.open.outside_entity, left.outside_outer_entity);
        pass.leave(depth);
        // The text after a reference is a construct of its own (XML 1.1, §2.13).
        pass.nfc.restart();
        pass.cx.expansion.leave(&left.entity);
        if pass.cx.log.fatal_errors() > left.fatal_errors_before {
            pass.broken_entities.insert(left.entity.id);
        }
    }

    /// The text and the records that the last step was in, given the window's text.
    #[inline(always)]
    pub(crate) fn current<'t>(&'t self, window: TextRef<'t>) -> (TextRef<'t>, &'t [Record]) {
        match self.included.last() {
            None => (window, &self.scanner.records),
            Some(inclusion) => (inclusion.parsed.source.view(), &inclusion.parsed.records),
        }
    }

    /// How many elements are open in the pass.
    pub(crate) fn depth(&self) -> usize {
        self.pass.open.depth()
    }

    /// The entity that the last step was in.
    pub(crate) fn current_entity(&self) -> Option<(&Entity, &Arc<ParsedEntity>)> {
        self.included.last().map(|inclusion| (&*inclusion.entity, &inclusion.parsed))
    }

    /// Copies what is still needed from a window that is about to move.
    pub(crate) fn detach_from_window(&mut self, text: TextRef<'_>) {
        self.pass.open.detach_from_window(text);
        self.pass.recovery.passed.keep(&self.pass.open, text, self.scanned);
    }

    /// Runs the checks that wait for the end of the document, which is the end of `text`.
    pub(crate) fn finish(&mut self, text: TextRef<'_>) {
        let Pass { cx, dtd, recovery, open, open_cdata, ids, goal, is_broken, .. } = &mut self.pass;
        if *is_broken && !cx.log.halted() {
            recovery.left_open(cx, (dtd, open), text, open_cdata.take(), Code::UnclosedElement);
            if *goal == Goal::Document {
                recovery.outside_root.finish(cx, text);
            }
            // The verdict is the grammar's, whether or not a guess could explain it.
            if cx.log.fatal_errors() == 0 {
                let end = text.locate(Span::at(text.text.len(), 0));
                cx.log.report(Code::Syntax, || {
                    Finding::new(end, "the text does not match the grammar")
                });
            }
        }
        if *goal == Goal::Document && !cx.log.halted() {
            ids.finish(cx);
        }
    }

    /// What has been found so far.
    pub(crate) fn report(&self) -> Report {
        self.pass.cx.log.finish()
    }

    #[inline(always)]
    pub(crate) fn take_checked(&mut self) -> Checked {
        Checked {
            report: self.report(),
            dtd: self.pass.has_dtd.then(|| self.pass.dtd.clone()),
            external_entities: std::mem::take(&mut self.pass.external_entities),
            records: std::mem::take(&mut self.scanner.records),
        }
    }
}

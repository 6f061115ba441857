//! Processes a text through a window that moves over it.

use std::io::{self, Read};

use super::{
    Processor,
    source::{Opened, Source, halt_unreadable, unreadable},
    whole,
};
use crate::{
    constraints::{Context, Flaws, Fragment, Goal, Walker, report_opening},
    diagnostic::Report,
    entities::Opening,
    productions::{
        Plain,
        recovery::{Arrived, Scanner},
    },
    syntax::storage::Record,
    text::{Encoding, File, Span, TextRef, encoding::Decoder},
};

pub(super) fn check(processor: &Processor, source: Source<'_>, goal: Goal) -> Report {
    let (mut window, mut walker) = Window::open(processor, source, goal, false);
    // A document that fits in the window can be matched by `document` itself.
    if goal == Goal::Document && window.holds_everything(&mut walker) {
        let tree = whole::tree(&window.text, walker.cx().edition);
        window.point_out_flaws(&mut walker);
        whole::check(&mut walker, window.text(), tree.as_ref());
        return walker.report();
    }
    while window.advance(&mut walker) {
        walker.run(&window.fragment());
    }
    walker.report()
}

/// The part of a stream that is in memory, and the items that have been matched in it.
pub(super) struct Window<'a> {
    reader: Box<dyn Read + 'a>,
    decoder: Decoder,
    /// For one read.
    bytes: Vec<u8>,
    text: String,
    file: File,
    arrived: Arrived,
    scanner: Scanner,
    records: Vec<Record>,
    /// The offset where the matched items end.
    matched: usize,
    /// Some of the text has come since it was last scanned.
    has_news: bool,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Reading,
    /// The last items have been handed out.
    Drained,
    Finished,
}

impl<'a> Window<'a> {
    /// Reads far enough to know the encoding and the version, which the walker needs.
    pub(super) fn open(
        processor: &Processor,
        source: Source<'a>,
        goal: Goal,
        has_listener: bool,
    ) -> (Self, Walker) {
        let (settings, path) = (&processor.settings, source.path.clone());
        let size = processor.window.min(settings.limits.text_size()).max(1);
        let started = source.open().and_then(|Opened { mut reader, size: total, opening }| {
            let head = read_head(&mut reader, settings.limits.text_size())?;
            let opening = opening.unwrap_or_else(|| Opening::of_bytes(&head, settings.encoding));
            Ok((reader, total, head, opening))
        });
        let window = |reader, cx: &Context, encoding, buffer| Self {
            reader,
            decoder: Decoder::new(encoding),
            bytes: vec![0; buffer],
            text: String::new(),
            file: File::new(path.clone(), cx.edition.differences().line_ends),
            arrived: Arrived::Part,
            scanner: Scanner::AtStart(goal.opener()),
            records: Vec::new(),
            matched: 0,
            has_news: false,
            stage: Stage::Reading,
        };
        let (window, cx) = match started {
            Ok((reader, total, head, opening)) => {
                let mut cx = Context::new(settings.clone(), opening.version.as_deref());
                cx.budget.document_reaches(total.unwrap_or(0));
                // A small file needs no more than its own length, but one that grows must not crawl.
                let buffer = total.map_or(size, |total| {
                    size.min(total.max(4096).saturating_add(1).try_into().unwrap_or(size))
                });
                let mut window = window(reader, &cx, opening.encoding, buffer);
                window.decoder.decode(&head[opening.mark..], &mut window.text);
                report_opening(&mut cx.log, window.text(), &opening);
                (window, cx)
            }
            Err(error) => {
                let cx = unreadable(settings, &path, &error);
                (window(Box::new(io::empty()), &cx, Encoding::UTF_8, 0), cx)
            }
        };
        (window, Walker::new(cx, goal, has_listener))
    }

    #[inline]
    pub(super) fn text(&self) -> TextRef<'_> {
        TextRef::of_file(&self.text, &self.file)
    }

    #[inline]
    pub(super) fn fragment(&self) -> Fragment<'_> {
        Fragment {
            text: self.text(),
            span: Span::new(0, self.matched),
            records: &self.records,
            doctype: None,
        }
    }

    fn point_out_flaws(&self, walker: &mut Walker) {
        let flaws = Flaws::new(self.text(), self.decoder.bad_bytes().cloned(), walker.cx().edition);
        walker.set_flaws(flaws);
    }

    /// Fills the first window, and says whether the stream has ended in it.
    fn holds_everything(&mut self, walker: &mut Walker) -> bool {
        self.fill(self.bytes.len(), walker.cx());
        self.has_news = true;
        self.arrived == Arrived::All && self.text.len() <= walker.cx().settings.limits.text_size()
    }

    /// Reads at least `wanted` more bytes, unless the stream ends first.
    fn fill(&mut self, mut wanted: usize, cx: &mut Context) {
        while wanted > 0 && self.arrived == Arrived::Part && !cx.log.halted() {
            let room = cx.settings.limits.text_size().saturating_sub(self.text.len());
            let most = room.clamp(1, self.bytes.len());
            match self.reader.read(&mut self.bytes[..most]) {
                Ok(0) => {
                    self.decoder.finish(&mut self.text);
                    self.arrived = Arrived::All;
                }
                Ok(read) => {
                    self.decoder.decode(&self.bytes[..read], &mut self.text);
                    wanted = wanted.saturating_sub(read);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => halt_unreadable(cx, self.file.start(), &error),
            }
        }
        self.file.forget_text();
        cx.budget.document_reaches(self.file.base.offset + self.text.len() as u64);
    }

    /// Moves on to the next items. At the end it finishes the walk, and returns false.
    pub(super) fn advance(&mut self, walker: &mut Walker) -> bool {
        if self.stage != Stage::Reading || walker.cx().log.halted() {
            if std::mem::replace(&mut self.stage, Stage::Finished) != Stage::Finished {
                walker.finish(self.text());
            }
            return false;
        }
        walker.settle(self.text());
        self.file = self.file.after(&self.text[..self.matched]);
        self.text.drain(..self.matched);
        self.records.clear();
        self.matched = 0;

        let cx = walker.cx();
        // Each try doubles what there is, so a token longer than the window costs linear time.
        while self.matched == 0 && self.stage == Stage::Reading && !cx.log.halted() {
            if !std::mem::take(&mut self.has_news) {
                let room = cx.settings.limits.text_size().saturating_sub(self.text.len());
                self.fill(self.text.len().min(room / 4).max(1), cx);
            }
            let text = &self.text[..self.text.floor_char_boundary(crate::text::MAX_TEXT)];
            let arrived = if text.len() == self.text.len() { self.arrived } else { Arrived::Part };
            self.matched =
                self.scanner.scan(Plain::trusted(text, 0, cx.edition), arrived, &mut self.records);
            if arrived == Arrived::All {
                self.stage = Stage::Drained;
            } else if self.matched == 0 {
                cx.can_hold(self.text.len(), "this piece of markup", || self.file.start());
            }
        }
        self.point_out_flaws(walker);
        walker.begin(&self.fragment());
        true
    }
}

/// The first bytes of a stream, up to the end of any declaration.
fn read_head(reader: &mut impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    while !Opening::can_tell(&head) && head.len() <= limit {
        let wanted = head.len().max(8) as u64;
        if reader.take(wanted).read_to_end(&mut head)? == 0 {
            break;
        }
    }
    Ok(head)
}

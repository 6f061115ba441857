//! Processes a text through a window that moves over it.

use std::{
    io::{self, Read},
    path::Path,
    sync::Arc,
};

use super::{
    Processor,
    source::{Opened, Source, halt_unreadable, unreadable},
};
use crate::{
    constraints::{Context, well_formedness::encoding::report_opening},
    diagnostic::Report,
    entities::Opening,
    pass::{Arrived, Driver, Goal, Listener},
    text::{Encoding, File, TextRef, encoding::Decoder},
};

pub(super) fn check(processor: &Processor, source: Source<'_>, goal: Goal) -> Report {
    let (input, mut window, mut driver) =
        Window::open(processor, source.path.clone(), source.open(), goal, ());
    let mut input = input.unwrap_or_else(|| Box::new(io::empty()));
    while window.advance(&mut input, &mut driver) {
        while driver.step(window.text(), None) {}
    }
    driver.report()
}

/// The part of a stream that is in memory, and the items that have been matched in it.
pub(super) struct Window {
    decoder: Decoder,
    /// For one read.
    bytes: Vec<u8>,
    text: String,
    file: File,
    arrived: Arrived,

    /// The offset where the matched items end.
    matched: usize,
    /// How many bytes to wait for: a file fills the window, but a pipe may be slow.
    least: usize,

    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Reading,
    /// The last items have been handed out.
    Drained,
    Finished,
}

impl Window {
    /// Reads far enough to know the encoding and the version, which the driver needs. The input
    /// is given back, unless it has failed.
    pub(super) fn open<R: Read, L: Listener>(
        processor: &Processor,
        path: Arc<Path>,
        opened: io::Result<Opened<R>>,
        goal: Goal,
        listener: L,
    ) -> (Option<R>, Self, Driver<L>) {
        let settings = &processor.settings;
        let size = processor.window.min(settings.limits.text_size()).max(1);
        let started = opened.and_then(|Opened { mut reader, size: total, opening }| {
            let head = read_head(&mut reader, settings.limits.text_size())?;
            let opening = opening.unwrap_or_else(|| Opening::of_bytes(&head, settings.encoding));
            Ok((reader, total, head, opening))
        });
        let window = |cx: &Context, encoding, buffer| Self {
            decoder: Decoder::new(encoding),
            bytes: vec![0; buffer],
            text: String::new(),
            file: File::new(path.clone(), cx.edition.differences().line_ends),
            arrived: Arrived::Part,

            matched: 0,
            least: 1,
            stage: Stage::Reading,
        };
        let (input, window, cx) = match started {
            Ok((reader, total, head, opening)) => {
                let mut cx = Context::new(settings.clone(), opening.declares_1_1);
                cx.expansion.budget.document_reaches(total.unwrap_or(0));
                // A small file needs no more than its own length, but one that grows must not crawl.
                let buffer = total.map_or(size, |total| {
                    size.min(total.max(4096).saturating_add(1).try_into().unwrap_or(size))
                });
                let mut window = window(&cx, opening.encoding, buffer);
                window.least = total.map_or(1, |_| buffer);
                window.decoder.decode(&head[opening.mark..], &mut window.text);
                report_opening(&mut cx.log, window.text(), &opening);
                (Some(reader), window, cx)
            }
            Err(error) => {
                let cx = unreadable(settings, &path, error);
                (None, window(&cx, Encoding::UTF_8, 0), cx)
            }
        };
        (input, window, Driver::new(cx, goal, processor.shared_dtds.clone(), listener))
    }

    #[inline]
    pub(super) fn text(&self) -> TextRef<'_> {
        TextRef::of_file(&self.text, &self.file)
    }

    /// The text that the next move leaves behind.
    pub(super) fn matched(&self) -> &str {
        &self.text[..self.matched]
    }

    /// Reads at least `wanted` more bytes, unless the stream ends first.
    fn fill(&mut self, input: &mut dyn Read, mut wanted: usize, cx: &mut Context) {
        while wanted > 0 && self.arrived == Arrived::Part && !cx.log.halted() {
            let room = cx.settings.limits.text_size().saturating_sub(self.text.len());
            let most = room.clamp(1, self.bytes.len());
            match input.read(&mut self.bytes[..most]) {
                Ok(0) => {
                    self.decoder.finish(&mut self.text);
                    self.arrived = Arrived::All;
                }
                Ok(read) => {
                    self.decoder.decode(&self.bytes[..read], &mut self.text);
                    wanted = wanted.saturating_sub(read);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => halt_unreadable(cx, self.file.start(), error),
            }
        }
        self.file.forget_text();
        cx.expansion.budget.document_reaches(self.file.base.offset + self.text.len() as u64);
    }

    /// Moves on to the next items. At the end it finishes the check, and returns false.
    pub(super) fn advance(
        &mut self,
        input: &mut dyn Read,
        driver: &mut Driver<impl Listener>,
    ) -> bool {
        if self.stage != Stage::Reading || driver.cx().log.halted() {
            if std::mem::replace(&mut self.stage, Stage::Finished) != Stage::Finished {
                driver.finish(self.text());
            }
            return false;
        }
        driver.detach_from_window(self.text());
        self.file = self.file.after(&self.text[..self.matched]);
        self.text.drain(..self.matched);

        self.matched = 0;

        // Each try doubles what there is, so a token longer than the window costs linear time.
        while self.matched == 0 && self.stage == Stage::Reading && !driver.cx().log.halted() {
            let room = driver.cx().settings.limits.text_size().saturating_sub(self.text.len());
            self.fill(input, self.text.len().max(self.least).min(room / 4).max(1), driver.cx());
            let text = &self.text[..self.text.floor_char_boundary(crate::text::MAX_TEXT)];
            let arrived = if text.len() == self.text.len() { self.arrived } else { Arrived::Part };
            self.matched = driver.scan(text, arrived).0;
            if arrived == Arrived::All {
                self.stage = Stage::Drained;
            } else if self.matched == 0 {
                driver.cx().can_hold(self.text.len(), "this piece of markup", || self.file.start());
            }
        }
        driver.begin(self.text(), self.decoder.bad_bytes().cloned());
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

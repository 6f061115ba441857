//! The text before an error, as far back as a guess may look.
//!
//! A slip often shows long after it was made, when a stream's window has moved on. So a stream keeps
//! the start of each open element and the text just passed. A whole text is cut to the same
//! passages, so that both give the same report.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use crate::{
    constraints::well_formedness::elements::OpenElements,
    text::{File, Location, Span, TextRef},
};

/// How many bytes are kept from the start of an open element.
const HEAD: u64 = 64 << 10;
/// How many of the outermost open elements that is done for.
const LEVELS: usize = 32;
/// How many bytes are kept before the window.
const TAIL: u64 = 16 << 10;
/// Enough around a passage for indentation, and for an excerpt.
const MARGIN: u64 = 256;
/// How many passages one document may have searched, however many errors it has.
const MOST_SEARCHES: usize = 400;

#[derive(Default)]
pub(crate) struct Passed {
    /// In the order of the file. They do not overlap.
    pieces: Vec<Passage>,
    /// Atomic, because an event borrows the pass and may be shared between threads.
    searches: AtomicUsize,
}

/// A copy of a part of a file.
pub(super) struct Passage {
    file: File,
    text: String,
    /// A guess may read this much of the text. The rest is only for excerpts.
    length: usize,
}

impl Passage {
    fn starting_at(file: &File, text: &str, offset: usize) -> Self {
        let mut moved = file.after("");
        moved.base = file.position(text, offset);
        Self { file: moved, text: String::new(), length: 0 }
    }

    pub(super) fn text(&self) -> &str {
        &self.text[..self.length]
    }

    pub(super) fn locate(&self, span: Span) -> Location {
        self.file.locate(&self.text, span)
    }

    /// Where an offset of the file is in the text, if it is there.
    pub(super) fn index_of(&self, offset: u64) -> Option<usize> {
        let index = offset.checked_sub(self.file.base.offset)?;
        (index <= self.length as u64).then_some(index as usize)
    }

    fn range(&self) -> Range<u64> {
        self.file.base.offset..self.file.base.offset + self.text.len() as u64
    }
}

/// Where an offset of `text` is in its file.
pub(super) fn offset_in_file(text: TextRef<'_>, offset: usize) -> u64 {
    text.file().map_or(0, |file| file.base.offset) + offset as u64
}

impl Passed {
    /// Keeps what may be needed of a window, whose first `length` bytes are about to go.
    pub(crate) fn keep(&mut self, open: &OpenElements, window: TextRef<'_>, length: usize) {
        let Some(file) = window.file() else { return };
        let (text, base) = (&window.text[..length], file.base.offset);
        let end = base + length as u64;
        let starts = (0..open.depth().min(LEVELS)).map(|depth| open.offset(window, depth));
        let mut wanted: Vec<_> = starts.map(|at| at.saturating_sub(MARGIN)..at + HEAD).collect();
        wanted.push(end.saturating_sub(TAIL)..end);
        wanted.sort_by_key(|range| range.start);
        self.pieces.retain(|piece| {
            wanted.iter().any(|it| it.start < piece.range().end && piece.range().start < it.end)
        });
        let (index, mut copied) = (|offset: u64| (offset.clamp(base, end) - base) as usize, 0);
        for range in wanted {
            let from = text.floor_char_boundary(index(range.start)).max(copied);
            copied = text.ceil_char_boundary(index(range.end)).max(copied);
            if from >= copied {
                continue;
            }
            let goes_on = |last: &Passage| {
                last.range().end == base + from as u64 && (last.text.len() as u64) < TAIL / 4
            };
            if !self.pieces.last().is_some_and(goes_on) {
                self.pieces.push(Passage::starting_at(file, window.text, from));
            }
            if let Some(last) = self.pieces.last_mut() {
                last.text.push_str(&text[from..copied]);
                last.file.forget_text();
            }
        }
    }

    /// The text that leads up to `offset`.
    pub(super) fn before(&self, text: TextRef<'_>, offset: usize) -> Option<Passage> {
        let end = offset_in_file(text, offset);
        self.passage(text, end.saturating_sub(TAIL)..end)
    }

    /// The start of the open element at `depth`, no further than `offset`, and where its `<` is.
    pub(super) fn element(
        &self,
        open: &OpenElements,
        depth: usize,
        (text, offset): (TextRef<'_>, usize),
    ) -> Option<(Passage, usize)> {
        let start = (depth < LEVELS).then(|| open.offset(text, depth))?;
        let end = offset_in_file(text, offset).min(start + HEAD);
        let passage = self.passage(text, start.saturating_sub(MARGIN)..end)?;
        let index = passage.index_of(start)?;
        Some((passage, index))
    }

    fn passage(&self, window: TextRef<'_>, range: Range<u64>) -> Option<Passage> {
        let file = window.file().filter(|_| self.searches.fetch_add(1, Relaxed) < MOST_SEARCHES)?;
        // The pieces are the document's. An external entity is whole, so none is before its start.
        let pieces = self.pieces.iter().filter(|piece| piece.range().end <= file.base.offset);
        let parts = pieces.map(|piece| (&piece.file, &*piece.text)).chain([(file, window.text)]);
        let mut found: Option<Passage> = None;
        for (file, text) in parts {
            let index = |offset: u64| {
                let index = offset.saturating_sub(file.base.offset).min(text.len() as u64);
                text.ceil_char_boundary(index as usize)
            };
            let (from, to) = (index(range.start), index(range.end + MARGIN));
            if from < to {
                let passage = found.get_or_insert_with(|| Passage::starting_at(file, text, from));
                if passage.range().end == file.base.offset + from as u64 {
                    passage.text.push_str(&text[from..to]);
                }
            }
        }
        let mut passage = found?;
        let length = range.end.checked_sub(passage.range().start)?;
        passage.length = passage.text.floor_char_boundary(length as usize);
        Some(passage)
    }
}

//! Lines and columns, counted only when asked for.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use super::{Excerpt, Location, Span, line_ends::is_line_end, normalize_line_ends};
use crate::spec::{LineEnds, classes::NEL};

/// A point in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub offset: u64,
    pub line: u64,
    pub column: u64,
    pub utf16_column: u64,
    /// A line feed here would finish the line end before it.
    after_cr: bool,
}

impl Position {
    pub(crate) const START: Self = Self::new(0, 1, 1, 1);

    pub(super) const fn new(offset: u64, line: u64, column: u64, utf16_column: u64) -> Self {
        Self { offset, line, column, utf16_column, after_cr: false }
    }

    /// The position after `text`, which starts here.
    pub(crate) fn after(mut self, mut text: &str, line_ends: LineEnds) -> Self {
        if text.is_empty() {
            return self;
        }
        self.offset += text.len() as u64;
        if std::mem::replace(&mut self.after_cr, text.ends_with('\r')) {
            let nel = text.strip_prefix(NEL).filter(|_| line_ends == LineEnds::Unicode);
            text = nel.or(text.strip_prefix('\n')).unwrap_or(text);
        }
        let text = normalize_line_ends(text, line_ends);
        let mut line = &*text;
        if let Some(last) = memchr::memrchr(b'\n', text.as_bytes()) {
            self.line += memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
            (self.column, self.utf16_column) = (1, 1);
            line = &text[last + 1..];
        }
        let characters = line.chars().count();
        let astral = match characters == line.len() {
            true => 0,
            false => line.bytes().filter(|&byte| byte >= 0xF0).count(),
        };
        self.column += characters as u64;
        self.utf16_column += (characters + astral) as u64;
        self
    }
}

/// What is needed to find places in a file's text, or in a window on it.
#[derive(Debug)]
pub(crate) struct File {
    pub path: Arc<Path>,
    /// Where the text starts in the file.
    pub base: Position,
    pub line_ends: LineEnds,
    /// The position at every `STRIDE` bytes, so that a look-up costs the same in any line.
    checkpoints: OnceLock<Vec<Position>>,
}

const STRIDE: usize = 512;

impl File {
    pub(crate) fn new(path: Arc<Path>, line_ends: LineEnds) -> Self {
        Self { path, base: Position::START, line_ends, checkpoints: OnceLock::new() }
    }

    /// The same file, for a text that starts after `passed`.
    pub(crate) fn after(&self, passed: &str) -> Self {
        let base = self.base.after(passed, self.line_ends);
        Self { base, ..Self::new(self.path.clone(), self.line_ends) }
    }

    /// The same file, for the part of `text` that starts at `offset`.
    pub(super) fn part(&self, text: &str, offset: usize) -> Self {
        Self { base: self.position(text, offset), ..Self::new(self.path.clone(), self.line_ends) }
    }

    /// The text has grown, so what was counted in it is no longer complete.
    pub(crate) fn forget_text(&mut self) {
        self.checkpoints.take();
    }

    fn checkpoints(&self, text: &str) -> &[Position] {
        let checkpoint = |index: usize| text.floor_char_boundary(index * STRIDE);
        self.checkpoints.get_or_init(|| {
            let mut position = self.base;
            let step = |index| {
                position =
                    position.after(&text[checkpoint(index)..checkpoint(index + 1)], self.line_ends);
                position
            };
            std::iter::once(self.base).chain((0..text.len() / STRIDE).map(step)).collect()
        })
    }

    pub(crate) fn position(&self, text: &str, offset: usize) -> Position {
        let index = offset / STRIDE;
        let from = text.floor_char_boundary(index * STRIDE);
        self.checkpoints(text)[index].after(&text[from..offset], self.line_ends)
    }

    /// The offset of a line and a column, or of the line's end if that comes first. `column_of` says
    /// how columns are counted.
    pub(crate) fn offset(
        &self,
        text: &str,
        (line, column): (u64, u64),
        column_of: fn(&Position) -> u64,
    ) -> Option<usize> {
        let checkpoints = self.checkpoints(text);
        let before = checkpoints.partition_point(|it| (it.line, column_of(it)) < (line, column));
        let mut position = checkpoints[before.saturating_sub(1)];
        loop {
            let offset = (position.offset - self.base.offset) as usize;
            let Some(c) = text[offset..].chars().next().filter(|_| position.line <= line) else {
                return (position.line == line).then_some(offset);
            };
            let next = position.after(&text[offset..offset + c.len_utf8()], self.line_ends);
            // The second half of a line end takes no column, and belongs to no line.
            let is_in_line_end = (next.line, next.column) == (position.line, position.column);
            let is_there = next.line > line || column_of(&next) > column;
            if position.line == line && is_there && !is_in_line_end {
                return Some(offset);
            }
            position = next;
        }
    }

    /// Where the text starts.
    pub(crate) fn start(&self) -> Location {
        Location::new(self.path.clone(), self.base, self.base)
    }

    /// Where `span` is, without the text around it.
    pub(crate) fn pinpoint(&self, text: &str, span: Span) -> Location {
        let start = self.position(text, span.start());
        // A long span is not read through, since many may cover the same text.
        let end = match text.get(span.range()).filter(|spanned| spanned.len() < STRIDE) {
            Some(spanned) => start.after(spanned, self.line_ends),
            None => self.position(text, text.ceil_char_boundary(span.end())),
        };
        Location::new(self.path.clone(), start, end)
    }

    /// Where `span` is, with an excerpt of its line.
    pub(crate) fn locate(&self, text: &str, span: Span) -> Location {
        self.pinpoint(text, span).with_excerpt(self.excerpt(text, span.start()))
    }

    fn excerpt(&self, text: &str, offset: usize) -> Excerpt {
        const BEFORE: usize = 100;
        const AFTER: usize = 140;
        let ends_line = |c| is_line_end(c, self.line_ends);
        let from = text.floor_char_boundary(offset.saturating_sub(BEFORE));
        let to = text.floor_char_boundary(offset + AFTER);
        let before = text[from..offset].rsplit(ends_line).next().unwrap_or_default();
        let after = text[offset..to].split(ends_line).next().unwrap_or_default();
        let (start, end) = (offset - before.len(), offset + after.len());
        Excerpt {
            text: text[start..end].into(),
            start: self.base.offset + start as u64,
            starts_line: start > from || (start == 0 && self.base.column == 1),
            ends_line: end < to || end == text.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_location_ends_where_one_after_it_starts() {
        let text = "a😀\r\néb\r".repeat(20) + &"é😀".repeat(100) + "\nc";
        let file = File::new(Path::new("a").into(), LineEnds::Ascii);
        let at = |start, end| file.pinpoint(&text, Span::new(start, end));
        let offsets: Vec<_> = text.char_indices().map(|(offset, _)| offset).collect();
        for (index, &start) in offsets.iter().enumerate() {
            for &end in &offsets[index..] {
                let (whole, next) = (at(start, end), at(end, end));
                assert_eq!(
                    (whole.end_line(), whole.end_column(), whole.end_utf16_column()),
                    (next.line(), next.column(), next.utf16_column())
                );
                assert_eq!(at(start, start).through(&next), whole);
            }
        }
    }

    #[test]
    fn a_position_is_the_same_however_the_text_is_cut() {
        let text = "a\r\nb\rc\n\u{85}d\r\u{85}\u{2028}é😀";
        for (line_ends, line, column) in [(LineEnds::Ascii, 5, 5), (LineEnds::Unicode, 7, 3)] {
            for (cut, _) in text.char_indices() {
                let end = Position::START.after(&text[..cut], line_ends);
                let end = end.after(&text[cut..], line_ends);
                assert_eq!((end.line, end.column, end.utf16_column), (line, column, column + 1));
            }
        }
    }
}

//! A piece of text, by byte offsets.

use std::{fmt, ops::Range};

/// The longest text that a span can address, with room for a position one past its end.
pub(crate) const MAX_TEXT: usize = u32::MAX as usize - 1;

/// A piece of an entity's text, as byte offsets into that text in UTF-8.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[inline]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        debug_assert!(start <= end && end <= MAX_TEXT);
        Self { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub(crate) fn at(start: usize, length: usize) -> Self {
        Self::new(start, start + length)
    }

    /// The character at `offset`, or the empty span at the end of `text`.
    pub(crate) fn of_char(text: &str, offset: usize) -> Self {
        Self::at(offset, text[offset..].chars().next().map_or(0, char::len_utf8))
    }

    /// The offset of its first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past its last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The offsets as a range, to slice the text with.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Whether the byte at `offset` is in it.
    #[inline]
    pub fn contains(self, offset: usize) -> bool {
        self.range().contains(&offset)
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.end() - self.start()
    }

    /// The span without `front` bytes at its start and `back` bytes at its end.
    #[inline]
    pub(crate) fn shrink(self, front: usize, back: usize) -> Self {
        Self::new(self.start() + front, self.end() - back)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(f)
    }
}

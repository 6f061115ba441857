//! A place in a file, as a user is told it.

use std::{fmt, ops::Range, path::Path, sync::Arc};

use super::Position;

/// A piece of a file, with the lines and columns where it starts and ends.
///
/// Two locations are equal if they are the same piece, with or without an excerpt.
#[derive(Clone, Debug)]
pub struct Location {
    file: Arc<Path>,
    offset: u64,
    line: u64,
    column: u64,
    utf16_column: u64,
    extent: Extent,
    excerpt: Option<Box<Excerpt>>,
}

// A validator keeps one for every ID.
const _: () = assert!(size_of::<Location>() <= 72);

/// How far a location reaches. No piece is longer than a text in memory, so 32 bits will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Extent {
    bytes: u32,
    line_ends: u32,
    /// How much of its last line it takes.
    columns: u32,
    utf16_columns: u32,
}

impl Location {
    pub(crate) fn new(file: Arc<Path>, start: Position, end: Position) -> Self {
        let Position { offset, line, column, utf16_column, .. } = start;
        let (from, utf16_from) = if end.line == line { (column, utf16_column) } else { (1, 1) };
        let extent = Extent {
            bytes: (end.offset - offset) as u32,
            line_ends: (end.line - line) as u32,
            columns: (end.column - from) as u32,
            utf16_columns: (end.utf16_column - utf16_from) as u32,
        };
        Self { file, offset, line, column, utf16_column, extent, excerpt: None }
    }

    pub(super) fn with_excerpt(self, excerpt: Excerpt) -> Self {
        Self { excerpt: Some(Box::new(excerpt)), ..self }
    }

    /// From its start to the end of a `later` place in the same file.
    pub(crate) fn through(self, later: &Self) -> Self {
        let start = Position::new(self.offset, self.line, self.column, self.utf16_column);
        let (line, column) = (later.end_line(), later.end_column());
        let end = Position::new(later.range().end, line, column, later.end_utf16_column());
        Self { excerpt: self.excerpt, ..Self::new(self.file, start, end) }
    }

    pub(crate) fn contains(&self, other: &Self) -> bool {
        let (outer, inner) = (self.range(), other.range());
        self.file == other.file && outer.start <= inner.start && inner.end <= outer.end
    }

    /// The file, or the name that its source was given.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The line, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> u64 {
        self.column
    }

    /// The column in UTF-16 code units, from 1.
    pub fn utf16_column(&self) -> u64 {
        self.utf16_column
    }

    /// The line where it ends.
    pub fn end_line(&self) -> u64 {
        self.line + u64::from(self.extent.line_ends)
    }

    /// The column just after its last character.
    pub fn end_column(&self) -> u64 {
        let from = if self.extent.line_ends == 0 { self.column } else { 1 };
        from + u64::from(self.extent.columns)
    }

    /// That column in UTF-16 code units.
    pub fn end_utf16_column(&self) -> u64 {
        let from = if self.extent.line_ends == 0 { self.utf16_column } else { 1 };
        from + u64::from(self.extent.utf16_columns)
    }

    /// Byte offsets in the file's text as UTF-8, not counting a byte order mark.
    pub fn range(&self) -> Range<u64> {
        self.offset..self.offset + u64::from(self.extent.bytes)
    }

    /// The text around its start. A stream does not keep that for every place it has passed.
    pub fn excerpt(&self) -> Option<&Excerpt> {
        self.excerpt.as_deref()
    }
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        let start = |it: &Self| (it.offset, it.line, it.column, it.utf16_column);
        (&self.file, start(self), self.extent) == (&other.file, start(other), other.extent)
    }
}

impl Eq for Location {}

/// `file:line:column`
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.display(), self.line(), self.column())
    }
}

/// One line of a file, or a short part of a long one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The text, without a line end. It may hold control characters.
    pub text: Box<str>,
    /// Its offset in the file, as in [`Location::range`].
    pub start: u64,
    /// Whether it starts where its line does.
    pub starts_line: bool,
    /// Whether it ends where its line does.
    pub ends_line: bool,
}

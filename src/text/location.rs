//! A place in a file, as a user is told it.

use std::{fmt, ops::Range, path::Path, sync::Arc};

use super::Position;

/// A stretch of a file, with the line and column where it starts.
///
/// Two locations are equal if they are the same stretch, with or without an excerpt.
#[derive(Clone, Debug)]
pub struct Location {
    file: Arc<Path>,
    start: Position,
    length: u32,
    excerpt: Option<Box<Excerpt>>,
}

impl Location {
    pub(crate) fn new(file: Arc<Path>, start: Position, length: usize) -> Self {
        Self { file, start, length: length as u32, excerpt: None }
    }

    pub(super) fn with_excerpt(self, excerpt: Excerpt) -> Self {
        Self { excerpt: Some(Box::new(excerpt)), ..self }
    }

    /// From its start to the end of a `later` place in the same file.
    pub(crate) fn through(self, later: &Self) -> Self {
        Self { length: (later.range().end - self.start.offset) as u32, ..self }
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
        self.start.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> u64 {
        self.start.column
    }

    /// The column in UTF-16 code units, from 1.
    pub fn utf16_column(&self) -> u64 {
        self.start.utf16_column
    }

    /// Byte offsets in the file's text as UTF-8, not counting a byte order mark.
    pub fn range(&self) -> Range<u64> {
        self.start.offset..self.start.offset + u64::from(self.length)
    }

    /// The text around its start. A stream does not keep that for every place it has passed.
    pub fn excerpt(&self) -> Option<&Excerpt> {
        self.excerpt.as_deref()
    }
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        (&self.file, self.start, self.length) == (&other.file, other.start, other.length)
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

//! A borrowed text whose spans can be located, wherever it came from.

use std::borrow::Cow;

use super::{
    File, Location, SourceText, Span, line_ends::find_other_line_end, normalize_line_ends,
};
use crate::spec::{Edition, LineEnds, classes};

/// How many bytes of a word a message looks at.
pub(crate) const LONGEST_WORD: usize = 48;

#[derive(Clone, Copy)]
pub(crate) struct TextRef<'t> {
    pub text: &'t str,
    origin: Origin<'t>,
}

#[derive(Clone, Copy)]
enum Origin<'t> {
    File(&'t File),
    Derived(&'t SourceText),
}

impl<'t> TextRef<'t> {
    #[inline]
    pub(crate) fn of_file(text: &'t str, file: &'t File) -> Self {
        Self { text, origin: Origin::File(file) }
    }

    #[inline]
    pub(super) fn of_source(source: &'t SourceText) -> Self {
        let origin = source.file().map_or(Origin::Derived(source), Origin::File);
        Self { text: source.text(), origin }
    }

    /// The file, if this is text as written there.
    #[inline]
    pub(crate) fn file(self) -> Option<&'t File> {
        match self.origin {
            Origin::File(file) => Some(file),
            Origin::Derived(_) => None,
        }
    }

    #[inline]
    pub(crate) fn slice(self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The line ends that may stand in it for a line feed.
    #[inline]
    pub(crate) fn line_ends(self) -> LineEnds {
        self.file().map_or(LineEnds::Ascii, |file| file.line_ends)
    }

    /// The edition whose grammar reads this text, in a document of `edition`.
    pub(crate) fn grammar(self, edition: Edition) -> Edition {
        self.file().map_or(edition.as_xml_1_0(), |_| edition)
    }

    /// Part of the text, with normalized line ends.
    #[inline]
    pub(crate) fn normalized(self, span: Span) -> Cow<'t, str> {
        let text = self.slice(span);
        self.file().map_or(Cow::Borrowed(text), |file| normalize_line_ends(text, file.line_ends))
    }

    /// Appends part of the text, with normalized line ends.
    pub(crate) fn push_normalized(self, span: Span, out: &mut String) {
        match self.file() {
            Some(file) => super::line_ends::push_normalized(self.slice(span), file.line_ends, out),
            None => out.push_str(self.slice(span)),
        }
    }

    /// The offset of the first line end in `span` that normalization would change, or else its end.
    pub(crate) fn normalized_up_to(self, span: Span) -> usize {
        let found =
            self.file().and_then(|file| find_other_line_end(self.slice(span), file.line_ends));
        found.map_or(span.end(), |(at, _)| span.start() + at)
    }

    /// The first word in `span`, unless that is all white space.
    pub(crate) fn first_word(self, span: Span) -> Option<Span> {
        let is_space = |c| classes::is_written_space(c, self.line_ends());
        let span = span.shrink(self.slice(span).find(|c| !is_space(c))?, 0);
        let near = &self.slice(span)[..self.slice(span).floor_char_boundary(LONGEST_WORD)];
        Some(Span::at(span.start(), near.find(is_space).unwrap_or(near.len())))
    }

    /// The text of the file where `span` is written, and the span there.
    pub(crate) fn written(self, span: Span) -> (Self, Span) {
        match self.origin {
            Origin::File(_) => (self, span),
            Origin::Derived(source) => {
                let (source, span) = source.written(span);
                (source.view(), span)
            }
        }
    }

    /// The file where `span` is written, for a text that starts there.
    pub(crate) fn file_from(self, span: Span) -> File {
        let (text, span) = self.written(span);
        text.file().expect("all text is written in a file").part(text.text, span.start())
    }

    /// The same text, located as its `copy` is.
    pub(crate) fn located_as(self, copy: &'t SourceText) -> Self {
        Self { text: self.text, ..copy.view() }
    }

    /// Where a piece of this very text is in it.
    pub(crate) fn span_of(self, piece: &str) -> Option<Span> {
        let start = piece.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        (start + piece.len() <= self.text.len()).then(|| Span::at(start, piece.len()))
    }

    pub(crate) fn locate(self, span: Span) -> Location {
        match self.origin {
            Origin::File(file) => file.locate(self.text, span),
            Origin::Derived(source) => source.locate(span),
        }
    }

    /// As [`locate`](Self::locate), but it may leave out the excerpt.
    pub(crate) fn pinpoint(self, span: Span) -> Location {
        self.file().map_or_else(|| self.locate(span), |file| file.pinpoint(self.text, span))
    }
}

//! A text that outlives the reading of it, and knows where each part came from.

use std::{ops::Deref, sync::Arc};

use super::{File, Location, Span, TextRef, derived::Piece};

/// The text of a file, or a text put together from others: replacement text, or a declaration with
/// its parameter entities included.
#[derive(Debug)]
pub(crate) struct SourceText {
    text: String,
    origin: Origin,
}

#[derive(Debug)]
pub(super) enum Origin {
    /// Boxed, since most texts are derived.
    File(Box<File>),
    /// The pieces, of which there is at least one, and how many steps lead from any to a file.
    Derived(Vec<Piece>, u8),
}

impl SourceText {
    pub(crate) fn of_file(text: String, file: File) -> Arc<Self> {
        Arc::new(Self { text, origin: Origin::File(file.into()) })
    }

    pub(super) fn of_pieces(text: String, pieces: Vec<Piece>, steps: u8) -> Arc<Self> {
        Arc::new(Self { text, origin: Origin::Derived(pieces, steps) })
    }

    #[inline]
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The file, if this is its text as written. Any other text has normalized line ends.
    #[inline]
    pub(crate) fn file(&self) -> Option<&File> {
        match &self.origin {
            Origin::File(file) => Some(file),
            Origin::Derived(..) => None,
        }
    }

    #[inline]
    pub(crate) fn view(&self) -> TextRef<'_> {
        TextRef::of_source(self)
    }

    #[inline]
    pub(crate) fn place(self: &Arc<Self>, span: Span) -> Place {
        Place { source: self.clone(), span }
    }

    /// The text of the file where `span` is written, and the span there.
    pub(super) fn written(&self, span: Span) -> (&Self, Span) {
        match &self.origin {
            Origin::File(_) => (self, span),
            Origin::Derived(pieces, _) => {
                let (source, span) = Piece::trace_back(pieces, span);
                (source, span)
            }
        }
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        let (source, span) = self.written(span);
        source.view().locate(span)
    }
}

/// A span together with its text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub source: Arc<SourceText>,
    pub span: Span,
}

impl Place {
    #[inline]
    pub(crate) fn text(&self) -> &str {
        &self.source.text[self.span.range()]
    }

    pub(crate) fn locate(&self) -> Location {
        self.source.locate(self.span)
    }
}

impl Deref for Place {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.text()
    }
}

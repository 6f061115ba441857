//! Builds a text from parts of others, with a map back to the files.

use std::sync::Arc;

use super::{Origin, Place, SourceText, Span, line_ends::find_other_line_end};

/// Beyond this many pieces the rest of a text maps to the last one, so that a map stays small
/// whatever an entity expands to.
const MAX_PIECES: usize = 1 << 14;

/// Where the text from `start` up to the next piece was written.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    start: usize,
    from: Place,
    mapping: Mapping,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mapping {
    ByteForByte,
    /// As a character stands for its reference.
    AsAWhole,
}

impl Piece {
    fn index_at(pieces: &[Self], offset: usize) -> usize {
        pieces.partition_point(|piece| piece.start <= offset).saturating_sub(1)
    }

    /// What was written for the part of `span` that lies in this piece.
    fn written(&self, span: Span) -> Place {
        let from = self.from.span;
        let map =
            |offset: usize| (from.start() + offset.saturating_sub(self.start)).min(from.end());
        match self.mapping {
            Mapping::ByteForByte => {
                self.from.source.place(Span::new(map(span.start()), map(span.end())))
            }
            Mapping::AsAWhole => self.from.clone(),
        }
    }

    /// Where `span` was written; its first piece only, if the rest came from somewhere else.
    pub(super) fn trace_back(pieces: &[Self], span: Span) -> Place {
        let first = pieces[Self::index_at(pieces, span.start())].written(span);
        let last = span.end().saturating_sub(1).max(span.start());
        let last = pieces[Self::index_at(pieces, last)].written(span);
        if Arc::ptr_eq(&first.source, &last.source) && first.span.end() <= last.span.end() {
            return first.source.place(Span::new(first.span.start(), last.span.end()));
        }
        first
    }
}

/// A text in the making. Line ends from files are normalized as they are added.
pub(crate) struct DerivedText {
    text: String,
    pieces: Vec<Piece>,
}

impl DerivedText {
    /// An empty text that is located at `start`.
    pub(crate) fn new(start: &Place) -> Self {
        let mut text = Self { text: String::new(), pieces: Vec::new() };
        text.push_instead("", start);
        text
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// Adds a part of another text.
    pub(crate) fn push(&mut self, source: &Arc<SourceText>, mut span: Span) {
        match source.origin() {
            Origin::File(file) => loop {
                let text = &source.text()[span.range()];
                let line_end = find_other_line_end(text, file.line_ends);
                let kept = line_end.map_or(text.len(), |(at, _)| at);
                self.map(
                    self.len(),
                    source.place(Span::at(span.start(), kept)),
                    Mapping::ByteForByte,
                );
                self.text.push_str(&text[..kept]);
                let Some((at, length)) = line_end else { break };
                self.push_instead("\n", &source.place(Span::at(span.start() + at, length)));
                span = span.shrink(at + length, 0);
            },
            Origin::Derived(pieces) => {
                let from = &pieces[Piece::index_at(pieces, span.start())..];
                let room = MAX_PIECES - self.pieces.len();
                for piece in from.iter().take_while(|piece| piece.start < span.end()).take(room) {
                    let start = self.len() + piece.start.saturating_sub(span.start());
                    self.map(start, piece.written(span), piece.mapping);
                }
                self.text.push_str(&source.text()[span.range()]);
            }
        }
    }

    /// Adds text that stands for what is written at `place`.
    pub(crate) fn push_instead(&mut self, text: &str, place: &Place) {
        let written = match place.source.origin() {
            Origin::File(_) => place.clone(),
            Origin::Derived(pieces) => Piece::trace_back(pieces, place.span),
        };
        self.map(self.len(), written, Mapping::AsAWhole);
        self.text.push_str(text);
    }

    fn map(&mut self, start: usize, from: Place, mapping: Mapping) {
        self.pieces.pop_if(|last| last.start == start);
        match MAX_PIECES - self.pieces.len() {
            0 => {}
            1 => self.pieces.push(Piece { start, from, mapping: Mapping::AsAWhole }),
            _ => self.pieces.push(Piece { start, from, mapping }),
        }
    }

    pub(crate) fn finish(self) -> Arc<SourceText> {
        SourceText::of_pieces(self.text, self.pieces)
    }
}

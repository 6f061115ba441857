//! Builds a text from parts of others, with a map back to the files.

use std::{iter::once_with, sync::Arc};

use super::{Origin, Place, SourceText, Span, line_ends::find_other_line_end};

/// Beyond this many pieces the rest of a text maps to the last one, so that a map stays small
/// whatever an entity expands to.
const MAX_PIECES: usize = 1 << 14;

/// A piece may lie in another derived text, so including an entity copies no map. Beyond this many
/// steps from a file it is mapped as a whole, so that finding a place stays quick.
const MAX_STEPS: u8 = 32;

/// In bytes. A longer text takes the buffer with it, so that it is never in memory twice.
const LONGEST_COPIED: usize = 64 << 10;

/// Where the text from `start` up to the next piece comes from.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    start: u32,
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
    /// What was written for the part of `span` that lies around one of its bytes.
    fn written(pieces: &[Self], span: Span, byte: fn(Span) -> usize) -> (&Arc<SourceText>, Span) {
        let index = pieces.partition_point(|piece| piece.start as usize <= byte(span));
        let Self { start, from, mapping } = &pieces[index.saturating_sub(1)];
        let map = |offset: usize| {
            (from.span.start() + offset.saturating_sub(*start as usize)).min(from.span.end())
        };
        let span = match mapping {
            Mapping::ByteForByte => Span::new(map(span.start()), map(span.end())),
            Mapping::AsAWhole => from.span,
        };
        match from.source.origin() {
            Origin::File(_) => (&from.source, span),
            Origin::Derived(pieces, _) => Self::written(pieces, span, byte),
        }
    }

    /// Where `span` was written; its first piece only, if the rest came from somewhere else.
    pub(super) fn trace_back(pieces: &[Self], span: Span) -> (&Arc<SourceText>, Span) {
        let (source, first) = Self::written(pieces, span, Span::start);
        let (other, last) =
            Self::written(pieces, span, |it| it.end().saturating_sub(1).max(it.start()));
        if Arc::ptr_eq(source, other) && first.end() <= last.end() {
            return (source, Span::new(first.start(), last.end()));
        }
        (source, first)
    }
}

/// A text in the making. Line ends from files are normalized as they are added.
///
/// One serves for many texts in turn, so its buffers seldom grow, and each text gets just the room
/// that it needs.
#[derive(Default)]
pub(crate) struct DerivedText {
    text: String,
    pieces: Vec<Piece>,
    steps: u8,
}

impl DerivedText {
    /// Begins an empty text that is located at `start`.
    pub(crate) fn begin(&mut self, start: &Place) {
        self.text.clear();
        self.pieces.clear();
        self.steps = 1;
        self.push_instead("", start);
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// Adds a part of another text.
    pub(crate) fn push(&mut self, source: &Arc<SourceText>, mut span: Span) {
        while span.len() > 0 {
            let text = &source.text()[span.range()];
            let line_end = source.file().and_then(|file| find_other_line_end(text, file.line_ends));
            let kept = line_end.map_or(text.len(), |(at, _)| at);
            self.map(source, Span::at(span.start(), kept), Mapping::ByteForByte);
            self.text.push_str(&text[..kept]);
            let Some((at, length)) = line_end else { break };
            self.map(source, Span::at(span.start() + at, length), Mapping::AsAWhole);
            self.text.push('\n');
            span = span.shrink(at + length, 0);
        }
    }

    /// Adds text that stands for what is written at `place`.
    #[inline]
    pub(crate) fn push_instead(&mut self, text: &str, place: &Place) {
        self.map(&place.source, place.span, Mapping::AsAWhole);
        self.text.push_str(text);
    }

    /// Notes where the text that is added next comes from.
    #[inline(always)]
    fn map(&mut self, source: &Arc<SourceText>, span: Span, mapping: Mapping) {
        let (source, span, mapping) = match source.origin() {
            Origin::File(_) => (source, span, mapping),
            Origin::Derived(pieces, MAX_STEPS..) => {
                let (file, span) = Piece::trace_back(pieces, span);
                (file, span, Mapping::AsAWhole)
            }
            Origin::Derived(_, steps) => {
                self.steps = self.steps.max(steps + 1);
                (source, span, mapping)
            }
        };
        let (start, room) = (self.len() as u32, MAX_PIECES - self.pieces.len());
        if let Some(last) = self.pieces.last_mut()
            && Arc::ptr_eq(&last.from.source, source)
        {
            let from = &mut last.from.span;
            match [last.mapping, mapping] {
                [Mapping::ByteForByte, Mapping::ByteForByte] if from.end() == span.start() => {
                    *from = Span::new(from.start(), span.end());
                    return;
                }
                // Such are the two spaces around an entity that is empty.
                [Mapping::AsAWhole, Mapping::AsAWhole] if *from == span => return,
                // No text has come from the last piece.
                _ if last.start == start && room > 0 => {
                    (*from, last.mapping) = (span, mapping);
                    return;
                }
                _ => {}
            }
        }
        self.pieces.pop_if(|last| last.start == start);
        match MAX_PIECES - self.pieces.len() {
            0 => {}
            1 => self.add_piece(source, span, Mapping::AsAWhole),
            _ => self.add_piece(source, span, mapping),
        }
    }

    #[inline(never)]
    fn add_piece(&mut self, source: &Arc<SourceText>, span: Span, mapping: Mapping) {
        let start = self.len() as u32;
        // With the room made first, the piece is built in its place and not copied there.
        self.pieces.extend(once_with(|| Piece { start, from: source.place(span), mapping }));
    }

    pub(crate) fn finish(&mut self) -> Arc<SourceText> {
        let text = match self.len() {
            ..LONGEST_COPIED => self.text.clone(),
            _ => std::mem::take(&mut self.text).into_boxed_str().into(),
        };
        let mut pieces = Vec::with_capacity(self.pieces.len());
        pieces.append(&mut self.pieces);
        SourceText::of_pieces(text, pieces, self.steps)
    }
}

//! Puts together the text of one declaration that has parameter-entity references in it (§4.4.8).
//!
//! This is the one place where parsing has to wait for entities: the combinators get the result.

use std::sync::Arc;

use super::{Boundary, Entity, FrameId, Inclusions};
use crate::{
    productions::pe_reference,
    spec::Edition,
    text::{DerivedText, Place, SourceText, Span, runs},
};

/// A declaration, or the start of a conditional section, being put together.
pub(crate) struct Splice {
    text: DerivedText,
    /// `>` or `[`.
    terminator: u8,
    /// How much of the text is known to have no `(`.
    before_group: usize,
    written: Place,
    frames: Vec<(usize, FrameId)>,
    whole_entities: Vec<(Span, usize)>,
}

/// Why splicing has paused.
pub(crate) enum Progress {
    /// The caller should include this entity, if it can.
    Reference(Place),
    /// The replacement text of this entity has ended.
    Left(Arc<Entity>),
    Finished,
    /// A text that should hold whole declarations has ended.
    CutOff,
}

/// The text of a declaration with its entities included.
pub(crate) struct Spliced {
    pub source: Arc<SourceText>,
    /// As much as was written in the text where it starts.
    pub written: Place,
    /// From each offset on, which inclusion the text is from.
    frames: Vec<(usize, FrameId)>,
    /// Where the text of an internal entity has been copied in one piece, and the id of that.
    pub whole_entities: Vec<(Span, usize)>,
}

impl Splice {
    /// Starts with the `opener` that the innermost text is at. It is put together in `text`.
    pub(crate) fn new(
        mut text: DerivedText,
        inclusions: &mut Inclusions,
        opener: &str,
        terminator: u8,
    ) -> Self {
        let written = inclusions.top.take(opener.len());
        text.begin(&written);
        text.push(&written.source, written.span);
        let mut frames = Vec::with_capacity(8);
        frames.push((0, inclusions.top.id));
        Self { text, terminator, before_group: 0, written, frames, whole_entities: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether it has got into the parentheses of an element type declaration.
    pub(crate) fn is_in_content_model(&mut self) -> bool {
        let text = self.text.as_str();
        self.before_group += runs::until(&text.as_bytes()[self.before_group..], |it| it.is(b'('));
        text.starts_with("<!ELEMENT") && self.before_group < text.len()
    }

    pub(crate) fn advance(&mut self, inclusions: &mut Inclusions, edition: Edition) -> Progress {
        let frame = &mut inclusions.top;
        let (rest, terminator) = (frame.rest().as_bytes(), self.terminator);
        let mut length = 0;
        let reference = loop {
            length += runs::until(&rest[length..], |it| {
                it.is(b'"') | it.is(b'\'') | it.is(b'%') | it.is(b'<') | it.is(terminator)
            });
            length += match rest[length..] {
                [quote @ (b'"' | b'\''), ref after @ ..] => {
                    (runs::until(after, |it| it.is(quote)) + 2).min(after.len() + 1)
                }
                [b'%', ..] => {
                    match pe_reference(frame.input(edition).moved_to(frame.at + length)) {
                        Ok((_, reference)) => break Some(reference.span()),
                        Err(_) => 1,
                    }
                }
                _ => break None,
            };
        };
        // At a `<` the next declaration has begun, so this one lacks its end.
        let stop = rest.get(length).copied();
        let copied = Span::at(frame.at, length + usize::from(stop == Some(terminator)));
        if copied.len() > 0 && self.frames.last().is_some_and(|&(_, last)| last != frame.id) {
            self.frames.push((self.text.len(), frame.id));
        }
        if let (Some((entity, _)), None) = (&frame.reference, stop)
            && length > 0
            && entity.replacement_text().is_some_and(|text| text.len() == length)
        {
            self.whole_entities.push((Span::at(self.text.len(), length), entity.id));
        }
        self.text.push(&frame.source, copied);
        frame.at = reference.unwrap_or(copied).end();
        if frame.id == self.frames[0].1 {
            self.written.span = Span::new(self.written.span.start(), frame.at);
        }
        match (reference, stop) {
            (Some(reference), _) => {
                let place = frame.source.place(reference);
                self.text.push_instead(" ", &place);
                Progress::Reference(place)
            }
            (None, Some(_)) => Progress::Finished,
            (None, None) if frame.boundary == Boundary::Strict => Progress::CutOff,
            (None, None) => {
                if let Some((_, place)) = &frame.reference {
                    self.text.push_instead(" ", place);
                }
                inclusions.leave().map_or(Progress::CutOff, Progress::Left)
            }
        }
    }

    /// What it has been put together in is given back to `buffer`.
    pub(crate) fn finish(self, buffer: &mut DerivedText) -> Spliced {
        *buffer = self.text;
        Spliced {
            source: buffer.finish(),
            written: self.written,
            frames: self.frames,
            whole_entities: self.whole_entities,
        }
    }
}

impl Spliced {
    pub(crate) fn frame_at(&self, offset: usize) -> FrameId {
        self.frames[self.frames.partition_point(|&(start, _)| start <= offset) - 1].1
    }

    /// Whether the first and last characters of `span` come from the same replacement text.
    pub(crate) fn is_properly_nested(&self, span: Span) -> bool {
        self.frame_at(span.start()) == self.frame_at(span.end() - 1)
    }
}

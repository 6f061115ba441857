//! Puts together the text of one declaration that has parameter-entity references in it (§4.4.8).
//!
//! This is the one place where parsing has to wait for entities: the combinators get the result.

use std::sync::Arc;

use super::{Boundary, Entity, FrameId, Inclusions};
use crate::{
    productions::pe_reference,
    spec::Edition,
    text::{DerivedText, Place, SourceText, Span},
};

/// A declaration, or the start of a conditional section, being put together.
pub(crate) struct Splice {
    text: DerivedText,
    /// `>` or `[`.
    terminator: char,
    written: Place,
    frames: Vec<(usize, FrameId)>,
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
}

impl Splice {
    /// Starts with the `opener` that the innermost text is at.
    pub(crate) fn new(inclusions: &mut Inclusions, opener: &str, terminator: char) -> Self {
        let written = inclusions.top.take(opener.len());
        let mut text = DerivedText::new(&written);
        text.push(&written.source, written.span);
        Self { text, terminator, written, frames: vec![(0, inclusions.top.id)] }
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether it has got into the parentheses of an element type declaration.
    pub(crate) fn is_in_content_model(&self) -> bool {
        let text = self.text.as_str();
        text.starts_with("<!ELEMENT") && text.contains('(')
    }

    pub(crate) fn advance(&mut self, inclusions: &mut Inclusions, edition: Edition) -> Progress {
        loop {
            let frame = &inclusions.top;
            let rest = frame.rest();
            let stop = rest.find(['"', '\'', '%', '<', self.terminator]);
            let length = match (stop, rest.chars().next()) {
                (Some(0), Some(quote @ ('"' | '\''))) => {
                    rest[1..].find(quote).map_or(rest.len(), |at| at + 2)
                }
                (Some(0), Some('%')) => match pe_reference(frame.input(edition)) {
                    Ok((_, reference)) => {
                        let length = reference.span().len();
                        let place = self.take(inclusions, length);
                        self.text.push_instead(" ", &place);
                        return Progress::Reference(place);
                    }
                    Err(_) => 1,
                },
                // The next declaration has begun, so this one lacks its end.
                (Some(0), Some('<')) => return Progress::Finished,
                (Some(0), _) => {
                    self.copy(inclusions, 1);
                    return Progress::Finished;
                }
                (_, Some(_)) => stop.unwrap_or(rest.len()),
                (_, None) if frame.boundary == Boundary::Strict => return Progress::CutOff,
                (_, None) => {
                    if let Some((_, place)) = &frame.reference {
                        self.text.push_instead(" ", place);
                    }
                    return inclusions.leave().map_or(Progress::CutOff, Progress::Left);
                }
            };
            self.copy(inclusions, length);
        }
    }

    fn take(&mut self, inclusions: &mut Inclusions, length: usize) -> Place {
        let place = inclusions.top.take(length);
        if inclusions.top.id == self.frames[0].1 {
            self.written.span = Span::new(self.written.span.start(), place.span.end());
        }
        place
    }

    fn copy(&mut self, inclusions: &mut Inclusions, length: usize) {
        if self.frames.last().is_some_and(|&(_, last)| last != inclusions.top.id) {
            self.frames.push((self.text.len(), inclusions.top.id));
        }
        let place = self.take(inclusions, length);
        self.text.push(&place.source, place.span);
    }

    pub(crate) fn finish(self) -> Spliced {
        Spliced { source: self.text.finish(), written: self.written, frames: self.frames }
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

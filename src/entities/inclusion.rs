//! The stack of texts that a DTD is being read from: a subset, and the parameter entities open in it.

use std::{mem::replace, path::Path, sync::Arc};

use super::{Entity, Provenance};
use crate::{
    diagnostic::Related,
    productions::Plain,
    spec::Edition,
    text::{Place, SourceText, Span},
};

/// Tells apart the inclusions of entities, even of the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FrameId(usize);

/// Whether markup may run over the end of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Boundary {
    /// No: that is a fatal error.
    Strict,
    /// Yes, though the document is then invalid.
    Loose,
}

/// A text being read.
pub(crate) struct Frame {
    pub id: FrameId,
    pub source: Arc<SourceText>,
    pub at: usize,
    pub boundary: Boundary,
    /// The entity and the reference to it. A subset has neither.
    pub reference: Option<(Arc<Entity>, Place)>,
    pub provenance: Provenance,
    /// For a file, the [`base`](Inclusions::base) that it has taken the place of.
    outer_base: Option<Arc<Path>>,
}

impl Frame {
    pub(crate) fn input(&self, edition: Edition) -> Plain<'_> {
        Plain::trusted(self.source.text(), self.at, self.source.view().grammar(edition))
    }

    pub(crate) fn rest(&self) -> &str {
        &self.source.text()[self.at..]
    }

    /// Moves on by `length` bytes, and gives their place.
    pub(crate) fn take(&mut self, length: usize) -> Place {
        self.at += length;
        self.source.place(Span::new(self.at - length, self.at))
    }
}

pub(crate) struct Inclusions {
    /// The innermost text. Keeping it apart makes sure that there is one.
    pub top: Frame,
    /// The innermost file, which the identifiers declared here are relative to (§4.2.2).
    pub base: Arc<Path>,
    outer: Vec<Frame>,
    started: usize,
}

impl Inclusions {
    /// Starts on a subset, which is the text of a file.
    pub(crate) fn new(
        source: Arc<SourceText>,
        at: usize,
        base: Arc<Path>,
        provenance: Provenance,
    ) -> Self {
        let (id, boundary) = (FrameId(0), Boundary::Strict);
        let top = Frame { id, source, at, boundary, reference: None, provenance, outer_base: None };
        Self { top, base, outer: Vec::new(), started: 0 }
    }

    /// How many entities are open.
    pub(crate) fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Goes on in an entity's replacement text, which starts `at` some offset in `source`.
    pub(crate) fn include(
        &mut self,
        reference: (Arc<Entity>, Place),
        (source, at): (Arc<SourceText>, usize),
        boundary: Boundary,
    ) {
        self.started += 1;
        let (provenance, outer_base) = match source.file() {
            Some(file) => (Provenance::External, Some(replace(&mut self.base, file.path.clone()))),
            None => (self.top.provenance.max(Provenance::InternalPe), None),
        };
        let (id, reference) = (FrameId(self.started), Some(reference));
        let frame = Frame { id, source, at, boundary, reference, provenance, outer_base };
        self.outer.push(replace(&mut self.top, frame));
    }

    /// Goes back to the text that referenced the innermost entity, and gives that entity.
    pub(crate) fn leave(&mut self) -> Option<Arc<Entity>> {
        let left = replace(&mut self.top, self.outer.pop()?);
        if let Some(base) = left.outer_base {
            self.base = base;
        }
        left.reference.map(|(entity, _)| entity)
    }

    /// The innermost text that markup may not run out of.
    pub(crate) fn strict(&self) -> FrameId {
        let strict = self.frames().find(|frame| frame.boundary == Boundary::Strict);
        strict.map_or(self.top.id, |frame| frame.id)
    }

    fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::once(&self.top).chain(self.outer.iter().rev())
    }

    /// The references that led here, innermost first.
    pub(crate) fn chain(&self) -> impl Iterator<Item = Related> {
        let references = self.frames().filter_map(|frame| frame.reference.as_ref());
        references.map(|(_, place)| Related::included_at(place.locate(), place.text()))
    }
}

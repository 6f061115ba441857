//! Moving about in the application's view, which is the syntax records read through the overlay.
//!
//! An item is a piece of markup in some inclusion, or the run of text that ends at it. References and
//! CDATA sections are parts of such a run, and are stepped over.

use std::hash::{Hash, Hasher};

use super::Document;
use crate::{
    pass::overlay::{Inclusion, Overlay},
    syntax::storage::{Kind, Record},
};

/// A record of the document, or of one inclusion of an entity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub inclusion: u32,
    pub index: u32,
}

impl Position {
    pub(super) fn in_document(index: usize) -> Self {
        Self { inclusion: 0, index: index as u32 }
    }

    #[inline(always)]
    pub(super) fn with(self, index: usize) -> Self {
        Self { index: index as u32, ..self }
    }
}

impl Inclusion {
    /// Where the reference to it stands.
    pub(super) fn position(&self) -> Position {
        Position { inclusion: self.outer, index: self.reference }
    }
}

/// The text and the records of the document or of an inclusion.
#[derive(Clone, Copy)]
pub(super) struct Layer<'d> {
    pub text: &'d str,
    pub records: &'d [Record],
    /// The number that the overlay gives to the first record.
    pub base: usize,
}

impl Document<'_> {
    #[inline(always)]
    pub(super) fn inclusion(&self, number: u32) -> Option<&Inclusion> {
        self.overlay.inclusions.get((number as usize).wrapping_sub(1))
    }

    #[inline(always)]
    pub(super) fn layer(&self, inclusion: u32) -> Layer<'_> {
        if inclusion == 0 {
            return Layer {
                text: self.syntax().token.source(),
                records: &self.syntax().records,
                base: 0,
            };
        }
        let Inclusion { parsed, base, .. } = &self.overlay.inclusions[inclusion as usize - 1];
        Layer { text: parsed.source.text(), records: &parsed.records, base: *base as usize }
    }

    /// For each record, one more than the index of the start-tag that it is in; 0 if its text has none.
    pub(super) fn find_parents(&self) -> Vec<u32> {
        let mut parents = Vec::new();
        for inclusion in 0..=self.overlay.inclusions.len() {
            let (Layer { records, base, .. }, mut innermost) = (self.layer(inclusion as u32), 0);
            for (index, record) in records.iter().enumerate() {
                parents.push(innermost);
                match record.kind {
                    Kind::STag => innermost = index as u32 + 1,
                    Kind::ETag => innermost = parents[base + record.link()],
                    _ => {}
                }
            }
        }
        parents
    }
}

/// Markup, or the text before it. It may also be what the view does not show: an end-tag, text that
/// is empty, or the end of the document.
#[derive(Clone, Copy)]
pub(super) struct Item<'d> {
    pub document: &'d Document<'d>,
    pub inclusion: u32,
    /// Twice the index of its record for text, and one more for markup.
    pub slot: u32,
}

impl PartialEq for Item<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        (self.inclusion, self.slot) == (other.inclusion, other.slot)
            && std::ptr::eq(self.document, other.document)
    }
}

impl Eq for Item<'_> {}

impl Hash for Item<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.inclusion, self.slot).hash(state);
    }
}

impl<'d> Item<'d> {
    #[inline(always)]
    pub(super) fn markup(document: &'d Document<'d>, at: Position) -> Self {
        Self { document, inclusion: at.inclusion, slot: 2 * at.index + 1 }
    }

    #[inline(always)]
    pub(super) fn text_before(document: &'d Document<'d>, at: Position) -> Self {
        Self { document, inclusion: at.inclusion, slot: 2 * at.index }
    }

    #[inline(always)]
    pub(super) fn at(self) -> Position {
        Position { inclusion: self.inclusion, index: self.slot / 2 }
    }

    #[inline(always)]
    pub(super) fn is_text(self) -> bool {
        self.slot.is_multiple_of(2)
    }

    #[inline(always)]
    pub(super) fn layer(self) -> Layer<'d> {
        self.document.layer(self.at().inclusion)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.at().index as usize
    }

    #[inline(always)]
    pub(super) fn record(self) -> &'d Record {
        &self.layer().records[self.index()]
    }

    /// The number by which the overlay knows its record.
    #[inline(always)]
    pub(super) fn number(self) -> usize {
        self.layer().base + self.index()
    }

    /// The string that the overlay has as its detail.
    #[inline(always)]
    pub(super) fn detail(self) -> Option<&'d str> {
        self.document.overlay.string(self.document.overlay.details.get(self.number()))
    }

    /// The item before it in document order. The first has none, and gives itself.
    pub(super) fn previous(self) -> Self {
        match self.is_text() {
            true => self
                .document
                .markup_before(self.at())
                .map_or(self, |at| Self::markup(self.document, at)),
            false => Self::text_before(self.document, self.at()),
        }
    }

    /// The next markup, for an item that is markup itself.
    #[inline(always)]
    pub(super) fn markup_after(self) -> Self {
        Self::markup(self.document, self.document.markup_from(self.at().with(self.index() + 1)))
    }

    /// The other tag of its element, if it is one of a pair; else itself.
    #[inline(always)]
    pub(super) fn partner(self) -> Self {
        match self.record() {
            tag if !self.is_text() && matches!(tag.kind, Kind::STag | Kind::ETag) => {
                Self::markup(self.document, self.at().with(tag.link()))
            }
            _ => self,
        }
    }

    /// The start-tag of the element that it is in.
    pub(super) fn parent(self) -> Option<Self> {
        let (document, mut at) = (self.document, self.at());
        let parents = document.parents.get_or_init(|| document.find_parents());
        loop {
            match parents[document.layer(at.inclusion).base + at.index as usize] {
                0 => at = document.inclusion(at.inclusion)?.position(),
                parent => return Some(Self::markup(document, at.with(parent as usize - 1))),
            }
        }
    }
}

/// What a record is to the view.
enum Role {
    Markup,
    /// A reference to an entity that has markup in it, by the number of its inclusion.
    Inclusion(u32),
    /// A part of a tag or of a run of text, or a declaration.
    Other,
}

impl Document<'_> {
    #[inline(always)]
    fn role(&self, layer: Layer<'_>, index: usize) -> Role {
        match layer.records[index].kind {
            Kind::STag | Kind::EmptyElemTag | Kind::ETag | Kind::Comment | Kind::Pi => Role::Markup,
            Kind::EntityRef => match self.overlay.details.get(layer.base + index) {
                0 => Role::Other,
                Overlay::SKIPPED => Role::Markup,
                inclusion => Role::Inclusion(inclusion),
            },
            _ => Role::Other,
        }
    }

    /// The first markup at or after a position, or else the end of the document.
    pub(super) fn markup_from(&self, Position { mut inclusion, index }: Position) -> Position {
        let (mut layer, mut index) = (self.layer(inclusion), index as usize);
        loop {
            let role = (index < layer.records.len()).then(|| self.role(layer, index));
            (inclusion, index) = match (role, self.inclusion(inclusion)) {
                (Some(Role::Other), _) => {
                    index += 1;
                    continue;
                }
                (Some(Role::Markup), _) | (None, None) => {
                    return Position { inclusion, index: index as u32 };
                }
                (Some(Role::Inclusion(inner)), _) => (inner, 0),
                (None, Some(ended)) => (ended.outer, ended.reference as usize + 1),
            };
            layer = self.layer(inclusion);
        }
    }

    /// The last markup before a position.
    pub(super) fn markup_before(&self, mut at: Position) -> Option<Position> {
        loop {
            let Some(index) = (at.index as usize).checked_sub(1) else {
                at = self.inclusion(at.inclusion)?.position();
                continue;
            };
            at = match self.role(self.layer(at.inclusion), index) {
                Role::Markup => return Some(at.with(index)),
                Role::Inclusion(inclusion) => {
                    Position { inclusion, index: self.layer(inclusion).records.len() as u32 }
                }
                Role::Other => at.with(index),
            };
        }
    }
}

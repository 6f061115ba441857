//! Moving about in the application's view, which is the syntax records read through the overlay.
//!
//! An item is a piece of markup in some inclusion, or the run of text that ends at it. References and
//! CDATA sections are parts of such a run, and are stepped over.

use std::hash::{Hash, Hasher};

use super::document::Document;
use crate::{
    pass::overlay::{Inclusion, Overlay},
    syntax::storage::{Kind, Record, attributes_of},
    text::{Span, runs::until},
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
        let tree = self.syntax();
        match self.inclusion(inclusion) {
            None => Layer { text: tree.token.source(), records: &tree.records, base: 0 },
            Some(it) => Layer {
                text: it.parsed.source.text(),
                records: &it.parsed.records,
                base: it.base as usize,
            },
        }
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
    inclusion: u32,
    /// Twice the index of its record for text, and one more for markup.
    slot: u32,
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

    /// For text: whether it is not empty.
    #[inline(always)]
    pub(super) fn has_text(self) -> bool {
        match self.document.overlay.values.get(self.number()) {
            0 => self.gap().len() > 0,
            note => note != Overlay::EMPTY,
        }
    }

    /// What is written between its record and the markup before that.
    #[inline(always)]
    fn gap(self) -> Span {
        let (Layer { text, records, .. }, index) = (self.layer(), self.index());
        let (before, mut start) = (&records[index - 1], records[index - 1].span.end());
        if before.kind == Kind::Attribute {
            start += until(&text.as_bytes()[start..], |block| block.is(b'>')) + 1;
        }
        Span::new(start, records[index].span.start())
    }

    #[inline(always)]
    pub(super) fn text(self) -> &'d str {
        let joined = self.document.overlay.string(self.document.overlay.values.get(self.number()));
        joined.unwrap_or_else(|| &self.layer().text[self.gap().range()])
    }

    /// The next item in document order: for a start-tag, what is inside its element.
    #[inline(always)]
    pub(super) fn next(self) -> Self {
        if self.is_text() {
            return Self::markup(self.document, self.at());
        }
        let (records, index) = (self.layer().records, self.index());

        let next = index
            + 1
            + if records[index].is_tag() { attributes_of(records, index).len() } else { 0 };
        let at = match records.get(next) {
            Some(record) if record.is_tag() || record.kind == Kind::ETag => self.at().with(next),
            _ => self.document.markup_from(self.at().with(next)),
        };
        Self::text_before(self.document, at)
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

/// The items from `front` up to `back`, in document order.
pub(super) struct Items<'d> {
    pub front: Item<'d>,
    pub back: Item<'d>,
}

impl<'d> Iterator for Items<'d> {
    type Item = Item<'d>;

    #[inline(always)]
    fn next(&mut self) -> Option<Item<'d>> {
        let item = self.front;
        if (item.inclusion, item.slot) == (self.back.inclusion, self.back.slot) {
            return None;
        }
        self.front = item.next();
        Some(item)
    }
}

impl DoubleEndedIterator for Items<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        (self.front != self.back).then(|| {
            self.back = self.back.previous();
            self.back
        })
    }
}

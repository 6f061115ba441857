//! What the rules on a start-tag are given: the tag with its defaults added, its values normalized
//! and its names resolved.

use crate::{
    dtd::{AttributeDefinition, Dtd, TypeId, TypeRecord},
    syntax::storage::{Kind, Record},
    text::{Location, Span, TextRef},
};

pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

/// A namespace name that is in scope, interned: equal names have equal numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Namespace(pub u32);

impl Namespace {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const XML: Self = Self(1);
    pub(crate) const XMLNS: Self = Self(2);
    /// The names of those three.
    pub(crate) const BUILT_IN: [&str; 3] = ["", XML, XMLNS];
}

/// What namespaces make of a name.
#[derive(Clone, Copy, Default)]
pub(crate) struct Resolved {
    pub namespace: Namespace,
    /// The offset of the local part in the name.
    pub local_start: u32,
}

/// The parts of the current tag that are not in its text. The buffers are used again for each tag.
#[derive(Default)]
pub(crate) struct TagParts {
    pub element_type: Option<TypeId>,
    /// The attributes that are given, in order, and then the defaults.
    pub attributes: Vec<AttributeSlot>,
    /// The values that normalization has changed.
    pub values: String,
    /// For each attribute definition of the element type, the number of the last tag that gave it.
    pub given_in: Vec<u64>,
    /// The number of this tag.
    pub serial: u64,
}

pub(crate) struct AttributeSlot {
    /// `None` for a default.
    pub record: Option<Record>,
    /// Its index among the attribute definitions of the element type.
    pub definition: Option<u32>,
    /// Where the value is in [`TagParts::values`], if it is neither a default nor as written.
    pub normalized: Option<(usize, usize)>,
    /// No entity was left out of the value.
    pub is_complete: bool,
    /// Its name has no colon and is not `xmlns`.
    pub is_ordinary: bool,
    pub resolved: Resolved,
}

#[derive(Clone, Copy)]
pub(crate) struct Tag<'t> {
    pub text: TextRef<'t>,
    pub record: &'t Record,
    pub element_type: Option<&'t TypeRecord>,
    pub parts: &'t TagParts,
}

impl<'t> Tag<'t> {
    #[inline(always)]
    pub(crate) fn new(
        text: TextRef<'t>,
        record: &'t Record,
        dtd: &'t Dtd,
        parts: &'t TagParts,
    ) -> Self {
        Self { text, record, element_type: parts.element_type.map(|id| dtd.type_record(id)), parts }
    }

    #[inline(always)]
    fn name_span(&self) -> Span {
        self.record.s_tag(self.text.text).name.span()
    }

    #[inline(always)]
    pub(crate) fn name(&self) -> &'t str {
        self.text.slice(self.name_span())
    }

    pub(crate) fn is_empty_element(&self) -> bool {
        self.record.kind == Kind::EmptyElemTag
    }

    #[inline(always)]
    pub(crate) fn attribute(&self, rank: usize) -> TagAttribute<'t, '_> {
        TagAttribute { tag: self, slot: &self.parts.attributes[rank] }
    }

    #[inline(always)]
    pub(crate) fn attributes(&self) -> impl ExactSizeIterator<Item = TagAttribute<'t, '_>> + Clone {
        self.parts.attributes.iter().map(move |slot| TagAttribute { tag: self, slot })
    }

    /// Whether it gives the attribute with this index in its type.
    #[inline(always)]
    pub(crate) fn specifies(&self, definition: usize) -> bool {
        self.parts.given_in[definition] == self.parts.serial
    }

    pub(crate) fn locate_name(&self) -> Location {
        self.text.locate(self.name_span())
    }
}

/// An attribute of a [`Tag`]. A default is located at the tag that leaves it out.
#[derive(Clone, Copy)]
pub(crate) struct TagAttribute<'t, 'a> {
    tag: &'a Tag<'t>,
    pub slot: &'t AttributeSlot,
}

impl<'t> TagAttribute<'t, '_> {
    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        match self.slot.record {
            Some(record) => record.attribute(self.tag.text.text).name.text(),
            None => self.definition().map_or("", AttributeDefinition::name),
        }
    }

    pub(crate) fn local_name(self) -> &'t str {
        &self.name()[self.slot.resolved.local_start as usize..]
    }

    #[inline(always)]
    pub(crate) fn value(self) -> &'t str {
        match (self.slot.normalized, self.slot.record) {
            (Some((start, end)), _) => &self.tag.parts.values[start..end],
            (None, Some(record)) => record.attribute(self.tag.text.text).value.inner().text(),
            (None, None) => {
                self.definition().and_then(|it| it.default().value()).unwrap_or_default()
            }
        }
    }

    #[inline(always)]
    pub(crate) fn definition(self) -> Option<&'t AttributeDefinition> {
        Some(&self.tag.element_type?.attributes[self.slot.definition? as usize])
    }

    #[inline(always)]
    pub(crate) fn is_specified(self) -> bool {
        self.slot.record.is_some()
    }

    pub(crate) fn locate_name(self) -> Location {
        let written =
            self.slot.record.map(|record| record.attribute(self.tag.text.text).name.span());
        self.tag.text.locate(written.unwrap_or(self.tag.name_span()))
    }

    fn value_span(self) -> Span {
        let written =
            self.slot.record.map(|record| record.attribute(self.tag.text.text).value.span());
        written.unwrap_or(self.tag.name_span())
    }

    pub(crate) fn locate_value(self) -> Location {
        self.tag.text.locate(self.value_span())
    }

    /// The same without an excerpt, which is cheaper to keep.
    pub(crate) fn pinpoint_value(self) -> Location {
        self.tag.text.pinpoint(self.value_span())
    }
}

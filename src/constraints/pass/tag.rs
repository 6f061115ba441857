//! A start-tag as the application sees it: defaults added, values normalized, names resolved.

use crate::{
    constraints::scopes::{Namespace, Scopes},
    dtd::{AttributeDefinition, TypeId, TypeRecord},
    syntax::storage::Record,
    text::{Location, Span, TextRef},
};

/// The parts of the current tag that are not in its text. The buffers are used again for each.
#[derive(Default)]
pub(super) struct TagState {
    pub element_type: Option<TypeId>,
    pub resolved: Resolved,
    pub slots: Vec<Slot>,
    /// The values that normalization has changed.
    pub values: String,
    /// For each definition of the element's type, the last tag that has given that attribute.
    pub given_in: Vec<u64>,
    pub serial: u64,
}

/// What namespaces make of a name.
#[derive(Clone, Copy)]
pub(super) struct Resolved {
    pub namespace: Namespace,
    /// The offset of the local part.
    pub local_start: usize,
}

impl Resolved {
    pub(super) const XML_LANG: Self = Self { namespace: Namespace::Xml, local_start: "xml:".len() };
}

impl Default for Resolved {
    fn default() -> Self {
        Self { namespace: Namespace::None, local_start: 0 }
    }
}

/// One attribute.
pub(super) struct Slot {
    /// `None` for a default.
    pub record: Option<Record>,
    pub definition: Option<usize>,
    /// Where the value is in [`TagState::values`], if it is neither a default nor as written.
    pub normalized: Option<(usize, usize)>,
    pub resolved: Resolved,
}

/// What a slot's offsets refer to.
pub(super) struct Backing<'t> {
    pub text: TextRef<'t>,
    pub tag: Record,
    pub element: Option<&'t TypeRecord>,
    pub values: &'t str,
}

impl Slot {
    #[inline(always)]
    pub(super) fn definition<'t>(
        &self,
        element: Option<&'t TypeRecord>,
    ) -> Option<&'t AttributeDefinition> {
        Some(&element?.attributes[self.definition?])
    }

    #[inline(always)]
    pub(super) fn name<'t>(&self, text: &'t str, element: Option<&'t TypeRecord>) -> &'t str {
        match self.record {
            Some(record) => record.attribute(text).name.text(),
            None => self.definition(element).map_or("", AttributeDefinition::name),
        }
    }

    #[inline(always)]
    pub(super) fn value<'t>(
        &self,
        text: &'t str,
        element: Option<&'t TypeRecord>,
        values: &'t str,
    ) -> &'t str {
        match (self.normalized, self.record) {
            (Some((start, end)), _) => &values[start..end],
            (None, Some(record)) => record.attribute(text).value.inner().text(),
            (None, None) => {
                self.definition(element).and_then(|d| d.default.value()).unwrap_or_default()
            }
        }
    }
}

impl<'t> Backing<'t> {
    #[inline(always)]
    pub(super) fn name(&self, slot: &Slot) -> &'t str {
        slot.name(self.text.text, self.element)
    }

    #[inline(always)]
    pub(super) fn value(&self, slot: &Slot) -> &'t str {
        slot.value(self.text.text, self.element, self.values)
    }

    #[inline(always)]
    pub(super) fn tag_name(&self) -> Span {
        self.tag.s_tag(self.text.text).name.span()
    }

    /// A default is blamed on the tag that leaves it out.
    pub(super) fn locate_name(&self, slot: &Slot) -> Location {
        self.text.locate(
            slot.record
                .map_or(self.tag_name(), |record| record.attribute(self.text.text).name.span()),
        )
    }

    pub(super) fn value_span(&self, slot: &Slot) -> Span {
        slot.record.map_or(self.tag_name(), |record| record.attribute(self.text.text).value.span())
    }
}

/// What a [`Tag`] and its attributes point to, which keeps them cheap to pass.
pub(super) struct Examined<'t> {
    pub backing: Backing<'t>,
    pub state: &'t TagState,
    pub scopes: &'t Scopes,
}

#[derive(Clone, Copy)]
pub(crate) struct Tag<'t>(pub(super) &'t Examined<'t>);

impl<'t> Tag<'t> {
    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        self.0.backing.text.slice(self.0.backing.tag_name())
    }

    pub(crate) fn is_empty_element(self) -> bool {
        self.0.backing.tag.kind == crate::syntax::storage::Kind::EmptyElemTag
    }

    #[inline(always)]
    pub(crate) fn element_type(self) -> Option<&'t TypeRecord> {
        self.0.backing.element
    }

    /// Those given, in order, and then the defaults.
    #[inline(always)]
    pub(crate) fn attributes(self) -> impl ExactSizeIterator<Item = TagAttribute<'t>> + Clone {
        self.0.state.slots.iter().map(move |slot| TagAttribute { tag: self.0, slot })
    }

    /// Whether it gives the attribute with this index in its type.
    #[inline(always)]
    pub(crate) fn specifies(self, definition: usize) -> bool {
        self.0.state.given_in[definition] == self.0.state.serial
    }

    pub(crate) fn locate_name(self) -> Location {
        self.0.backing.text.locate(self.0.backing.tag_name())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TagAttribute<'t> {
    tag: &'t Examined<'t>,
    slot: &'t Slot,
}

impl<'t> TagAttribute<'t> {
    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        self.tag.backing.name(self.slot)
    }

    pub(crate) fn local_name(self) -> &'t str {
        &self.name()[self.slot.resolved.local_start..]
    }

    #[inline(always)]
    pub(crate) fn namespace(self) -> Option<&'t str> {
        self.tag.scopes.name(self.slot.resolved.namespace)
    }

    #[inline(always)]
    pub(crate) fn value(self) -> &'t str {
        self.tag.backing.value(self.slot)
    }

    #[inline(always)]
    pub(crate) fn definition(self) -> Option<&'t AttributeDefinition> {
        self.slot.definition(self.tag.backing.element)
    }

    #[inline(always)]
    pub(crate) fn is_specified(self) -> bool {
        self.slot.record.is_some()
    }

    /// If it is a default: the element's type, and the index of its definition there.
    #[inline(always)]
    pub(crate) fn default_id(self) -> Option<(TypeId, usize)> {
        self.tag.state.element_type.zip(self.slot.definition).filter(|_| !self.is_specified())
    }

    pub(crate) fn locate_name(self) -> Location {
        self.tag.backing.locate_name(self.slot)
    }

    pub(crate) fn locate_value(self) -> Location {
        self.tag.backing.text.locate(self.tag.backing.value_span(self.slot))
    }

    pub(crate) fn pinpoint_value(self) -> Location {
        self.tag.backing.text.pinpoint(self.tag.backing.value_span(self.slot))
    }
}

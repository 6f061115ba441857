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
    /// If not, the tag is plain: it means just what it says, and the other fields are stale.
    pub is_examined: bool,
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

impl Default for Resolved {
    fn default() -> Self {
        Self { namespace: Namespace::None, local_start: 0 }
    }
}

/// One attribute.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// `None` for a default.
    pub record: Option<Record>,
    pub definition: Option<usize>,
    /// Where the value is in [`TagState::values`], if it is neither a default nor as written.
    pub normalized: Option<(usize, usize)>,
    pub resolved: Resolved,
}

/// What a slot's offsets refer to.
#[derive(Clone, Copy)]
pub(super) struct Backing<'t> {
    pub text: TextRef<'t>,
    pub tag: Record,
    pub element: Option<&'t TypeRecord>,
    pub values: &'t str,
}

impl<'t> Backing<'t> {
    #[inline(always)]
    pub(super) fn definition(self, slot: &Slot) -> Option<&'t AttributeDefinition> {
        Some(&self.element?.attributes[slot.definition?])
    }

    #[inline(always)]
    pub(super) fn name(self, slot: &Slot) -> &'t str {
        match slot.record {
            Some(record) => record.attribute(self.text.text).name.text(),
            None => self.definition(slot).map_or("", AttributeDefinition::name),
        }
    }

    #[inline(always)]
    pub(super) fn value(self, slot: &Slot) -> &'t str {
        match (slot.normalized, slot.record) {
            (Some((start, end)), _) => &self.values[start..end],
            (None, Some(record)) => record.attribute(self.text.text).value.inner().text(),
            (None, None) => {
                self.definition(slot).and_then(|d| d.default.value()).unwrap_or_default()
            }
        }
    }

    #[inline(always)]
    pub(super) fn tag_name(self) -> Span {
        self.tag.s_tag(self.text.text).name.span()
    }

    /// A default is blamed on the tag that leaves it out.
    pub(super) fn locate_name(self, slot: &Slot) -> Location {
        self.text.locate(
            slot.record
                .map_or(self.tag_name(), |record| record.attribute(self.text.text).name.span()),
        )
    }

    pub(super) fn value_span(self, slot: &Slot) -> Span {
        slot.record.map_or(self.tag_name(), |record| record.attribute(self.text.text).value.span())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Tag<'t> {
    pub(super) backing: Backing<'t>,
    pub(super) written: &'t [Record],
    pub(super) state: &'t TagState,
    /// `None` without namespaces.
    pub(super) scopes: Option<&'t Scopes>,
}

impl<'t> Tag<'t> {
    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        self.backing.text.slice(self.backing.tag_name())
    }

    #[inline(always)]
    pub(crate) fn local_start(self) -> usize {
        if self.state.is_examined { self.state.resolved.local_start } else { 0 }
    }

    #[inline(always)]
    pub(crate) fn namespace(self) -> Option<&'t str> {
        let scopes = self.scopes?;
        scopes.name(if self.state.is_examined {
            self.state.resolved.namespace
        } else {
            scopes.default_namespace()
        })
    }

    pub(crate) fn is_empty_element(self) -> bool {
        self.backing.tag.kind == crate::syntax::storage::Kind::EmptyElemTag
    }

    #[inline(always)]
    pub(crate) fn element_type(self) -> Option<&'t TypeRecord> {
        self.backing.element
    }

    /// Those given, in order, and then the defaults.
    #[inline(always)]
    pub(crate) fn attributes(self) -> impl ExactSizeIterator<Item = TagAttribute<'t>> + Clone {
        let count =
            if self.state.is_examined { self.state.slots.len() } else { self.written.len() };
        (0..count).map(
            #[inline(always)]
            move |index| TagAttribute {
                backing: self.backing,
                scopes: self.scopes,
                slot: if self.state.is_examined {
                    self.state.slots[index]
                } else {
                    self.plain_slot(index)
                },
            },
        )
    }

    /// In a plain tag the only name that is not simple is `xml:lang`.
    #[inline(always)]
    fn plain_slot(self, index: usize) -> Slot {
        let record = self.written[index];
        let resolved = match self.scopes.is_some() && !record.has_simple_name() {
            true => Resolved { namespace: Namespace::Xml, local_start: "xml:".len() },
            false => Resolved::default(),
        };
        Slot { record: Some(record), definition: None, normalized: None, resolved }
    }

    /// Whether it gives the attribute with this index in its type.
    #[inline(always)]
    pub(crate) fn specifies(self, definition: usize) -> bool {
        self.state.given_in[definition] == self.state.serial
    }

    pub(crate) fn locate_name(self) -> Location {
        self.backing.text.locate(self.backing.tag_name())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TagAttribute<'t> {
    backing: Backing<'t>,
    scopes: Option<&'t Scopes>,
    slot: Slot,
}

impl<'t> TagAttribute<'t> {
    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        self.backing.name(&self.slot)
    }

    #[inline(always)]
    pub(crate) fn local_start(self) -> usize {
        self.slot.resolved.local_start
    }

    #[inline]
    pub(crate) fn local_name(self) -> &'t str {
        &self.name()[self.local_start()..]
    }

    #[inline(always)]
    pub(crate) fn namespace(self) -> Option<&'t str> {
        self.scopes?.name(self.slot.resolved.namespace)
    }

    #[inline(always)]
    pub(crate) fn value(self) -> &'t str {
        self.backing.value(&self.slot)
    }

    #[inline(always)]
    pub(crate) fn definition(self) -> Option<&'t AttributeDefinition> {
        self.backing
            .definition(&self.slot)
            .or_else(|| self.backing.element?.attributes.get(self.name()))
    }

    #[inline(always)]
    pub(crate) fn is_specified(self) -> bool {
        self.slot.record.is_some()
    }

    pub(crate) fn locate_name(self) -> Location {
        self.backing.locate_name(&self.slot)
    }

    pub(crate) fn locate_value(self) -> Location {
        self.backing.text.locate(self.backing.value_span(&self.slot))
    }

    pub(crate) fn pinpoint_value(self) -> Location {
        self.backing.text.pinpoint(self.backing.value_span(&self.slot))
    }
}

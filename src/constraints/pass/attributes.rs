//! Works out a tag's attributes: normalizes their values, adds defaults and resolves namespaces.

use super::tag::{Backing, Resolved, Slot, TagState};
use crate::{
    constraints::{
        Context, advice, attribute_values, namespaces,
        scopes::{Namespace, Scopes},
        validity::standalone,
    },
    diagnostic::wording::quoted,
    dtd::{AttributeDefinition, Dtd, TypeId, TypeRecord},
    entities::Provenance,
    spec::LineEnds,
    syntax::{Attribute, Name, storage::Record},
    text::TextRef,
};

impl TagState {
    #[inline(always)]
    pub(super) fn begin(&mut self, id: Option<TypeId>, element: Option<&TypeRecord>) {
        self.element_type = id;
        self.slots.clear();
        self.values.clear();
        self.serial += 1;
        let defined = element.map_or(0, |element| element.attributes.len());
        if self.given_in.len() < defined {
            self.given_in.resize(defined, 0);
        }
    }

    #[inline(always)]
    pub(super) fn add_specified(
        &mut self,
        cx: &mut Context,
        dtd: &Dtd,
        element: Option<&TypeRecord>,
        (text, record): (TextRef<'_>, Record),
        resolved: Resolved,
    ) {
        let attribute = record.attribute(text.text);
        let definition = element
            .and_then(|element| element.attributes.index_at(text.text, attribute.name.span()));
        let mut slot = Slot { record: Some(record), definition, normalized: None, resolved };
        let defined = element.zip(definition).map(|(element, index)| {
            self.given_in[index] = self.serial;
            &element.attributes[index]
        });
        let is_tokenized = defined.is_some_and(|defined| !defined.attribute_type.is_string());
        let inner = attribute.value.inner().span();
        let is_as_written = attribute.value.verbatim
            && text.line_ends() == LineEnds::Ascii
            && !(is_tokenized && text.text.as_bytes()[inner.range()].contains(&b' '));
        if !is_as_written {
            slot.normalized = Some(self.normalize(cx, dtd, text, attribute, defined));
        }
        self.slots.push(slot);
    }

    #[inline(never)]
    fn normalize(
        &mut self,
        cx: &mut Context,
        dtd: &Dtd,
        text: TextRef<'_>,
        attribute: Attribute<'_>,
        defined: Option<&AttributeDefinition>,
    ) -> (usize, usize) {
        let start = self.values.len();
        attribute_values::normalize(
            cx,
            dtd,
            (text, attribute.value),
            Provenance::Document,
            &mut self.values,
        );
        if let Some(defined) = defined {
            let value = &self.values[start..];
            let collapsed = match defined.attribute_type.is_string() {
                true => None,
                false => attribute_values::collapse(cx.differences.attribute_space, value),
            };
            if collapsed.is_some()
                || (cx.differences.standalone_covers_cdata
                    && value != attribute.value.inner().text())
            {
                standalone::no_external_normalization(cx, defined, collapsed.is_some(), || {
                    text.locate(attribute.value.span())
                });
            }
            if let Some(collapsed) = collapsed {
                self.values.replace_range(start.., &collapsed);
            }
        }
        (start, self.values.len())
    }

    /// Says whether all their names are ordinary.
    pub(super) fn add_defaults(
        &mut self,
        cx: &mut Context,
        element: &TypeRecord,
        text: TextRef<'_>,
        name: Name<'_>,
    ) -> bool {
        let mut are_ordinary = true;
        for &index in element.defaulted.iter().filter(|&&index| self.given_in[index] != self.serial)
        {
            let defined = &element.attributes[index];
            let bytes = defined.name.len() + defined.default.value().map_or(0, str::len);
            if !cx.spend(bytes, || {
                (text.locate(name.span()), format!("the default of {}", quoted(defined.name())))
            }) {
                break;
            }
            are_ordinary &=
                defined.name() != "xmlns" && !defined.name.bytes().any(|byte| byte == b':');
            self.slots.push(Slot {
                record: None,
                definition: Some(index),
                normalized: None,
                resolved: Resolved::default(),
            });
        }
        are_ordinary
    }

    /// Binds what the tag declares, then resolves its names. Gives how many attributes could turn
    /// out to be the same one.
    pub(super) fn resolve_namespaces(
        &mut self,
        cx: &mut Context,
        scopes: &mut Scopes,
        (text, tag): (TextRef<'_>, Record),
        element: Option<&TypeRecord>,
        depth: usize,
    ) -> usize {
        let backing = Backing { text, tag, element, values: &self.values };
        for slot in &mut self.slots {
            let (name, at) = (backing.name(slot), || backing.locate_name(slot));
            let prefix = namespaces::qualified_name(cx, name, at);
            let mut resolved = Resolved {
                namespace: Namespace::None,
                local_start: prefix.map_or(0, |prefix| prefix.len() + 1),
            };
            if prefix.unwrap_or(name) == "xmlns" {
                let (prefix, value) =
                    (prefix.map_or("", |_| &name[resolved.local_start..]), backing.value(slot));
                namespaces::reserved_prefixes_and_namespace_names(cx, prefix, value, at);
                advice::relative_namespace_name(cx, value, at);
                match namespaces::no_prefix_undeclaring(cx, prefix, value, at) {
                    true => scopes.bind(&cx.matching.key(prefix), value, depth),
                    false => scopes.bind_unknown(depth),
                }
                resolved.namespace = Namespace::Xmlns;
            }
            slot.resolved = resolved;
        }

        let (name, at) = (text.slice(backing.tag_name()), || text.locate(backing.tag_name()));
        self.resolved = match namespaces::qualified_name(cx, name, at) {
            None => Resolved { namespace: scopes.default_namespace(), local_start: 0 },
            Some(prefix) => {
                namespaces::element_prefix_not_reserved(cx, prefix, at);
                Resolved {
                    namespace: namespaces::prefix_declared(cx, scopes, prefix, at),
                    local_start: prefix.len() + 1,
                }
            }
        };

        let is_unresolved = |slot: &&mut Slot| {
            slot.resolved.local_start > 0 && slot.resolved.namespace == Namespace::None
        };
        let resolve = |slot: &mut Slot| {
            let prefix = &backing.name(slot)[..slot.resolved.local_start - 1];
            slot.resolved.namespace =
                namespaces::prefix_declared(cx, scopes, prefix, || backing.locate_name(slot));
        };
        self.slots.iter_mut().filter(is_unresolved).map(resolve).count()
    }
}

//! Takes a start-tag or an empty-element tag through the constraints.

use super::{
    Pass, Tag,
    tag::{Backing, Examined, Resolved, Slot, TagState},
};
use crate::{
    constraints::{
        Context, advice, attribute_values, namespaces,
        scopes::{Namespace, Scopes},
        validity::{attributes, standalone},
        well_formedness::tags::unique_att_spec,
    },
    diagnostic::{Finding, wording::quoted},
    dtd::{AttributeDefinition, Dtd, TypeId, TypeRecord},
    entities::Provenance,
    spec::{Code, LineEnds},
    syntax::{Attribute, Name, storage::Record},
    text::TextRef,
};

/// Whether namespaces make nothing special of an attribute's name.
#[inline(always)]
fn is_ordinary(text: &str, name: Name<'_>) -> bool {
    name.simple && !is(text, name, b"xmlns")
}

#[inline(always)]
fn is<const N: usize>(text: &str, name: Name<'_>, wanted: &[u8; N]) -> bool {
    name.span().len() == N && text.as_bytes()[name.span().start()..].first_chunk() == Some(wanted)
}

/// How a tag was dealt with.
pub(super) enum Taken {
    /// It means just what it says. Its names are simple or `xml:lang`, and its values verbatim.
    Plain(Option<TypeId>),
    /// It has been worked out in [`TagState`].
    Examined,
}

impl Pass {
    #[inline(always)]
    pub(super) fn start_tag(
        &mut self,
        text: TextRef<'_>,
        record: Record,
        attributes: &[Record],
    ) -> Taken {
        let name = record.s_tag(text.text).name;
        if self.open.depth() == 0 {
            self.outermost_element(text, name);
        }
        self.open.push(name.span());
        if self.open.depth() > self.cx.limits.element_depth {
            self.too_deep(text, name);
        }
        if attributes.len() > 1 {
            unique_att_spec(&mut self.cx, text, attributes);
        }
        let index = match self.is_typed {
            true => self.dtd.types.index_at(text.text, name.span()),
            false => None,
        };
        let id = index.map(|index| TypeId(index as u32));
        let is_validating = self.is_validating();
        if self.examines_tags
            || !name.simple
            || !self.are_plain(text.text, attributes)
            || index.is_some_and(|index| self.shapes_attributes[index])
            || (is_validating && !self.are_as_declared(id, text.text, attributes))
        {
            self.examine(text, record, attributes, id);
            return Taken::Examined;
        }
        if is_validating {
            self.content.element_valid(&mut self.cx.log, &self.dtd, (text, name), id);
        } else if self.is_typed {
            self.content.push(&self.dtd, id);
        }
        Taken::Plain(id)
    }

    #[inline(always)]
    fn are_as_declared(&mut self, id: Option<TypeId>, text: &str, attributes: &[Record]) -> bool {
        let Some(id) = id else { return false };
        attributes::strings_are_valid(&mut self.cx.log, self.dtd.type_record(id), text, attributes)
    }

    #[inline(always)]
    fn are_plain(&self, text: &str, attributes: &[Record]) -> bool {
        for record in attributes {
            let Attribute { name, value, .. } = record.attribute(text);
            if !(value.verbatim && (is_ordinary(text, name) || self.is_plain_language(text, name)))
            {
                return false;
            }
        }
        true
    }

    /// `xml:lang` is common, its prefix is always bound, and its value is mostly not looked at.
    #[inline(always)]
    fn is_plain_language(&self, text: &str, name: Name<'_>) -> bool {
        self.ignores_language && is(text, name, b"xml:lang")
    }

    #[cold]
    fn too_deep(&mut self, text: TextRef<'_>, name: Name<'_>) {
        let limit = self.cx.limits.element_depth;
        self.cx.log.halt(Code::ElementDepthLimit, || {
            Finding::new(text.locate(name.span()), format!("elements nest more than {limit} deep"))
                .help("raise the limit with `--max-depth`")
        });
    }

    #[inline(never)]
    fn examine(
        &mut self,
        text: TextRef<'_>,
        record: Record,
        attributes: &[Record],
        id: Option<TypeId>,
    ) {
        let is_validating = self.is_validating();
        let name = record.s_tag(text.text).name;
        let element = id.map(|id| self.dtd.type_record(id));

        self.tag.begin(id, element);
        let mut are_ordinary = name.simple;
        for &record in attributes {
            let (name, mut resolved) = (record.attribute(text.text).name, Resolved::default());
            if !is_ordinary(text.text, name) {
                match self.cx.namespaces && self.is_plain_language(text.text, name) {
                    true => resolved = Resolved::XML_LANG,
                    false => are_ordinary = false,
                }
            }
            self.tag.add_specified(&mut self.cx, &self.dtd, element, (text, record), resolved);
        }
        let (cx, dtd, state, scopes) = (&mut self.cx, &*self.dtd, &mut self.tag, &mut self.scopes);
        if let Some(element) = element.filter(|element| !element.defaulted.is_empty()) {
            are_ordinary &= state.add_defaults(cx, element, text, name);
        }
        let expanded_names = match (cx.namespaces, are_ordinary) {
            (false, _) => 0,
            (true, true) => {
                state.resolved = Resolved { namespace: scopes.default_namespace(), local_start: 0 };
                0
            }
            (true, false) => {
                state.resolve_namespaces(cx, scopes, (text, record), element, self.open.depth())
            }
        };

        let backing = Backing { text, tag: record, element, values: &state.values };
        let examined = Examined { backing, state, scopes };
        let tag = Tag(&examined);
        if expanded_names > 1 {
            namespaces::attributes_unique(cx, tag);
        }
        if !are_ordinary {
            tag.attributes().for_each(|attribute| advice::special_attribute(cx, attribute));
        }
        if is_validating {
            self.content.element_valid(&mut cx.log, dtd, (text, name), id);
            attributes::check(cx, dtd, &mut self.ids, tag);
        } else if self.is_typed {
            self.content.push(dtd, id);
        }
        if cx.log.pedantic() {
            advice::empty_element_tag(cx, tag);
        }
        if cx.checks_normalization() {
            self.normality.tag(&mut cx.log, tag);
        }
    }
}

impl TagState {
    #[inline(always)]
    fn begin(&mut self, id: Option<TypeId>, element: Option<&TypeRecord>) {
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
    fn add_specified(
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
            let collapsed = attribute_values::collapse(cx.differences.attribute_space, value)
                .filter(|_| !defined.attribute_type.is_string());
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
    fn add_defaults(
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
    fn resolve_namespaces(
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

//! Works out a tag's attributes: normalizes their values, adds defaults and resolves namespaces.

use super::{Pass, attribute_values};
use crate::{
    constraints::{
        AttributeSlot, Context, Namespace, Resolved, Tag, namespaces, validity::standalone,
        warnings,
    },
    diagnostic::wording::quoted,
    dtd::{AttributeDefinition, Dtd, TypeId},
    entities::Provenance,
    spec::LineEnds,
    syntax::{Attribute, Name, storage::Record},
    text::{Location, TextRef},
};

impl Pass {
    /// Fills `self.tag` with the attributes that are given, and then with the defaults.
    #[inline(always)]
    pub(super) fn collect_attributes(
        &mut self,
        text: TextRef<'_>,
        name: Name<'_>,
        attributes: &[Record],
        id: Option<TypeId>,
    ) {
        let (cx, dtd, tag) = (&mut self.cx, &*self.dtd, &mut self.tag);
        let element = id.map(|id| dtd.type_record(id));
        (tag.element_type, tag.serial) = (id, tag.serial + 1);
        tag.attributes.clear();
        tag.values.clear();
        if let Some(element) = element.filter(|it| tag.given_in.len() < it.attributes.len()) {
            tag.given_in.resize(element.attributes.len(), 0);
        }
        for record in attributes {
            let attribute = record.attribute(text.text);
            let index =
                element.and_then(|it| it.attributes.index_at(text.text, attribute.name.span()));
            let definition = element.zip(index).map(|(element, index)| {
                tag.given_in[index] = tag.serial;
                &element.attributes[index]
            });
            let is_tokenized = definition.is_some_and(|it| !it.attribute_type.is_string());
            let is_as_written = attribute.value.verbatim
                && cx.settings.fast_paths
                && text.line_ends() == LineEnds::Ascii
                && !(is_tokenized
                    && text.text.as_bytes()[attribute.value.span().range()].contains(&b' '));
            let start = tag.values.len();
            let is_complete =
                is_as_written || normalize(cx, dtd, (&text, record), definition, &mut tag.values);
            let (normalized, resolved) =
                ((!is_as_written).then_some((start, tag.values.len())), Resolved::default());
            let definition = index.map(|index| index as u32);
            tag.attributes.push(AttributeSlot {
                record: Some(*record),
                definition,
                normalized,
                is_complete,
                is_ordinary: is_ordinary(text.text, attribute.name),
                resolved,
            });
        }
        let Some(element) = element else { return };
        for &index in element.defaulted.iter().filter(|&&index| tag.given_in[index] != tag.serial) {
            let defined = &element.attributes[index];
            let bytes = defined.name().len() + defined.default().value().map_or(0, str::len);
            let culprit =
                || (text.locate(name.span()), format!("the default of {}", quoted(defined.name())));
            if !cx.expansion.spend(&mut cx.log, bytes, culprit) {
                break;
            }
            let (definition, is_complete) = (Some(index as u32), defined.is_default_complete());
            tag.attributes.push(AttributeSlot {
                record: None,
                definition,
                normalized: None,
                is_complete,
                is_ordinary: defined.name() != "xmlns"
                    && !defined.name().bytes().any(|byte| byte == b':'),
                resolved: Resolved::default(),
            });
        }
    }

    /// Finds each attribute's prefix, and binds what the tag declares.
    #[inline(always)]
    pub(super) fn declare_namespaces(&mut self, text: TextRef<'_>, record: &Record) {
        let (cx, depth) = (&mut self.cx, self.open.depth());
        for rank in 0..self.tag.attributes.len() {
            if self.tag.attributes[rank].is_ordinary {
                continue;
            }

            let tag = Tag::new(text, record, &self.dtd, &self.tag);
            let attribute = tag.attribute(rank);
            let (name, at) = (attribute.name(), || attribute.locate_name());
            let is_simple =
                attribute.slot.record.is_some_and(|it| it.attribute(text.text).name.simple);
            let prefix = if is_simple { None } else { namespaces::qualified_name(cx, name, at) };
            let local_start = prefix.map_or(0, |prefix| prefix.len() + 1);
            let mut namespace = Namespace::NONE;
            if prefix.unwrap_or(name) == "xmlns" {
                let (declared, value) =
                    (prefix.map_or("", |_| &name[local_start..]), attribute.value());
                let is_usable = check_declaration(
                    cx,
                    declared,
                    attribute.slot.is_complete.then_some(value),
                    at,
                );
                self.scopes.bind(&cx.matching.key(declared), value, is_usable, depth);
                namespace = Namespace::XMLNS;
            }
            self.tag.attributes[rank].resolved =
                Resolved { namespace, local_start: local_start as u32 };
        }
    }

    /// Binds what an `xmlns` declares, in a tag that needs no other work. Its value is as written.
    #[inline(never)]
    pub(super) fn declare_default_namespace(&mut self, text: &TextRef<'_>, xmlns: &Record) {
        let Attribute { name, value, .. } = xmlns.attribute(text.text);
        let (value, at) = (value.inner().text(), || text.locate(name.span()));
        let is_usable = check_declaration(&mut self.cx, "", Some(value), at);
        self.scopes.bind("", value, is_usable, self.open.depth());
    }

    /// Gives each prefixed attribute its namespace, and checks those that have a meaning of their own.
    #[inline(always)]
    pub(super) fn resolve_attributes(&mut self, text: TextRef<'_>, record: &Record) {
        let (cx, mut prefixed) = (&mut self.cx, 0);
        for rank in 0..self.tag.attributes.len() {
            let slot = &self.tag.attributes[rank];
            if slot.is_ordinary || slot.resolved.namespace == Namespace::XMLNS {
                continue;
            }

            let tag = Tag::new(text, record, &self.dtd, &self.tag);
            let attribute = tag.attribute(rank);
            warnings::special_attribute(cx, attribute);
            if let Resolved { namespace: Namespace::NONE, local_start: local_start @ 1.. } =
                attribute.slot.resolved
            {
                let prefix = &attribute.name()[..local_start as usize - 1];
                let bound = self.scopes.of_prefix(&cx.matching.key(prefix));
                namespaces::prefix_declared(cx, prefix, bound, || attribute.locate_name());
                self.tag.attributes[rank].resolved.namespace = bound.unwrap_or(Namespace::NONE);
                prefixed += 1;
            }
        }
        if prefixed > 1 {
            namespaces::attributes_unique(cx, &Tag::new(text, record, &self.dtd, &self.tag));
        }
    }
}

/// Takes a namespace declaration through its constraints. Says whether the `name` is known and sound.
#[inline(always)]
fn check_declaration(
    cx: &mut Context,
    prefix: &str,
    name: Option<&str>,
    at: impl Fn() -> Location + Copy,
) -> bool {
    let is_sound = namespaces::reserved_prefixes_and_namespace_names(cx, prefix, name, at)
        && namespaces::no_prefix_undeclaring(cx, prefix, name, at);
    let Some(name) = name.filter(|_| is_sound) else { return false };
    warnings::namespace_name(cx, name, at);
    warnings::relative_namespace_name(cx, name, at);
    true
}

/// Appends a value as its `definition` would have it (§3.3.3). Says whether it is complete.
#[inline(never)]
fn normalize(
    cx: &mut Context,
    dtd: &Dtd,
    (&text, record): (&TextRef<'_>, &Record),
    definition: Option<&AttributeDefinition>,
    values: &mut String,
) -> bool {
    let (start, value) = (values.len(), record.attribute(text.text).value);
    let is_complete =
        attribute_values::normalize(cx, dtd, (text, value), Provenance::Document, values);
    let Some(definition) = definition else { return is_complete };
    let collapsed = match definition.attribute_type.is_string() {
        true => None,
        false => attribute_values::collapse(cx.differences.attribute_space, &values[start..]),
    };
    if collapsed.is_some()
        || (cx.differences.standalone_covers_cdata && values[start..] != *value.inner().text())
    {
        standalone::no_external_normalization(cx, definition, collapsed.is_some(), || {
            text.locate(value.span())
        });
    }
    if let Some(collapsed) = collapsed {
        values.replace_range(start.., &collapsed);
    }
    is_complete
}

/// Whether namespaces make nothing special of an attribute's name.
#[inline(always)]
pub(super) fn is_ordinary(text: &str, name: Name<'_>) -> bool {
    name.simple && !is(text, name, b"xmlns")
}

#[inline(always)]
pub(super) fn is<const N: usize>(text: &str, name: Name<'_>, wanted: &[u8; N]) -> bool {
    name.span().len() == N && text.as_bytes()[name.span().start()..].first_chunk() == Some(wanted)
}

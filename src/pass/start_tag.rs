//! Takes a start-tag or an empty-element tag through the constraints.

use super::{
    Pass,
    attributes::{is, is_ordinary},
    listener::CheckedTag,
};
use crate::{
    constraints::{
        Namespace, Resolved, Tag, TagAttribute, namespaces,
        validity::{attributes::*, standalone},
        warnings,
        well_formedness::tags::unique_att_spec,
    },
    diagnostic::Finding,
    dtd::{AttributeType, TypeId},
    mistakes::slips::is_misspelled_attribute,
    spec::Code,
    syntax::{Attribute, Name, TokenizedType, storage::Record},
    text::TextRef,
};

impl Pass {
    #[inline(always)]
    pub(super) fn start_tag(
        &mut self,
        text: &TextRef<'_>,
        record: &Record,
        attributes: &[Record],
    ) -> CheckedTag {
        let name = record.s_tag(text.text).name;
        if self.open.depth() == 0 {
            self.outermost_element(*text, name);
        }
        self.open.push(name.span());
        if self.open.depth() > self.cx.settings.limits.element_depth {
            self.too_deep(*text, name);
        }
        if attributes.len() > 1 {
            unique_att_spec(&mut self.cx, *text, attributes);
        }
        let index = if self.checks.looks_up_types {
            self.dtd.types.index_at(text.text, name.span())
        } else {
            None
        };
        let element_type = index.map(|index| TypeId(index as u32));
        let mut xmlns = None;
        let is_examined = self.checks.examines_tags
            || !(record.has_only_simple_attributes()
                || self.are_plain(text.text, attributes, &mut xmlns))
            || index.is_some_and(|index| self.checks.shapes_attributes[index])
            || (self.is_validating() && !self.are_as_declared(element_type, text.text, attributes));
        let name = if is_examined {
            self.examine(*text, record, attributes, element_type)
        } else {
            if let Some(xmlns) = xmlns {
                self.declare_default_namespace(text, xmlns);
            }
            let resolved = self.element_name(text, record);
            self.start_content(text, record, element_type);
            resolved
        };
        CheckedTag { element_type, name, is_examined, may_declare: is_examined || xmlns.is_some() }
    }

    /// Whether the attributes mean just what they say. One may be an `xmlns`, as in most root elements.
    #[inline(always)]
    fn are_plain<'r>(
        &self,
        text: &str,
        attributes: &'r [Record],
        xmlns: &mut Option<&'r Record>,
    ) -> bool {
        for record in attributes {
            let Attribute { name, value, .. } = record.attribute(text);
            // `xml:lang` is common, its prefix is always bound, and its value is mostly not looked at.
            let is_language = || self.checks.ignores_language && is(text, name, b"xml:lang");
            if !value.verbatim {
                return false;
            }
            if !is_ordinary(text, name) && !is_language() {
                // Of the simple names, only `xmlns` is not ordinary.
                let is_first_xmlns = name.simple && xmlns.replace(record).is_none();
                if !(is_first_xmlns && self.checks.binds_default_quickly) {
                    return false;
                }
            }
        }
        true
    }

    #[inline(always)]
    fn are_as_declared(&mut self, id: Option<TypeId>, text: &str, attributes: &[Record]) -> bool {
        let Some(id) = id else { return false };
        strings_are_valid(&mut self.cx.log, self.dtd.type_record(id), text, attributes)
    }

    #[cold]
    fn too_deep(&mut self, text: TextRef<'_>, name: Name<'_>) {
        let limit = self.cx.settings.limits.element_depth;
        self.cx.log.halt(Code::ElementDepthLimit, || {
            Finding::new(text.locate(name.span()), format!("elements nest more than {limit} deep"))
                .help("raise the limit with `--max-depth`")
        });
    }

    #[inline(always)]
    fn element_name(&mut self, text: &TextRef<'_>, record: &Record) -> Resolved {
        let unprefixed = Resolved { namespace: self.scopes.default_namespace(), local_start: 0 };
        if record.s_tag(text.text).name.simple || !self.cx.namespaces {
            unprefixed
        } else {
            self.prefixed_name(text, record).unwrap_or(unprefixed)
        }
    }

    #[inline(never)]
    fn prefixed_name(&mut self, text: &TextRef<'_>, record: &Record) -> Option<Resolved> {
        let name = record.s_tag(text.text).name;
        let (cx, at) = (&mut self.cx, || text.locate(name.span()));
        let prefix = namespaces::qualified_name(cx, name.text(), at)?;
        let bound = self.scopes.of_prefix(&cx.matching.key(prefix));
        namespaces::element_prefix_not_reserved(cx, prefix, at);
        namespaces::prefix_declared(cx, prefix, bound, at);
        Some(Resolved {
            namespace: bound.unwrap_or(Namespace::NONE),
            local_start: prefix.len() as u32 + 1,
        })
    }

    #[inline(always)]
    fn start_content(&mut self, text: &TextRef<'_>, record: &Record, id: Option<TypeId>) {
        if self.is_validating() {
            self.content.element_valid(
                &mut self.cx.log,
                &self.dtd,
                (*text, record.s_tag(text.text).name),
                id,
            );
        } else if self.checks.is_typed {
            self.content.push(&self.dtd, id);
        }
    }

    /// Works the tag out in full, into `self.tag`.
    #[inline(never)]
    fn examine(
        &mut self,
        text: TextRef<'_>,
        record: &Record,
        attributes: &[Record],
        id: Option<TypeId>,
    ) -> Resolved {
        let name = record.s_tag(text.text).name;
        self.collect_attributes(text, name, attributes, id);
        let has_special_names = self.tag.attributes.iter().any(|slot| !slot.is_ordinary);
        if has_special_names && self.cx.namespaces {
            self.declare_namespaces(text, record);
        }
        let resolved = self.element_name(&text, record);
        if has_special_names {
            self.resolve_attributes(text, record);
        }
        self.start_content(&text, record, id);
        if self.is_validating() {
            self.validate_attributes(text, record);
        }
        if self.checks.examines_tags {
            let tag = &Tag::new(text, record, &self.dtd, &self.tag);
            warnings::empty_element_tag(&mut self.cx, tag);
            if self.cx.checks_normalization {
                self.nfc.tag(&mut self.cx.log, tag);
            }
        }
        resolved
    }

    /// Takes each attribute through the constraints of its type.
    fn validate_attributes(&mut self, text: TextRef<'_>, record: &Record) {
        let Self { cx, dtd, ids, used_defaults, .. } = self;
        let tag = &Tag::new(text, record, dtd, &self.tag);
        for attribute in tag.attributes() {
            let Some(definition) = attribute_value_type(&mut cx.log, tag, attribute) else {
                continue;
            };
            standalone::no_external_default(cx, attribute, definition);
            // The entity that is missing from the value has had its error.
            if !attribute.slot.is_complete {
                continue;
            }
            fixed_attribute_default(cx, attribute, definition);
            let default = |it: TagAttribute| {
                tag.parts.element_type.zip(it.slot.definition).filter(|_| !it.is_specified())
            };
            let holds_names = match definition.attribute_type() {
                AttributeType::String => false,
                AttributeType::Enumeration(_) => {
                    enumeration(cx, attribute, definition);
                    false
                }
                AttributeType::Notation(_) => notation_attributes(cx, attribute, definition),
                _ if default(attribute).is_some_and(|it| !used_defaults.insert(it)) => false,
                AttributeType::Tokenized(TokenizedType::Id) => ids.id(cx, attribute, definition),
                AttributeType::Tokenized(TokenizedType::Idref | TokenizedType::Idrefs) => {
                    ids.idref(cx, attribute, definition)
                }
                AttributeType::Tokenized(TokenizedType::Entity | TokenizedType::Entities) => {
                    entity_name(cx, dtd, attribute, definition)
                }
                AttributeType::Tokenized(TokenizedType::Nmtoken | TokenizedType::Nmtokens) => {
                    name_token(cx, attribute, definition);
                    false
                }
            };
            if holds_names {
                namespaces::no_colon_in_value(cx, attribute.value(), || attribute.locate_value());
            }
        }
        required_attribute(&mut cx.log, tag, |log, name| is_misspelled_attribute(log, tag, name));
    }
}

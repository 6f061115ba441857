//! Takes a start-tag or an empty-element tag through the constraints.

use super::{
    Pass, Tag,
    tag::{Backing, Examined, Resolved},
};
use crate::{
    constraints::{
        advice, namespaces, validity::attributes, well_formedness::tags::unique_att_spec,
    },
    diagnostic::Finding,
    dtd::TypeId,
    spec::Code,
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
    /// It has been worked out in [`TagState`](super::tag::TagState).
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
        let index = match self.plan.is_typed {
            true => self.dtd.types.index_at(text.text, name.span()),
            false => None,
        };
        let id = index.map(|index| TypeId(index as u32));
        let is_validating = self.is_validating();
        if self.plan.examines_tags
            || !name.simple
            || !self.are_plain(text.text, attributes)
            || index.is_some_and(|index| self.plan.shapes_attributes[index])
            || (is_validating && !self.are_as_declared(id, text.text, attributes))
        {
            self.examine(text, record, attributes, id);
            return Taken::Examined;
        }
        if is_validating {
            self.content.element_valid(&mut self.cx.log, &self.dtd, (text, name), id);
        } else if self.plan.is_typed {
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
        self.plan.ignores_language && is(text, name, b"xml:lang")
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
            attributes::check(cx, dtd, &mut self.ids, &mut self.used_defaults, tag);
        } else if self.plan.is_typed {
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

//! What the pass tells a listener: a pull reader, or the builder of the application's view.
//!
//! The pass runs ahead over a stretch of nodes and leaves a small note of each, so that its own loop
//! stays tight. The listener makes its events from the notes.

use std::borrow::Cow;

use super::{Fragment, Pass, tag::Resolved};
use crate::{
    constraints::scopes::Namespace,
    dtd::{Dtd, Matching, TypeId, TypeRecord},
    spec::LineEnds,
    syntax::{
        Name,
        storage::{Record, attributes_of},
    },
    text::{Span, normalize_line_ends},
};

/// A note of one event. Markup with parts is given by its index in its fragment.
#[derive(Clone, Copy)]
pub(crate) enum Told {
    Start(u32, Start),
    End(u32, Namespace),
    Text(Span),
    /// White space in element content.
    Space(Span),
    /// The same two, with line ends still to be normalized.
    RawText(Span),
    RawSpace(Span),
    Doctype,
    /// A CDATA section or a piece of one.
    CData(u32),
    /// A reference to one character.
    Character(Span, char),
    Comment(Span),
    Pi(u32),
    /// A reference to an entity that is not read.
    Skipped(Span),
}

#[derive(Clone, Copy)]
pub(crate) enum Start {
    Plain(Option<TypeId>, Namespace),
    /// The last of its stretch, so the pass still has it worked out.
    Examined,
}

impl Told {
    /// Where it is written, if it is in one place.
    #[inline]
    pub(crate) fn span(self, records: &[Record]) -> Option<Span> {
        match self {
            Self::Start(index, _) | Self::End(index, _) | Self::CData(index) | Self::Pi(index) => {
                Some(records[index as usize].span)
            }
            Self::Text(span)
            | Self::Space(span)
            | Self::RawText(span)
            | Self::RawSpace(span)
            | Self::Character(span, _)
            | Self::Comment(span)
            | Self::Skipped(span) => Some(span),
            Self::Doctype => None,
        }
    }
}

impl Pass {
    /// One search for line ends serves every run of text up to the first that it finds.
    #[inline(always)]
    pub(super) fn tell_text(
        &self,
        fragment: &Fragment<'_>,
        span: Span,
        normalized_up_to: &mut usize,
    ) -> Told {
        if *normalized_up_to < span.end() {
            *normalized_up_to =
                fragment.text.normalized_up_to(Span::new(span.start(), fragment.span.end()));
        }
        let is_space = self.content.is_element_content_space(fragment.text, span);
        match (span.end() <= *normalized_up_to, is_space) {
            (true, false) => Told::Text(span),
            (true, true) => Told::Space(span),
            (false, false) => Told::RawText(span),
            (false, true) => Told::RawSpace(span),
        }
    }

    /// The length of an element name's prefix.
    #[inline(always)]
    fn prefix_length(&self, name: Name<'_>) -> Option<usize> {
        if name.simple || !self.cx.namespaces {
            None
        } else {
            name.text().bytes().position(|byte| byte == b':')
        }
    }

    #[inline(always)]
    pub(super) fn namespace_of(&self, element: Name<'_>) -> Namespace {
        match self.prefix_length(element) {
            Some(length) => self.scopes.of_prefix(&self.cx.matching.key(&element.text()[..length])),
            None => self.scopes.default_namespace(),
        }
    }
}

/// What the notes of one stretch refer to.
#[derive(Clone, Copy)]
pub(crate) struct View<'t> {
    pub(super) pass: &'t Pass,
    pub text: &'t str,
    pub records: &'t [Record],
}

#[derive(Clone, Copy)]
pub(crate) struct ResolvedName<'t> {
    pub written: &'t str,
    pub local_start: usize,
    pub namespace: Option<&'t str>,
}

impl<'t> View<'t> {
    pub(crate) fn dtd(self) -> &'t Dtd {
        &self.pass.dtd
    }

    /// The text at `span` with its line ends normalized, in `scratch` if that changes it.
    #[inline(always)]
    pub(crate) fn normalized(self, span: Span, scratch: &'t mut String) -> &'t str {
        normalized(&self.text[span.range()], self.pass.line_ends, scratch)
    }

    #[inline(always)]
    pub(crate) fn end_name(self, index: u32, namespace: Namespace) -> ResolvedName<'t> {
        let name = self.records[index as usize].tag_name(self.text);
        let local_start = self.pass.prefix_length(name).map_or(0, |length| length + 1);
        ResolvedName {
            written: name.text(),
            local_start,
            namespace: self.pass.scopes.name(namespace),
        }
    }

    #[inline(always)]
    pub(crate) fn tag(self, index: u32, start: Start) -> Listed<'t> {
        Listed { view: Self { records: &self.records[index as usize..], ..self }, start }
    }
}

#[inline(never)]
fn normalized<'t>(text: &'t str, line_ends: Option<LineEnds>, scratch: &'t mut String) -> &'t str {
    match line_ends.map_or(text.into(), |line_ends| normalize_line_ends(text, line_ends)) {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => {
            *scratch = text;
            scratch
        }
    }
}

/// A start-tag, for a listener. Its view's records begin with it.
#[derive(Clone, Copy)]
pub(crate) struct Listed<'t> {
    view: View<'t>,
    start: Start,
}

#[derive(Clone, Copy)]
pub(crate) struct ListedAttribute<'t> {
    pub name: ResolvedName<'t>,
    pub value: &'t str,
    pub is_specified: bool,
    pub element: Option<&'t TypeRecord>,
}

impl<'t> Listed<'t> {
    #[inline]
    pub(crate) fn matching(self) -> Matching {
        self.view.pass.cx.settings.matching
    }

    #[inline(always)]
    pub(crate) fn name(self) -> ResolvedName<'t> {
        let View { pass, text, records } = self.view;
        let (local_start, namespace) = match self.start {
            Start::Plain(_, namespace) => (0, namespace),
            Start::Examined => (pass.tag.resolved.local_start, pass.tag.resolved.namespace),
        };
        let written = records[0].s_tag(text).name.text();
        ResolvedName { written, local_start, namespace: pass.scopes.name(namespace) }
    }

    #[inline(always)]
    pub(crate) fn attributes(self) -> impl ExactSizeIterator<Item = ListedAttribute<'t>> {
        let View { pass, records, .. } = self.view;
        let (id, count) = match self.start {
            Start::Plain(id, _) => (id, attributes_of(records, 0).len()),
            Start::Examined => (pass.tag.element_type, pass.tag.slots.len()),
        };
        (0..count).map(
            #[inline(always)]
            move |rank| {
                let element = id.map(|id| pass.dtd.type_record(id));
                match self.start {
                    Start::Plain(..) => self.plain_attribute(rank, element),
                    Start::Examined => self.examined_attribute(rank, element),
                }
            },
        )
    }

    #[inline(always)]
    fn plain_attribute(self, rank: usize, element: Option<&'t TypeRecord>) -> ListedAttribute<'t> {
        let View { pass, text, records } = self.view;
        let attribute = records[1 + rank].attribute(text);
        let (local_start, namespace) = match !attribute.name.simple && pass.cx.namespaces {
            true => {
                (Resolved::XML_LANG.local_start, pass.scopes.name(Resolved::XML_LANG.namespace))
            }
            false => (0, None),
        };
        let name = ResolvedName { written: attribute.name.text(), local_start, namespace };
        ListedAttribute { name, value: attribute.value.inner().text(), is_specified: true, element }
    }

    #[inline(always)]
    fn examined_attribute(
        self,
        rank: usize,
        element: Option<&'t TypeRecord>,
    ) -> ListedAttribute<'t> {
        let View { pass, text, .. } = self.view;
        let slot = &pass.tag.slots[rank];
        let (local_start, namespace) =
            (slot.resolved.local_start, pass.scopes.name(slot.resolved.namespace));
        let name = ResolvedName { written: slot.name(text, element), local_start, namespace };
        let value = slot.value(text, element, &pass.tag.values);
        ListedAttribute { name, value, is_specified: slot.record.is_some(), element }
    }
}

//! The listener of a pull reader.
//!
//! The pass runs ahead over many records and leaves a small note of each, so that its own loop stays
//! tight. The reader makes its events from the notes.

use super::{
    Driver, Fragment, Listener, Pass, Wants,
    listener::{CheckedTag, Markup},
};
use crate::{
    constraints::{Namespace, Resolved, Tag},
    dtd::{Dtd, TypeRecord},
    syntax::{
        Name,
        storage::{Record, attributes_of},
    },
    text::{Location, Matching, Span, TextRef},
};

/// A note of one event. Markup is given by the index of its record.
#[derive(Clone, Copy)]
pub(crate) enum PendingEvent {
    Start(u32, CheckedTag),
    End(u32, Resolved),
    Text {
        span: Span,
        /// It is white space in element content.
        is_space: bool,
        /// Its line ends need no normalizing.
        is_as_written: bool,
    },
    Other(u32, Markup),
}

impl PendingEvent {
    #[inline(always)]
    pub(crate) fn depth_change(self) -> isize {
        isize::from(matches!(self, Self::Start(..))) - isize::from(matches!(self, Self::End(..)))
    }
}

#[derive(Default)]
pub(crate) struct Events {
    pub pending: Vec<PendingEvent>,
    /// How many elements are open before the first of them.
    pub depth: usize,
    /// How many namespace declarations are in scope there. Those stay in scope for all of them, and
    /// only the last start-tag can add more.
    pub(super) declarations: usize,
    /// How many of them came before any fatal error.
    sound: usize,
}

impl Events {
    pub(crate) fn clear(&mut self) {
        self.pending.clear();
        self.sound = 0;
    }
}

impl Listener for Events {
    const WANTS: Wants = Wants::ValuesAndTypes;
    const LAGS: bool = true;

    #[inline(always)]
    fn resume(&mut self, pass: &Pass) {
        (self.depth, self.declarations) = (pass.open.depth(), pass.scopes.declarations().len());
    }

    #[inline(always)]
    fn char_data(
        &mut self,
        pass: &Pass,
        fragment: &Fragment<'_>,
        span: Span,
        is_as_written: bool,
        _: usize,
    ) {
        if span.len() > 0 {
            let is_space = pass.content.is_element_content_space(fragment.text, span);
            self.pending.push(PendingEvent::Text { span, is_space, is_as_written });
        }
    }

    #[inline(always)]
    fn start_tag(&mut self, _: &Pass, _: &Fragment<'_>, index: usize, tag: CheckedTag) {
        self.pending.push(PendingEvent::Start(index as u32, tag));
    }

    #[inline(always)]
    fn end_tag(&mut self, pass: &Pass, fragment: &Fragment<'_>, index: usize) {
        let name = fragment.records[index].tag_name(fragment.text.text);
        self.pending.push(PendingEvent::End(index as u32, pass.resolve_again(name)));
    }

    #[inline(always)]
    fn other(&mut self, _: &Fragment<'_>, index: usize, markup: Markup) {
        self.pending.push(PendingEvent::Other(index as u32, markup));
    }

    #[inline(always)]
    fn checked(&mut self, is_sound: bool) {
        if is_sound { self.sound = self.pending.len() } else { self.pending.truncate(self.sound) }
    }

    #[inline(always)]
    fn backlog(&self) -> usize {
        self.pending.len()
    }
}

impl Pass {
    /// What was made of an open element's name at its start-tag.
    #[inline(always)]
    fn resolve_again(&self, name: Name<'_>) -> Resolved {
        let may_have_prefix = !name.simple && self.cx.namespaces;
        match may_have_prefix.then(|| name.text().split_once(':')).flatten() {
            None => Resolved { namespace: self.scopes.default_namespace(), local_start: 0 },
            Some((prefix, _)) => {
                let namespace =
                    self.scopes.of_prefix(&self.cx.matching.key(prefix)).unwrap_or_default();
                Resolved { namespace, local_start: prefix.len() as u32 + 1 }
            }
        }
    }
}

impl Driver<Events> {
    /// What the pending events refer to, given the window's text.
    #[inline(always)]
    pub(crate) fn view<'t>(&'t self, window: TextRef<'t>) -> EventView<'t> {
        let (text, records) = self.current(window);
        EventView { pass: &self.pass, text, records }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct EventView<'t> {
    pass: &'t Pass,
    pub text: TextRef<'t>,
    pub records: &'t [Record],
}

#[derive(Clone, Copy)]
pub(crate) struct ResolvedName<'t> {
    pub written: &'t str,
    pub local_start: usize,
    pub namespace: Option<&'t str>,
}

impl<'t> EventView<'t> {
    pub(crate) fn dtd(self) -> &'t Dtd {
        &self.pass.dtd
    }

    /// Where an event is written.
    pub(crate) fn span(self, event: PendingEvent) -> Span {
        match event {
            PendingEvent::Text { span, .. } => span,
            PendingEvent::Start(index, _)
            | PendingEvent::End(index, _)
            | PendingEvent::Other(index, _) => self.records[index as usize].span,
        }
    }

    #[inline(always)]
    pub(crate) fn name(
        self,
        written: &'t str,
        Resolved { namespace, local_start }: Resolved,
    ) -> ResolvedName<'t> {
        ResolvedName {
            written,
            local_start: local_start as usize,
            namespace: self.pass.scopes.name(namespace),
        }
    }

    #[inline(always)]
    pub(crate) fn tag(self, index: u32, tag: CheckedTag) -> StartTagView<'t> {
        StartTagView { view: Self { records: &self.records[index as usize..], ..self }, tag }
    }
}

/// A start-tag. Its view's records begin with it. If it was examined it is the last pending event of
/// its kind, so the pass still has its parts.
#[derive(Clone, Copy)]
pub(crate) struct StartTagView<'t> {
    view: EventView<'t>,
    tag: CheckedTag,
}

#[derive(Clone, Copy)]
pub(crate) struct AttributeView<'t> {
    pub name: ResolvedName<'t>,
    pub value: &'t str,
    pub is_specified: bool,
    pub element: Option<&'t TypeRecord>,
}

impl<'t> StartTagView<'t> {
    #[inline]
    pub(crate) fn matching(self) -> Matching {
        self.view.pass.cx.matching
    }

    pub(crate) fn dtd(self) -> &'t Dtd {
        self.view.dtd()
    }

    pub(crate) fn location(self) -> Location {
        self.view.text.locate(self.view.records[0].span)
    }

    #[inline(always)]
    pub(crate) fn name(self) -> ResolvedName<'t> {
        self.view.name(self.view.records[0].s_tag(self.view.text.text).name.text(), self.tag.name)
    }

    #[inline(always)]
    pub(crate) fn attributes(self) -> impl ExactSizeIterator<Item = AttributeView<'t>> {
        let view @ EventView { pass, text, records } = self.view;
        let count = if self.tag.is_examined {
            pass.tag.attributes.len()
        } else {
            attributes_of(records, 0).len()
        };
        (0..count).map(
            #[inline(always)]
            move |rank| {
                let element = self.tag.element_type.map(|id| pass.dtd.type_record(id));
                let (name, resolved, value, is_specified) = if self.tag.is_examined {
                    let tag =
                        Tag { text, record: &records[0], element_type: element, parts: &pass.tag };
                    let it = tag.attribute(rank);
                    (it.name(), it.slot.resolved, it.value(), it.is_specified())
                } else {
                    let it = records[1 + rank].attribute(text.text);
                    let xml_lang =
                        Resolved { namespace: Namespace::XML, local_start: "xml:".len() as u32 };
                    let resolved = if !it.name.simple && pass.cx.namespaces {
                        xml_lang
                    } else {
                        Resolved::default()
                    };
                    (it.name.text(), resolved, it.value.inner().text(), true)
                };
                AttributeView { name: view.name(name, resolved), value, is_specified, element }
            },
        )
    }
}

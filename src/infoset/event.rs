//! The application's view, one item at a time.

use std::fmt;

use super::{Name, NameQuery};
use crate::{
    dtd::{AttributeDefinition, Dtd},
    pass::{AttributeView, EventView, Markup, PendingEvent, ResolvedName, StartTagView},
    syntax::storage::Record,
    text::{Location, Span, TextRef},
};

/// One item of a document, from a [`Reader`](crate::Reader).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'r> {
    /// The document type declaration has been read.
    Dtd(&'r Dtd),
    /// An element starts. An empty-element tag gives this and then [`End`](Self::End).
    Start(StartTag<'r>),
    /// An element ends.
    End(Name<'r>),
    /// Character data, never empty. A run of text may come as several events.
    Text(&'r str),
    /// White space in an element that is declared to hold only elements (§2.10). It too may come as
    /// several events.
    ElementContentSpace(&'r str),
    /// The text of a comment.
    Comment(&'r str),
    /// A processing instruction.
    Pi {
        /// The application that it is for.
        target: &'r str,
        /// The rest of it.
        data: &'r str,
    },
    /// The name of an entity that is referenced here but was not read (§4.4.3).
    SkippedEntity(&'r str),
}

impl<'r> Event<'r> {
    /// All of it is inlined, so that a caller's `match` meets this one and no event is stored.
    #[inline(always)]
    pub(crate) fn new(view: EventView<'r>, event: PendingEvent, scratch: &'r mut String) -> Self {
        let (text, record) = (view.text, |index: u32| &view.records[index as usize]);
        match event {
            PendingEvent::Start(index, tag) => Self::Start(StartTag(view.tag(index, tag))),
            PendingEvent::End(index, name) => {
                Self::End(view.name(record(index).tag_name(text.text).text(), name).into())
            }
            PendingEvent::Text { span, is_space, is_as_written } => {
                let text =
                    if is_as_written { text.slice(span) } else { normalized(text, span, scratch) };
                if is_space { Self::ElementContentSpace(text) } else { Self::Text(text) }
            }
            PendingEvent::Other(index, markup) => Self::other(view, record(index), markup, scratch),
        }
    }

    #[inline(always)]
    fn other(
        view: EventView<'r>,
        record: &Record,
        markup: Markup,
        scratch: &'r mut String,
    ) -> Self {
        let text = view.text;
        match markup {
            Markup::Doctype => Self::Dtd(view.dtd()),
            Markup::CData => Self::Text(normalized(text, record.c_data(), scratch)),
            Markup::Character(c) => {
                scratch.clear();
                scratch.push(c);
                Self::Text(scratch)
            }
            Markup::Comment => Self::Comment(normalized(
                text,
                record.span.shrink("<!--".len(), "-->".len()),
                scratch,
            )),
            Markup::Pi => {
                let pi = record.pi(text.text);
                Self::Pi {
                    target: pi.target().text(),
                    data: normalized(text, pi.data().span(), scratch),
                }
            }
            Markup::Skipped => Self::SkippedEntity(text.slice(record.span.shrink(1, 1))),
        }
    }
}

/// The text at `span` with its line ends normalized, in `scratch` if that changes it.
#[inline(never)]
fn normalized<'t>(text: TextRef<'t>, span: Span, scratch: &'t mut String) -> &'t str {
    if text.normalized_up_to(span) == span.end() {
        return text.slice(span);
    }
    scratch.clear();
    text.push_normalized(span, scratch);
    scratch
}

impl<'r> From<ResolvedName<'r>> for Name<'r> {
    #[inline(always)]
    fn from(ResolvedName { written, local_start, namespace }: ResolvedName<'r>) -> Self {
        Self { written, local_start, namespace }
    }
}

/// The start of an element.
#[derive(Clone, Copy)]
pub struct StartTag<'r>(StartTagView<'r>);

impl<'r> StartTag<'r> {
    pub(crate) fn dtd(&self) -> &'r Dtd {
        self.0.dtd()
    }

    /// The element's name.
    #[inline(always)]
    pub fn name(&self) -> Name<'r> {
        self.0.name().into()
    }

    /// Its attributes as written, namespace declarations among them, and then its defaults.
    #[inline(always)]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = EventAttribute<'r>> + use<'r> {
        self.0.attributes().map(EventAttribute)
    }

    /// The value of one attribute.
    pub fn attribute<'q>(&self, name: impl Into<NameQuery<'q>>) -> Option<&'r str> {
        let (name, matching) = (name.into(), self.0.matching());
        self.attributes().find(|it| it.name().matches(name, matching)).map(|found| found.value())
    }

    /// Where the tag is written.
    pub fn location(&self) -> Location {
        self.0.location()
    }
}

impl fmt::Debug for StartTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ", self.name())?;
        f.debug_list().entries(self.attributes()).finish()
    }
}

/// An attribute of a [`StartTag`].
#[derive(Clone, Copy)]
pub struct EventAttribute<'r>(AttributeView<'r>);

impl<'r> EventAttribute<'r> {
    /// Its name.
    #[inline(always)]
    pub fn name(&self) -> Name<'r> {
        self.0.name.into()
    }

    /// Its normalized value.
    #[inline(always)]
    pub fn value(&self) -> &'r str {
        self.0.value
    }

    /// Whether the tag gives it, as against a default.
    pub fn is_specified(&self) -> bool {
        self.0.is_specified
    }

    /// Its definition in the DTD.
    pub fn definition(&self) -> Option<&'r AttributeDefinition> {
        self.0.element?.attributes.get(self.0.name.written)
    }
}

impl fmt::Debug for EventAttribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}={:?}", self.name(), self.value())
    }
}

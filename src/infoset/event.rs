//! The application's view, one item at a time.

use std::{borrow::Cow, fmt};

use super::{Name, NameQuery};
use crate::{
    constraints::{Fragment, Step, Tag, TagAttribute, Walker},
    dtd::{AttributeDefinition, Dtd},
    text::Span,
};

/// One item of a document, from a [`Reader`](crate::Reader).
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'r> {
    /// The document type declaration has been read.
    Dtd(&'r Dtd),
    /// An element starts. An empty-element tag gives this and then [`End`](Self::End).
    Start(StartTag<'r>),
    /// An element ends.
    End(Name<'r>),
    /// Character data, never empty. A run of text may come as several events.
    Text(Cow<'r, str>),
    /// White space in an element that is declared to hold only elements (§2.10). It too may come as
    /// several events.
    ElementContentSpace(Cow<'r, str>),
    /// The text of a comment.
    Comment(Cow<'r, str>),
    /// A processing instruction.
    Pi {
        /// The application that it is for.
        target: &'r str,
        /// The rest of it.
        data: Cow<'r, str>,
    },
    /// The name of an entity that is referenced here but was not read (§4.4.3).
    SkippedEntity(&'r str),
}

impl Step {
    /// Whether the application is told of it.
    #[inline(always)]
    pub(crate) fn is_event(self) -> bool {
        !matches!(self, Self::Nothing | Self::Enter(_) | Self::Leave)
    }

    /// Where it is written, if it is in content.
    pub(crate) fn span(self) -> Option<Span> {
        match self {
            Self::Start(record, _) | Self::End { tag: record, .. } | Self::Pi(record) => {
                Some(record.span)
            }
            Self::CharData(span) | Self::CData(span, _) => Some(span),
            Self::Character(span, _) | Self::Comment(span) | Self::Skipped(span) => Some(span),
            Self::Nothing | Self::Doctype | Self::Enter(_) | Self::Leave => None,
        }
    }
}

impl<'r> Event<'r> {
    /// The event of the walker's last step.
    #[inline(always)]
    pub(crate) fn new(walker: &'r Walker, document: &Fragment<'r>, step: Step) -> Option<Self> {
        let text = walker.text(document.text);
        Some(match step {
            Step::Nothing | Step::Enter(_) | Step::Leave => return None,
            Step::Doctype => Self::Dtd(walker.dtd()?),
            Step::Start(record, index) => {
                Self::Start(StartTag(walker.tag(document, record, index)))
            }
            Step::End { tag, .. } => {
                let name = tag.tag_name(text.text);
                let (local_start, namespace) = walker.resolve(name);
                Self::End(Name { written: name.text(), local_start, namespace })
            }
            Step::CharData(span) if walker.is_element_content_space(text, span) => {
                Self::ElementContentSpace(walker.normalized(text, span))
            }
            Step::CharData(span) | Step::CData(_, span) => {
                Self::Text(walker.normalized(text, span))
            }
            Step::Character(_, c) => Self::Text(character(c)),
            Step::Comment(span) => {
                Self::Comment(text.normalized(span.shrink("<!--".len(), "-->".len())))
            }
            Step::Pi(record) => {
                let pi = record.pi(text.text);
                Self::Pi { target: pi.target().text(), data: text.normalized(pi.data().span()) }
            }
            Step::Skipped(span) => Self::SkippedEntity(text.slice(span.shrink(1, 1))),
        })
    }
}

fn character(c: char) -> Cow<'static, str> {
    const PREDEFINED: &str = "<>&'\"";
    PREDEFINED.find(c).map_or_else(|| c.to_string().into(), |at| PREDEFINED[at..=at].into())
}

/// The start of an element.
#[derive(Clone, Copy)]
pub struct StartTag<'r>(Tag<'r>);

impl<'r> StartTag<'r> {
    /// The element's name.
    #[inline]
    pub fn name(&self) -> Name<'r> {
        Name {
            written: self.0.name(),
            local_start: self.0.local_start(),
            namespace: self.0.namespace(),
        }
    }

    /// Its attributes as written, namespace declarations among them, and then its defaults.
    #[inline]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = EventAttribute<'r>> + use<'r> {
        self.0.attributes().map(EventAttribute)
    }

    /// The value of one attribute.
    pub fn attribute<'q>(&self, name: impl Into<NameQuery<'q>>) -> Option<&'r str> {
        let name = name.into();
        self.attributes().find(|attribute| attribute.name().is(name)).map(|found| found.value())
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
pub struct EventAttribute<'r>(TagAttribute<'r>);

impl<'r> EventAttribute<'r> {
    /// Its name.
    #[inline]
    pub fn name(&self) -> Name<'r> {
        Name {
            written: self.0.name(),
            local_start: self.0.local_start(),
            namespace: self.0.namespace(),
        }
    }

    /// Its normalized value.
    #[inline]
    pub fn value(&self) -> &'r str {
        self.0.value()
    }

    /// Whether the tag gives it, as against a default.
    pub fn is_specified(&self) -> bool {
        self.0.is_specified()
    }

    /// Its definition in the DTD.
    pub fn definition(&self) -> Option<&'r AttributeDefinition> {
        self.0.definition()
    }
}

impl fmt::Debug for EventAttribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}={:?}", self.name(), self.value())
    }
}

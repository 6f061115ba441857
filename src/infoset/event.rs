//! The application's view, one item at a time.

use std::fmt;

use super::{Name, NameQuery};
use crate::{
    constraints::{Listed, ListedAttribute, ResolvedName, Told, View},
    dtd::{AttributeDefinition, Dtd},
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
    pub(crate) fn new(view: View<'r>, told: Told, scratch: &'r mut String) -> Self {
        match told {
            Told::Start(index, start) => Self::Start(StartTag(view.tag(index, start))),
            Told::End(index, namespace) => Self::End(view.end_name(index, namespace).into()),
            Told::Text(span) => Self::Text(&view.text[span.range()]),
            Told::Space(span) => Self::ElementContentSpace(&view.text[span.range()]),
            Told::RawText(span) => Self::Text(view.normalized(span, scratch)),
            Told::RawSpace(span) => Self::ElementContentSpace(view.normalized(span, scratch)),
            Told::Doctype => Self::Dtd(view.dtd()),
            Told::CData(index) => {
                Self::Text(view.normalized(view.records[index as usize].c_data(), scratch))
            }
            Told::Character(_, c) => {
                scratch.clear();
                scratch.push(c);
                Self::Text(scratch)
            }
            Told::Comment(span) => {
                Self::Comment(view.normalized(span.shrink("<!--".len(), "-->".len()), scratch))
            }
            Told::Pi(index) => {
                let pi = view.records[index as usize].pi(view.text);
                Self::Pi {
                    target: pi.target().text(),
                    data: view.normalized(pi.data().span(), scratch),
                }
            }
            Told::Skipped(span) => Self::SkippedEntity(&view.text[span.shrink(1, 1).range()]),
        }
    }
}

impl<'r> From<ResolvedName<'r>> for Name<'r> {
    #[inline(always)]
    fn from(ResolvedName { written, local_start, namespace }: ResolvedName<'r>) -> Self {
        Self { written, local_start, namespace }
    }
}

/// The start of an element.
#[derive(Clone, Copy)]
pub struct StartTag<'r>(Listed<'r>);

impl<'r> StartTag<'r> {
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
}

impl fmt::Debug for StartTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ", self.name())?;
        f.debug_list().entries(self.attributes()).finish()
    }
}

/// An attribute of a [`StartTag`].
#[derive(Clone, Copy)]
pub struct EventAttribute<'r>(ListedAttribute<'r>);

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

    /// Most element types have no ID, which saves looking the attribute up.
    #[inline]
    pub(super) fn is_id(&self) -> bool {
        self.0.element.is_some_and(|element| element.id_attribute.is_some())
            && self.definition().is_some_and(|definition| definition.attribute_type.is_id())
    }
}

impl fmt::Debug for EventAttribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}={:?}", self.name(), self.value())
    }
}

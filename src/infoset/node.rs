//! The items of the application's view, and the way from each back to where it is written.

use std::{
    fmt,
    hash::{Hash, Hasher},
};

use super::{
    Element,
    document::Document,
    index::{Id, Inclusion, Index, ItemKind, ItemRecord, NONE},
};
use crate::{
    dtd::Entity,
    syntax::{
        self, Token,
        storage::{Kind, Record},
    },
    text::{Location, TextRef},
};

/// Any item, before its kind is looked at.
#[derive(Clone, Copy)]
pub(super) struct Item<'d> {
    pub document: &'d Document<'d>,
    pub id: Id,
}

impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.index(), other.index()) && self.id == other.id
    }
}

impl Eq for Item<'_> {}

impl Hash for Item<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<'d> Item<'d> {
    pub(super) fn index(self) -> &'d Index {
        self.document.index()
    }

    pub(super) fn record(self) -> &'d ItemRecord {
        &self.index().items[self.id as usize]
    }

    pub(super) fn at(self, id: Id) -> Self {
        Self { id, ..self }
    }

    pub(super) fn node(self) -> Node<'d> {
        match self.record().kind {
            ItemKind::Element => Node::Element(Element(self)),
            ItemKind::Text | ItemKind::ElementContentSpace => Node::Text(Text(self)),
            ItemKind::Comment => Node::Comment(Comment(self)),
            ItemKind::Pi => Node::Pi(Pi(self)),
            ItemKind::SkippedEntity => Node::SkippedEntity(SkippedEntity(self)),
        }
    }

    fn string(self) -> &'d str {
        self.index().string(self.document.text().text, self.record().string())
    }

    /// The first item after it and its descendants.
    pub(super) fn end(self) -> Id {
        match self.record() {
            record if record.kind == ItemKind::Element => {
                self.index().elements[record.detail as usize].end
            }
            _ => self.id + 1,
        }
    }

    pub(super) fn parent(self) -> Option<Element<'d>> {
        Some(self.record().parent).filter(|&parent| parent != NONE).map(|id| Element(self.at(id)))
    }

    pub(super) fn next_sibling(self) -> Option<Node<'d>> {
        let next = self.index().items.get(self.end() as usize)?;
        (next.parent == self.record().parent).then(|| self.at(self.end()).node())
    }

    /// The last child of `parent` among the items before `end`.
    pub(super) fn child_before(self, parent: Id, end: Id) -> Option<Node<'d>> {
        let mut item = self.at(end.checked_sub(1).filter(|&last| last != parent)?);
        while item.record().parent != parent {
            item = item.parent()?.0;
        }
        Some(item.node())
    }

    fn inclusion(self, id: Id) -> Option<&'d Inclusion> {
        self.index().inclusions.get(id as usize)
    }

    /// The inclusions that it comes from, innermost first.
    pub(super) fn inclusions(self) -> impl Iterator<Item = &'d Inclusion> {
        let innermost = self.inclusion(self.record().inclusion);
        std::iter::successors(innermost, move |inner| self.inclusion(inner.outer))
    }

    fn text_of(self, inclusion: Id) -> TextRef<'d> {
        self.inclusion(inclusion)
            .map_or(self.document.text(), |inclusion| inclusion.parsed.source.view())
    }

    /// The text that it is written in.
    pub(super) fn written_in(self) -> TextRef<'d> {
        self.text_of(self.record().inclusion)
    }

    fn token(self) -> Token<'d> {
        Token::new(self.written_in().text, self.record().span)
    }

    /// The stored nodes of that text, and the index of the one that it starts with, if any.
    pub(super) fn records(self) -> (&'d [Record], Option<usize>) {
        let records = match self.inclusion(self.record().inclusion) {
            Some(inclusion) => &inclusion.parsed.records,
            None => &self.document.syntax().root.records,
        };
        (
            records,
            records
                .binary_search_by_key(&self.record().span.start(), |record| record.span.start())
                .ok(),
        )
    }
}

/// An item of the application's view. These are all that an element can hold in the XML Infoset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<'d> {
    /// An element.
    Element(Element<'d>),
    /// A run of text.
    Text(Text<'d>),
    /// A comment.
    Comment(Comment<'d>),
    /// A processing instruction.
    Pi(Pi<'d>),
    /// A reference to an entity that was not read.
    SkippedEntity(SkippedEntity<'d>),
}

impl<'d> Node<'d> {
    pub(super) fn item(&self) -> Item<'d> {
        match *self {
            Self::Element(Element(item))
            | Self::Text(Text(item))
            | Self::Comment(Comment(item)) => item,
            Self::Pi(Pi(item)) | Self::SkippedEntity(SkippedEntity(item)) => item,
        }
    }

    /// The element, if it is one.
    pub fn as_element(&self) -> Option<Element<'d>> {
        match *self {
            Self::Element(element) => Some(element),
            _ => None,
        }
    }

    /// The run of text, if it is one.
    pub fn as_text(&self) -> Option<Text<'d>> {
        match *self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Its node in the syntax tree of the entity that it is written in; for text, its first.
    pub fn syntax(&self) -> syntax::Node<'d> {
        match self {
            Self::Element(element) => element.syntax().into(),
            Self::Text(text) => text.syntax().into(),
            Self::Comment(comment) => comment.syntax().into(),
            Self::Pi(pi) => pi.syntax().into(),
            Self::SkippedEntity(reference) => reference.syntax().into(),
        }
    }
}

/// Gives every kind of item the same ways to its neighbours and its source.
macro_rules! navigable {
    ($($node:ident),*) => {$(
        impl<'d> $node<'d> {
            /// The element that it is in.
            pub fn parent(&self) -> Option<Element<'d>> {
                self.item().parent()
            }

            /// The elements that it is in, innermost first.
            pub fn ancestors(&self) -> impl Iterator<Item = Element<'d>> + use<'d> {
                std::iter::successors(self.parent(), Element::parent)
            }

            /// The item after it in its parent.
            pub fn next_sibling(&self) -> Option<Node<'d>> {
                self.item().next_sibling()
            }

            /// The item before it in its parent.
            pub fn previous_sibling(&self) -> Option<Node<'d>> {
                let item = self.item();
                item.child_before(item.record().parent, item.id)
            }

            /// The first element after it in its parent.
            pub fn next_sibling_element(&self) -> Option<Element<'d>> {
                std::iter::successors(self.next_sibling(), Node::next_sibling)
                    .find_map(|node| node.as_element())
            }

            /// The last element before it in its parent.
            pub fn previous_sibling_element(&self) -> Option<Element<'d>> {
                std::iter::successors(self.previous_sibling(), Node::previous_sibling)
                    .find_map(|node| node.as_element())
            }

            /// Where it starts: in the document, in an external entity, or in the declaration of an
            /// internal one.
            pub fn location(&self) -> Location {
                self.item().written_in().locate(self.item().record().span)
            }

            /// The entities that it comes from, innermost first, each with the place of the
            /// reference to it. There are none if it is written in the document entity.
            pub fn entities(&self) -> impl Iterator<Item = (&'d Entity, Location)> + use<'d> {
                let item = self.item();
                item.inclusions()
                    .map(move |it| (&*it.entity, item.text_of(it.outer).locate(it.reference)))
            }
        }
    )*};
}

/// Each kind of node, with the methods whose values its `Debug` shows.
macro_rules! kinds {
    ($($node:ident($($shown:ident),*)),*) => {$(
        impl<'d> $node<'d> {
            fn item(&self) -> Item<'d> {
                self.0
            }
        }

        impl<'d> From<$node<'d>> for Node<'d> {
            fn from(node: $node<'d>) -> Self {
                Self::$node(node)
            }
        }

        impl fmt::Debug for $node<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($node))$(.field(&self.$shown()))*.finish()
            }
        }
    )*};
}

kinds!(Element(written_name), Text(as_str), Comment(as_str), Pi(target, data), SkippedEntity(name));
navigable!(Node, Element, Text, Comment, Pi, SkippedEntity);

/// A whole run of character data, across references, CDATA sections and entities.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Text<'d>(Item<'d>);

impl<'d> Text<'d> {
    /// Its characters, with line ends normalized.
    pub fn as_str(&self) -> &'d str {
        self.0.string()
    }

    /// Whether it is white space in an element that is declared to hold only elements (§2.10).
    pub fn is_element_content_space(&self) -> bool {
        self.0.record().kind == ItemKind::ElementContentSpace
    }

    /// The character data, reference or CDATA section that it starts with.
    pub fn syntax(&self) -> syntax::Content<'d> {
        let (token, (records, index)) = (self.0.token(), self.0.records());
        match index.map(|index| records[index]) {
            None => syntax::Content::CharData(syntax::CharData { token }),
            Some(record) if record.kind == Kind::CdSect => {
                syntax::Content::CdSect(syntax::CdSect { token })
            }
            Some(record) => syntax::Content::Reference(record.reference(token.source())),
        }
    }
}

/// A comment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Comment<'d>(Item<'d>);

impl<'d> Comment<'d> {
    /// Its text, with line ends normalized.
    pub fn as_str(&self) -> &'d str {
        self.0.string()
    }

    /// Its node in the syntax tree.
    pub fn syntax(&self) -> syntax::Comment<'d> {
        syntax::Comment { token: self.0.token() }
    }
}

/// A processing instruction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pi<'d>(Item<'d>);

impl<'d> Pi<'d> {
    /// The application that it is for.
    pub fn target(&self) -> &'d str {
        syntax::Name::leading(self.0.token().shrink("<?".len(), 0)).text()
    }

    /// The rest of it, with line ends normalized.
    pub fn data(&self) -> &'d str {
        self.0.string()
    }

    /// Its node in the syntax tree.
    pub fn syntax(&self) -> syntax::Pi<'d> {
        let (text, edition) = (self.0.written_in(), self.0.document.edition());
        let input = crate::productions::Plain::trusted(
            text.text,
            self.0.record().span.start(),
            text.grammar(edition),
        );
        crate::productions::pi(input).expect("it matched when the document was parsed").1
    }
}

/// A reference to an entity that was not read (§4.4.3).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SkippedEntity<'d>(Item<'d>);

impl<'d> SkippedEntity<'d> {
    /// The entity's name.
    pub fn name(&self) -> &'d str {
        self.0.string()
    }

    /// The entity, if its declaration was read.
    pub fn entity(&self) -> Option<&'d Entity> {
        self.0.document.dtd()?.general_entity(self.name())
    }

    /// The reference in the syntax tree.
    pub fn syntax(&self) -> syntax::EntityRef<'d> {
        syntax::EntityRef { token: self.0.token() }
    }
}

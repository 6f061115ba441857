//! The items of the application's view.

use std::fmt;

use super::{Element, item::Item};
use crate::{
    dtd::{Entity, Model},
    spec::classes,
    syntax::{self, Token, storage::Kind},
    text::Location,
};

impl<'d> Item<'d> {
    fn token(self) -> Token<'d> {
        self.record().token(self.layer().text)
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
    #[inline]
    pub(super) fn item(&self) -> Item<'d> {
        match *self {
            Self::Element(Element(item))
            | Self::Text(Text(item, _))
            | Self::Comment(Comment(item)) => item,
            Self::Pi(Pi(item)) | Self::SkippedEntity(SkippedEntity(item)) => item,
        }
    }

    /// The element, if it is one.
    #[inline]
    pub fn as_element(&self) -> Option<Element<'d>> {
        match *self {
            Self::Element(element) => Some(element),
            _ => None,
        }
    }

    /// The run of text, if it is one.
    #[inline]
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
                self.item().parent().map(Element)
            }

            /// The elements that it is in, innermost first.
            pub fn ancestors(&self) -> impl Iterator<Item = Element<'d>> + use<'d> {
                std::iter::successors(self.parent(), Element::parent)
            }

            /// The item after it in its parent.
            #[inline]
            pub fn next_sibling(&self) -> Option<Node<'d>> {
                self.item().partner().node_after()
            }

            /// The item before it in its parent.
            pub fn previous_sibling(&self) -> Option<Node<'d>> {
                self.item().node_before()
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

            /// Where it is written, from its start to its end: in the document, in an external
            /// entity, or in the declaration of an internal one. Text that lies only in part in an
            /// entity takes in the whole reference.
            pub fn location(&self) -> Location {
                self.item().location()
            }

            /// The entities that it comes from, innermost first, each with the place of the
            /// reference to it. There are none if it starts in the document entity.
            pub fn entities(&self) -> impl Iterator<Item = (&'d Entity, Location)> + use<'d> {
                let origin = self.item().origin();
                (0..origin.entities.len()).rev().map(move |depth| {
                    let (text, reference) = origin.reference(depth);
                    (origin.entities[depth].0, text.locate(reference))
                })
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
pub struct Text<'d>(pub(super) Item<'d>, pub(super) &'d str);

impl<'d> Text<'d> {
    /// Its characters, with line ends normalized.
    #[inline]
    pub fn as_str(&self) -> &'d str {
        self.1
    }

    /// Whether it is white space in an element that is declared to hold only elements (§2.10).
    pub fn is_element_content_space(&self) -> bool {
        let has_element_content = |parent: Element<'_>| {
            let declared = self.0.document.dtd()?.types.get(parent.name().as_str())?;
            matches!(declared.model, Model::Children(_)).then_some(())
        };
        self.as_str().chars().all(classes::is_space)
            && self.0.document.dtd().and_then(|_| has_element_content(self.parent()?)).is_some()
            && self.0.is_char_data()
    }

    /// The character data, reference or CDATA section that it starts with.
    pub fn syntax(&self) -> syntax::Content<'d> {
        let origin = self.0.origin();
        let token = Token::new(origin.text().text, origin.span);
        match origin.record {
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
pub struct Comment<'d>(pub(super) Item<'d>);

impl<'d> Comment<'d> {
    /// Its text, with line ends normalized.
    #[inline]
    pub fn as_str(&self) -> &'d str {
        self.0.detail().unwrap_or_else(|| self.syntax().data().text())
    }

    /// Its node in the syntax tree.
    pub fn syntax(&self) -> syntax::Comment<'d> {
        syntax::Comment { token: self.0.token() }
    }
}

/// A processing instruction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pi<'d>(pub(super) Item<'d>);

impl<'d> Pi<'d> {
    /// The application that it is for.
    pub fn target(&self) -> &'d str {
        syntax::Name::leading(self.0.token().shrink("<?".len(), 0)).text()
    }

    /// The rest of it, with line ends normalized.
    pub fn data(&self) -> &'d str {
        self.0.detail().unwrap_or_else(|| self.syntax().data().text())
    }

    /// Its node in the syntax tree.
    pub fn syntax(&self) -> syntax::Pi<'d> {
        self.0.record().pi(self.0.layer().text)
    }
}

/// A reference to an entity that was not read (§4.4.3).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SkippedEntity<'d>(pub(super) Item<'d>);

impl<'d> SkippedEntity<'d> {
    /// The entity's name.
    pub fn name(&self) -> &'d str {
        self.syntax().name().text()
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

//! An element that belongs to no document.

use std::collections::{BTreeSet, VecDeque};

use super::indenter::holds_text;
use crate::{
    infoset::{Element, Name, NameQuery, Node},
    spec::{NameClasses, classes},
};

/// An element that is built by hand or copied from a document, to be
/// [written](super::Writer::element) or [inserted](crate::edit::New::Owned).
///
/// Strings are given as the application is to see them. They are checked and escaped where the
/// element is put, and its namespaces are declared there if they are not in scope.
///
/// ```
/// use xmlgram::write::{Options, OwnedElement, Writer};
///
/// let menu = xmlgram::parse("<menu xmlns='urn:food'><dish>Soup</dish></menu>")?;
/// let dish = OwnedElement::from(menu.root().child("dish").unwrap());
/// let order = OwnedElement::new("order").with_child(dish.with_attribute("count", "2"));
///
/// let mut writer = Writer::with_options(Vec::new(), Options::new().declaration(false));
/// writer.element(&order)?;
/// assert_eq!(writer.finish()?, br#"<order><dish count="2" xmlns="urn:food">Soup</dish></order>"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct OwnedElement {
    pub(super) tag: OwnedTag,
    /// Its content in document order. A flat list lets depth cost no stack.
    pub(super) content: VecDeque<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Start(Box<OwnedTag>),
    End,
    Text(Box<str>),
    Comment(Box<str>),
    Pi(Box<str>, Box<str>),
    Reference(Box<str>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct OwnedTag {
    pub name: OwnedName,
    pub attributes: Vec<OwnedAttribute>,
    /// The prefixes and namespaces from around a copied element that its values may rely on.
    pub inherited: Vec<(Box<str>, Box<str>)>,
    /// The DTD that it was copied under says that white space in it is text.
    pub holds_text: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct OwnedAttribute {
    pub name: OwnedName,
    pub value: Box<str>,
    pub is_default: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct OwnedName {
    pub text: Box<str>,
    /// `None` for a name that is to be written as it is. Empty for one in no namespace.
    pub namespace: Option<Box<str>>,
    /// It keeps its prefix, even where another is bound to its namespace.
    pub is_copied: bool,
}

impl OwnedElement {
    /// An empty element. The name is a string, or a pair of a namespace and a name, as for
    /// [`Writer::start`](super::Writer::start).
    pub fn new<'n>(name: impl Into<NameQuery<'n>>) -> Self {
        let name = OwnedName::given(name.into());
        let tag =
            OwnedTag { name, attributes: Vec::new(), inherited: Vec::new(), holds_text: false };
        Self { tag, content: VecDeque::new() }
    }

    /// Gives an attribute a value. If the element lacks it, it is added.
    pub fn with_attribute<'n>(mut self, name: impl Into<NameQuery<'n>>, value: &str) -> Self {
        let (name, value) = (OwnedName::given(name.into()), value.into());
        match self.tag.attributes.iter_mut().find(|it| it.name.is(&name)) {
            Some(attribute) => (attribute.value, attribute.is_default) = (value, false),
            None => self.tag.attributes.push(OwnedAttribute { name, value, is_default: false }),
        }
        self
    }

    /// Adds text at the end of its content.
    pub fn with_text(mut self, text: &str) -> Self {
        self.content.push_back(Item::Text(text.into()));
        self
    }

    /// Adds a comment at the end of its content.
    pub fn with_comment(mut self, text: &str) -> Self {
        self.content.push_back(Item::Comment(text.into()));
        self
    }

    /// Adds an element at the end of its content.
    pub fn with_child(mut self, child: impl Into<Self>) -> Self {
        let Self { tag, mut content } = child.into();
        self.content.push_back(Item::Start(Box::new(tag)));
        // Moving the shorter list keeps the cost low both for many children and for great depth.
        if content.len() > self.content.len() {
            self.content.drain(..).rev().for_each(|item| content.push_front(item));
            self.content = content;
        } else {
            self.content.append(&mut content);
        }
        self.content.push_back(Item::End);
        self
    }
}

/// A copy of all that the application sees in the element: entities expanded, and defaults added.
impl From<Element<'_>> for OwnedElement {
    fn from(element: Element<'_>) -> Self {
        let (mut content, mut open) = (VecDeque::new(), vec![element.children()]);
        while let Some(children) = open.last_mut() {
            content.push_back(match children.next() {
                Some(Node::Element(child)) => {
                    open.push(child.children());
                    Item::Start(Box::new(OwnedTag::copied(child)))
                }
                Some(Node::Text(text)) => Item::Text(text.as_str().into()),
                Some(Node::Comment(comment)) => Item::Comment(comment.as_str().into()),
                Some(Node::Pi(pi)) => Item::Pi(pi.target().into(), pi.data().into()),
                Some(Node::SkippedEntity(entity)) => Item::Reference(entity.name().into()),
                None => {
                    open.pop();
                    Item::End
                }
            });
        }
        // The last end is that of the element itself.
        content.pop_back();
        Self {
            tag: OwnedTag { inherited: inherited(element), ..OwnedTag::copied(element) },
            content,
        }
    }
}

/// The default namespace, and the prefixes that seem to be used in values, as in `type="xs:date"`.
fn inherited(element: Element<'_>) -> Vec<(Box<str>, Box<str>)> {
    let values = element.elements().flat_map(|it| it.attributes()).map(|it| it.value());
    let texts = element.descendants().filter_map(|node| Some(node.as_text()?.as_str()));
    let before_colons = values.chain(texts).flat_map(|text| text.rsplit(':').skip(1));
    let words = before_colons
        .filter_map(|text| text.rsplit(|c| !classes::is_name_char(c, NameClasses::Ranges)).next());
    let binding = |prefix: &str| {
        let namespace = element.lookup_namespace(Some(prefix).filter(|it| !it.is_empty()))?;
        Some((prefix.into(), namespace.into()))
    };
    words.chain([""]).collect::<BTreeSet<_>>().into_iter().filter_map(binding).collect()
}

impl OwnedTag {
    fn copied(element: Element<'_>) -> Self {
        let attributes = element.attributes().map(|it| OwnedAttribute {
            name: OwnedName::copied(it.name()),
            value: it.value().into(),
            is_default: !it.is_specified(),
        });
        let name = OwnedName::copied(element.name());
        let holds_text = element.element_type().is_some_and(|it| holds_text(it.record));
        Self { name, attributes: attributes.collect(), inherited: Vec::new(), holds_text }
    }
}

impl OwnedName {
    fn given(name: NameQuery<'_>) -> Self {
        let (text, namespace) = match name {
            NameQuery::Written(text) => (text, None),
            NameQuery::Expanded(namespace, text) => (text, Some(namespace.unwrap_or_default())),
        };
        Self { text: text.into(), namespace: namespace.map(Into::into), is_copied: false }
    }

    fn copied(name: Name<'_>) -> Self {
        let namespace = known_namespace(name).map(Into::into);
        Self { text: name.as_str().into(), namespace, is_copied: true }
    }

    pub(super) fn query(&self) -> NameQuery<'_> {
        match &self.namespace {
            Some(namespace) => NameQuery::Expanded(Some(namespace), &self.text),
            None => NameQuery::Written(&self.text),
        }
    }

    fn is(&self, other: &Self) -> bool {
        match (&self.namespace, &other.namespace) {
            (Some(one), Some(another)) => {
                one == another && self.text.rsplit(':').next() == other.text.rsplit(':').next()
            }
            _ => self.text == other.text,
        }
    }
}

/// The namespace of a name that was read, or the empty string for none. It is not known if the
/// name has a prefix that was not resolved, because namespaces were off or a DTD was not read.
#[inline]
pub(super) fn known_namespace(name: Name<'_>) -> Option<&str> {
    name.namespace().or_else(|| name.as_str().bytes().all(|byte| byte != b':').then_some(""))
}

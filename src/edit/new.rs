//! What can be inserted, and where.

use crate::{
    infoset::{Element, Node},
    write::OwnedElement,
};

/// Something to put into a document. Strings are given as the application is to see them, and are
/// escaped for their place.
///
/// ```
/// use xmlgram::edit::{Edits, New, Position};
///
/// let document = xmlgram::parse("<list/>")?;
/// let item = New::Element { name: "item", attributes: &[("if", "a<b")], content: &[New::Text("R&D")] };
/// let mut edits = Edits::new(&document);
/// edits.insert(Position::LastIn(document.root()), item)?;
/// assert_eq!(edits.apply()?.text(), r#"<list><item if="a&lt;b">R&amp;D</item></list>"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum New<'n> {
    /// Text. Outside the root element it can only be white space.
    Text(&'n str),
    /// Text in a CDATA section, which is interrupted for whatever a section cannot hold.
    CdSect(&'n str),
    /// A comment.
    Comment(&'n str),
    /// A processing instruction.
    Pi {
        /// The application that it is for.
        target: &'n str,
        /// The rest of it.
        data: &'n str,
    },
    /// An element. Without content it is written as an empty-element tag.
    Element {
        /// Its name, with any prefix.
        name: &'n str,
        /// The name and the value of each attribute.
        attributes: &'n [(&'n str, &'n str)],
        /// What it holds.
        content: &'n [New<'n>],
    },
    /// Ready-made markup, written as it is. It must be well-formed in its place, and the entities
    /// that it refers to must be declared by now.
    Markup(&'n str),
    /// An element that was built or copied. The namespaces that it needs are declared on it, unless
    /// they are in scope.
    Owned(&'n OwnedElement),
}

/// Where to insert something.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Position<'d> {
    /// Just before a node.
    Before(Node<'d>),
    /// Just after a node.
    After(Node<'d>),
    /// At the start of an element's content.
    FirstIn(Element<'d>),
    /// At the end of an element's content.
    LastIn(Element<'d>),
}

impl<'d> Position<'d> {
    /// [`Position::Before`] any kind of node.
    pub fn before(node: impl Into<Node<'d>>) -> Self {
        Self::Before(node.into())
    }

    /// [`Position::After`] any kind of node.
    pub fn after(node: impl Into<Node<'d>>) -> Self {
        Self::After(node.into())
    }
}

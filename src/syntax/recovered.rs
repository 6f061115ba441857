//! What is made of broken text.

use super::{ContentTree, DoctypeDecl, TextDecl, Token, XmlDecl};

/// A document or an entity that does not match its production, or whose tags do not pair up.
///
/// Its parts cover the whole text. Tags that pair up by name are elements as in any other tree, and
/// whatever is broken is an [`ErrorNode`]. Only a tolerant parse yields one.
pub struct Recovered<'a> {
    pub(crate) token: Token<'a>,
    /// The XML declaration of a document, if that is sound.
    pub xml_decl: Option<XmlDecl<'a>>,
    /// The text declaration of an entity, if that is sound.
    pub text_decl: Option<TextDecl<'a>>,
    /// What stands before the document type declaration; nothing if there is none.
    pub before_doctype: ContentTree<'a>,
    /// The document type declaration. Its subset may have error nodes, and its end may be missing.
    pub doctype_decl: Option<DoctypeDecl<'a>>,
    /// The rest, which may have any number of elements.
    pub content: ContentTree<'a>,
}

/// Text that matches no production where it stands. Only a tolerant parse yields one.
#[derive(Clone, Copy)]
pub struct ErrorNode<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> ErrorNode<'a> {
    pub(crate) fn new(token: Token<'a>) -> Self {
        Self { token }
    }
}

spanned!(Recovered, ErrorNode);

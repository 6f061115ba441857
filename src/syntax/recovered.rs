//! What is made of broken text.

use std::fmt;

use super::{ContentTree, DoctypeDecl, ETag, Name, Node, STag, TextDecl, Token, XmlDecl};

/// A document or an entity that does not match its production, or whose tags do not pair up.
///
/// Its parts cover the whole text. A start-tag begins an element as in any other tree, even if it is
/// never closed, and whatever is broken is an [`ErrorNode`]. Only a tolerant parse yields one.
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
///
/// ```
/// use xmlgram::{Processor, syntax::{ErrorKind, Node}};
///
/// let draft = Processor::new().parse_tolerant("<p>one<br>two</p>")?;
/// let Some(Node::Error(br)) = draft.syntax().path_to(7).get(3).copied() else { panic!() };
/// assert_eq!((br.kind(), br.text()), (ErrorKind::UnpairedStartTag, "<br>"));
/// # Ok::<(), xmlgram::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ErrorNode<'a> {
    pub(crate) token: Token<'a>,
    pub(super) kind: ErrorKind,
}

/// What an [`ErrorNode`] was probably meant to be. The report says what is wrong with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A sound start-tag that no sound end-tag closes.
    UnpairedStartTag,
    /// A sound end-tag that closes no sound start-tag.
    UnpairedEndTag,
    /// A start-tag or an empty-element tag.
    StartTag,
    /// An end-tag.
    EndTag,
    /// A reference, or an `&` that stands for itself.
    Reference,
    /// A comment.
    Comment,
    /// A processing instruction, an XML declaration or a text declaration.
    Pi,
    /// A CDATA section or a conditional section.
    Section,
    /// A document type declaration or a markup declaration.
    Declaration,
    /// Text, where it may not stand or with characters that it may not have.
    Text,
}

impl ErrorKind {
    pub(super) fn id(self) -> &'static str {
        match self {
            Self::UnpairedStartTag => "unpaired-start-tag",
            Self::UnpairedEndTag => "unpaired-end-tag",
            Self::StartTag => "start-tag",
            Self::EndTag => "end-tag",
            Self::Reference => "reference",
            Self::Comment => "comment",
            Self::Pi => "pi",
            Self::Section => "section",
            Self::Declaration => "declaration",
            Self::Text => "text",
        }
    }
}

/// Its name in lower case with hyphens, such as `unpaired-start-tag`.
impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}

impl<'a> ErrorNode<'a> {
    /// Broken markup, which is told by how it starts.
    pub(crate) fn new(token: Token<'a>) -> Self {
        let kind = match token.text().as_bytes() {
            [b'<', b'/', ..] => ErrorKind::EndTag,
            [b'<', b'?', ..] => ErrorKind::Pi,
            [b'<', b'!', b'-', ..] => ErrorKind::Comment,
            [b'<', b'!', b'[', ..] => ErrorKind::Section,
            [b'<', b'!', ..] => ErrorKind::Declaration,
            [b'<', _, ..] => ErrorKind::StartTag,
            [b'&', ..] => ErrorKind::Reference,
            _ => ErrorKind::Text,
        };
        Self { token, kind }
    }

    /// What it was probably meant to be.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The tag, if all that is wrong is that it has no partner.
    pub fn tag(&self) -> Option<Node<'a>> {
        let token = self.token;
        let name = |delimiter: &str| Name::leading(token.shrink(delimiter.len(), 0));
        match self.kind {
            ErrorKind::UnpairedStartTag => Some(STag { token, name: name("<") }.into()),
            ErrorKind::UnpairedEndTag => Some(ETag { token, name: name("</") }.into()),
            _ => None,
        }
    }
}

spanned!(Recovered, ErrorNode);

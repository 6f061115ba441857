//! Whole entities and what comes first in them (§2.1, §2.8, §2.9, §4.3).

use super::{Comment, ContentTree, DoctypeDecl, Element, Pi, S, Token, storage::Record};

/// A document entity.
pub struct Document<'a> {
    pub(crate) token: Token<'a>,
    /// Everything before the root element.
    pub prolog: Prolog<'a>,
    /// Those of the prolog, of the root element and of what follows it.
    pub(crate) records: Vec<Record>,
    /// The index of the root's first record.
    pub(crate) root: usize,
    /// Everything after it.
    pub misc: Vec<Misc<'a>>,
}

impl<'a> Document<'a> {
    pub(crate) fn new(matched: (Token<'a>, (Prolog<'a>, (), Vec<Misc<'a>>), Vec<Record>)) -> Self {
        let (token, (prolog, (), misc), records) = matched;
        let stored = |misc: &[Misc]| misc.iter().filter(|it| !matches!(it, Misc::S(_))).count();
        let root = usize::from(prolog.xml_decl.is_some())
            + stored(&prolog.misc)
            + usize::from(prolog.doctype_decl.is_some())
            + stored(&prolog.misc_after_doctype);
        Self { token, prolog, records, root, misc }
    }
}

impl Document<'_> {
    /// The root element.
    pub fn element(&self) -> Element<'_> {
        Element::new(self.token.source(), &self.records, self.root)
    }
}

/// What stands before the root element.
pub struct Prolog<'a> {
    pub(crate) token: Token<'a>,
    /// The XML declaration.
    pub xml_decl: Option<XmlDecl<'a>>,
    /// What follows, up to the document type declaration or else the root element.
    pub misc: Vec<Misc<'a>>,
    /// The document type declaration.
    pub doctype_decl: Option<DoctypeDecl<'a>>,
    /// What follows the document type declaration.
    pub misc_after_doctype: Vec<Misc<'a>>,
}

/// What may stand around the root element.
#[derive(Clone, Copy, Debug)]
pub enum Misc<'a> {
    /// A comment.
    Comment(Comment<'a>),
    /// A processing instruction.
    Pi(Pi<'a>),
    /// White space.
    S(S<'a>),
}

/// `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`
#[derive(Clone, Copy)]
pub struct XmlDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The version.
    pub version_info: VersionInfo<'a>,
    /// The encoding.
    pub encoding_decl: Option<EncodingDecl<'a>>,
    /// The standalone declaration.
    pub sd_decl: Option<SdDecl<'a>>,
}

/// `<?xml encoding="UTF-8"?>`, at the start of an external entity.
#[derive(Clone, Copy)]
pub struct TextDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The version.
    pub version_info: Option<VersionInfo<'a>>,
    /// The encoding.
    pub encoding_decl: EncodingDecl<'a>,
}

/// `version="1.0"`, with the white space before it.
#[derive(Clone, Copy)]
pub struct VersionInfo<'a> {
    pub(crate) token: Token<'a>,
    /// The number, without quotes.
    pub version_num: Token<'a>,
}

/// `encoding="UTF-8"`, with the white space before it.
#[derive(Clone, Copy)]
pub struct EncodingDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The name, without quotes.
    pub enc_name: Token<'a>,
}

/// `standalone="yes"`, with the white space before it.
#[derive(Clone, Copy)]
pub struct SdDecl<'a> {
    pub(crate) token: Token<'a>,
    /// Whether it says `yes`.
    pub standalone: bool,
}

/// An external parsed general entity.
pub struct ExtParsedEnt<'a> {
    pub(crate) token: Token<'a>,
    /// The text declaration.
    pub text_decl: Option<TextDecl<'a>>,
    /// The rest.
    pub content: ContentTree<'a>,
}

spanned!(Document, Prolog, XmlDecl, TextDecl, VersionInfo, EncodingDecl, SdDecl, ExtParsedEnt);

//! The document type declaration, its subsets and conditional sections (§2.8, §3.4).

use super::{
    AttlistDecl, Comment, ElementDecl, EntityDecl, ErrorNode, ExternalId, Name, NotationDecl,
    PeReference, Pi, S, TextDecl, Token, UnexpandedDecl,
    unexpanded::{Piece, pieces},
};

/// `<!DOCTYPE name SYSTEM "name.dtd" [ … ]>`
pub struct DoctypeDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The type of the root element.
    pub name: Name<'a>,
    /// Where the external subset is.
    pub external_id: Option<ExternalId<'a>>,
    /// What stands between the brackets.
    pub int_subset: Option<Subset<'a>>,
}

/// An external subset or an external parameter entity.
pub struct ExtSubset<'a> {
    pub(crate) token: Token<'a>,
    /// The text declaration.
    pub text_decl: Option<TextDecl<'a>>,
    /// The rest.
    pub declarations: Subset<'a>,
}

/// Declarations and what separates them: an `intSubset` or an `extSubsetDecl`.
pub struct Subset<'a> {
    pub(crate) token: Token<'a>,
    pub(crate) items: Vec<SubsetItem<'a>>,
}

impl<'a> Subset<'a> {
    /// Its items, in order.
    pub fn items(&self) -> &[SubsetItem<'a>] {
        &self.items
    }
}

/// Nested sections are taken out first, so that depth costs no stack.
impl Drop for Subset<'_> {
    fn drop(&mut self) {
        let (mut items, mut inner) = (std::mem::take(&mut self.items), Vec::new());
        loop {
            for item in &mut items {
                if let SubsetItem::ConditionalSect(ConditionalSect::Include(section)) = item {
                    inner.push(std::mem::take(&mut section.declarations.items));
                }
            }
            let Some(next) = inner.pop() else { break };
            items = next;
        }
    }
}

/// One item of a subset.
#[derive(Debug)]
pub enum SubsetItem<'a> {
    /// A declaration, a comment or a processing instruction.
    MarkupDecl(MarkupDecl<'a>),
    /// A declaration with parameter-entity references in it. The internal subset has none.
    UnexpandedDecl(UnexpandedDecl<'a>),
    /// A conditional section. The internal subset has none.
    ConditionalSect(ConditionalSect<'a>),
    /// A parameter-entity reference between declarations.
    PeReference(PeReference<'a>),
    /// White space.
    S(S<'a>),
    /// Broken markup. Only a tolerant parse yields it.
    Error(ErrorNode<'a>),
}

/// A markup declaration.
#[derive(Debug)]
pub enum MarkupDecl<'a> {
    /// `<!ELEMENT …>`
    Element(ElementDecl<'a>),
    /// `<!ATTLIST …>`
    Attlist(AttlistDecl<'a>),
    /// `<!ENTITY …>`
    Entity(EntityDecl<'a>),
    /// `<!NOTATION …>`
    Notation(NotationDecl<'a>),
    /// A processing instruction.
    Pi(Pi<'a>),
    /// A comment.
    Comment(Comment<'a>),
}

/// A conditional section. If a parameter entity gives its keyword, it is what that entity made it.
#[derive(Debug)]
pub enum ConditionalSect<'a> {
    /// `<![INCLUDE[ … ]]>`
    Include(IncludeSect<'a>),
    /// `<![IGNORE[ … ]]>`
    Ignore(IgnoreSect<'a>),
}

/// A conditional section whose declarations count.
pub struct IncludeSect<'a> {
    pub(crate) token: Token<'a>,
    /// What stands between the inner brackets.
    pub declarations: Subset<'a>,
}

/// A conditional section that is skipped.
#[derive(Clone, Copy)]
pub struct IgnoreSect<'a> {
    pub(crate) token: Token<'a>,
    /// What stands between the inner brackets.
    pub contents: Token<'a>,
}

impl<'a> IncludeSect<'a> {
    /// The reference that stands for its keyword, as in `<![%draft;[`.
    pub fn keyword_reference(&self) -> Option<PeReference<'a>> {
        references_before(self.token, self.declarations.token).next()
    }
}

impl<'a> IgnoreSect<'a> {
    /// The reference that stands for its keyword, as in `<![%draft;[`.
    pub fn keyword_reference(&self) -> Option<PeReference<'a>> {
        references_before(self.token, self.contents).next()
    }
}

/// The references between the start of a section and what is inside it.
pub(super) fn references_before<'a>(
    section: Token<'a>,
    inside: Token<'a>,
) -> impl Iterator<Item = PeReference<'a>> {
    let (head, _) = section.split_at(inside.span().start() - section.span().start());
    pieces(head).filter_map(Piece::reference)
}

spanned!(DoctypeDecl, ExtSubset, Subset, IncludeSect, IgnoreSect);

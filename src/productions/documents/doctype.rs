//! §2.8 Document Type Declaration, and the two subsets.
//!
//! These rules describe a DTD after the parameter entities inside its declarations have been
//! included. Including them is the processor's work.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// The document type declaration.
///
/// ```text
/// [28] doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
/// 1997: [29] doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' (markupdecl | PEReference
///     | S)* ']' S?)? '>'
/// ```
///
/// Checked later: [`Code::RootElementType`], [`Code::ExternalSubset`].
///
/// ```
/// # use xmlgram::productions::{doctype_decl, parse};
/// assert_eq!(parse(doctype_decl, "<!DOCTYPE a SYSTEM 'a.dtd'>")?.name.text(), "a");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn doctype_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, DoctypeDecl<'a>> {
    let head = delimited((tag("<!DOCTYPE"), s), (name, opt(preceded(s, external_id))), opt(s));
    let subset = delimited(tag("["), int_subset, (tag("]"), opt(s)));
    let parser = terminated((head, opt(subset)), tag(">"));
    let node = |(token, ((name, external_id), int_subset))| DoctypeDecl {
        token,
        name,
        external_id,
        int_subset,
    };
    rule(Rule::DoctypeDecl, input, spanned(parser).map(node))
}

/// What may stand between declarations.
///
/// ```text
/// [28a] DeclSep ::= PEReference | S
/// ```
///
/// Checked later: [`Code::PeBetweenDeclarations`].
///
/// ```
/// # use xmlgram::productions::{decl_sep, parse};
/// # use xmlgram::syntax::SubsetItem;
/// assert!(matches!(parse(decl_sep, "%tables;")?, SubsetItem::PeReference(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn decl_sep<'a, I: Input<'a>>(input: I) -> Parsed<I, SubsetItem<'a>> {
    let parser = alt((pe_reference.map(SubsetItem::PeReference), s.map(SubsetItem::S)));
    rule(Rule::DeclSep, input, parser)
}

/// The internal subset, without its brackets.
///
/// ```text
/// [28b] intSubset ::= (markupdecl | DeclSep)*
/// ```
///
/// ```
/// # use xmlgram::productions::{int_subset, parse};
/// assert_eq!(parse(int_subset, "<!ELEMENT a ANY> %more;")?.items().len(), 3);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn int_subset<'a, I: Input<'a>>(input: I) -> Parsed<I, Subset<'a>> {
    let parser = listed(subset_item(markup_decl, decl_sep));
    rule(Rule::IntSubset, input, spanned(parser).map(|(token, items)| Subset { token, items }))
}

/// `markupdecl | DeclSep`, of which the first byte tells which to try.
pub(crate) fn subset_item<'a, I: Input<'a>>(
    declaration: impl Fn(I) -> Parsed<I, MarkupDecl<'a>>,
    separator: impl Fn(I) -> Parsed<I, SubsetItem<'a>>,
) -> impl Fn(I) -> Parsed<I, SubsetItem<'a>> {
    move |input| match input.bytes() {
        [b'<', ..] => declaration(input).map(|(rest, node)| (rest, SubsetItem::MarkupDecl(node))),
        _ => separator(input).map_err(|_| input.missing(Expected::Rule(Rule::MarkupDecl))),
    }
}

/// A declaration, or a comment or processing instruction among declarations.
///
/// ```text
/// [29] markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment
/// 1997: numbered [30]
/// ```
///
/// Checked later: [`Code::ProperDeclarationPeNesting`], [`Code::PesInInternalSubset`].
///
/// ```
/// # use xmlgram::productions::{markup_decl, parse};
/// # use xmlgram::syntax::MarkupDecl;
/// assert!(matches!(parse(markup_decl, "<!ELEMENT a ANY>")?, MarkupDecl::Element(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn markup_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, MarkupDecl<'a>> {
    let parser = alt((
        element_decl.map(MarkupDecl::Element),
        attlist_decl.map(MarkupDecl::Attlist),
        entity_decl.map(MarkupDecl::Entity),
        notation_decl.map(MarkupDecl::Notation),
        pi.map(MarkupDecl::Pi),
        comment.map(MarkupDecl::Comment),
    ));
    rule(Rule::MarkupDecl, input, parser)
}

/// A whole external subset or external parameter entity. The draft calls it [`ext_pe`].
///
/// ```text
/// [30] extSubset ::= TextDecl? extSubsetDecl
/// 1997: [80] ExtPE ::= TextDecl? extSubset
/// ```
///
/// ```
/// # use xmlgram::productions::{ext_subset, parse};
/// let node = parse(ext_subset, "<?xml encoding='UTF-8'?><!ELEMENT a ANY>")?;
/// assert_eq!(node.declarations.items().len(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ext_subset<'a, I: Input<'a>>(input: I) -> Parsed<I, ExtSubset<'a>> {
    let parser = (opt(text_decl), ext_subset_decl);
    let node = |(token, (text_decl, declarations))| ExtSubset { token, text_decl, declarations };
    rule(Rule::ExtSubset, input, spanned(parser).map(node))
}

/// The declarations of an external subset. This is what the draft calls `extSubset`.
///
/// ```text
/// [31] extSubsetDecl ::= ( markupdecl | conditionalSect | DeclSep)*
/// 1997: [31] extSubset ::= ( markupdecl | conditionalSect | PEReference | S )*
/// ```
///
/// ```
/// # use xmlgram::productions::{ext_subset_decl, parse};
/// assert_eq!(parse(ext_subset_decl, "<![INCLUDE[ <!ELEMENT a ANY> ]]>")?.items().len(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ext_subset_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, Subset<'a>> {
    let section = conditional_sect.map(SubsetItem::ConditionalSect);
    let parser = many0(alt((subset_item(markup_decl, decl_sep), section)));
    rule(Rule::ExtSubsetDecl, input, spanned(parser).map(|(token, items)| Subset { token, items }))
}

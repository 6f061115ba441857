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
    let subset = delimited(tag("["), int_subset, (tag("]"), opt(s)));
    let parser = terminated((doctype_head, opt(subset)), tag(">"));
    let node = |(token, ((name, external_id), int_subset))| DoctypeDecl {
        token,
        name,
        external_id,
        int_subset,
    };
    rule(Rule::DoctypeDecl, input, spanned(parser).map(node))
}

/// `'<!DOCTYPE' S Name (S ExternalID)? S?`
pub(in crate::productions) fn doctype_head<'a, I: Input<'a>>(
    input: I,
) -> Parsed<I, (Name<'a>, Option<ExternalId<'a>>)> {
    delimited((tag("<!DOCTYPE"), s), (name, opt(preceded(s, external_id))), opt(s)).parse(input)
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
    let parser = many0(markup_decl_or_decl_sep);
    rule(Rule::IntSubset, input, spanned(parser).map(|(token, items)| Subset { token, items }))
}

/// `markupdecl | DeclSep`
pub(crate) fn markup_decl_or_decl_sep<'a, I: Input<'a>>(input: I) -> Parsed<I, SubsetItem<'a>> {
    match input.bytes() {
        [b'<', ..] => markup_decl.map(SubsetItem::MarkupDecl).parse(input),
        _ => decl_sep(input).map_err(|_| input.missing(Expected::Rule(Rule::MarkupDecl))),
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
/// Included sections nest, and are kept on a stack so that no depth can overflow the call stack.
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
    rule(Rule::ExtSubsetDecl, input, |mut input: I| {
        let ignored = |i| rule(Rule::ConditionalSect, i, ignore_sect.map(ConditionalSect::Ignore));
        let mut item = alt((markup_decl_or_decl_sep, ignored.map(SubsetItem::ConditionalSect)));
        let (mut start, mut items, mut open) = (input.at(), Vec::new(), Vec::new());
        loop {
            if let Ok((rest, item)) = item.parse(input) {
                items.push(item);
                input = rest;
            } else if let Some(rest) = enter_include_sect(input) {
                let outer_items = std::mem::take(&mut items);
                open.push(OpenSection {
                    section_start: input.at(),
                    outer_start: start,
                    outer_items,
                });
                (start, input) = (rest.at(), rest);
            } else {
                let declarations = Subset { token: input.since(start), items };
                let Some(OpenSection { section_start, outer_start, outer_items }) = open.pop()
                else {
                    return Ok((input, declarations));
                };
                input = leave_include_sect(input)?;
                let section = IncludeSect { token: input.since(section_start), declarations };
                (start, items) = (outer_start, outer_items);
                items.push(SubsetItem::ConditionalSect(ConditionalSect::Include(section)));
            }
        }
    })
}

/// An included section whose `]]>` is still to come, with the declarations that stand before it.
struct OpenSection<'a> {
    section_start: usize,
    outer_start: usize,
    outer_items: Vec<SubsetItem<'a>>,
}

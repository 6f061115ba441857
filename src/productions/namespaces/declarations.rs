//! §5 Using Qualified Names: in declarations.

use super::{
    declaring,
    leading::{choice, content_spec, markup_decl, seq},
    qualified,
};
use crate::productions::prelude::*;

/// The document type declaration.
///
/// ```text
/// [16] doctypedecl ::= '<!DOCTYPE' S QName (S ExternalID)? S? ('[' (markupdecl | PEReference
///     | S)* ']' S?)? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::doctype_decl, parse};
/// assert_eq!(parse(doctype_decl, "<!DOCTYPE a:b>")?.name.text(), "a:b");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn doctype_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, DoctypeDecl<'a>> {
    let head = delimited((tag("<!DOCTYPE"), s), (qualified, opt(preceded(s, external_id))), opt(s));
    let items = many0(alt((
        markup_decl.map(SubsetItem::MarkupDecl),
        pe_reference.map(SubsetItem::PeReference),
        s.map(SubsetItem::S),
    )));
    let items = spanned(items).map(|(token, items)| Subset { token, items });
    let parser = (head, opt(delimited(tag("["), items, (tag("]"), opt(s)))), tag(">"));
    let node = |(token, ((name, external_id), int_subset, _))| DoctypeDecl {
        token,
        name,
        external_id,
        int_subset,
    };
    rule(Rule::NsDoctypeDecl, input, spanned(parser).map(node))
}

/// The declaration of an element type.
///
/// ```text
/// [17] elementdecl ::= '<!ELEMENT' S QName S contentspec S? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::element_decl, parse};
/// assert_eq!(parse(element_decl, "<!ELEMENT a:b EMPTY>")?.name.text(), "a:b");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn element_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, ElementDecl<'a>> {
    let parser = delimited((tag("<!ELEMENT"), s), (qualified, s, content_spec), (opt(s), tag(">")));
    let node = |(token, (name, _, content_spec))| ElementDecl { token, name, content_spec };
    rule(Rule::NsElementDecl, input, spanned(parser).map(node))
}

/// A content particle.
///
/// ```text
/// [18] cp ::= (QName | choice | seq) ('?' | '*' | '+')?
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::cp, parse};
/// assert_eq!(parse(cp, "(a:b | c)*")?.text(), "(a:b | c)*");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn cp<'a, I: Input<'a>>(input: I) -> Parsed<I, Cp<'a>> {
    let term = alt((qualified.map(Term::Name), alt((seq, choice)).map(Term::Group)));
    let parser = (recursive(term), occurrence);
    rule(Rule::NsCp, input, workspace(input).run(spanned(parser)).map(Cp::new))
}

/// A content model that allows text.
///
/// ```text
/// [19] Mixed ::= '(' S? '#PCDATA' (S? '|' S? QName)* S? ')*' | '(' S? '#PCDATA' S? ')'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::mixed, parse};
/// assert_eq!(parse(mixed, "(#PCDATA | a:b)*")?.names.len(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn mixed<'a, I: Input<'a>>(input: I) -> Parsed<I, Mixed<'a>> {
    let start = || (tag("("), opt(s), tag("#PCDATA"));
    let names = many0(preceded((opt(s), tag("|"), opt(s)), qualified));
    let parser = alt((
        delimited(start(), names, (opt(s), tag(")*"))),
        (start(), opt(s), tag(")")).map(|_| Vec::new()),
    ));
    rule(Rule::NsMixed, input, spanned(parser).map(|(token, names)| Mixed { token, names }))
}

/// The declaration of an element type's attributes.
///
/// ```text
/// [20] AttlistDecl ::= '<!ATTLIST' S QName AttDef* S? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::attlist_decl, parse};
/// assert_eq!(parse(attlist_decl, "<!ATTLIST a:b xml:lang CDATA 'en'>")?.att_defs.len(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn attlist_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, AttlistDecl<'a>> {
    let parser = delimited((tag("<!ATTLIST"), s), (qualified, many0(att_def)), (opt(s), tag(">")));
    let node = |(token, (name, att_defs))| AttlistDecl { token, name, att_defs };
    rule(Rule::NsAttlistDecl, input, spanned(parser).map(node))
}

/// The definition of one attribute.
///
/// ```text
/// [21] AttDef ::= S (QName | NSAttName) S AttType S DefaultDecl
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::att_def, parse};
/// assert_eq!(parse(att_def, " xmlns:a CDATA #IMPLIED")?.name.text(), "xmlns:a");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn att_def<'a, I: Input<'a>>(input: I) -> Parsed<I, AttDef<'a>> {
    let parser = (s, alt((qualified, declaring)), s, att_type, s, default_decl);
    let node = |(token, (_, name, _, att_type, _, default_decl))| AttDef {
        token,
        name,
        att_type,
        default_decl,
    };
    rule(Rule::NsAttDef, input, spanned(parser).map(node))
}

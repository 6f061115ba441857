//! The productions of Namespaces in XML.
//!
//! From [`s_tag`] on, each narrows the XML production of the same name to qualified names, and
//! yields the same node.

use super::{
    self as xml,
    engine::*,
    prelude::{Parser, alt, classes, preceded, tag},
};
#[cfg(doc)]
use crate::spec::Code;
use crate::{spec::Rule, syntax::*};

/// The name of an attribute that declares a namespace. It yields the prefix declared, if any.
///
/// ```text
/// [1] NSAttName ::= PrefixedAttName | DefaultAttName
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::ns_att_name, parse};
/// assert_eq!(parse(ns_att_name, "xmlns:svg")?.unwrap().text(), "svg");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ns_att_name<'a, I: Input<'a>>(input: I) -> Parsed<I, Option<Name<'a>>> {
    let parser = alt((prefixed_att_name.map(Some), default_att_name.map(|_| None)));
    rule(Rule::NsAttName, input, parser)
}

/// The name of an attribute that binds a prefix. It yields the prefix.
///
/// ```text
/// [2] PrefixedAttName ::= 'xmlns:' NCName
/// ```
///
/// Checked later: [`Code::ReservedPrefixesAndNamespaceNames`].
///
/// ```
/// # use xmlgram::productions::{namespaces::prefixed_att_name, parse};
/// assert_eq!(parse(prefixed_att_name, "xmlns:svg")?.text(), "svg");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn prefixed_att_name<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    rule(Rule::PrefixedAttName, input, preceded(tag("xmlns:"), nc_name))
}

/// The name of the attribute that sets the default namespace.
///
/// ```text
/// [3] DefaultAttName ::= 'xmlns'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::default_att_name, parse};
/// assert_eq!(parse(default_att_name, "xmlns")?.text(), "xmlns");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn default_att_name<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::DefaultAttName, input, recognized(tag("xmlns")))
}

/// A name without a colon.
///
/// ```text
/// [4] NCName ::= Name - (Char* ':' Char*)
/// 1.1: [4] NCName ::= NCNameStartChar NCNameChar*
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::nc_name, parse};
/// assert_eq!(parse(nc_name, "href")?.text(), "href");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn nc_name<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    let names = input.edition().differences().names;
    let first = scan::one(Expected::Rule(Rule::NcName), |c| {
        c != ':' && classes::is_name_start_char(c, names)
    });
    let rest = scan::any(|c| c != ':' && classes::is_name_char(c, names));
    rule(Rule::NcName, input, recognized((first, rest)).map(Name::new))
}

/// A character that may stand in such a name.
///
/// ```text
/// [5] NCNameChar ::= NameChar - ':'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::nc_name_char, parse};
/// assert_eq!(parse(nc_name_char, "-")?, '-');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn nc_name_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    rule(Rule::NcNameChar, input, such_that(xml::name_char, NO_COLON, |&c| c != ':'))
}

/// A character that may start such a name.
///
/// ```text
/// [6] NCNameStartChar ::= NCName - ( Char Char Char* )
/// 1.1: [6] NCNameStartChar ::= NameStartChar - ':'
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::nc_name_start_char, parse};
/// assert_eq!(parse(nc_name_start_char, "a")?, 'a');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn nc_name_start_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    rule(Rule::NcNameStartChar, input, such_that(xml::name_start_char, NO_COLON, |&c| c != ':'))
}

const NO_COLON: &str = "a name character other than `:`";

/// A qualified name.
///
/// ```text
/// [7] QName ::= PrefixedName | UnprefixedName
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::q_name, parse};
/// assert_eq!(parse(q_name, "xlink:href")?.local_part.text(), "href");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn q_name<'a, I: Input<'a>>(input: I) -> Parsed<I, QName<'a>> {
    rule(Rule::QName, input, alt((prefixed_name, unprefixed_name)))
}

/// A name with a prefix.
///
/// ```text
/// [8] PrefixedName ::= Prefix ':' LocalPart
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::prefixed_name, parse};
/// assert_eq!(parse(prefixed_name, "xlink:href")?.prefix.unwrap().text(), "xlink");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn prefixed_name<'a, I: Input<'a>>(input: I) -> Parsed<I, QName<'a>> {
    let parser = (prefix, tag(":"), local_part);
    let node = |(token, (prefix, _, local_part))| QName { token, prefix: Some(prefix), local_part };
    rule(Rule::PrefixedName, input, spanned(parser).map(node))
}

/// A name without one.
///
/// ```text
/// [9] UnprefixedName ::= LocalPart
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::unprefixed_name, parse};
/// assert_eq!(parse(unprefixed_name, "href")?.local_part.text(), "href");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn unprefixed_name<'a, I: Input<'a>>(input: I) -> Parsed<I, QName<'a>> {
    let node = |local_part: Name<'a>| QName { token: local_part.token, prefix: None, local_part };
    rule(Rule::UnprefixedName, input, local_part.map(node))
}

/// The part before the colon.
///
/// ```text
/// [10] Prefix ::= NCName
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::prefix, parse};
/// assert_eq!(parse(prefix, "xlink")?.text(), "xlink");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn prefix<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    rule(Rule::Prefix, input, nc_name)
}

/// The part after the colon.
///
/// ```text
/// [11] LocalPart ::= NCName
/// ```
///
/// ```
/// # use xmlgram::productions::{namespaces::local_part, parse};
/// assert_eq!(parse(local_part, "href")?.text(), "href");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn local_part<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    rule(Rule::LocalPart, input, nc_name)
}

/// A start-tag.
///
/// ```text
/// [12] STag ::= '<' QName (S Attribute)* S? '>'
/// ```
///
/// Checked later: [`Code::PrefixDeclared`].
///
/// ```
/// # use xmlgram::productions::{namespaces::s_tag, parse};
/// assert_eq!(parse(s_tag, "<svg:g id='a'>")?.name.text(), "svg:g");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn s_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, STag<'a>> {
    rule(Rule::NsSTag, input, qualified(xml::s_tag, |tag| tag_names(tag.name, tag.attributes())))
}

/// An end-tag.
///
/// ```text
/// [13] ETag ::= '</' QName S? '>'
/// ```
///
/// Checked later: [`Code::PrefixDeclared`].
///
/// ```
/// # use xmlgram::productions::{namespaces::e_tag, parse};
/// assert_eq!(parse(e_tag, "</svg:g>")?.name.text(), "svg:g");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn e_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, ETag<'a>> {
    rule(Rule::NsETag, input, qualified(xml::e_tag, |tag| vec![tag.name]))
}

/// An empty-element tag.
///
/// ```text
/// [14] EmptyElemTag ::= '<' QName (S Attribute)* S? '/>'
/// ```
///
/// Checked later: [`Code::PrefixDeclared`].
///
/// ```
/// # use xmlgram::productions::{namespaces::empty_elem_tag, parse};
/// assert_eq!(parse(empty_elem_tag, "<svg:g/>")?.name.text(), "svg:g");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn empty_elem_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, EmptyElemTag<'a>> {
    let parser = qualified(xml::empty_elem_tag, |tag| tag_names(tag.name, tag.attributes()));
    rule(Rule::NsEmptyElemTag, input, parser)
}

/// An attribute. Every `NSAttName` is a `QName` too.
///
/// ```text
/// [15] Attribute ::= NSAttName Eq AttValue | QName Eq AttValue
/// ```
///
/// Checked later: [`Code::PrefixDeclared`], [`Code::NoPrefixUndeclaring`],
/// [`Code::AttributesUnique`].
///
/// ```
/// # use xmlgram::productions::{namespaces::attribute, parse};
/// assert_eq!(parse(attribute, "xmlns:a='urn:a'")?.name.text(), "xmlns:a");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn attribute<'a, I: Input<'a>>(input: I) -> Parsed<I, Attribute<'a>> {
    rule(Rule::NsAttribute, input, qualified(xml::attribute, |attribute| vec![attribute.name]))
}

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
    let parser = qualified(xml::doctype_decl, |doctype| {
        let items = doctype.int_subset.iter().flat_map(Subset::items);
        let declared = items.flat_map(|item| match item {
            SubsetItem::MarkupDecl(MarkupDecl::Element(declaration)) => declaration.names(),
            SubsetItem::MarkupDecl(MarkupDecl::Attlist(declaration)) => declaration.names(),
            _ => Vec::new(),
        });
        [doctype.name].into_iter().chain(declared).collect()
    });
    rule(Rule::NsDoctypeDecl, input, parser)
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
    rule(Rule::NsElementDecl, input, qualified(xml::element_decl, ElementDecl::names))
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
    rule(Rule::NsCp, input, qualified(xml::cp, Cp::names))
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
    rule(Rule::NsMixed, input, qualified(xml::mixed, |mixed| mixed.names.clone()))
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
    rule(Rule::NsAttlistDecl, input, qualified(xml::attlist_decl, AttlistDecl::names))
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
    rule(Rule::NsAttDef, input, qualified(xml::att_def, |definition| vec![definition.name]))
}

fn tag_names<'a>(name: Name<'a>, attributes: Attributes<'a>) -> Vec<Name<'a>> {
    [name].into_iter().chain(attributes.map(|attribute| attribute.name)).collect()
}

/// A match of an XML production in which each of the `names` is also a `QName`.
fn qualified<'a, I: Input<'a>, Node>(
    production: impl Fn(I) -> Parsed<I, Node>,
    names: impl Fn(&Node) -> Vec<Name<'a>>,
) -> impl Fn(I) -> Parsed<I, Node> {
    move |input| {
        let (rest, node) = production(input)?;
        let is_q_name =
            |name: &Name| Plain::trusted(name.text(), 0, input.edition()).parse(q_name).is_ok();
        match names(&node).into_iter().find(|name| !is_q_name(name)) {
            None => Ok((rest, node)),
            Some(name) => {
                let there = input.take_from(name.span().start() - input.at());
                Err(there.refuse(Expected::Rule(Rule::QName)))
            }
        }
    }
}

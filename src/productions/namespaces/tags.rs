//! §5 Using Qualified Names: in tags.

use super::{declaring, qualified};
use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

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
    let parser = delimited(tag("<"), qualified, (many0_count((s, attribute)), opt(s), tag(">")));
    rule(Rule::NsSTag, input, spanned(parser).map(|(token, name)| STag { token, name }))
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
    let parser = delimited(tag("</"), qualified, (opt(s), tag(">")));
    rule(Rule::NsETag, input, spanned(parser).map(|(token, name)| ETag { token, name }))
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
    let parser = delimited(tag("<"), qualified, (many0_count((s, attribute)), opt(s), tag("/>")));
    let node = |(token, name)| EmptyElemTag { token, name };
    rule(Rule::NsEmptyElemTag, input, spanned(parser).map(node))
}

/// An attribute, which may declare a namespace.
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
    let parser = alt(((declaring, eq, att_value), (qualified, eq, att_value)));
    rule(Rule::NsAttribute, input, parser.map(|(name, _, value)| Attribute::new(name, value)))
}

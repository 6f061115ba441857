//! §3.1 Start-Tags, End-Tags, and Empty-Element Tags.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// A start-tag.
///
/// ```text
/// [40] STag ::= '<' Name (S Attribute)* S? '>'
/// ```
///
/// Checked later: [`Code::UniqueAttSpec`].
///
/// ```
/// # use xmlgram::productions::{s_tag, parse};
/// assert_eq!(parse(s_tag, "<p lang='en'>")?.attributes().count(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn s_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, STag<'a>> {
    let attributes = skip_many0((inlined(s), kept(attribute)));
    // Keeping the name begins the tag's record, which those of its attributes follow.
    let start = delimited(tag("<"), kept(name), (attributes, opt(inlined(s))));
    // `empty_elem_tag` has the same start.
    let parser = factored(start, tag(">"));
    rule(Rule::STag, input, spanned(parser).map(|(token, (name, _))| STag { token, name }))
}

/// An attribute in a tag.
///
/// ```text
/// [41] Attribute ::= Name Eq AttValue
/// ```
///
/// Checked later: [`Code::AttributeValueType`], [`Code::NoExternalEntityReferences`],
/// [`Code::NoLtInAttributeValues`].
///
/// ```
/// # use xmlgram::productions::{attribute, parse};
/// assert_eq!(parse(attribute, "lang='en'")?.name.text(), "lang");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn attribute<'a, I: Input<'a>>(input: I) -> Parsed<I, Attribute<'a>> {
    let parser = (inlined(name), inlined(eq), inlined(att_value));
    rule(Rule::Attribute, input, parser.map(|(name, _, value)| Attribute::new(name, value)))
}

/// An end-tag.
///
/// ```text
/// [42] ETag ::= '</' Name S? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{e_tag, parse};
/// assert_eq!(parse(e_tag, "</p >")?.name.text(), "p");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn e_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, ETag<'a>> {
    let parser = delimited(tag("</"), inlined(name), (opt(inlined(s)), tag(">")));
    rule(Rule::ETag, input, spanned(parser).map(|(token, name)| ETag { token, name }))
}

/// A tag that is a whole element.
///
/// ```text
/// [44] EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'
/// ```
///
/// Checked later: [`Code::UniqueAttSpec`].
///
/// ```
/// # use xmlgram::productions::{empty_elem_tag, parse};
/// assert_eq!(parse(empty_elem_tag, "<br />")?.name.text(), "br");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn empty_elem_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, EmptyElemTag<'a>> {
    let attributes = skip_many0((inlined(s), kept(attribute)));
    let start = delimited(tag("<"), kept(name), (attributes, opt(inlined(s))));
    let parser = factored(start, tag("/>"));
    let node = |(token, (name, _))| EmptyElemTag { token, name };
    rule(Rule::EmptyElemTag, input, spanned(parser).map(node))
}

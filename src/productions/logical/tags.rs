//! §3.1 Start-Tags, End-Tags, and Empty-Element Tags.

#[cfg(doc)]
use crate::spec::Code;
use crate::{
    productions::prelude::*,
    syntax::storage::{Kind, Record},
};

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
pub fn s_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, STag<'a>> {
    let parser = terminated(tag_opening(|_| ()), tag(">"));
    rule(Rule::STag, input, spanned(parser).map(|(token, name)| STag { token, name }))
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
pub fn empty_elem_tag<'a, I: Input<'a>>(input: I) -> Parsed<I, EmptyElemTag<'a>> {
    let parser = terminated(tag_opening(|_| ()), tag("/>"));
    let node = |(token, name)| EmptyElemTag { token, name };
    rule(Rule::EmptyElemTag, input, spanned(parser).map(node))
}

/// `'<' Name (S Attribute)* S?`, which both kinds of tag start with.
#[inline(always)]
fn tag_opening<'a, I: Input<'a>>(
    keep: impl FnMut(Attribute<'a>),
) -> impl Parser<I, Output = Name<'a>, Error = Mismatch> {
    let attributes = each(preceded(inlined(s), inlined(attribute)), keep);
    delimited(tag("<"), inlined(name), (attributes, opt(inlined(s))))
}

/// `EmptyElemTag | STag`, with their common start matched only once. It stores the tag and its
/// attributes, and says which it was.
#[inline(always)]
pub(in crate::productions) fn either_tag<'a, I: Input<'a>>(
    input: I,
    records: &mut Vec<Record>,
) -> Parsed<I, Kind> {
    let index = records.len();
    records.push(Record::new(Kind::STag, Default::default()));
    let empty = |input: I| tag("/>").parse(input).inspect(|_| input.rename(Rule::EmptyElemTag));
    let closing = alt((tag(">").map(|_| Kind::STag), Inlined(empty).map(|_| Kind::EmptyElemTag)));
    let parser = (tag_opening(|attribute| records.push(attribute.into())), closing);
    let (rest, (token, (name, kind))) = rule(Rule::STag, input, spanned(parser))?;
    records[index] = Record::named(kind, token.span(), name);
    Ok((rest, kind))
}

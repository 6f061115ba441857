//! §2.3 Common Syntactic Constructs: literals.

use crate::productions::prelude::*;

/// The quoted value of an internal entity.
///
/// ```text
/// [9] EntityValue ::= '"' ([^%&"] | PEReference | Reference)* '"' | "'" ([^%&'] | PEReference
///     | Reference)* "'"
/// ```
///
/// ```
/// # use xmlgram::productions::{entity_value, parse};
/// assert_eq!(parse(entity_value, "'© %year; &holder;'")?.parts().count(), 4);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn entity_value<'a, I: Input<'a>>(input: I) -> Parsed<I, EntityValue<'a>> {
    let parser = in_quotes(|quote| {
        let text = scan::none_of([b'%', b'&', quote]);
        many0_count(alt((text, recognized(pe_reference), recognized(reference))))
    });
    rule(Rule::EntityValue, input, recognized(parser).map(|token| EntityValue { token }))
}

/// The quoted value of an attribute.
///
/// ```text
/// [10] AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'"
/// ```
///
/// ```
/// # use xmlgram::productions::{att_value, parse};
/// assert_eq!(parse(att_value, "'fish &amp; chips'")?.inner().text(), "fish &amp; chips");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn att_value<'a, I: Input<'a>>(input: I) -> Parsed<I, AttValue<'a>> {
    let parser = in_quotes(|quote| scan::value_text(quote, reference));
    let node = |(token, verbatim)| AttValue { token, verbatim };
    rule(Rule::AttValue, input, spanned(parser).map(node))
}

/// A quoted system identifier. The later rule is the draft's [`skip_lit`], written out.
///
/// ```text
/// [11] SystemLiteral ::= ('"' [^"]* '"') | ("'" [^']* "'")
/// 1997: [11] SystemLiteral ::= SkipLit
/// ```
///
/// ```
/// # use xmlgram::productions::{system_literal, parse};
/// assert_eq!(parse(system_literal, "'book.dtd'")?.inner().text(), "book.dtd");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn system_literal<'a, I: Input<'a>>(input: I) -> Parsed<I, SystemLiteral<'a>> {
    rule(Rule::SystemLiteral, input, skip_lit.map(|token| SystemLiteral { token }))
}

/// A quoted public identifier.
///
/// ```text
/// [12] PubidLiteral ::= '"' PubidChar* '"' | "'" (PubidChar - "'")* "'"
/// ```
///
/// ```
/// # use xmlgram::productions::{pubid_literal, parse};
/// let node = parse(pubid_literal, "' -//W3C//DTD  SVG 1.1//EN'")?;
/// assert_eq!(node.normalized(), "-//W3C//DTD SVG 1.1//EN");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn pubid_literal<'a, I: Input<'a>>(input: I) -> Parsed<I, PubidLiteral<'a>> {
    let edition = input.edition();
    let parser = in_quotes(|quote| {
        scan::any(move |c| classes::is_pubid_char(c, edition) && c != quote.into())
    });
    rule(Rule::PubidLiteral, input, recognized(parser).map(|token| PubidLiteral { token }))
}

/// A character that may stand in a public identifier.
///
/// ```text
/// [13] PubidChar ::= #x20 | #xD | #xA | [a-zA-Z0-9] | [-'()+,./:=?;!*#@$_%]
/// 1997: [13] PubidChar ::= #x20 | #xD | #xA | [a-zA-Z0-9] | [-'()+,./:=?]
/// ```
///
/// ```
/// # use xmlgram::productions::{pubid_char, parse};
/// assert_eq!(parse(pubid_char, "/")?, '/');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn pubid_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    let edition = input.edition();
    scan::class(Rule::PubidChar, input, |c| classes::is_pubid_char(c, edition))
}

/// A literal in which nothing is markup. Later editions fold it into [`system_literal`].
///
/// ```text
/// 1997: [14] SkipLit ::= ('"' [^"]* '"') | ("'" [^']* "'")
/// ```
///
/// ```
/// # use xmlgram::productions::{skip_lit, parse};
/// assert_eq!(parse(skip_lit, "'<&%'")?.text(), "'<&%'");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn skip_lit<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    let parser = in_quotes(|quote| scan::any(move |c| c != quote.into()));
    rule(Rule::SkipLit, input, recognized(parser))
}

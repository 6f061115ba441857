//! §2.12 Language Identification. Only the 1997 draft gives `xml:lang` a grammar.

use crate::productions::prelude::*;

const LETTER: Expected = Expected::Described("an ASCII letter");

fn letters<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    scan::some(LETTER, |c| c.is_ascii_alphabetic()).parse_complete(input)
}

/// The value of `xml:lang`.
///
/// ```text
/// 1997: [33] LanguageID ::= Langcode ('-' Subcode)*
/// ```
///
/// ```
/// # use xmlgram::productions::{language_id, parse};
/// assert_eq!(parse(language_id, "en-GB")?.text(), "en-GB");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn language_id<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::LanguageId, input, recognized((langcode, many0_count((tag("-"), subcode)))))
}

/// The first part of a language identifier.
///
/// ```text
/// 1997: [34] Langcode ::= ISO639Code | IanaCode | UserCode
/// ```
///
/// ```
/// # use xmlgram::productions::{langcode, parse};
/// assert_eq!(parse(langcode, "x-klingon")?.text(), "x-klingon");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn langcode<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::Langcode, input, alt((iso639_code, iana_code, user_code)))
}

/// A language of two letters.
///
/// ```text
/// 1997: [35] ISO639Code ::= ([a-z] | [A-Z]) ([a-z] | [A-Z])
/// ```
///
/// ```
/// # use xmlgram::productions::{iso639_code, parse};
/// assert_eq!(parse(iso639_code, "fr")?.text(), "fr");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn iso639_code<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    let letter = || scan::one(LETTER, |c| c.is_ascii_alphabetic());
    rule(Rule::Iso639Code, input, recognized((letter(), letter())))
}

/// A language registered with IANA.
///
/// ```text
/// 1997: [36] IanaCode ::= ('i' | 'I') '-' ([a-z] | [A-Z])+
/// ```
///
/// ```
/// # use xmlgram::productions::{iana_code, parse};
/// assert_eq!(parse(iana_code, "i-navajo")?.text(), "i-navajo");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn iana_code<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::IanaCode, input, recognized((alt((tag("i"), tag("I"))), tag("-"), letters)))
}

/// A language in private use.
///
/// ```text
/// 1997: [37] UserCode ::= ('x' | 'X') '-' ([a-z] | [A-Z])+
/// ```
///
/// ```
/// # use xmlgram::productions::{user_code, parse};
/// assert_eq!(parse(user_code, "X-elvish")?.text(), "X-elvish");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn user_code<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::UserCode, input, recognized((alt((tag("x"), tag("X"))), tag("-"), letters)))
}

/// A country or a variety.
///
/// ```text
/// 1997: [38] Subcode ::= ([a-z] | [A-Z])+
/// ```
///
/// ```
/// # use xmlgram::productions::{subcode, parse};
/// assert_eq!(parse(subcode, "GB")?.text(), "GB");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn subcode<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::Subcode, input, letters)
}

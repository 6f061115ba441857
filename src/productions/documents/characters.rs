//! §2.2 Characters.

use crate::productions::prelude::*;

/// Any character that a document may hold.
///
/// ```text
/// [2] Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF]
/// 1.1: [2] Char ::= [#x1-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF]
/// ```
///
/// ```
/// # use xmlgram::productions::{char, parse};
/// assert_eq!(parse(char, "é")?, 'é');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    let edition = input.edition();
    scan::class(Rule::Char, input, |c| classes::is_char(c, edition))
}

/// A control that XML 1.1 allows only as a character reference.
///
/// ```text
/// 1.1: [2a] RestrictedChar ::= [#x1-#x8] | [#xB-#xC] | [#xE-#x1F] | [#x7F-#x84] | [#x86-#x9F]
/// ```
///
/// ```
/// # use xmlgram::productions::{restricted_char, parse};
/// assert_eq!(parse(restricted_char, "\u{7F}")?, '\u{7F}');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn restricted_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    scan::class(Rule::RestrictedChar, input, classes::is_restricted_char)
}

/// `parser - ( Char* RestrictedChar Char* )`, in an edition that has restricted characters.
pub(in crate::productions) fn without_restricted_chars<'a, I: Input<'a>, O>(
    parser: impl Parser<I, Output = O, Error = Mismatch>,
) -> impl Parser<I, Output = O, Error = Mismatch> {
    let first_restricted = |input: I| match input.edition().differences().restricted_characters {
        true => input.position(classes::is_restricted_char),
        false => None,
    };
    within(move |input| first_restricted(input).unwrap_or(input.input_len()), parser)
}

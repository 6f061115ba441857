//! Appendix B, Character Classes. Names are made of these up to the Fourth Edition.

use crate::{productions::prelude::*, spec::appendix_b};

/// A letter of any script.
///
/// ```text
/// [84] Letter ::= BaseChar | Ideographic
/// 1997: numbered [85]
/// ```
///
/// ```
/// # use xmlgram::productions::{letter, parse};
/// assert_eq!(parse(letter, "ж")?, 'ж');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn letter<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    rule(Rule::Letter, input, alt((base_char, ideographic)))
}

/// A letter of an alphabet or a syllabary.
///
/// ```text
/// [85] BaseChar ::= [#x0041-#x005A] | [#x0061-#x007A] | [#x00C0-#x00D6] | …
/// 1997: numbered [86]
/// ```
///
/// ```
/// # use xmlgram::productions::{base_char, parse};
/// assert_eq!(parse(base_char, "é")?, 'é');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn base_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    scan::class(Rule::BaseChar, input, |c| appendix_b::BASE_CHAR.contains(c))
}

/// A Han character.
///
/// ```text
/// [86] Ideographic ::= [#x4E00-#x9FA5] | #x3007 | [#x3021-#x3029]
/// 1997: numbered [87]
/// ```
///
/// ```
/// # use xmlgram::productions::{ideographic, parse};
/// assert_eq!(parse(ideographic, "字")?, '字');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ideographic<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    scan::class(Rule::Ideographic, input, |c| appendix_b::IDEOGRAPHIC.contains(c))
}

/// A mark that joins the letter before it.
///
/// ```text
/// [87] CombiningChar ::= [#x0300-#x0345] | [#x0360-#x0361] | [#x0483-#x0486] | …
/// 1997: numbered [88]
/// ```
///
/// ```
/// # use xmlgram::productions::{combining_char, parse};
/// assert_eq!(parse(combining_char, "\u{301}")?, '\u{301}');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn combining_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    scan::class(Rule::CombiningChar, input, |c| appendix_b::COMBINING_CHAR.contains(c))
}

/// A decimal digit of any script.
///
/// ```text
/// [88] Digit ::= [#x0030-#x0039] | [#x0660-#x0669] | [#x06F0-#x06F9] | [#x0966-#x096F]
///     | [#x09E6-#x09EF] | [#x0A66-#x0A6F] | [#x0AE6-#x0AEF] | [#x0B66-#x0B6F] | [#x0BE7-#x0BEF]
///     | [#x0C66-#x0C6F] | [#x0CE6-#x0CEF] | [#x0D66-#x0D6F] | [#x0E50-#x0E59] | [#x0ED0-#x0ED9]
///     | [#x0F20-#x0F29]
/// 1997: numbered [89]
/// ```
///
/// ```
/// # use xmlgram::productions::{digit, parse};
/// assert_eq!(parse(digit, "७")?, '७');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn digit<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    scan::class(Rule::Digit, input, |c| appendix_b::DIGIT.contains(c))
}

/// A mark that lengthens or repeats what comes before it.
///
/// ```text
/// [89] Extender ::= #x00B7 | #x02D0 | #x02D1 | #x0387 | #x0640 | #x0E46 | #x0EC6 | #x3005
///     | [#x3031-#x3035] | [#x309D-#x309E] | [#x30FC-#x30FE]
/// 1997: numbered [90]
/// ```
///
/// ```
/// # use xmlgram::productions::{extender, parse};
/// assert_eq!(parse(extender, "·")?, '·');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn extender<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    scan::class(Rule::Extender, input, |c| appendix_b::EXTENDER.contains(c))
}

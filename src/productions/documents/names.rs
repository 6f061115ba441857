//! §2.3 Common Syntactic Constructs: white space, names and tokens.

use nom::multi::separated_list1;

use crate::productions::prelude::*;

/// White space. XML 1.1 turns NEL and LS into line feeds before parsing (§2.11); since the tree
/// keeps text as written, they count here.
///
/// ```text
/// [3] S ::= (#x20 | #x9 | #xD | #xA)+
/// ```
///
/// ```
/// # use xmlgram::productions::{s, parse};
/// assert_eq!(parse(s, " \t\n")?.span().end(), 3);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn s<'a, I: Input<'a>>(input: I) -> Parsed<I, S<'a>> {
    rule(Rule::S, input, scan::space(Expected::Rule(Rule::S)).map(|token| S { token }))
}

/// A character that may start a name.
///
/// ```text
/// [4] NameStartChar ::= ":" | [A-Z] | "_" | [a-z] | [#xC0-#xD6] | [#xD8-#xF6] | [#xF8-#x2FF]
///     | [#x370-#x37D] | [#x37F-#x1FFF] | [#x200C-#x200D] | [#x2070-#x218F] | [#x2C00-#x2FEF]
///     | [#x3001-#xD7FF] | [#xF900-#xFDCF] | [#xFDF0-#xFFFD] | [#x10000-#xEFFFF]
/// ```
///
/// ```
/// # use xmlgram::productions::{name_start_char, parse};
/// assert_eq!(parse(name_start_char, "_")?, '_');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn name_start_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    let names = input.edition().differences().names;
    scan::class(Rule::NameStartChar, input, |c| classes::is_name_start_char(c, names))
}

/// A character that may stand in a name.
///
/// ```text
/// [4a] NameChar ::= NameStartChar | "-" | "." | [0-9] | #xB7 | [#x0300-#x036F] | [#x203F-#x2040]
/// Fourth: [4] NameChar ::= Letter | Digit | '.' | '-' | '_' | ':' | CombiningChar | Extender
/// 1997: [4] NameChar ::= Letter | Digit | '.' | '-' | '_' | ':' | CombiningChar | Extender
/// ```
///
/// ```
/// # use xmlgram::productions::{name_char, parse};
/// assert_eq!(parse(name_char, "7")?, '7');
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn name_char<'a, I: Input<'a>>(input: I) -> Parsed<I, char> {
    let names = input.edition().differences().names;
    scan::class(Rule::NameChar, input, |c| classes::is_name_char(c, names))
}

/// The name of an element type, attribute, entity or notation.
///
/// ```text
/// [5] Name ::= NameStartChar (NameChar)*
/// Fourth: [5] Name ::= (Letter | '_' | ':') (NameChar)*
/// 1997: [5] Name ::= (Letter | '_' | ':') (NameChar)*
/// ```
///
/// ```
/// # use xmlgram::productions::{name, parse};
/// assert_eq!(parse(name, "xlink:href")?.text(), "xlink:href");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn name<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    rule(Rule::Name, input, scan::name(Expected::Rule(Rule::Name)))
}

/// The value of an `IDREFS` or `ENTITIES` attribute.
///
/// ```text
/// [6] Names ::= Name (#x20 Name)*
/// 1997: [6] Names ::= Name (S Name)*
/// ```
///
/// ```
/// # use xmlgram::productions::{names, parse};
/// assert_eq!(parse(names, "one two")?.len(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn names<'a, I: Input<'a>>(input: I) -> Parsed<I, Vec<Name<'a>>> {
    rule(Rule::Names, input, separated_list1(token_separator, name))
}

/// A name token. Unlike a name, it may start with a digit.
///
/// ```text
/// [7] Nmtoken ::= (NameChar)+
/// ```
///
/// ```
/// # use xmlgram::productions::{nmtoken, parse};
/// assert_eq!(parse(nmtoken, "1st")?.text(), "1st");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn nmtoken<'a, I: Input<'a>>(input: I) -> Parsed<I, Nmtoken<'a>> {
    let parser = scan::name_chars(Expected::Rule(Rule::Nmtoken));
    rule(Rule::Nmtoken, input, parser.map(|token| Nmtoken { token }))
}

/// The value of an `NMTOKENS` attribute.
///
/// ```text
/// [8] Nmtokens ::= Nmtoken (#x20 Nmtoken)*
/// 1997: [8] Nmtokens ::= Nmtoken (S Nmtoken)*
/// ```
///
/// ```
/// # use xmlgram::productions::{nmtokens, parse};
/// assert_eq!(parse(nmtokens, "1st 2nd")?.len(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn nmtokens<'a, I: Input<'a>>(input: I) -> Parsed<I, Vec<Nmtoken<'a>>> {
    rule(Rule::Nmtokens, input, separated_list1(token_separator, nmtoken))
}

fn token_separator<'a, I: Input<'a>>(input: I) -> Parsed<I, ()> {
    match input.edition().differences().tokens_separated_by_s {
        true => value((), s).parse(input),
        false => value((), tag(" ")).parse(input),
    }
}

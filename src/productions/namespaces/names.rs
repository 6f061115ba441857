//! §3 Declaring Namespaces, and §4 Qualified Names.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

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
    rule(Rule::NcNameChar, input, such_that(name_char, NO_COLON, |&c| c != ':'))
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
    rule(Rule::NcNameStartChar, input, such_that(name_start_char, NO_COLON, |&c| c != ':'))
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

/// A `QName`, as the name of a node.
pub(in crate::productions) fn qualified<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    recognized(q_name).map(Name::new).parse(input)
}

/// An `NSAttName`, as the name of a node.
pub(super) fn declaring<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    recognized(ns_att_name).map(Name::new).parse(input)
}

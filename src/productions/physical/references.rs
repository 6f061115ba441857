//! §4.1 Character and Entity References.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// A reference to a character by its number.
///
/// ```text
/// [66] CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
/// ```
///
/// Checked later: [`Code::LegalCharacter`].
///
/// ```
/// # use xmlgram::productions::{char_ref, parse};
/// assert_eq!(parse(char_ref, "&#x3C;")?.character(), Some('<'));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn char_ref<'a, I: Input<'a>>(input: I) -> Parsed<I, CharRef<'a>> {
    let decimal = scan::ascii(Expected::Described("a digit"), u8::is_ascii_digit);
    let hexadecimal =
        scan::ascii(Expected::Described("a hexadecimal digit"), u8::is_ascii_hexdigit);
    let parser = alt((
        delimited(tag("&#"), decimal, tag(";")),
        delimited(tag("&#x"), hexadecimal, tag(";")),
    ));
    rule(Rule::CharRef, input, recognized(parser).map(|token| CharRef { token }))
}

/// A reference that may stand in content or in an attribute value.
///
/// ```text
/// [67] Reference ::= EntityRef | CharRef
/// ```
///
/// ```
/// # use xmlgram::productions::{reference, parse};
/// # use xmlgram::syntax::Reference;
/// assert!(matches!(parse(reference, "&amp;")?, Reference::Entity(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn reference<'a, I: Input<'a>>(input: I) -> Parsed<I, Reference<'a>> {
    let parser =
        alt((inlined(entity_ref).map(Reference::Entity), inlined(char_ref).map(Reference::Char)));
    rule(Rule::Reference, input, parser)
}

/// A reference to a general entity.
///
/// ```text
/// [68] EntityRef ::= '&' Name ';'
/// ```
///
/// Checked later: [`Code::EntityDeclared`], [`Code::EntityDeclaredVc`], [`Code::ParsedEntity`],
/// [`Code::NoRecursion`].
///
/// ```
/// # use xmlgram::productions::{entity_ref, parse};
/// assert_eq!(parse(entity_ref, "&copy;")?.name().text(), "copy");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn entity_ref<'a, I: Input<'a>>(input: I) -> Parsed<I, EntityRef<'a>> {
    let parser = (tag("&"), inlined(name), tag(";"));
    rule(Rule::EntityRef, input, recognized(parser).map(|token| EntityRef { token }))
}

/// A reference to a parameter entity.
///
/// ```text
/// [69] PEReference ::= '%' Name ';'
/// ```
///
/// Checked later: [`Code::EntityDeclaredVc`], [`Code::NoRecursion`], [`Code::InDtd`]; in the 1997
/// draft also [`Code::EntityDeclared`] and [`Code::ParsedEntity`].
///
/// ```
/// # use xmlgram::productions::{pe_reference, parse};
/// assert_eq!(parse(pe_reference, "%inline;")?.name().text(), "inline");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn pe_reference<'a, I: Input<'a>>(input: I) -> Parsed<I, PeReference<'a>> {
    let parser = (tag("%"), name, tag(";"));
    rule(Rule::PeReference, input, recognized(parser).map(|token| PeReference { token }))
}

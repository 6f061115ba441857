//! §2.1 Well-Formed XML Documents.

use crate::productions::prelude::*;

/// A whole document entity.
///
/// ```text
/// [1] document ::= prolog element Misc*
/// 1.1: [1] document ::= ( prolog element Misc* ) - ( Char* RestrictedChar Char* )
/// ```
///
/// ```
/// # use xmlgram::productions::{document, parse};
/// assert_eq!(parse(document, "<?xml version='1.0'?><a/>")?.element().name().text(), "a");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn document<'a, I: Input<'a>>(input: I) -> Parsed<I, Document<'a>> {
    let root = once(Part::Root, element.map(drop));
    let parser = without_restricted_chars((prolog, root, many0(kept(misc))));
    rule(Rule::Document, input, workspace(input).tree(parser).map(Document::new))
}

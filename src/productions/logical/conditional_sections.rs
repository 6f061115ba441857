//! §3.4 Conditional Sections.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// A part of an external subset that is switched on or off.
///
/// ```text
/// [61] conditionalSect ::= includeSect | ignoreSect
/// ```
///
/// ```
/// # use xmlgram::productions::{conditional_sect, parse};
/// # use xmlgram::syntax::ConditionalSect;
/// assert!(matches!(parse(conditional_sect, "<![IGNORE[ anything ]]>")?, ConditionalSect::Ignore(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn conditional_sect<'a, I: Input<'a>>(input: I) -> Parsed<I, ConditionalSect<'a>> {
    let parser =
        alt((include_sect.map(ConditionalSect::Include), ignore_sect.map(ConditionalSect::Ignore)));
    rule(Rule::ConditionalSect, input, parser)
}

/// A section whose declarations count.
///
/// ```text
/// [62] includeSect ::= '<![' S? 'INCLUDE' S? '[' extSubsetDecl ']]>'
/// 1997: [62] includeSect ::= '<![' S? 'INCLUDE' S? '[' extSubset ']]>'
/// ```
///
/// Checked later: [`Code::ProperConditionalSectionPeNesting`].
///
/// ```
/// # use xmlgram::productions::{include_sect, parse};
/// let node = parse(include_sect, "<![INCLUDE[<!ELEMENT a ANY>]]>")?;
/// assert_eq!(node.declarations.items().len(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn include_sect<'a, I: Input<'a>>(input: I) -> Parsed<I, IncludeSect<'a>> {
    let start = (tag("<!["), opt(s), tag("INCLUDE"), opt(s), tag("["));
    let parser = delimited(start, recursive(ext_subset_decl), tag("]]>"));
    let node = |(token, declarations)| IncludeSect { token, declarations };
    rule(Rule::IncludeSect, input, workspace(input).run(spanned(parser)).map(node))
}

/// A section that is skipped. One `ignoreSectContents` takes all that several could.
///
/// ```text
/// [63] ignoreSect ::= '<![' S? 'IGNORE' S? '[' ignoreSectContents* ']]>'
/// ```
///
/// Checked later: [`Code::ProperConditionalSectionPeNesting`].
///
/// ```
/// # use xmlgram::productions::{ignore_sect, parse};
/// let node = parse(ignore_sect, "<![ IGNORE [ a <![ b ]]> ]]>")?;
/// assert_eq!(node.contents.text(), " a <![ b ]]> ");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ignore_sect<'a, I: Input<'a>>(input: I) -> Parsed<I, IgnoreSect<'a>> {
    let start = (tag("<!["), opt(s), tag("IGNORE"), opt(s), tag("["));
    let parser = delimited(start, ignore_sect_contents, tag("]]>"));
    let node = |(token, contents)| IgnoreSect { token, contents };
    rule(Rule::IgnoreSect, input, spanned(parser).map(node))
}

/// Anything, so long as `<![` and `]]>` pair up.
///
/// ```text
/// [64] ignoreSectContents ::= Ignore ('<![' ignoreSectContents ']]>' Ignore)*
/// ```
///
/// ```
/// # use xmlgram::productions::{ignore_sect_contents, parse};
/// assert_eq!(parse(ignore_sect_contents, "a <![ b ]]> c")?.span().end(), 13);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ignore_sect_contents<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    let section = nested(tag("<!["), ignore_sect_contents, tag("]]>"));
    let parser = (ignore, while_next(|next| next.starts_with(b"<!["), (section, ignore)));
    rule(Rule::IgnoreSectContents, input, recognized(workspace(input).run(parser)))
}

/// Skipped text that neither starts nor ends a section.
///
/// ```text
/// [65] Ignore ::= Char* - (Char* ('<![' | ']]>') Char*)
/// ```
///
/// ```
/// # use xmlgram::productions::{ignore, parse};
/// assert_eq!(parse(ignore, "<!ELEMENT")?.text(), "<!ELEMENT");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ignore<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::Ignore, input, scan::up_to(["<![", "]]>"]))
}

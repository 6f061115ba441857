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
    let parser = delimited(section_start("INCLUDE"), ext_subset_decl, tag("]]>"));
    let node = |(token, declarations)| IncludeSect { token, declarations };
    rule(Rule::IncludeSect, input, spanned(parser).map(node))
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
    let parser = delimited(section_start("IGNORE"), ignore_sect_contents, tag("]]>"));
    let node = |(token, contents)| IgnoreSect { token, contents };
    rule(Rule::IgnoreSect, input, spanned(parser).map(node))
}

/// Anything, so long as `<![` and `]]>` pair up. A count stands in for the recursion.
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
    let parser = |mut input: I| {
        let mut depth = 0_usize;
        loop {
            (input, _) = ignore(input)?;
            if let (rest, Some(_)) = opt(tag("<![")).parse(input)? {
                rest.enter(Rule::IgnoreSectContents);
                (input, depth) = (rest, depth + 1);
            } else if depth > 0 {
                input.leave();
                (input, _) = tag("]]>").parse(input)?;
                depth -= 1;
            } else {
                return Ok((input, ()));
            }
        }
    };
    rule(Rule::IgnoreSectContents, input, recognized(parser))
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

/// `'<![' S? keyword S? '['`
pub(crate) fn section_start<'a, I: Input<'a>>(
    keyword: &'static str,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    value((), (tag("<!["), opt(s), tag(keyword), opt(s), tag("[")))
}

/// The first half of [`include_sect`], for a caller that keeps nested sections on a stack.
pub(in crate::productions) fn enter_include_sect<'a, I: Input<'a>>(input: I) -> Option<I> {
    let entered = input.enter(Rule::ConditionalSect);
    input.enter(Rule::IncludeSect);
    let (rest, ()) =
        section_start("INCLUDE").parse(input).inspect_err(|_| input.fail(entered)).ok()?;
    rest.enter(Rule::ExtSubsetDecl);
    Some(rest)
}

/// The second half.
pub(in crate::productions) fn leave_include_sect<'a, I: Input<'a>>(
    input: I,
) -> Result<I, nom::Err<Mismatch>> {
    input.leave();
    let (rest, _) = tag("]]>").parse(input)?;
    rest.leave();
    rest.leave();
    Ok(rest)
}

//! §3.2 Element Type Declarations.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// The declaration of an element type.
///
/// ```text
/// [45] elementdecl ::= '<!ELEMENT' S Name S contentspec S? '>'
/// ```
///
/// Checked later: [`Code::UniqueElementTypeDeclaration`].
///
/// ```
/// # use xmlgram::productions::{element_decl, parse};
/// assert_eq!(parse(element_decl, "<!ELEMENT br EMPTY>")?.name.text(), "br");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn element_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, ElementDecl<'a>> {
    let parser = delimited((tag("<!ELEMENT"), s), (name, s, content_spec), (opt(s), tag(">")));
    let node = |(token, (name, _, content_spec))| ElementDecl { token, name, content_spec };
    rule(Rule::ElementDecl, input, spanned(parser).map(node))
}

/// What the elements of a type may hold.
///
/// ```text
/// [46] contentspec ::= 'EMPTY' | 'ANY' | Mixed | children
/// ```
///
/// Checked later, by the 1997 draft's account: [`Code::ElementValid`].
///
/// ```
/// # use xmlgram::productions::{content_spec, parse};
/// # use xmlgram::syntax::ContentSpec;
/// assert!(matches!(parse(content_spec, "(#PCDATA)")?, ContentSpec::Mixed(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn content_spec<'a, I: Input<'a>>(input: I) -> Parsed<I, ContentSpec<'a>> {
    let parser = alt((
        tag("EMPTY").map(|_| ContentSpec::Empty),
        tag("ANY").map(|_| ContentSpec::Any),
        mixed.map(ContentSpec::Mixed),
        children.map(ContentSpec::Children),
    ));
    rule(Rule::ContentSpec, input, parser)
}

/// A content model of elements only. `seq` is tried first, since in the 1997 draft `(a)` matches
/// `choice` too.
///
/// ```text
/// [47] children ::= (choice | seq) ('?' | '*' | '+')?
/// ```
///
/// ```
/// # use xmlgram::productions::{children, parse};
/// # use xmlgram::syntax::Occurrence;
/// assert_eq!(parse(children, "(head, body)+")?.occurrence, Occurrence::OneOrMore);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn children<'a, I: Input<'a>>(input: I) -> Parsed<I, Cp<'a>> {
    let parser = (alt((seq, choice)).map(Term::Group), occurrence);
    rule(Rule::Children, input, workspace(input).run(spanned(parser)).map(Cp::new))
}

/// A content particle. As in [`children`], `seq` is tried before `choice`. A processor lets groups
/// nest only as deep as its [`Limits`](crate::Limits) say.
///
/// ```text
/// [48] cp ::= (Name | choice | seq) ('?' | '*' | '+')?
/// ```
///
/// ```
/// # use xmlgram::productions::{cp, parse};
/// # use xmlgram::syntax::Occurrence;
/// assert_eq!(parse(cp, "title?")?.occurrence, Occurrence::Optional);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn cp<'a, I: Input<'a>>(input: I) -> Parsed<I, Cp<'a>> {
    let term = alt((name.map(Term::Name), alt((seq, choice)).map(Term::Group)));
    let parser = (recursive(term), occurrence);
    rule(Rule::Cp, input, workspace(input).run(spanned(parser)).map(Cp::new))
}

/// `('?' | '*' | '+')?`
pub(in crate::productions) fn occurrence<'a, I: Input<'a>>(input: I) -> Parsed<I, Occurrence> {
    let mark = alt((
        value(Occurrence::Optional, tag("?")),
        value(Occurrence::ZeroOrMore, tag("*")),
        value(Occurrence::OneOrMore, tag("+")),
    ));
    opt(mark).map(|mark| mark.unwrap_or(Occurrence::Once)).parse(input)
}

/// Particles of which one occurs.
///
/// ```text
/// [49] choice ::= '(' S? cp ( S? '|' S? cp )+ S? ')'
/// 1997: [49] choice ::= '(' S? cp ( S? '|' S? cp )* S? ')'
/// ```
///
/// Checked later: [`Code::ProperGroupPeNesting`].
///
/// ```
/// # use xmlgram::productions::{choice, parse};
/// assert_eq!(parse(choice, "(a | b | c)")?.particles().len(), 3);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn choice<'a, I: Input<'a>>(input: I) -> Parsed<I, Group<'a>> {
    let min_bars = if input.edition().differences().choice_of_one { 0 } else { 1 };
    // `seq` has the same start.
    let start = preceded((tag("("), opt(s)), cp);
    let others = many(min_bars.., preceded((opt(s), tag("|"), opt(s)), cp));
    let parser = factored(start, terminated(others, (opt(s), tag(")"))));
    rule(Rule::Choice, input, spanned(parser).map(Group::of(Connector::Choice)))
}

/// Particles that occur in turn.
///
/// ```text
/// [50] seq ::= '(' S? cp ( S? ',' S? cp )* S? ')'
/// ```
///
/// Checked later: [`Code::ProperGroupPeNesting`].
///
/// ```
/// # use xmlgram::productions::{seq, parse};
/// assert_eq!(parse(seq, "(a, (b | c))")?.particles().len(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn seq<'a, I: Input<'a>>(input: I) -> Parsed<I, Group<'a>> {
    // `choice` has the same start.
    let start = preceded((tag("("), opt(s)), cp);
    let others = many(0.., preceded((opt(s), tag(","), opt(s)), cp));
    let parser = factored(start, terminated(others, (opt(s), tag(")"))));
    rule(Rule::Seq, input, spanned(parser).map(Group::of(Connector::Seq)))
}

/// A content model that allows text.
///
/// ```text
/// [51] Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')'
/// ```
///
/// Checked later: [`Code::ProperGroupPeNesting`], [`Code::NoDuplicateTypes`].
///
/// ```
/// # use xmlgram::productions::{mixed, parse};
/// assert_eq!(parse(mixed, "(#PCDATA | em | code)*")?.names.len(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn mixed<'a, I: Input<'a>>(input: I) -> Parsed<I, Mixed<'a>> {
    let start = || (tag("("), opt(s), tag("#PCDATA"));
    let names = many0(preceded((opt(s), tag("|"), opt(s)), name));
    let parser = alt((
        delimited(start(), names, (opt(s), tag(")*"))),
        (start(), opt(s), tag(")")).map(|_| Vec::new()),
    ));
    rule(Rule::Mixed, input, spanned(parser).map(|(token, names)| Mixed { token, names }))
}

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

/// A content model of elements only.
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
    let parser = (choice_or_seq.map(Term::Group), occurrence);
    rule(Rule::Children, input, spanned(parser).map(particle))
}

/// A content particle.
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
    let parser = (alt((name.map(Term::Name), choice_or_seq.map(Term::Group))), occurrence);
    rule(Rule::Cp, input, spanned(parser).map(particle))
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
    rule(Rule::Choice, input, |input| group(input, Some(Connector::Choice)))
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
    rule(Rule::Seq, input, |input| group(input, Some(Connector::Seq)))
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

/// `('?' | '*' | '+')?`
fn occurrence<'a, I: Input<'a>>(input: I) -> Parsed<I, Occurrence> {
    let mark = alt((
        value(Occurrence::Optional, tag("?")),
        value(Occurrence::ZeroOrMore, tag("*")),
        value(Occurrence::OneOrMore, tag("+")),
    ));
    opt(mark).map(|mark| mark.unwrap_or(Occurrence::Once)).parse(input)
}

fn particle<'a>((token, (term, occurrence)): (Token<'a>, (Term<'a>, Occurrence))) -> Cp<'a> {
    Cp { token, term, occurrence }
}

/// `choice | seq`. Trying one after the other would take exponential time on nested groups, so the
/// first connector decides.
fn choice_or_seq<'a, I: Input<'a>>(input: I) -> Parsed<I, Group<'a>> {
    rule(Rule::Seq, input, |input| group(input, None))
}

/// A group whose `)` is still to come.
struct OpenGroup<'a> {
    start: usize,
    connector: Option<Connector>,
    particles: Vec<Cp<'a>>,
}

/// `'(' S? cp ( S? connector S? cp )* S? ')'`, with nested groups on a stack of its own.
fn group<'a, I: Input<'a>>(input: I, connector: Option<Connector>) -> Parsed<I, Group<'a>> {
    let mut outer = Vec::new();
    let (mut input, mut group) = OpenGroup::begin(input, connector)?;
    loop {
        let mut start = input.at();
        input.enter(Rule::Cp);
        let Ok((rest, name)) = name(input) else {
            input.enter(Rule::Seq);
            outer.push(group);
            (input, group) = OpenGroup::begin(input, None)?;
            continue;
        };
        let mut term = Term::Name(name);
        input = rest;
        // Finish this particle, and each group that ends after it.
        loop {
            let (rest, occurrence) = occurrence(input)?;
            rest.leave();
            group.particles.push(Cp { token: rest.since(start), term, occurrence });
            (input, _) = opt(s).parse(rest)?;
            if let Ok((rest, ())) = group.connect(input) {
                input = rest;
                break;
            }
            let (rest, finished) = group.end(input)?;
            let Some(parent) = outer.pop() else { return Ok((rest, finished)) };
            rest.leave();
            (input, start, term, group) =
                (rest, finished.span().start(), Term::Group(finished), parent);
        }
    }
}

impl<'a> OpenGroup<'a> {
    fn begin<I: Input<'a>>(input: I, connector: Option<Connector>) -> Parsed<I, Self> {
        let (rest, _) = (tag("("), opt(s)).parse(input)?;
        Ok((rest, Self { start: input.at(), connector, particles: Vec::new() }))
    }

    fn connect<I: Input<'a>>(&mut self, input: I) -> Parsed<I, ()> {
        let (mut bar, mut comma) =
            (value(Connector::Choice, tag("|")), value(Connector::Seq, tag(",")));
        let (rest, connector) = match self.connector {
            Some(Connector::Choice) => bar.parse(input),
            Some(Connector::Seq) => comma.parse(input),
            None => alt((bar, comma)).parse(input),
        }?;
        self.connector = Some(connector);
        rest.rename(connector.rule());
        value((), opt(s)).parse(rest)
    }

    fn end<I: Input<'a>>(self, input: I) -> Parsed<I, Group<'a>> {
        let Self { start, connector, particles } = self;
        let connector = connector.unwrap_or(Connector::Seq);
        let lone_choice = connector == Connector::Choice && particles.len() == 1;
        if lone_choice && !input.edition().differences().choice_of_one {
            return Err(input.missing(Expected::Literal("|")));
        }
        let (rest, _) = tag(")").parse(input)?;
        Ok((rest, Group { token: rest.since(start), connector, particles }))
    }
}

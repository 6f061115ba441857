//! The loop behind `cp`, `choice` and `seq`, which refer to each other. It keeps nested groups on a
//! stack of its own, so that depth costs no call stack.

use crate::productions::prelude::*;

/// Whose `cp` a group is made of.
#[derive(Clone, Copy)]
pub(in crate::productions) enum Particles {
    Xml,
    Namespaces,
}

impl Particles {
    fn rule(self) -> Rule {
        match self {
            Self::Xml => Rule::Cp,
            Self::Namespaces => Rule::NsCp,
        }
    }

    fn name<'a, I: Input<'a>>(self, input: I) -> Parsed<I, Name<'a>> {
        match self {
            Self::Xml => name(input),
            Self::Namespaces => namespaces::qualified(input),
        }
    }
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

pub(in crate::productions) fn particle<'a>(
    (token, (term, occurrence)): (Token<'a>, (Term<'a>, Occurrence)),
) -> Cp<'a> {
    Cp { token, term, occurrence }
}

/// `choice | seq`. Trying one after the other would take exponential time on nested groups, so the
/// first connector decides.
pub(in crate::productions) fn choice_or_seq<'a, I: Input<'a>>(
    particles: Particles,
) -> impl Fn(I) -> Parsed<I, Group<'a>> {
    move |input| rule(Rule::Seq, input, |input| group(input, None, particles))
}

/// A group whose `)` is still to come.
struct OpenGroup<'a> {
    start: usize,
    connector: Option<Connector>,
    particles: Vec<Cp<'a>>,
}

/// `'(' S? cp ( S? connector S? cp )* S? ')'`
pub(super) fn group<'a, I: Input<'a>>(
    input: I,
    connector: Option<Connector>,
    particles: Particles,
) -> Parsed<I, Group<'a>> {
    let mut outer = Vec::new();
    let (mut input, mut group) = OpenGroup::begin(input, connector)?;
    loop {
        let mut start = input.at();
        input.enter(particles.rule());
        let Ok((rest, name)) = particles.name(input) else {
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

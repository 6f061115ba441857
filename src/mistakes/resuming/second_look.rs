//! Parses failed markup again, this time recording, to learn why it failed.

use nom::multi::fold_many0;

use crate::productions::prelude::*;

/// What the text was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attempted {
    /// A tag, reference, comment, PI or CDATA section.
    Markup,
    /// The rest of a start-tag, from an attribute on.
    Attributes,
    XmlDecl,
    TextDecl,
    DoctypeDecl,
    SubsetItem,
    SectionStart,
}

impl Attempted {
    fn parse<'a, I: Input<'a>>(self, input: I) -> Parsed<I, ()> {
        match self {
            Attempted::Markup => any_markup(input),
            Attempted::Attributes => {
                let more = fold_many0(preceded(s, attribute), || (), |(), _| ());
                let parser = (attribute, more, opt(s), alt((tag(">"), tag("/>"))));
                rule(Rule::STag, input, value((), parser))
            }
            Attempted::XmlDecl => value((), xml_decl).parse(input),
            Attempted::TextDecl => value((), text_decl).parse(input),
            Attempted::DoctypeDecl => value((), doctype_decl).parse(input),
            Attempted::SubsetItem => subset_item(markup_decl, decl_sep).map(drop).parse(input),
            Attempted::SectionStart => rule(Rule::ConditionalSect, input, {
                alt((section_start("INCLUDE"), section_start("IGNORE")))
            }),
        }
    }

    /// The offset where a match ends, if there is one.
    pub(super) fn matches(self, input: Plain<'_>) -> Option<usize> {
        self.parse(input).ok().map(|(rest, ())| rest.at())
    }
}

/// The furthest that any production got.
#[derive(Debug)]
pub(crate) struct SecondLook {
    pub matched: bool,
    pub offset: usize,
    pub expected: Vec<Expected>,
    /// The productions under way there and their starts, innermost first.
    pub open: Vec<(Rule, usize)>,
}

impl SecondLook {
    pub(crate) fn at(failed: Plain<'_>, attempted: Attempted) -> Self {
        let recorder = Recorder::new(failed, Keep::Failure);
        let input = Located::new(&recorder);

        let result = attempted.parse(input);
        let matched = result.is_ok();
        let recording = recorder.finish();
        let attempt = |index: usize| recording.attempts[index];
        let open =
            std::iter::successors(recording.innermost.map(attempt), |a| a.parent.map(attempt));
        let open = open.map(|Attempt { rule, start, .. }| (rule, start)).collect();
        Self { matched, offset: recording.furthest, expected: recording.expected, open }
    }

    /// Where the innermost open match of `rule` starts.
    pub(crate) fn start_of(&self, rule: Rule) -> Option<usize> {
        self.open.iter().find(|(open, _)| *open == rule).map(|&(_, start)| start)
    }

    pub(crate) fn is_in(&self, rule: Rule) -> bool {
        self.start_of(rule).is_some()
    }

    /// The opening quote of the literal that matching stopped in.
    pub(crate) fn literal(&self) -> Option<usize> {
        let literals = [Rule::AttValue, Rule::EntityValue, Rule::SystemLiteral, Rule::PubidLiteral];
        literals.into_iter().find_map(|rule| self.start_of(rule))
    }

    /// Whether it failed only because groups nest too deep.
    pub(crate) fn is_too_deep(&self) -> bool {
        self.expected.contains(&LESS_NESTING)
    }

    pub(crate) fn expects(&self, literal: &str) -> bool {
        self.expected.iter().any(|it| matches!(it, Expected::Literal(wanted) if *wanted == literal))
    }
}

/// Any one tag, reference, CDATA section, processing instruction or comment.
pub(crate) fn any_markup<'a, I: Input<'a>>(input: I) -> Parsed<I, ()> {
    match input.bytes() {
        [b'<', b'/', ..] => e_tag.map(drop).parse(input),
        [b'<', b'!' | b'?', ..] | [b'&', ..] => {
            alt((reference.map(drop), cd_sect.map(drop), pi.map(drop), comment.map(drop)))
                .parse(input)
        }
        _ => alt((s_tag.map(drop), empty_elem_tag.map(drop))).parse(input),
    }
}

/// `'<![' S? keyword S? '['`: a conditional section without the rest, which may be what is broken.
pub(crate) fn section_start<'a, I: Input<'a>>(
    keyword: &'static str,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    value((), (tag("<!["), opt(s), tag(keyword), opt(s), tag("[")))
}

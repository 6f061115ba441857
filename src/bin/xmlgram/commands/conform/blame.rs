//! Which productions to charge when a text does not match.

use xmlgram::{
    productions::trace::{Expected, Outcome, Step, Trace},
    spec::Rule,
};

/// Those that were under way, and the one that explains the failure. A trace alone would miss that
/// one if it fails at its first character, or if it is a run that merely ends too early.
pub(super) fn blamed(trace: &Trace, text: &str) -> Vec<Rule> {
    let Some(failure) = trace.failure() else { return Vec::new() };
    let (steps, rest) = (trace.steps(), &text[failure.offset..]);
    let open = steps.iter().filter(|step| step.outcome == Outcome::Open);
    let mut rules: Vec<_> = open.map(|step| step.production.rule()).collect();

    let has_just_ended =
        |step: &&Step| step.span.end() == failure.offset && !step.span.range().is_empty();
    let mut ended = steps.iter().filter(has_just_ended).map(|step| step.production.rule());
    let next = rest.chars().next();
    let cut_short = ended.rfind(|&run| next.is_some_and(|next| !may_follow(run, next)));
    let explaining = cut_short.or(match (rules.last(), &failure.expected[..]) {
        (Some(Rule::PubidLiteral), _) if next.is_some() => Some(Rule::PubidChar),
        (_, &[Expected::Rule(rule)]) => Some(rule),
        _ => None,
    });
    rules.extend(explaining);

    // Both kinds of tag start as an `STag`.
    let is_empty_tag = rest.split_inclusive(['<', '>']).next().is_some_and(|it| it.ends_with("/>"));
    for rule in rules.iter_mut().filter(|rule| is_empty_tag && **rule == Rule::STag) {
        *rule = Rule::EmptyElemTag;
    }
    rules
}

/// Whether `next` could be meant as what comes after a production, and not as a part of it.
fn may_follow(rule: Rule, next: char) -> bool {
    match rule {
        Rule::EncName | Rule::VersionNum => matches!(next, '"' | '\''),
        Rule::Name | Rule::Nmtoken => {
            next.is_ascii_whitespace() || "<>/=?;'\"[]()|,*+%&#".contains(next)
        }
        Rule::QName => next != ':',
        // These end early only at a character that is legal nowhere.
        Rule::CData | Rule::Ignore => matches!(next, ']' | '<'),
        _ => true,
    }
}

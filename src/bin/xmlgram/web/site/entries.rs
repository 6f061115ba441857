//! What the page of a production or of a code says.

use minijinja::{Value, context};
use xmlgram::{
    Edition,
    ebnf::Grammar,
    spec::{Code, Constraint, Kind, Production, Rule},
};

use super::{
    contents::{self, link},
    evidence, requirement, rust,
};
use crate::{
    shared::reference::{self, cases, functions, links, requirements, sections, test_sources},
    web::pages::{self, diagram, notation},
};

/// Each kind of code: what a group of them is called, and what follows from one.
const KINDS: &[(Kind, &str, &str)] = &[
    (Kind::Wfc, "Well-formedness constraints", "A document that breaks it is not well-formed."),
    (Kind::Vc, "Validity constraints", "A document that breaks it is invalid."),
    (Kind::Nsc, "Namespace constraints", "A document that breaks it is not namespace-well-formed."),
    (Kind::Fatal, "Other fatal errors", "A document that has it is not well-formed."),
    (Kind::Invalid, "Other validity errors", "A document that has it is invalid."),
    (Kind::Error, "Errors that a processor may recover from", "It is given as a warning."),
    (Kind::Notice, "Notices", "It is no error, and is given as a warning."),
    (Kind::AtUserOption, "Warnings at user option", "It is given only with `--pedantic`."),
    (Kind::Unchecked, "Reasons for no verdict", "It ends the check without a verdict."),
];

pub(super) fn production(production: &'static Production) -> Value {
    let (rule, edition) = (production.rule(), production.edition());
    let used_by = Grammar::of(edition).used_by(rule);
    let used_by = used_by.iter().filter_map(|user| user.production(edition));
    let constraints = production
        .constraints()
        .filter_map(|code| Some(contents::code(code, code.constraint(edition)?)));
    let combinator = functions::combinator(rule);
    let example = |text| context! { text, try_it => pages::link::to_production(production, text) };
    context! {
        production => pages::production(production, link),
        section => sections::of_production(production).map(contents::section),
        w3c => links::to_production(production),
        diagram => diagram::of_production(production, link),
        matching => production.matching().map(example).collect::<Value>(),
        failing => production.failing().map(example).collect::<Value>(),
        used_by => used_by.map(|user| pages::production(user, link)).collect::<Value>(),
        constraints => constraints.collect::<Value>(),
        remark => production.edition_remark(),
        variants => Edition::ALL.iter().map(|&other| variant(rule, edition, other)).collect::<Value>(),
        function => context! { path => combinator.path(), ..evidence::function(combinator) },
        requirements => requirements::met_by(combinator, edition).map(requirement::mention).collect::<Value>(),
        doctest => combinator.doctest().as_deref().map(rust::coloured),
        tests => test_sources::of_productions().map(evidence::function).collect::<Value>(),
        cases => evidence::cases(&cases::of_production(production)),
    }
}

/// A production as `other` has it, seen from `edition`.
fn variant(rule: Rule, edition: Edition, other: Edition) -> Value {
    let production = rule.production(other);
    let is_reworded = Grammar::of(edition).expression(rule) != Grammar::of(other).expression(rule);
    let link_there = |rule| format!("../{}/{}", other.id(), link(rule));
    context! {
        edition => other.to_string(),
        is_current => other == edition,
        href => link_there(rule),
        number => production.map(Production::number),
        name => production.map(Production::name),
        expression => production.filter(|_| is_reworded).map(|it| notation::linked(it, link_there)),
    }
}

pub(super) fn code(code: Code, constraint: &Constraint, edition: Edition) -> Value {
    let kind = KINDS.iter().find(|(kind, ..)| *kind == constraint.kind());
    let attached = reference::constrained_by(code, edition);
    let editions = Edition::ALL.iter().filter(|&&other| code.constraint(other).is_some());
    context! {
        code => contents::code(code, constraint),
        group => kind.map(|(_, group, _)| *group),
        effect => kind.map(|(.., effect)| *effect),
        w3c => links::to_code(code, edition),
        attached => attached.map(|it| pages::production(it, link)).collect::<Value>(),
        in_editions => editions.map(Edition::to_string).collect::<Value>(),
        failing => evidence::example(&constraint.failing()),
        passing => evidence::example(&constraint.passing()),
        function => evidence::function(functions::enforcer(code)),
        section => sections::of_code(code, edition).map(contents::section),
        requirements => requirements::behind(code, edition).map(requirement::mention).collect::<Value>(),
        tests => test_sources::of_code(code).map(evidence::function).collect::<Value>(),
        cases => evidence::cases(&cases::of_code(code, edition)),
    }
}

pub(super) fn code_groups(edition: Edition) -> Value {
    let group = |&(kind, title, _): &(Kind, &str, &str)| {
        let codes = contents::codes(edition).filter(|(_, constraint)| constraint.kind() == kind);
        context! { title, codes => codes.map(|(code, it)| contents::code(code, it)).collect::<Value>() }
    };
    KINDS.iter().map(group).collect()
}

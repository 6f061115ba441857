//! What the page of a production or of a code says.

use minijinja::{Value, context};
use xmlgram::{
    Edition,
    ebnf::Grammar,
    spec::{Code, Constraint, Example, Kind, Production, Rule},
};

use super::{
    contents::{self, Page, link},
    rust,
};
use crate::{
    shared::{
        reference::{
            self, examples,
            functions::{self, Function},
            links,
        },
        report::human,
    },
    web::pages::{self, diagram, html, notation},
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
    let constraints =
        production.constraints().filter_map(|code| Some(mention(code, code.constraint(edition)?)));
    let combinator = functions::combinator(rule);
    context! {
        production => pages::production(production, link),
        section => production.section(),
        section_title => production.section_title(),
        w3c => links::to_production(production),
        diagram => diagram::of_production(production, link),
        matching => production.matching().collect::<Value>(),
        failing => production.failing().collect::<Value>(),
        used_by => used_by.map(|user| pages::production(user, link)).collect::<Value>(),
        constraints => constraints.collect::<Value>(),
        remark => production.edition_remark(),
        variants => Edition::ALL.iter().map(|&other| variant(rule, edition, other)).collect::<Value>(),
        function => context! { path => combinator.path(), ..function(combinator) },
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
        code => mention(code, constraint),
        group => kind.map(|(_, group, _)| *group),
        effect => kind.map(|(.., effect)| *effect),
        w3c => links::to_code(code, edition),
        attached => attached.map(|it| pages::production(it, link)).collect::<Value>(),
        in_editions => editions.map(Edition::to_string).collect::<Value>(),
        failing => example(&constraint.failing()),
        passing => example(&constraint.passing()),
        function => function(functions::enforcer(code)),
    }
}

pub(super) fn code_groups(edition: Edition) -> Value {
    let group = |&(kind, title, _): &(Kind, &str, &str)| {
        let codes = contents::codes(edition).filter(|(_, constraint)| constraint.kind() == kind);
        context! { title, codes => codes.map(|(code, it)| mention(code, it)).collect::<Value>() }
    };
    KINDS.iter().map(group).collect()
}

fn mention(code: Code, constraint: &Constraint) -> Value {
    context! {
        name => code.name(),
        href => Page::Code(code).file(),
        abbreviation => constraint.kind().abbreviation(),
        title => constraint.title(),
        section => constraint.section(),
        explanation => constraint.explanation(),
    }
}

/// An example's files, and what the processor says about them.
fn example(example: &Example) -> Value {
    let report = examples::run(example);
    let document = (examples::FILE_NAME, example.text());
    let files = std::iter::once(&document).chain(example.files());
    let output: Vec<_> = report.diagnostics().iter().map(human::render).collect();
    context! {
        files => files.map(|&(name, text)| context! { name, text }).collect::<Value>(),
        encoding => example.encoding(),
        command => examples::command(example),
        verdict => report.verdict().to_string(),
        output => html::terminal(&output.join("\n\n")),
    }
}

fn function(function: &Function) -> Value {
    let source = rust::coloured(&function.listing());
    context! { file => function.file, source }
}

//! What the site says of a requirement, and the page that lists them all.

use minijinja::{Value, context};
use xmlgram::Edition;

use super::{contents, evidence};
use crate::shared::reference::{
    examples,
    requirements::{self, Requirement, Status},
    sections::Section,
    words,
};

/// What every mention of a requirement shows.
pub(super) fn mention(requirement: &Requirement) -> Value {
    context! {
        id => requirement.id,
        href => contents::to_requirement(requirement),
        section => requirement.section.label(),
        level => requirement.level,
        // MUST, SHOULD or MAY, without a NOT.
        strength => requirement.level.split(' ').next().map(str::to_lowercase),
        summary => requirement.summary,
        status => requirement.status.name(),
        meaning => requirement.status.meaning(),
    }
}

/// Its whole entry.
pub(super) fn entry(requirement: &Requirement) -> Value {
    let edition = requirement.edition();
    let codes =
        requirement.codes().filter_map(|it| Some(contents::code(it, it.constraint(edition)?)));
    let example = requirement.example();
    let shows_result = example.as_ref().filter(|_| requirement.example_gives().is_some());
    context! {
        note => requirement.note,
        words => words::in_words(&requirement.locators).join("; "),
        codes => codes.collect::<Value>(),
        example => example.as_ref().map(evidence::example),
        canonical => shows_result.and_then(examples::canonical),
        functions => requirement.functions().map(evidence::function).collect::<Value>(),
        tests => requirement.tests().map(evidence::function).collect::<Value>(),
        cases => evidence::cases(&requirement.cases()),
        ..mention(requirement)
    }
}

/// The page of all of an edition's requirements.
pub(super) fn list(edition: Edition) -> Value {
    let all = requirements::of(edition);
    let status = |status: Status| {
        let count = all.iter().filter(|it| it.status == status).count();
        context! { name => status.name(), meaning => status.meaning(), count }
    };
    let section = |section: &'static Section| {
        let own = all.iter().filter(|it| it.section == section).map(mention);
        context! { requirements => own.collect::<Value>(), ..contents::section(section) }
    };
    let specification = |sections: &'static [Section]| {
        context! {
            title => contents::title(edition, sections[0].specification),
            sections => sections.iter().map(section).collect::<Value>(),
        }
    };
    context! {
        statuses => Status::ALL.into_iter().map(status).collect::<Value>(),
        specifications => contents::by_specification(edition).map(specification).collect::<Value>(),
    }
}

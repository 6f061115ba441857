//! What the page of a section says.

use minijinja::{Value, context};

use super::{contents, evidence, requirement};
use crate::{
    shared::reference::{
        cases, links, requirements,
        sections::{self, Section},
    },
    web::pages,
};

pub(super) fn values(section: &'static Section) -> Value {
    let edition = section.edition;
    let (own, restated): (Vec<_>, Vec<_>) =
        requirements::in_section(section).into_iter().partition(|it| it.section == section);
    let codes = section.codes().filter_map(|it| Some(contents::code(it, it.constraint(edition)?)));
    let productions = section.productions().map(|it| pages::production(it, contents::link));
    let all =
        || sections::of(edition).iter().filter(|it| it.specification == section.specification);
    context! {
        section => contents::section(section),
        w3c => links::to_section(edition, section.specification, section.number),
        subsections => section.subsections().map(contents::section).collect::<Value>(),
        productions => productions.collect::<Value>(),
        codes => codes.collect::<Value>(),
        requirements => own.into_iter().map(requirement::entry).collect::<Value>(),
        restated => restated.into_iter().map(requirement::mention).collect::<Value>(),
        cases => evidence::cases(&cases::of_section(section)),
        previous => all().take_while(|&it| it != section).last().map(contents::section),
        next => all().skip_while(|&it| it != section).nth(1).map(contents::section),
    }
}

//! Which notes stand beside which blocks of a section, and which sentences they are about.

use std::{collections::BTreeMap, ops::Range};

use minijinja::{Value, context};
use xmlgram::spec::{Code, Production};

use super::{
    super::{
        contents::{self, Page},
        requirement,
    },
    text::{Block, Kind, Part, Survey},
};
use crate::{
    shared::reference::{
        requirements::{self, Requirement},
        sections::Section,
    },
    web::pages::link,
};

#[derive(Default)]
pub(super) struct Margin {
    /// By the index of their block. Those without one, because the copy lacks it, go at the end.
    notes: BTreeMap<Option<usize>, Vec<Value>>,
    marks: Vec<Mark>,
}

/// A sentence that states a requirement.
pub(super) struct Mark {
    block: usize,
    pub requirement: &'static str,
    pub sentence: Range<usize>,
}

impl Margin {
    pub(super) fn of(section: &'static Section, part: &Part, survey: &Survey) -> Self {
        let mut margin = Self::default();
        for production in section.productions() {
            let block = part.blocks.iter().position(|block| defines(block, production));
            margin.add(block, of_production(production));
        }
        for code in section.named_constraints() {
            let block = part.blocks.iter().position(|block| states(block, code, section));
            margin.add(block, of_constraint(code, section));
        }
        let mut found = Vec::new();
        for requirement in requirements::in_section(section) {
            let own = requirement.locators.iter().filter(|it| it.section == section);
            let mut words: Vec<_> =
                own.filter_map(|it| survey.find(it.word, it.occurrence)).collect();
            words.sort_by_key(|word| (word.block, word.range.start));
            margin.marks.extend(words.iter().map(|word| Mark {
                block: word.block,
                requirement: requirement.id,
                sentence: part.blocks[word.block].prose.sentence(&word.range),
            }));
            words.dedup_by_key(|word| word.block);
            let mut places = words.iter().map(|word| (word.block, word.range.start));
            found.push((places.next(), requirement, requirement.section == section));
            found.extend(places.map(|place| (Some(place), requirement, false)));
        }
        // Notes follow one another as their sentences do.
        found.sort_by_key(|&(place, ..)| place);
        for (place, requirement, is_first) in found {
            margin.add(place.map(|(block, _)| block), of_requirement(requirement, is_first));
        }
        margin
    }

    fn add(&mut self, block: Option<usize>, note: Value) {
        self.notes.entry(block).or_default().push(note);
    }

    pub(super) fn notes(&self, block: Option<usize>) -> &[Value] {
        self.notes.get(&block).map_or(&[], Vec::as_slice)
    }

    pub(super) fn marks(&self, block: usize) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |mark| mark.block == block)
    }
}

fn defines(block: &Block, production: &Production) -> bool {
    let Kind::Rules(rules) = &block.kind else { return false };
    rules.iter().any(|rule| rule == production.number() || rule == production.name())
}

fn states(block: &Block, code: Code, section: &Section) -> bool {
    let (Kind::Constraint(kind), Some(constraint)) =
        (&block.kind, code.constraint(section.edition))
    else {
        return false;
    };
    constraint.kind().abbreviation() == Some(kind)
        && block.prose.text.trim().eq_ignore_ascii_case(constraint.title())
}

fn of_production(production: &Production) -> Value {
    let example = production.matching().max_by_key(|text| text.len());
    context! {
        kind => "production",
        number => production.number(),
        name => production.name(),
        explanation => production.explanation(),
        href => Page::Production(production.rule()).file(),
        try_it => example.map(|text| link::to_production(production, text)),
    }
}

fn of_constraint(code: Code, section: &Section) -> Value {
    let constraint = code.constraint(section.edition).expect("a section has its edition's codes");
    let try_it = link::to_example(&constraint.failing());
    context! { kind => "constraint", try_it, ..contents::code(code, constraint) }
}

/// Only the first sentence gets the whole note. Those that restate it point to its entry.
fn of_requirement(requirement: &Requirement, is_first: bool) -> Value {
    context! {
        kind => if is_first { "requirement" } else { "restated" },
        try_it => requirement.example().as_ref().map(link::to_example),
        has_code => requirement.functions().next().is_some(),
        has_tests => requirement.tests().next().is_some(),
        ..requirement::mention(requirement)
    }
}

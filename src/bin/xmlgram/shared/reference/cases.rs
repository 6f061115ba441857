//! The cases of the W3C suite, by what they test. Only their names are here, and not their files.

use std::{collections::HashMap, sync::LazyLock};

use xmlgram::spec::{Code, Edition, Production, Specification};

use super::sections::Section;

pub(crate) struct Case {
    pub id: &'static str,
    /// `valid`, `invalid`, `not-wf` or `error`.
    pub case_type: &'static str,
    /// Of xmlgram's first diagnostic.
    pub code: Option<Code>,
    /// The ids of the editions that it applies to, between commas.
    editions: &'static str,
    /// Sections, such as `§3.1`, and productions, such as `STag` or `ns:QName`.
    subjects: Vec<&'static str>,
}

/// `grammar/w3c-cases.txt` says what each case is about, and `xmlconf/results.txt` how it fares.
pub(crate) fn all() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
        let rows = |file: &'static str| {
            let lines = file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
            lines.map(|line| line.split_whitespace().collect::<Vec<_>>())
        };
        let results = rows(include_str!("../../../../../xmlconf/results.txt"));
        let results: HashMap<_, _> = results.map(|row| (row[0], row)).collect();
        let case = |row: Vec<&'static str>| {
            let result = &results[row[0]];
            let code = result.get(4).copied().and_then(Code::from_name);
            let (id, editions, subjects) = (row[0], row[1], row[2..].to_vec());
            Case { id, case_type: result[1], code, editions, subjects }
        };
        rows(include_str!("../../../../../grammar/w3c-cases.txt")).map(case).collect()
    });
    &CASES
}

/// Those that apply to an edition. The suite has none for the 1997 draft.
pub(crate) fn of(edition: Edition) -> impl Iterator<Item = &'static Case> {
    all().iter().filter(move |case| case.editions.split(',').any(|id| id == edition.id()))
}

/// Those whose first diagnostic has this code.
pub(crate) fn of_code(code: Code, edition: Edition) -> Vec<&'static Case> {
    of(edition).filter(|case| case.code == Some(code)).collect()
}

pub(crate) fn of_production(production: &Production) -> Vec<&'static Case> {
    let rule = production.rule();
    let prefix = if rule.specification() == Specification::Xml { "" } else { "ns:" };
    about(&format!("{prefix}{}", rule.name()), production.edition())
}

pub(crate) fn of_section(section: &Section) -> Vec<&'static Case> {
    about(&section.label(), section.edition)
}

fn about(subject: &str, edition: Edition) -> Vec<&'static Case> {
    of(edition).filter(|case| case.subjects.contains(&subject)).collect()
}

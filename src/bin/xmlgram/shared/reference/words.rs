//! How the registry points at a sentence without quoting it: by counting one of its words.

use std::sync::LazyLock;

use xmlgram::spec::{Edition, Specification};

use super::{
    sections::{self, Section},
    tables::{self, Entry},
};

/// For example, the third "must" of §3.3.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Locator {
    pub section: &'static Section,
    /// In small letters.
    pub word: &'static str,
    /// Counted from 1.
    pub occurrence: usize,
}

/// An entry's own section and its words, if its edition has the entry. The README in
/// `grammar/requirements` describes the notation.
pub(super) fn read(
    entry: Entry,
    specification: Specification,
) -> Option<(&'static Section, Vec<Locator>)> {
    let (at, edition) = (entry.get("at")?, entry.edition);
    let of_fifth = tables::get(at, Edition::Fifth.id()).filter(|_| edition != Edition::Draft1997);
    let written = tables::get(at, edition.id()).or(of_fifth)?.as_str()?;
    let section = |number| {
        let found = sections::numbered(edition, specification, number);
        found.unwrap_or_else(|| panic!("{edition} has no §{number}"))
    };
    let (own, mut locators) = (section(entry.string("section")), Vec::new());
    for group in written.split(", ") {
        let mut parts = group.split(' ').peekable();
        let named = parts.next_if(|part| part.starts_with('§'));
        let section = named.map_or(own, |number| section(number.trim_start_matches('§')));
        let word = parts.next().expect("a word is named");
        let occurrences = parts.map(|number| number.parse().expect("a word is counted"));
        locators.extend(occurrences.map(|occurrence| Locator { section, word, occurrence }));
    }
    Some((own, locators))
}

/// The words of an edition that look like requirements and state none.
pub(crate) fn stating_nothing(edition: Edition) -> Vec<Locator> {
    static FILE: LazyLock<tables::Value> = LazyLock::new(|| {
        tables::parse(include_str!("../../../../../grammar/requirements/other-words.toml"))
    });
    let entries = tables::by_specification(*FILE, edition);
    let read = entries.filter_map(|(specification, _, entry)| read(entry, specification));
    read.flat_map(|(_, locators)| locators).collect()
}

/// `1st`, `2nd`, `11th`
pub(crate) fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// `the 1st and 2nd "must" of §3.3.3`, for each run of one word.
pub(crate) fn in_words(locators: &[Locator]) -> Vec<String> {
    let phrase = |run: &[Locator]| {
        let mut ordinals: Vec<_> = run.iter().map(|it| ordinal(it.occurrence)).collect();
        let last = ordinals.pop().unwrap_or_default();
        let others =
            if ordinals.is_empty() { String::new() } else { ordinals.join(", ") + " and " };
        format!("the {others}{last} \"{}\" of {}", run[0].word, run[0].section.label())
    };
    locators.chunk_by(|a, b| (a.section, a.word) == (b.section, b.word)).map(phrase).collect()
}

//! The registry of requirements. tests/pages/annotated.rs holds it to the specifications' texts.

use std::{
    collections::{BTreeSet, HashSet},
    fs,
};

use pretty_assertions::assert_eq;
use xmlgram::spec::{Code, Edition};

use crate::{
    common,
    reference::{
        cases, examples, functions,
        requirements::{self, Requirement, Status},
        sections, test_sources, words,
    },
};

fn every_requirement() -> impl Iterator<Item = &'static Requirement> {
    Edition::ALL.iter().flat_map(|&edition| requirements::of(edition))
}

/// Holds that no requirement has a fault, and names each fault once.
fn assert_none<I: IntoIterator<Item = String>>(faults: impl Fn(&'static Requirement) -> I) {
    let of_one = |it: &'static Requirement| faults(it).into_iter().map(|fault| (it.id, fault));
    assert_eq!(BTreeSet::from_iter(every_requirement().flat_map(of_one)), BTreeSet::new());
}

#[test]
fn every_function_test_and_case_that_is_named_exists() {
    assert_none(|it| {
        let functions = it.paths("functions").filter(|path| functions::by_path(path).is_none());
        let tests = it.paths("tests").filter(|path| test_sources::by_path(path).is_none());
        let cases = it.paths("cases").filter(|&id| cases::all().iter().all(|case| case.id != id));
        functions.chain(tests).chain(cases).map(str::to_owned)
    });
    assert!(functions::by_path("pass::content::no_such_function").is_none());
    assert!(test_sources::by_path("prose_rules::no_such_test").is_none());
    // It is a function of that file, but no test.
    assert!(test_sources::by_path("requirements::duties::checking_normalization").is_none());
}

#[test]
fn no_must_is_left_undone() {
    assert_none(|it| {
        (it.level.starts_with("MUST") && it.status == Status::NotDone).then(String::new)
    });
}

#[test]
fn every_entry_has_what_its_status_calls_for() {
    assert_none(|it| {
        let is_met = matches!(it.status, Status::Enforced | Status::Provided);
        let levels = ["MUST", "MUST NOT", "SHOULD", "SHOULD NOT", "MAY"];
        let faults = [
            (!levels.contains(&it.level), "an unknown level"),
            (is_met && it.functions().next().is_none(), "no function"),
            (is_met && it.tests().next().is_none(), "no test"),
            (it.status == Status::Enforced && it.reported().is_none(), "no code"),
            (it.status == Status::NotDone && it.note.is_none(), "no reason"),
            (it.locators.iter().all(|word| word.section != it.section), "no word in its section"),
            (
                it.codes().all(|code| code.constraint(it.edition()).is_none())
                    && it.codes().count() > 0,
                "only another edition's codes",
            ),
            (Code::from_name(it.id).is_some(), "a code's name, which `explain` would find first"),
        ];
        faults
            .into_iter()
            .filter(|fault| fault.0)
            .map(|fault| format!("{}: {}", it.edition().id(), fault.1))
    });
}

#[test]
fn every_example_shows_what_it_is_said_to() {
    assert_none(|it| {
        let example = it.example()?;
        let (found, is_right) = match it.example_gives() {
            Some(expected) => {
                let found = examples::canonical(&example);
                (format!("{found:?}"), found.as_deref() == Some(expected))
            }
            None => {
                let found = common::codes(&examples::run(&example));
                (format!("{found:?}"), found.contains(&it.reported().unwrap().name()))
            }
        };
        (!is_right).then(|| format!("{}: {found}", it.edition().id()))
    });
}

#[test]
fn no_id_and_no_word_is_used_twice() {
    for &edition in Edition::ALL {
        let (all, mut ids, mut seen) = (requirements::of(edition), HashSet::new(), HashSet::new());
        assert_eq!(all.iter().map(|it| it.id).find(|id| !ids.insert(*id)), None);
        let stating = all.iter().flat_map(|it| it.locators.iter().copied());
        let mut listed = stating
            .chain(words::stating_nothing(edition))
            .map(|it| (it.section.label(), it.word, it.occurrence));
        assert_eq!(listed.find(|word| !seen.insert(word.clone())), None, "{edition}");
    }
}

#[test]
fn every_production_and_constraint_has_its_section_and_every_constraint_its_requirement() {
    for production in crate::every_production() {
        let title = sections::of_production(production).map(|it| it.title.to_lowercase());
        assert_eq!(title, Some(production.section_title().to_lowercase()), "{production:?}");
    }
    for (&edition, &code) in
        Edition::ALL.iter().flat_map(|it| Code::ALL.iter().map(move |code| (it, code)))
    {
        let Some(constraint) = code.constraint(edition) else { continue };
        let number = sections::of_code(code, edition).map(|it| it.number);
        assert_eq!(number, constraint.section(), "{edition}, {code}");
        if constraint.kind().abbreviation().is_some() {
            assert!(requirements::behind(code, edition).next().is_some(), "{edition}, {code}");
        }
    }
}

#[test]
fn our_words_are_our_own() {
    /// Shorter runs of words are shared by chance, or are lists of terms.
    const RUN: usize = 10;
    let Some(folder) = common::outside("spec", "the specifications") else { return };
    let words = |text: &str| -> Vec<String> {
        let words = text.split(|c: char| !c.is_alphabetic()).filter(|it| !it.is_empty());
        words.map(str::to_lowercase).collect()
    };
    let read = |name| fs::read(folder.join(name)).unwrap();
    let text_of =
        |name| xmlgram::Processor::new().parse(read(name)).unwrap().root().text().to_string();
    let texts = [
        words(&text_of("w3c/REC-xml-20081126.xml")),
        words(&text_of("w3c/xml-names-10-3e.xml")),
        words(&String::from_utf8(read("PR-xml-971208.txt")).unwrap()),
    ];
    let theirs: HashSet<_> = texts.iter().flat_map(|text| text.windows(RUN)).collect();

    let mut ours =
        BTreeSet::from_iter(every_requirement().flat_map(|it| [it.summary, it.note.unwrap_or("")]));
    ours.extend(crate::every_production().map(|it| it.explanation()));
    for &edition in Edition::ALL {
        ours.extend(sections::of(edition).iter().map(|it| it.about));
        ours.extend(Code::ALL.iter().filter_map(|it| Some(it.constraint(edition)?.explanation())));
    }
    ours.retain(|text| words(text).windows(RUN).any(|run| theirs.contains(run)));
    assert_eq!(ours, BTreeSet::new());
}

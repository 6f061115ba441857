//! The explanations and examples in `grammar/`.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use xmlgram::{
    ebnf::Recognizer,
    spec::{Code, Constraint, Edition, Rule, Setting},
};

use crate::examples;

fn constraint(code: Code) -> &'static Constraint {
    Edition::ALL.iter().rev().find_map(|&edition| code.constraint(edition)).unwrap()
}

fn is_prose(text: &str) -> bool {
    text.ends_with('.') && !text.contains('\n') && text.matches('`').count().is_multiple_of(2)
}

#[test]
fn every_production_is_explained_and_its_examples_are_true() {
    let mut wrong = Vec::new();
    for production in crate::every_production() {
        let (edition, rule) = (production.edition(), production.rule());
        assert!(is_prose(production.explanation()), "{rule:?}");
        assert!(production.edition_remark().is_none_or(is_prose), "{rule:?}");

        // A rule that is one literal has no second match to show.
        let literal = production.expression().strip_prefix('\'').and_then(|e| e.strip_suffix('\''));
        let fewest = if literal.is_some_and(|text| !text.contains('\'')) { 1 } else { 2 };
        assert!(production.matching().count() >= fewest, "{edition}, {rule:?}");
        assert!(production.failing().count() >= 2, "{edition}, {rule:?}");

        let recognizer = Recognizer::new(edition, rule).unwrap();
        let refused = production.matching().filter(|text| !recognizer.matches(text));
        let accepted = production.failing().filter(|text| recognizer.matches(text));
        wrong.extend(refused.chain(accepted).map(|text| (edition, rule, text)));
    }
    assert_eq!(wrong, []);
}

#[test]
fn every_code_has_its_own_explanation_and_two_examples() {
    let mut explanations = BTreeSet::new();
    for &code in Code::ALL {
        let constraint = constraint(code);
        assert!(is_prose(constraint.explanation()), "{code}");
        assert!(explanations.insert(constraint.explanation()), "{code}");
        let (failing, passing) = (constraint.failing(), constraint.passing());
        assert_ne!(
            (failing.bytes(), failing.files()),
            (passing.bytes(), passing.files()),
            "{code}"
        );
        assert_eq!(failing.settings(), passing.settings(), "{code}");
    }
}

#[test]
fn every_passing_example_matches_the_grammar() {
    let document = Recognizer::new(Edition::Fifth, Rule::Document).unwrap();
    for &code in Code::ALL {
        let text = constraint(code).passing().text();
        assert!(document.matches(text.trim_start_matches('\u{FEFF}')), "{code}");
    }
}

#[test]
fn settings_come_from_the_kind_and_the_example() {
    let settings = |code| constraint(code).failing().settings().to_vec();
    assert_eq!(settings(Code::Syntax), []);
    assert_eq!(settings(Code::Idref), [Setting::Validate, Setting::ReadExternal]);
    assert_eq!(settings(Code::PeInGroup), [Setting::ReadExternal, Setting::Pedantic]);
    assert_eq!(settings(Code::GroupDepthLimit), [Setting::GroupDepthLimit(2)]);
    assert_eq!(
        settings(Code::EntityVersion),
        [Setting::Edition(Edition::Fifth), Setting::ReadExternal]
    );
}

#[test]
fn examples_are_stored_in_their_own_encoding() {
    assert_eq!(constraint(Code::IllegalBytes).failing().bytes(), b"<a>caf\xE9</a>");
    let mark = constraint(Code::MissingByteOrderMark);
    assert_eq!(mark.failing().bytes()[..4], *b"<\0?\0");
    assert_eq!(mark.passing().bytes()[..4], *b"\xFF\xFE<\0");
}

#[test]
fn a_failing_example_gives_exactly_its_code_and_a_passing_one_none() {
    let mut wrong = Vec::new();
    for &code in Code::ALL {
        let [failing, passing] = [Constraint::failing, Constraint::passing]
            .map(|example| crate::common::codes(&examples::run(&example(constraint(code)))));
        if failing != [code.name()] || !passing.is_empty() {
            wrong.push((code, failing, passing));
        }
    }
    assert_eq!(wrong, []);
}

#[test]
fn the_command_shown_with_an_example_gives_its_code_too() {
    let mut tried = BTreeSet::new();
    for &code in Code::ALL {
        let example = constraint(code).failing();
        let command = examples::command(&example);
        if tried.insert(command.clone()) {
            let mut files = vec![(examples::FILE_NAME, example.bytes())];
            files.extend(example.files().iter().map(|&(name, text)| (name, text.into())));
            let args: Vec<_> = command.split(' ').skip(1).chain(["--format", "short"]).collect();
            let run = crate::common::xmlgram_in(crate::common::folder(&files).path(), &args, b"");
            assert!(run.stdout.contains(&format!("[{code}]")), "{command}: {run:?}");
        }
    }
}

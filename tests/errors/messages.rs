//! Each line of a file in `mistakes/` is a document with one mistake, which must give one error.

use std::fmt::Write;

use pretty_assertions::assert_eq;
use xmlgram::Processor;

use crate::{common::validating, report};

fn one_error_each(processor: &Processor, lines: &str, document: fn(String) -> String) -> String {
    let mut out = String::new();
    for line in lines.lines() {
        let text = line.replace("\\n", "\n").replace("\\e", "\x1B").replace("\\0", "\0");
        let report = report(processor, document(text));
        assert_eq!(report.diagnostics().len(), 1, "{line}: {:#?}", report.diagnostics());
        let diagnostic = &report.diagnostics()[0];
        writeln!(out, "{line}\n  {diagnostic}").unwrap();
        out.extend(diagnostic.help().map(|help| format!("  help: {help}\n")));
    }
    out
}

#[test]
fn in_text() {
    let lines = include_str!("mistakes/text.txt");
    insta::assert_snapshot!(one_error_each(&Processor::new(), lines, |text| text));
}

#[test]
fn in_tags() {
    let lines = include_str!("mistakes/tags.txt");
    insta::assert_snapshot!(one_error_each(&Processor::new(), lines, |text| text));
}

#[test]
fn in_the_prolog() {
    let lines = include_str!("mistakes/prolog.txt");
    insta::assert_snapshot!(one_error_each(&Processor::new(), lines, |text| text));
}

#[test]
fn in_declarations() {
    let lines = include_str!("mistakes/declarations.txt");
    let document = |text| format!("<!DOCTYPE a [\n{text}\n]><a/>");
    insta::assert_snapshot!(one_error_each(&Processor::new(), lines, document));
}

#[test]
fn against_validity() {
    let lines = include_str!("mistakes/validity.txt");
    insta::assert_snapshot!(one_error_each(&validating(), lines, |text| text));
}

#[test]
fn with_one_cause_that_could_give_many_errors_or_wrong_advice() {
    let lines = include_str!("mistakes/causes.txt");
    insta::assert_snapshot!("causes", one_error_each(&Processor::new(), lines, |text| text));
}

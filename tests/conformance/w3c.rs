//! The W3C XML Conformance Test Suite.

use std::{collections::BTreeSet, path::PathBuf};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{common, report};

fn index() -> Option<PathBuf> {
    common::outside("xmlconf/xmlconf.xml", "the W3C suite")
}

#[test]
fn every_verdict_and_canonical_output_is_right() {
    let Some(index) = index() else { return };
    let (report, code) = report(index, &[]);
    let all = |count: usize| json!({ "passed": count, "of": count });
    assert_eq!(report["processors"][0]["verdicts"], all(2552));
    assert_eq!(report["outputs"], all(424));
    assert_eq!(report["processors"][0]["by_edition"]["5"], all(1974));
    let count = |has: fn(&Value) -> bool| {
        report["cases"].as_array().unwrap().iter().filter(|c| has(c)).count()
    };
    assert_eq!(count(|case| case["edition"] == "5" && case["output"] == true), 379);
    assert_eq!(count(|case| case["type"] == "error" && case["verdict"] != "unchecked"), 33);
    assert_eq!(code, 0);
}

#[test]
fn no_row_of_the_results_has_changed() {
    let Some(index) = index() else { return };
    let run = common::xmlgram(&["conform", index.to_str().unwrap(), "--list"]);
    let found: BTreeSet<_> = run.stdout.lines().collect();
    let stored: BTreeSet<_> = include_str!("../../xmlconf/results.txt").lines().collect();
    assert_eq!(&stored - &found, &found - &stored, "xmlconf/README.md says how to accept a change");
}

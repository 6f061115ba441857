//! `--format github` and `--format sarif`

use std::{path::Path, process::Command};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{common::folder, reports, run, run_in};

/// A document with a validity error that quotes `value`.
fn quoting(value: &str) -> String {
    format!("<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a b (c) #IMPLIED>]>\n<a b='{value}'/>")
}

fn sarif(folder: impl AsRef<Path>, args: &str) -> Value {
    let ran = run_in(folder, &format!("check --format sarif {args}"));
    let log: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(log["version"], "2.1.0");
    log["runs"][0].clone()
}

#[test]
#[cfg(unix)]
fn an_annotation_is_one_line_whatever_the_file_holds() {
    let files = [("::a,b%.xml", quoting("%0A&#10;::stop"))];
    let ran = run(&files, "check --valid --format github");
    assert_eq!((ran.code, ran.stdout.lines().count(), &*ran.stderr), (3, 1, ""));
    let (command, message) = ran.stdout[2..].split_once("::").unwrap();
    assert_eq!(
        command,
        "error file=%3A%3Aa%2Cb%25.xml,line=2,endLine=2,col=6,endColumn=22,title=xmlgram enumeration"
    );
    assert!(message.contains("%250A<U+000A>::stop"), "{message}");

    let more =
        run(&[("::a.xml", "<a>& <b c='' c=''/></a>")], "check --format github --max-errors 1");
    assert!(more.stdout.contains("\n::notice file=%3A%3Aa.xml::") && more.stderr.is_empty());
}

#[test]
fn an_annotation_of_several_lines_has_no_columns() {
    let files = [("a.xml", quoting("😀\r\ny"))];
    assert!(run(&files, "check --valid --format github").stdout.contains("line=2,endLine=3,title"));
    let json = &reports(&run(&files, "check --valid --format json"))[0]["diagnostics"][0];
    assert_eq!(["line", "column", "end_line", "end_column"].map(|key| &json[key]), [2, 6, 3, 3]);
}

#[test]
fn paths_start_at_the_top_of_the_checkout() {
    let top = folder(&[("in/a.xml", "<a>")]);
    let output = Command::new(env!("CARGO_BIN_EXE_xmlgram"))
        .args(["check", "--format", "github"])
        .current_dir(top.path().join("in"))
        .env("GITHUB_WORKSPACE", top.path())
        .output();
    assert!(output.unwrap().stdout.starts_with(b"::error file=in/a.xml,"));
}

#[test]
fn a_denied_warning_is_marked_as_an_error() {
    let folder = folder(&[("a.xml", "<?xml version='1.7'?><a/>")]);
    for (option, level) in [("--pedantic", "warning"), ("--deny=warnings", "error")] {
        let annotation = run_in(&folder, &format!("check --format github {option}")).stdout;
        assert!(annotation.starts_with(&format!("::{level} ")), "{annotation}");
        assert_eq!(sarif(&folder, option)["results"][0]["level"], level);
    }
}

#[test]
fn one_log_holds_the_results_of_every_file_and_their_rules() {
    let files = [("a b#é.xml", "<a>😀</b>"), ("b.xml", "<a b='' b=''/>"), ("c.xml", "<c></d>")];
    let run = sarif(folder(&files), ".");
    let results = run["results"].as_array().unwrap();
    assert_eq!((results.len(), run["tool"]["driver"]["rules"].as_array().unwrap().len()), (3, 2));
    for result in results {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
    }
    assert_eq!(run["columnKind"], "unicodeCodePoints");
    assert_eq!(
        results[0]["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "a%20b%23%C3%A9.xml" },
            "region": { "startLine": 1, "startColumn": 5, "endLine": 1, "endColumn": 9 },
        })
    );
    assert_eq!(sarif(folder(&[("a.xml", "<a/>")]), ".")["results"], json!([]));
}

#[test]
fn a_documents_text_is_no_link_and_no_placeholder() {
    let run = sarif(folder(&[("a.xml", quoting(r"{0}\[x](1)"))]), "--valid");
    let text = run["results"][0]["message"]["text"].as_str().unwrap();
    assert!(text.contains(r"{{0}}\\\[x\](1)"), "{text}");
}

//! Which diagnostics are shown, and which fail a run.

use pretty_assertions::assert_eq;

use crate::{reports, run};

/// It has the warnings `unknown-version` and `entity-not-read`.
const WARNED: &str = "<?xml version='1.7'?><!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>";

const SHARING: [(&str, &str); 3] = [
    ("a.dtd", "<!ELEMENT a EMPTY><!ATTLIST a xml:space CDATA #IMPLIED>"),
    ("one.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a/>"),
    ("in/two.xml", "<!DOCTYPE a SYSTEM '../a.dtd'><a/>"),
];

#[test]
fn a_warning_from_a_shared_dtd_is_shown_once() {
    assert_eq!(run(&SHARING, "check --valid . a.dtd").stderr.matches("warning[").count(), 1);
    assert_eq!(run(&SHARING, "check --valid --format short .").stdout.lines().count(), 1);
    let json = reports(&run(&SHARING, "check --valid --format json ."));
    let codes: Vec<_> = json.iter().map(|report| &report["diagnostics"][0]["code"]).collect();
    assert_eq!(codes, ["xml-space"; 2]);
}

#[test]
fn the_human_format_tells_a_fatal_error_from_a_validity_error() {
    let files = [("broken.xml", "<a></b>"), ("invalid.xml", "<a/>")];
    assert!(run(&files, "check broken.xml").stderr.starts_with("fatal[element-type-match]"));
    assert!(run(&files, "check --valid invalid.xml").stderr.starts_with("error[no-dtd]"));
}

/// The exit code, and the codes that are shown.
fn outcome(text: &str, options: &str) -> (i32, String) {
    let ran = run(&[("a.xml", text)], &format!("check a.xml --format short {options}"));
    let codes = ran.stdout.lines().map(|line| line.split(['[', ']']).nth(1).unwrap());
    (ran.code, codes.collect::<Vec<_>>().join(" "))
}

#[test]
fn warnings_are_hidden_or_fail_the_run() {
    for (options, code, shown) in [
        ("--allow unknown-version", 0, "entity-not-read"),
        ("--allow warnings", 0, ""),
        ("--allow unknown-version,entity-not-read", 0, ""),
        ("--quiet", 0, ""),
        ("--deny xml-space", 0, "unknown-version entity-not-read"),
        ("--deny warnings", 5, "unknown-version entity-not-read"),
        ("--deny warnings --allow unknown-version", 5, "entity-not-read"),
        ("--allow warnings --deny unknown-version", 5, "unknown-version"),
        ("--quiet --deny entity-not-read", 5, "entity-not-read"),
        ("--max-errors 1 --deny entity-not-read", 5, "entity-not-read"),
        ("--max-errors 1 --allow unknown-version", 0, "entity-not-read"),
    ] {
        assert_eq!(outcome(WARNED, options), (code, shown.to_owned()), "{options}");
    }
}

#[test]
fn any_error_outranks_a_denied_warning() {
    let files = [("a.xml", WARNED), ("b.xml", "<a>")];
    assert_eq!(run(&files, "check --deny warnings a.xml b.xml").code, 1);
    assert_eq!(outcome("<?xml version='1.7'?><a/>", "--valid --deny warnings").0, 3);
    let denied = run(&files, "check --deny unknown-version a.xml").stderr;
    assert!(denied.ends_with("a.xml: well-formed; 1 denied warning\n"), "{denied}");
}

#[test]
fn quiet_says_nothing_of_sound_files() {
    let ran = run(&[("a.xml", WARNED), ("b.svg", "<a/>")], "check --quiet --max-errors 1 .");
    assert_eq!((ran.code, &*ran.stdout, &*ran.stderr), (0, "", ""));
}

#[test]
fn only_the_code_of_a_warning_can_be_allowed() {
    for (options, said) in [
        ("--allow syntax", "only warnings can be allowed"),
        ("--allow element-valid", "only warnings can be allowed"),
        ("--deny unknown-versoin", "did you mean `unknown-version`?"),
    ] {
        let ran = run(&[("a.xml", "<a/>")], &format!("check a.xml {options}"));
        assert!(ran.code == 2 && ran.stderr.contains(said), "{ran:?}");
    }
}

#[test]
fn denying_a_pedantic_warning_turns_on_that_one() {
    let text = "<!DOCTYPE a [<!ENTITY e ''><!ENTITY e ''><!ATTLIST b c CDATA ''>]><a/>";
    assert_eq!(outcome(text, "--deny warnings"), (0, String::new()));
    assert_eq!(outcome(text, "--deny duplicate-entity"), (5, "duplicate-entity".to_owned()));
    assert!(outcome(text, "--pedantic").1.contains("attributes-of-undeclared-element"));
}

#[test]
fn a_flood_of_other_warnings_never_passes_for_success() {
    let flood = "<b xml:space='x'/>".repeat(10_001);
    let text = format!("<!DOCTYPE a SYSTEM 'a.dtd'><a>{flood}&e;</a>");
    assert_eq!(outcome(&text, "--quiet --deny entity-not-read").0, 4);
    assert_eq!(outcome(&text, "--quiet --deny entity-not-read --max-errors 0").0, 5);
}

//! Which diagnostics are shown, and which fail a run.

use pretty_assertions::assert_eq;

use crate::{reports, run};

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

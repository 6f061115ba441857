//! Diagnostics as the command draws them.

use insta::assert_snapshot;
use pretty_assertions::assert_eq;

use crate::run;

fn drawn(text: impl AsRef<[u8]>, options: &str) -> String {
    let ran = run(&[("doc.xml", text)], &format!("check doc.xml{options}"));
    assert_eq!(ran.stdout, "");
    ran.stderr
}

#[test]
fn both_ends_are_in_one_snippet() {
    let apart = |lines| drawn(format!("<a>\n  <b>{}</a>", "text\n".repeat(lines)), "");
    assert_snapshot!([0, 1, 2, 9, 1_000].map(apart).join("\n"));
}

#[test]
fn a_long_line_shows_a_window_and_its_true_column() {
    let filler = "<c>é</c>".repeat(500);
    assert_snapshot!(drawn(format!("<a>{filler}<b>{filler}</a>{}", "<!--x-->".repeat(50)), ""));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let drawing = drawn("<a b='\u{9B}2J\u{202E}'\u{FFFF}>\x1B]0;title\x07</a>", "");
    assert!(!drawing.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202E}'));
    assert_snapshot!(drawing);
}

#[test]
fn an_error_in_an_entity_has_its_own_line_and_the_chain_to_it() {
    let files = [
        ("doc.xml", "<!DOCTYPE a SYSTEM 'dtd/a.dtd'>\n<a>&outer;</a>"),
        ("dtd/a.dtd", "<!ENTITY outer '<b>&inner;</b>'>\n<!ENTITY inner SYSTEM '../inner.xml'>"),
        ("inner.xml", "one\ntwo & three"),
    ];
    assert_snapshot!(run(&files, "check --external doc.xml").stderr);
}

#[test]
fn a_place_without_an_excerpt_is_still_given() {
    let twice =
        "<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a id ID #IMPLIED>]>\n<a id='x'>\n<a id='x'/></a>";
    assert_snapshot!(drawn(b"\x1F\x8B\x08\0\0\0\0\0", "") + &drawn(twice, " --valid"));
}

#[test]
fn the_note_cites_the_edition_in_use() {
    assert_snapshot!(drawn("<a b='1' b='2'/>", " --edition 1997") + &drawn("<p:a/>", ""));
}

#[test]
fn a_dtd_is_checked_on_its_own() {
    let files =
        [("a.dtd", "<?xml version='1.0'?>\n<!ELEMENT a - O (b)>\n<!ATTLIST a b NUMBER #IMPLIED>")];
    assert_snapshot!(run(&files, "check a.dtd").stderr);
}

#[test]
fn a_fix_shows_its_line_as_it_would_be() {
    let long = "é".repeat(200);
    assert_snapshot!(drawn(format!("<a>\n\tCaf&eacute;\n{long} & {long}\n</a>"), ""));
}

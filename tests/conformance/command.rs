//! Indexes, filters and reports.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{SMALL, common, each, report};

const VALID: &str = "<!DOCTYPE r [<!ELEMENT r ANY>]><r/>";

/// A folder with an index of these tests, and these other files.
fn suite(tests: &str, files: &[(&str, &str)]) -> TempDir {
    let index = format!("<TESTCASES>{tests}</TESTCASES>");
    common::folder(&[&[("index.xml", index.as_str()), ("valid.xml", VALID)], files].concat())
}

fn conform(folder: &TempDir, options: &[&str]) -> common::Run {
    common::xmlgram_in(folder.path(), &[&["conform", "index.xml"], options].concat(), b"")
}

fn json_of(folder: &TempDir, options: &[&str]) -> (Value, i32) {
    report(folder.path().join("index.xml"), options)
}

#[test]
fn an_index_needs_no_dtd() {
    let (report, code) = report(SMALL, &[]);
    assert_eq!(
        (&report["version"], &report["profile"], code),
        (&json!(1), &json!("A small suite"), 0)
    );
    assert_eq!(each(&report["cases"], "/edition"), json!(["5", "5", "5", "4", "5"]));
    assert_eq!(each(&report["cases"], "/output"), json!([true, null, null, null, null]));
    assert_eq!(report["processors"][0]["by_type"]["not-wf"], json!({ "passed": 2, "of": 2 }));
    assert_eq!(report["cases"][2]["diagnostic"]["file"], "comment.xml");
}

#[test]
fn each_case_runs_under_its_own_edition_and_namespaces() {
    let folder = suite(
        "<TEST ID='a' TYPE='not-wf' URI='pubid.xml' EDITION='1997'/>
         <TEST ID='b' TYPE='invalid' URI='control.xml' RECOMMENDATION='XML1.1'/>
         <TEST ID='c' TYPE='not-wf' URI='control.xml' RECOMMENDATION='XML1.1' VERSION='1.0'/>
         <TEST ID='d' TYPE='invalid' URI='colon.xml' NAMESPACE='no' EDITION='2'/>
         <TEST ID='e' TYPE='not-wf' URI='colon.xml'/>",
        &[
            ("pubid.xml", "<!DOCTYPE r [<!NOTATION n PUBLIC '@'>]><r/>"),
            ("control.xml", "<?xml version='1.1'?><r>&#1;</r>"),
            ("colon.xml", "<p:r/>"),
        ],
    );
    let (report, code) = json_of(&folder, &[]);
    assert_eq!(
        (each(&report["cases"], "/edition"), code),
        (json!(["1997", "1.1", "5", "4", "5"]), 0)
    );
}

#[test]
fn a_case_is_found_from_the_file_that_lists_it_and_from_xml_base_there() {
    let index = "<!DOCTYPE TESTSUITE [<!ENTITY more SYSTEM 'more/list.xml'>]><TESTSUITE>
        <TESTCASES xml:base='a/'><TESTCASES xml:base='b/'><TEST ID='1' TYPE='valid' URI='x%20y.xml'/></TESTCASES>
        &more;</TESTCASES></TESTSUITE>";
    let list = "<?xml encoding='UTF-8'?><TEST ID='2' TYPE='valid' URI='x.xml'/><TEST ID='3' TYPE='error' URI='x.xml'/>";
    let files = [
        ("index.xml", index),
        ("more/list.xml", list),
        ("a/b/x y.xml", VALID),
        ("more/x.xml", VALID),
    ];
    let folder = common::folder(&files);
    let (whole, _) = json_of(&folder, &[]);
    assert_eq!(each(&whole["cases"], "/file"), json!(["a/b/x y.xml", "more/x.xml", "more/x.xml"]));
    let (part, _) = report(folder.path().join("more/list.xml"), &[]);
    assert_eq!(each(&part["cases"], "/passed"), json!([true, null]));
}

#[test]
fn filters_choose_cases() {
    for (options, ids) in [
        (&["--id", "empty,comment"][..], json!(["empty", "comment"])),
        (&["--id", "n*e-*"], json!(["name-4", "name-5"])),
        (&["--type", "not-wf"], json!(["comment", "name-4"])),
        (&["--section", "3"], json!(["defaults", "empty"])),
        (&["--section", "[4]"], json!(["name-4"])),
        (&["--edition", "5", "--section", "2.3"], json!(["name-5"])),
    ] {
        assert_eq!(each(&report(SMALL, options).0["cases"], "/id"), ids, "{options:?}");
    }
    assert_eq!(common::xmlgram(&["conform", SMALL, "--id", "name"]).code, 2);
}

#[test]
fn a_wrong_verdict_or_output_is_a_failure() {
    let folder = suite(
        "<TEST ID='verdict' TYPE='not-wf' URI='valid.xml'>It should <EM>not</EM> pass.</TEST>
         <TEST ID='output' TYPE='valid' URI='valid.xml' OUTPUT='wrong.out'/>",
        &[("wrong.out", "<r/>")],
    );
    let run = conform(&folder, &[]);
    assert_eq!(
        run.stdout.lines().take(5).collect::<Vec<_>>(),
        [
            "FAILED verdict: expected not-well-formed, found valid",
            "  valid.xml",
            "  It should not pass.",
            "",
            "FAILED output: the canonical form differs from offset 2 on",
        ]
    );
    assert_eq!([run.code, conform(&folder, &["--id", "output"]).code], [1, 1]);
}

#[test]
fn a_missing_file_is_no_verdict_and_never_a_pass() {
    let (report, code) =
        json_of(&suite("<TEST ID='a' TYPE='not-wf' URI='lost.xml'/>", &[]), &["--coverage"]);
    let case = &report["cases"][0];
    assert_eq!((&case["verdict"], &case["passed"], code), (&json!("unchecked"), &json!(false), 4));
}

#[test]
fn a_faulty_index_is_explained() {
    for (tests, message) in [
        ("", "no TEST element"),
        ("<TEST>", "element-type-match"),
        ("\n<TEST ID='a' TYPE='valid'/>", "index.xml:2:1: this TEST has no URI"),
        ("<TEST ID='a' TYPE='good' URI='valid.xml'/>", "has the TYPE \"good\""),
        ("<TEST ID='a' TYPE='valid' URI='valid.xml' NAMESPACE='off'/>", "not yes or no"),
        ("<TEST ID='a' TYPE='valid' URI='valid.xml' EDITION='6'/>", "EDITION"),
    ] {
        let run = conform(&suite(tests, &[]), &[]);
        assert!(run.code == 4 && run.stderr.contains(message), "{run:?}");
    }
}

#[test]
fn the_first_diagnostic_is_compared_with_the_citation() {
    let cited = [
        ("SECTIONS='2.1 3.1 [39, 40]'", "production"),
        ("SECTIONS='2.2,3.1'", "section"),
        ("SECTIONS='3.1 [41]'", "section"),
        ("SECTIONS='3'", "different"),
        ("SECTIONS='3.10 [4]'", "different"),
        ("SECTIONS='3.1 [40]' RECOMMENDATION='NS1.0'", "different"),
        ("SECTIONS='E15'", "unstated"),
    ];
    let tests = cited.map(|(cited, _)| format!("<TEST ID='a' TYPE='not-wf' URI='a.xml' {cited}/>"));
    let (report, _) = json_of(&suite(&tests.concat(), &[("a.xml", "<r k='' k=''></r>")]), &[]);
    assert_eq!(each(&report["cases"], "/reason"), json!(cited.map(|(_, reason)| reason)));
    assert_eq!(
        report["reasons"],
        json!({ "production": 1, "section": 2, "different": 3, "unstated": 1 })
    );
}

#[test]
fn changes_between_editions_are_listed_with_their_rule() {
    let twice = "<!DOCTYPE r [<!ELEMENT r ANY><!ATTLIST r k (x|x) #IMPLIED>]><r/>";
    let tests = "<TEST ID='same' TYPE='valid' URI='valid.xml'/><TEST ID='twice' TYPE='invalid' URI='a.xml'/>";
    let folder = suite(tests, &[("a.xml", twice)]);
    assert_eq!(
        conform(&folder, &["--editions"]).stdout.lines().take(3).collect::<Vec<_>>(),
        [
            "Verdicts that change between editions: 1",
            "case   1997   4        5        1.1      rule",
            "twice  valid  invalid  invalid  invalid  no-duplicate-tokens [59] Enumeration in 4",
        ]
    );
    let (report, _) = json_of(&folder, &["--editions"]);
    assert_eq!(each(&report["cases"][1]["editions"], "/verdict")[0], "valid");
}

#[test]
fn coverage_follows_entities_and_tells_held_from_broken() {
    let folder = suite(
        "<TEST ID='a' TYPE='invalid' URI='a.xml' EDITION='4'/><TEST ID='b' TYPE='not-wf' URI='b.xml' EDITION='4'/>",
        &[
            ("a.xml", "<!DOCTYPE r SYSTEM 'r.dtd'><r k='x y'>&in;&out;</r>"),
            (
                "r.dtd",
                "<!ENTITY % type 'IDREFS'><!ATTLIST r k %type; #IMPLIED><!ELEMENT r (#PCDATA)>
                 <!ENTITY in '&#60;?pi?>'><!ENTITY out SYSTEM 'out.xml'>",
            ),
            ("out.xml", "<![CDATA[]]>"),
            ("b.xml", "<r><!-- -- --></r>"),
        ],
    );
    let (report, _) = json_of(&folder, &["--coverage"]);
    let has = |case: usize, list: &str, name: &str| {
        report["cases"][case]["coverage"][list].as_array().unwrap().contains(&json!(name))
    };
    for name in ["TokenizedType", "Mixed", "PI", "extParsedEnt", "CDSect", "Names", "BaseChar"] {
        assert!(has(0, "matched", name), "{name}");
    }
    assert!(!has(0, "matched", "Comment") && !has(0, "matched", "Ideographic"));
    assert_eq!(report["cases"][0]["coverage"]["failed"], json!([]));
    assert_eq!(report["cases"][0]["coverage"]["violated"], json!(["idref"]));
    assert!(has(0, "passed", "element-valid") && !has(0, "passed", "enumeration"));
    assert!(has(1, "failed", "Comment") && has(1, "matched", "STag"));

    let productions = report["coverage"][0]["productions"].as_array().unwrap();
    let comment = json!({ "number": "15", "name": "Comment", "matched": 0, "failed": 1 });
    assert!(productions.contains(&comment));
    let text = conform(&folder, &["--coverage"]).stdout;
    assert!(
        text.contains("  constraints violated: 1 of 42; never pes-in-internal-subset,"),
        "{text}"
    );
}

#[test]
fn the_junit_report_is_xml_whatever_the_index_holds() {
    let index = "<?xml version='1.1'?><TESTCASES>
        <TEST ID='&lt;\"&amp;' TYPE='invalid' URI='valid.xml'>a &#1; ]]&gt;</TEST>
        <TEST ID='b' TYPE='valid' URI='valid.xml'/><TEST ID='c' TYPE='error' URI='valid.xml'/></TESTCASES>";
    let folder = common::folder(&[("index.xml", index), ("valid.xml", VALID)]);
    let run = conform(&folder, &["--format", "junit"]);
    let junit = roxmltree::Document::parse(&run.stdout).unwrap();
    let first = |name| junit.descendants().find(|node| node.has_tag_name(name)).unwrap();
    let counts =
        ["tests", "failures", "skipped"].map(|name| first("testsuite").attribute(name).unwrap());
    assert_eq!(counts, ["3", "1", "1"]);
    assert_eq!(first("testcase").attribute("name"), Some("<\"&"));
    assert_eq!(first("failure").attribute("message"), Some("expected invalid, found valid"));
    let text = "expected invalid, found valid\nvalid.xml\na \u{FFFD} ]]>";
    assert_eq!(first("failure").text(), Some(text));
    // Jenkins's schema refuses any other attribute.
    let names = |name| first(name).attributes().map(|it| it.name()).collect::<Vec<_>>();
    assert_eq!(names("testcase"), ["classname", "name"]);
    assert_eq!(names("testsuites").len() + names("skipped").len(), 0);
}

#[test]
fn a_failure_is_charged_to_the_production_that_explains_it() {
    for (text, production) in [
        ("<?xml version='1.0' encoding='UTF/8'?><r/>", "EncName"),
        ("<?xml version='1.0' encoding='_8'?><r/>", "EncName"),
        ("<!DOCTYPE r PUBLIC '{' 'r'><r/>", "PubidChar"),
        ("<!DOCTYPEr><r/>", "S"),
        ("<r a=1/>", "EmptyElemTag"),
        ("<r a:b:c=''/>", "QName"),
        ("<a:b:c></a:b:c>", "ns:STag"),
    ] {
        let folder = suite("<TEST ID='a' TYPE='not-wf' URI='a.xml'/>", &[("a.xml", text)]);
        let failed = json_of(&folder, &["--coverage"]).0["cases"][0]["coverage"]["failed"].clone();
        assert!(failed.as_array().unwrap().contains(&json!(production)), "{text}: {failed}");
    }
}

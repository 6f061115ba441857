//! `conform --shrink`

#![cfg(unix)]

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{common, each, installed, report};

/// What `files` shrink to. Those that end in `.xml` are cases of this type.
fn shrunk(case_type: &str, files: &[(&str, &[u8])], peer: &[&str]) -> Value {
    let cases = files.iter().filter(|(name, _)| name.ends_with(".xml"));
    let tests =
        cases.map(|(name, _)| format!("<TEST ID='{name}' TYPE='{case_type}' URI='{name}'/>"));
    let index = format!("<TESTCASES>{}</TESTCASES>", tests.collect::<String>());
    let folder = common::folder(&[files, &[("index", index.as_bytes())]].concat());
    let out = folder.path().join("out");
    let (found, _) =
        report(folder.path().join("index"), &[peer, &["--shrink", out.to_str().unwrap()]].concat());

    // The folder is a suite that we pass and the peer fails.
    let (again, code) = report(out.join("index.xml"), peer);
    assert_eq!((code, &again["processors"][1]["verdicts"]["passed"]), (0, &json!(0)));
    found["shrunk"].clone()
}

#[test]
fn cases_with_one_cause_end_as_one_document() {
    let Some(rxp) = installed("rxp", "rxp") else { return };
    let utf_16 = "\u{FEFF}<!DOCTYPE list SYSTEM 'list.dtd'><list><item>one</item></list>";
    let utf_16: Vec<_> = utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(&str, &[u8]); 3] = [
        ("one.xml", b"<?xml version='1.0'?><!DOCTYPE doc [<!ELEMENT doc ANY><!-- note -->
            <!ATTLIST doc size (big|small) \"big\"kind CDATA #IMPLIED>]><doc size='small'>text<doc/></doc>"),
        ("two.xml", &utf_16),
        ("list.dtd", b"<!ELEMENT list (item+)><!ELEMENT item (#PCDATA)><!ATTLIST item x CDATA 'v'y CDATA 'w'>"),
    ];
    let found = shrunk(
        "not-wf",
        &files,
        &["--peer", &format!("{rxp} -s -x -V {{}}"), "--peer-codes", "0=valid,1=not-wf,2=invalid"],
    );
    assert_eq!(
        each(&found, "/files/0/text"),
        json!(["<!DOCTYPE a[<!ATTLIST a b (c) ''d CDATA ''>]><a/>"])
    );
    assert_eq!(found[0]["peers"][0]["from"].as_array().unwrap().len(), 2);
    assert_eq!(found[0]["error"]["code"], "syntax");
}

#[test]
fn an_external_file_stays_if_the_fault_needs_it() {
    let Some(xmllint) = installed("xmllint", "libxml2-utils") else { return };
    let files: [(&str, &[u8]); 2] = [
        ("doc.xml", b"<!DOCTYPE doc PUBLIC 'p' 'dtds/doc.dtd'><doc>text</doc>"),
        ("dtds/doc.dtd", b"<!ELEMENT doc ANY>\n<![ INCLUDE [<![ IGNORE [ some \x01 text ]]>]]>"),
    ];
    let found =
        shrunk("not-wf", &files, &["--peer", &format!("{xmllint} --noout --nonet --valid {{}}")]);
    assert_eq!(
        each(&found[0]["files"], "/text"),
        json!(["<!DOCTYPE a SYSTEM 'a.dtd'><a/>", "<!ELEMENT a ANY><![IGNORE[\u{C}]]>"])
    );
}

#[test]
fn a_document_that_is_wrongly_rejected_stays_right() {
    let text = b"<!DOCTYPE r [<!ELEMENT r (s)><!ELEMENT s ANY><!ENTITY e '<s>a<![CDATA[ b ]]></s>'>]><r>&e;</r>";
    let peer = ["--peer", "grep -qF '<![CDATA[' {}", "--peer-codes", "0=not-wf,1=well-formed"];
    let found = shrunk("valid", &[("r.xml", text)], &peer);
    assert_eq!(each(&found, "/files/0/text"), json!(["<a><![CDATA[]]></a>"]));
}

#[test]
fn shrinking_needs_a_peer_and_replaces_no_index() {
    let folder = common::folder(&[
        ("index.xml", "<TEST ID='a' TYPE='not-wf' URI='a.xml'/>"),
        ("a.xml", "<"),
    ]);
    assert_eq!(crate::run_in(&folder, "conform index.xml --shrink out").code, 2);
    let run = common::xmlgram_in(
        folder.path(),
        &["conform", "index.xml", "--peer", "true {}", "--shrink", "."],
        b"",
    );
    assert!(run.code == 2 && run.stderr.contains("index.xml exists"), "{run:?}");
}

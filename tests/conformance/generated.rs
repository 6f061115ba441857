//! `generate --suite` and `generate --dtd`.

use std::{collections::BTreeSet, fs, path::PathBuf, process::Command};

use pretty_assertions::assert_eq;
use serde_json::Value;
use tempfile::TempDir;
use xmlgram::{Edition, spec::Code};

use crate::{common, installed, report, run_in};

fn generated(files: &[(&str, &str)], command: &str) -> TempDir {
    let folder = common::folder(files);
    let run = run_in(&folder, &format!("generate {command}"));
    assert_eq!(run.code, 0, "{run:?}");
    folder
}

fn documents(folder: &TempDir) -> Vec<PathBuf> {
    let paths = folder.path().join("out").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "xml")).collect();
    paths.sort();
    paths
}

/// The element types in the documents, each of which must be valid.
fn types_used(folder: &TempDir) -> BTreeSet<String> {
    let (processor, mut names) = (common::validating().share_dtds(true), BTreeSet::new());
    for path in documents(folder) {
        let document = processor.parse(&path).unwrap();
        assert_eq!(document.report().verdict(), xmlgram::Verdict::Valid);
        names.extend(document.root().elements().map(|element| element.name().to_string()));
    }
    names
}

#[test]
fn we_pass_a_suite_that_breaks_every_constraint() {
    let folder = generated(&[], "--suite out --count 1500 --seed 1");
    let (report, code) = report(folder.path().join("out/index.xml"), &[]);
    let cases = report["cases"].as_array().unwrap();
    assert_eq!((code, cases.len()), (0, 1500));
    assert!(cases.iter().filter(|case| case["type"] == "valid").count() * 4 >= cases.len());
    assert!(report["outputs"]["of"].as_u64().unwrap() > 400);

    // The twins that are named after a constraint include one that breaks that and no other.
    let is_named = |code: &&Code| {
        code.constraint(Edition::Fifth).is_some_and(|it| it.kind().abbreviation().is_some())
    };
    assert_eq!(Code::ALL.iter().filter(is_named).count(), 42);
    for code in Code::ALL.iter().filter(is_named) {
        let is_twin =
            |case: &&Value| case["id"].as_str().unwrap().split_once('-').unwrap().1 == code.name();
        let breaks_only_that = |case: &Value| {
            let file = folder.path().join("out").join(case["file"].as_str().unwrap());
            let report = common::validating().namespaces(case["namespaces"] == true).check(&file);
            common::codes(&report) == [code.name()]
        };
        assert!(cases.iter().filter(is_twin).any(breaks_only_that), "{code}");
    }

    let files: Vec<_> = documents(&folder).iter().map(|path| fs::read(path).unwrap()).collect();
    assert_eq!(files.iter().collect::<BTreeSet<_>>().len(), files.len());
    for start in [&b"\xFF\xFE"[..], b"\xFE\xFF", b"\xEF\xBB\xBF"] {
        assert!(files.iter().any(|bytes| bytes.starts_with(start)));
    }
}

#[test]
fn we_pass_the_suites_of_the_other_editions() {
    for edition in ["4", "1.1"] {
        let folder = generated(&[], &format!("--suite out --count 1100 --edition {edition}"));
        let run = run_in(&folder, "conform out/index.xml");
        assert!(run.code == 0 && run.stdout.contains(&format!("edition {edition} ")), "{run:?}");
    }
}

#[test]
fn a_seed_gives_one_result_and_a_second_run_replaces_nothing() {
    let dtd = [("a.dtd", "<!ELEMENT a (#PCDATA|a)*>")];
    for command in ["--suite out --count 20", "--dtd a.dtd a --out out"] {
        let read = |folder: &TempDir| {
            documents(folder).iter().map(|it| fs::read(it).unwrap()).collect::<Vec<_>>()
        };
        let first = generated(&dtd, command);
        assert_eq!(read(&first), read(&generated(&dtd, command)));
        assert_ne!(read(&first), read(&generated(&dtd, &format!("{command} --seed 1"))));
        let before = read(&first);
        assert_eq!(run_in(&first, &format!("generate {command}")).code, 2);
        assert_eq!(read(&first), before);
    }
}

#[test]
fn documents_keep_every_kind_of_attribute_and_reach_every_type() {
    let dtd = "<!ELEMENT r (link, (picture | loop | lost)*, (deep | p:q)?)><!ELEMENT loop (loop)>
        <!ELEMENT link EMPTY><!ATTLIST link to IDREFS #REQUIRED home IDREF #FIXED 'top' v CDATA #FIXED '&#9;&lt;'>
        <!ELEMENT deep (deeper+)><!ELEMENT deeper (target, target)><!ELEMENT target ANY>
        <!ATTLIST target id ID #IMPLIED p:a CDATA #IMPLIED><!ELEMENT p:q EMPTY><!ATTLIST p:q xmlns:p CDATA #IMPLIED>
        <!NOTATION n SYSTEM 'n'><!ELEMENT picture (#PCDATA)>
        <!ATTLIST picture src ENTITY #REQUIRED logo ENTITY 'logo' in NOTATION (n) #REQUIRED size (1|2) #REQUIRED>";
    let folder = generated(&[("my dtds/#1.dtd", dtd)], "Name");
    let run = common::xmlgram_in(
        folder.path(),
        &["generate", "--dtd", "my dtds/#1.dtd", "r", "--count=30", "--out=out"],
        b"",
    );
    assert_eq!((run.code, documents(&folder).len()), (0, 30));
    assert_eq!(
        Vec::from_iter(types_used(&folder)),
        ["deep", "deeper", "link", "p:q", "picture", "r", "target"]
    );
}

#[test]
fn a_dtd_without_valid_documents_is_explained() {
    let doubling: String = (0..40).map(|n| format!("<!ELEMENT a{n} (a{0},a{0})>", n + 1)).collect();
    for (dtd, code, message) in [
        ("<!ELEMENT b EMPTY>", 2, "does not declare `a0`"),
        ("<!ELEMENT a0 (a0)>", 4, "no valid content"),
        ("<!ELEMENT a0 EMPTY><!ATTLIST a0 to IDREF #REQUIRED>", 4, "no valid content"),
        (&(doubling + "<!ELEMENT a40 EMPTY>"), 4, "no valid content of up to 100000"),
        ("<!ELEMENT a0 EMPTY><!ELEMENT a0 ANY>", 3, "unique-element-type-declaration"),
        ("<!ELEMENT a0", 1, "a.dtd"),
    ] {
        let run = run_in(&common::folder(&[("a.dtd", dtd)]), "generate --dtd a.dtd a0");
        assert!(run.code == code && run.stderr.contains(message), "{run:?}");
    }
}

#[test]
fn a_dtd_with_few_documents_gives_each_once() {
    let folder = generated(
        &[("a.dtd", "<!ELEMENT a EMPTY><!ATTLIST a b (x|y) #IMPLIED>")],
        "--dtd a.dtd a --out out",
    );
    assert_eq!(documents(&folder).len(), 3);
}

#[test]
fn xmllint_accepts_the_documents_for_docbook_and_cldr() {
    let Some(xmllint) = installed("xmllint", "libxml2-utils") else { return };
    for (dtd, package, root, count, types) in [
        ("/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd", "docbook-xml", "book", 5, 80),
        ("/usr/share/unicode/cldr/common/dtd/ldml.dtd", "unicode-cldr-core", "ldml", 50, 300),
    ] {
        let Some(_) = common::require(dtd, package) else { continue };
        let folder = generated(&[], &format!("--dtd {dtd} {root} --count {count} --out out"));
        let checked = Command::new(&xmllint)
            .args(["--noout", "--nonet", "--valid"])
            .args(documents(&folder))
            .output()
            .unwrap();
        assert!(checked.status.success() && checked.stderr.is_empty(), "{checked:?}");
        assert!(types_used(&folder).len() >= types);
    }
}

//! A configuration cannot raise a limit, or have files read outside its folder.

#![cfg(unix)]

use std::{os::unix::fs::symlink, process::Command};

use pretty_assertions::assert_eq;

use crate::common::folder;

/// Checks `repository/a.xml`. Gives the exit code, or 99 if the output holds the secret.
fn check(config: &str, files: &[(&str, &str)], options: &[&str]) -> i32 {
    let system = "<catalog><public publicId='-//A//EN' uri='a/a.dtd'/>\
                  <rewriteSystem systemIdStartString='urn:a/' rewritePrefix='a/'/></catalog>";
    let mut all = vec![
        ("secret", "<hunter2"),
        ("sound.dtd", "<!ELEMENT a EMPTY>"),
        ("system/catalog.xml", system),
        ("system/a/a.dtd", "<!ENTITY % hook ''>%hook;<!ENTITY % m SYSTEM 'in/a.mod'>%m;"),
        ("system/a/in/a.mod", "<!ELEMENT a ANY>"),
        ("repository/xmlgram.toml", config),
        ("repository/a.xml", "<!DOCTYPE a SYSTEM 'urn:b'><a/>"),
    ];
    all.extend(files);
    let top = folder(&all);
    symlink("../secret", top.path().join("repository/link")).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_xmlgram"))
        .args(["check", "a.xml"])
        .args(options)
        .current_dir(top.path().join("repository"))
        .env("XML_CATALOG_FILES", top.path().join("system/catalog.xml"))
        .output()
        .unwrap();
    let leaks = String::from_utf8(output.stderr).unwrap().contains("hunter2");
    if leaks { 99 } else { output.status.code().unwrap() }
}

#[test]
fn it_cannot_name_a_limit_a_write_or_a_file_outside() {
    for config in [
        "max-expansion = 99999999999",
        "max-errors = 0",
        "root = '/'",
        "fix = true",
        "dtd = '../secret'",
        "dtd = 'link'",
        "catalog = '../secret'",
        "[[overrides]]\nfiles = '*'\ndtd = '../sound.dtd'",
    ] {
        assert_eq!(check(config, &[], &[]), 2, "{config}");
    }
}

#[test]
fn only_the_user_can_let_documents_lead_outside() {
    for document in [
        "<!DOCTYPE a SYSTEM '../secret'><a/>",
        "<!DOCTYPE a SYSTEM 'link'><a/>",
        "<!DOCTYPE a SYSTEM 'urn:a/../../secret'><a/>",
        "<!DOCTYPE a [<!ENTITY e SYSTEM '../secret'>]><a>&e;</a>",
        "<!DOCTYPE a SYSTEM 'urn:a/a.dtd' [<!ENTITY % hook \"<!ENTITY e SYSTEM '../../secret'>\">]><a>&e;</a>",
    ] {
        let files = [("repository/a.xml", document)];
        assert_eq!(check("valid = true", &files, &["--external"]), 99, "{document}");
        for config in ["external = true", "[[overrides]]\nfiles = '*'\nvalid-if-dtd = true"] {
            assert_eq!(check(config, &files, &[]), 4, "{config}: {document}");
        }
    }
}

#[test]
fn the_systems_catalogs_still_lead_to_a_dtd_and_its_modules() {
    for id in ["PUBLIC '-//A//EN' '../absent.dtd'", "SYSTEM 'urn:a/a.dtd'"] {
        let document = format!("<!DOCTYPE a {id}><a/>");
        assert_eq!(check("valid = true", &[("repository/a.xml", &document)], &[]), 0, "{id}");
    }
}

#[test]
fn its_own_dtd_and_catalogs_are_confined_even_when_the_user_validates() {
    let dtd = [("repository/a.dtd", "<!ENTITY % s SYSTEM '../secret'>%s;")];
    assert_eq!(check("dtd = 'a.dtd'", &dtd, &["--valid"]), 4);
    for (entry, code) in [
        ("<system systemId='urn:b' uri='../secret'/>", 4),
        ("<nextCatalog catalog=' ../secret'/>", 2),
        ("<nextCatalog catalog='in/next.xml'/>", 2),
        ("<group xml:base='in/'><nextCatalog catalog='next.xml'/></group>", 2),
        ("<nextCatalog xml:base='../' catalog='secret'/>", 2),
        ("<nextCatalog xml:base='link' catalog=''/>", 2),
        ("<group xml:base='in/'><nextCatalog catalog='sound.xml'/></group>", 0),
    ] {
        let catalog = format!("<catalog>{entry}</catalog>");
        let files = [
            ("repository/catalog.xml", &*catalog),
            ("repository/in/next.xml", "<catalog><nextCatalog catalog='../link'/></catalog>"),
            (
                "repository/in/sound.xml",
                "<catalog><system systemId='urn:b' uri='a.dtd'/></catalog>",
            ),
            ("repository/in/a.dtd", "<!ELEMENT a EMPTY>"),
        ];
        assert_eq!(check("catalog = 'catalog.xml'", &files, &["--valid"]), code, "{entry}");
        assert_eq!(check("catalog = 'catalog.xml'\nvalid = true", &files, &[]), code, "{entry}");
    }
}

#[test]
fn it_is_not_read_through_a_link_that_leads_out() {
    let top = folder(&[("secret", "hunter2 = 1"), ("in/a.xml", "<a/>")]);
    symlink("../secret", top.path().join("in/xmlgram.toml")).unwrap();
    let ran = crate::run_in(top.path().join("in"), "check");
    assert!(ran.code == 2 && !ran.stderr.contains("hunter2"), "{ran:?}");
}

//! Large real documents, from Debian's packages: each is valid, and one misspelled element is found.

#![cfg(feature = "cli")]

mod common;

use std::{fs, io, path::Path};

use common::{require, xmlgram, xmlgram_in};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

const CLDR: &str = "/usr/share/unicode/cldr/common/main";

/// Validates `text` as standard input, so that relative identifiers start at `folder`.
fn validate(folder: &Path, text: &str) -> (i32, Value) {
    let run = xmlgram_in(folder, &["check", "--valid", "--format=json", "-"], text.as_bytes());
    (run.code, serde_json::from_str(&run.stdout).unwrap())
}

/// Misspells the last element of this name, in both its tags.
fn is_valid_until_misspelled(folder: &Path, text: &str, name: &str) {
    let (code, report) = validate(folder, text);
    assert_eq!(
        (code, &report["verdict"], &report["diagnostics"]),
        (0, &json!("valid"), &json!([]))
    );

    let after = |opener: &str| {
        let ends = text.rmatch_indices(opener).map(|(at, _)| at + opener.len());
        ends.into_iter().find(|&end| text[end..].starts_with([' ', '\n', '>']))
    };
    let start = after(&format!("<{name}")).unwrap();
    let mut misspelled = text.to_owned();
    for at in after(&format!("</{name}")).filter(|&end| end > start).into_iter().chain([start]) {
        misspelled.insert(at, 'x');
    }
    let (code, report) = validate(folder, &misspelled);
    let first = &report["diagnostics"][0];
    let line = text[..start].lines().count();
    assert_eq!((code, &first["code"], &first["line"]), (3, &json!("element-valid"), &json!(line)));
    assert!(first["message"].as_str().unwrap().contains(&format!("`{name}x`")), "{first}");
    assert!(first["help"].as_str().unwrap().contains(&format!("`{name}`")), "{first}");
}

fn installed(path: &str, package: &str, element: &str) {
    let Some(path) = require(path, package) else { return };
    let file = fs::File::open(&path).unwrap();
    let text = match path.extension().is_some_and(|extension| extension == "gz") {
        true => io::read_to_string(flate2::read::GzDecoder::new(file)),
        false => io::read_to_string(file),
    };
    is_valid_until_misspelled(path.parent().unwrap(), &text.unwrap(), element);
}

#[test]
fn kanjidic() {
    installed("/usr/share/edict/kanjidic2.xml.gz", "kanjidic-xml", "stroke_count");
}

#[test]
fn the_mime_database() {
    installed("/usr/share/mime/packages/freedesktop.org.xml", "shared-mime-info", "glob");
}

#[test]
fn language_codes() {
    installed("/usr/share/xml/iso-codes/iso_639-3.xml", "iso-codes", "iso_639_3_entry");
}

#[test]
fn all_of_cldr() {
    let Some(folder) = require(CLDR, "unicode-cldr-core") else { return };
    let (run, count) = (xmlgram(&["check", "--valid", CLDR]), folder.read_dir().unwrap().count());
    assert_eq!((run.code, run.stderr), (0, format!("{count} files: {count} valid\n")));
    installed(&format!("{CLDR}/fr.xml"), "unicode-cldr-core", "month");
}

#[test]
fn a_docbook_article() {
    let dtd = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd";
    let Some(path) = require(dtd, "docbook-xml") else { return };
    let article = format!(
        "<!DOCTYPE article SYSTEM '{dtd}'>\n<article>\n<title>Soup</title>\n\
         <para>Stir&mdash;<emphasis>gently</emphasis>.</para>\n</article>"
    );
    is_valid_until_misspelled(path.parent().unwrap(), &article, "emphasis");
}

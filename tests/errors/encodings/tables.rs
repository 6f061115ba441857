//! The names of encodings against the registry, and their tables against iconv.

use std::{fs, path::Path, process::Command};

use pretty_assertions::assert_eq;
use xmlgram::{Processor, text::Encoding};

use crate::common::require;

/// The names of each encoding, ours first.
fn names() -> impl Iterator<Item = Vec<&'static str>> {
    let lines = include_str!("names.txt").lines();
    lines
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| line.split(' ').collect())
}

#[test]
fn every_alias_names_its_encoding_in_any_case_and_punctuation() {
    let mut wrong = Vec::new();
    for names in names() {
        for name in &names {
            for spelling in [name.to_string(), name.to_uppercase().replace(['-', ':'], "_")] {
                if spelling.parse().map(Encoding::name) != Ok(names[0]) {
                    wrong.push(spelling);
                }
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
    for unknown in
        ["", "cs", "x", "cp", "IBM1", "UTF-7", "ISO-2022-KR", "ISO-8859-12", "x-user-defined"]
    {
        assert!(unknown.parse::<Encoding>().is_err(), "{unknown}");
    }
}

/// What iconv makes of each byte: one character, or nothing.
fn iconv_table(iconv: &Path, encoding: &str, is_ebcdic: bool) -> Vec<String> {
    let [zero, one] = if is_ebcdic { [0xF0, 0xF1] } else { *b"01" };
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, Vec::from_iter((0..=u8::MAX).flat_map(|byte| [byte, zero, one]))).unwrap();
    let name = match encoding {
        "x-mac-cyrillic" => "MAC-CYRILLIC".to_owned(),
        "ISO-8859-8-I" => "ISO-8859-8".to_owned(),
        _ => encoding.replace("IBM00", "CP").replace("IBM01", "CP1").replace("IBM737", "CP737"),
    };
    let output =
        Command::new(iconv).args(["-c", "-f", &name, "-t", "UTF-8"]).arg(file.path()).output();
    let text = String::from_utf8(output.unwrap().stdout).unwrap();
    let table: Vec<_> = text.split_terminator("01").map(str::to_owned).collect();
    assert_eq!(table.len(), 256, "{encoding}");
    table
}

#[test]
fn every_one_byte_table_is_that_of_iconv_but_for_the_bytes_that_the_manual_lists() {
    let Some(iconv) = require("/usr/bin/iconv", "iconv") else { return };
    let families = ["US-", "ISO-8859", "IBM", "windows", "KOI8", "mac", "x-mac"];
    let mut encodings: Vec<_> = names().map(|names| names[0]).collect();
    encodings.retain(|name| families.iter().any(|family| name.starts_with(family)));
    encodings.sort_unstable();
    encodings.dedup();

    let mut differences = Vec::new();
    for name in encodings {
        let processor = Processor::new().encoding(name.parse().unwrap());
        let read = |byte| processor.decode(vec![byte].into()).map(|(text, _)| text.into_owned());
        let table = iconv_table(&iconv, name, read(b'0').unwrap() != "0");
        for (byte, theirs) in (0..=u8::MAX).zip(table) {
            let ours = read(byte).unwrap_or_default();
            // These are read with a warning.
            let is_unassigned = name.starts_with("windows")
                && matches!(byte, 0x80..=0x9F)
                && theirs.is_empty()
                && ours == char::from(byte).to_string();
            if ours != theirs && !is_unassigned {
                differences.push(format!("{name} {byte:02X}"));
            }
        }
    }
    let listed =
        ["IBM864 25", "macintosh C6", "macintosh F0", "windows-1255 CA", "x-mac-cyrillic FF"];
    assert_eq!(differences, listed);
}

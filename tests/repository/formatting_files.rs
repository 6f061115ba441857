//! `fmt` on files: which it takes, where their style comes from, and how they are written.

use std::fs;

use pretty_assertions::assert_eq;

use crate::{common, run_in, utf16};

const FLAT: &str = "<a><b x='1' y='2'/></a>\n";
const LAID_OUT: &str = "<a>\n  <b x='1' y='2'/>\n</a>\n";

/// The last of the files after a run on their folder.
fn after(files: &[(&str, &str)], args: &str) -> String {
    let folder = common::folder(files);
    let run = run_in(&folder, args);
    assert_eq!(run.code, 0, "{run:?}");
    fs::read_to_string(folder.path().join(files[files.len() - 1].0)).unwrap()
}

#[test]
fn check_and_diff_write_nothing() {
    let folder = common::folder(&[("a.xml", FLAT), ("b.svg", LAID_OUT), ("c.txt", FLAT)]);
    let run = run_in(&folder, "fmt --check");
    assert_eq!((run.code, run.stdout.trim_end().get(2..)), (5, Some("a.xml")));
    assert_eq!(run.stderr, "2 files: 1 would change, 1 unchanged\n");
    let run = run_in(&folder, "fmt --diff a.xml");
    assert_eq!(run.code, 5);
    assert!(run.stdout.starts_with("--- a.xml\n+++ a.xml\n@@ -1,1 +1,3 @@\n-<a><b"), "{run:?}");
    assert_eq!(fs::read_to_string(folder.path().join("a.xml")).unwrap(), FLAT);

    assert_eq!(run_in(&folder, "fmt . a.xml").stderr, "./a.xml: formatted\n");
    assert_eq!(run_in(&folder, "fmt --check").code, 0);
    assert_eq!(fs::read_to_string(folder.path().join("a.xml")).unwrap(), LAID_OUT);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_broken_file_gets_its_diagnostics_and_the_others_are_formatted() {
    let folder = common::folder(&[("a.xml", "<a><b></a>"), ("b.xml", FLAT)]);
    let run = run_in(&folder, "fmt");
    assert!(run.code == 1 && run.stderr.contains("element-type-match"), "{run:?}");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!([read("a.xml"), read("b.xml")], ["<a><b></a>", LAID_OUT]);

    let piped = common::xmlgram_in(folder.path(), &["fmt", "-"], b"<a>");
    assert_eq!((piped.code, piped.stdout.as_str()), (1, ""));
    assert_eq!(run_in(&folder, "fmt missing.xml").code, 4);
}

#[test]
fn the_encoding_and_the_byte_order_mark_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| utf16(&text.replace('*', "𝄞")),
        |text| format!("\u{FEFF}{text}").replace('*', "é").into_bytes(),
        |text| declared("ISO-8859-1", text, b"\xE9"),
        // The second of two codes for one character, which encoding it anew would not choose.
        |text| declared("Shift_JIS", text, b"\x87\x90"),
    ];
    fn declared(name: &str, text: &str, star: &[u8]) -> Vec<u8> {
        let text = format!("<?xml version='1.0' encoding='{name}'?>{text}");
        text.split('*').map(str::as_bytes).collect::<Vec<_>>().join(star)
    }
    for encode in encodings {
        let folder = common::folder(&[("a.xml", encode("<a><b x = '*'>*</b></a>"))]);
        assert_eq!(run_in(&folder, "fmt").code, 0);
        let written = fs::read(folder.path().join("a.xml")).unwrap();
        assert_eq!(written, encode("<a>\n  <b x='*'>*</b>\n</a>"));
    }
}

#[test]
fn the_style_comes_from_the_strongest_source() {
    let editorconfig =
        (".editorconfig", "root = true\n[*.xml]\nindent_style = tab\nmax_line_length = 15");
    let file = ("sub/a.xml", FLAT);
    assert_eq!(after(&[editorconfig, file], "fmt"), "<a>\n\t<b\n\t\tx='1'\n\t\ty='2'/>\n</a>\n");
    let config =
        ("xmlgram.toml", "indent = 3\nwidth = 0\n[[overrides]]\nfiles = 'sub'\nindent = 1");
    assert_eq!(after(&[editorconfig, config, file], "fmt"), "<a>\n <b x='1' y='2'/>\n</a>\n");
    assert_eq!(after(&[editorconfig, config, file], "fmt --indent 2"), LAID_OUT);
    assert_eq!(after(&[("xmlgram.toml", "text-elements = ['a']"), file], "fmt"), FLAT);

    let spaces = (".editorconfig", "[*]\nindent_style = space");
    assert_eq!(after(&[spaces, ("a.xml", "<a>\n\t<b/></a>")], "fmt"), "<a>\n  <b/>\n</a>");
    assert_eq!(after(&[spaces, ("a.xml", "<a>\n <b/></a>")], "fmt"), "<a>\n <b/>\n</a>");

    let run = crate::run(&[("xmlgram.toml", "indent = -1"), file], "fmt");
    assert!(run.code == 2 && run.stderr.contains("xmlgram.toml:1: expected `tab`"), "{run:?}");
}

#[test]
fn an_external_dtd_decides_only_if_it_is_read_and_invalid_documents_are_formatted_too() {
    let files = [
        ("a.dtd", "<!ELEMENT a (m, missing)><!ELEMENT m (#PCDATA | b)*>"),
        ("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a><m><b/></m></a>"),
    ];
    assert_eq!(after(&files, "fmt").lines().count(), 5);
    for args in ["fmt --external", "fmt --valid", "fmt --dtd a.dtd"] {
        assert!(after(&files, args).ends_with("<a>\n  <m><b/></m>\n</a>"), "{args}");
    }
    assert_eq!(crate::run(&files[1..], "fmt --external").code, 4);
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_folder_is_not_written() {
    let folder = common::folder(&[("outside.xml", FLAT), ("in/a.xml", FLAT)]);
    std::os::unix::fs::symlink("../outside.xml", folder.path().join("in/link.xml")).unwrap();
    let run = run_in(&folder, "fmt in");
    assert!(run.code == 0 && run.stderr.contains("link.xml is not formatted"), "{run:?}");
    assert_eq!(fs::read_to_string(folder.path().join("outside.xml")).unwrap(), FLAT);
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_own_settings_when_a_link_to_it_is_found_first() {
    let config = "[[overrides]]\nfiles = ['poems']\ntext-elements = ['line']";
    let folder = common::folder(&[
        (".editorconfig", "root = true"),
        ("xmlgram.toml", config),
        ("poems/z.xml", "<line ><a/><b/></line>"),
    ]);
    let poem = folder.path().join("poems/z.xml");
    std::os::unix::fs::symlink(&poem, folder.path().join("a.xml")).unwrap();
    assert_eq!(common::xmlgram_in(folder.path(), &["fmt"], b"").code, 0);
    assert_eq!(fs::read_to_string(poem).unwrap(), "<line><a/><b/></line>");
}

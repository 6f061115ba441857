//! `--valid-if-dtd`

use pretty_assertions::assert_eq;

use crate::{
    archives::packed,
    common::{folder, xmlgram_in},
    reports, utf16,
};

#[test]
fn only_a_document_that_declares_elements_is_validated() {
    let long = format!("<!--{}-->", " x".repeat(50_000));
    let cases = [
        ("<a/>", "well-formed"),
        ("<!-- <!DOCTYPE a SYSTEM 'a.dtd'> --><a/>", "well-formed"),
        ("<!DOCTYPE html><html/>", "well-formed"),
        ("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", "well-formed"),
        ("<!DOCTYPE a [<!ENTITY e SYSTEM 'broken.ent'>]><a>&e;</a>", "not-well-formed"),
        ("<!DOCTYPE a SYSTEM 'a.dtd'><a/>", "valid"),
        ("<!DOCTYPE a [<!ELEMENT a EMPTY>]><a>x</a>", "invalid"),
        (&format!("{long}<!DOCTYPE a SYSTEM 'a.dtd'><a>x</a>{long}"), "invalid"),
        (&format!("<a>{long}</a>"), "well-formed"),
        ("<!DOCTYPE a SYSTEM 'absent.dtd'><a/>", "unchecked"),
        ("<a>", "not-well-formed"),
        ("", "not-well-formed"),
    ];
    for (text, verdict) in cases {
        let folder = folder(&[
            ("a.dtd", b"<!ELEMENT a EMPTY>".to_vec()),
            ("broken.ent", b"<b>".to_vec()),
            ("a.xml", text.into()),
            ("a.xml.gz", packed(text)),
            ("wide.xml", utf16(text)),
        ]);
        let args =
            ["check", "--valid-if-dtd", "--format", "json", "a.xml", "a.xml.gz", "wide.xml", "-"];
        let reports = reports(&xmlgram_in(folder.path(), &args, text.as_bytes()));
        let found: Vec<_> = reports.iter().map(|report| &report["verdict"]).collect();
        assert_eq!(found, [verdict; 4], "{text:.80}");
    }
}

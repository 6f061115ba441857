//! What holds for every tree, and for every string of bytes.

use pretty_assertions::assert_eq;
use proptest::{collection::vec, prelude::*, sample::Index};
use xmlgram::{Edition, EntityKind, Processor, syntax::Node};

use crate::support::{assert_tiles, documents, holds, soup};

#[test]
fn leaves_tile_the_text_and_children_lie_inside_parents() {
    holds(200, documents(), |text| {
        assert_tiles(xmlgram::parse(&text).unwrap().syntax().into(), &text);
    });
}

#[test]
fn the_canonical_form_of_a_canonical_form_is_itself() {
    holds(200, documents(), |text| {
        let once = xmlgram::parse(&text).unwrap().canonical().to_string();
        assert_eq!(xmlgram::parse(&once).unwrap().canonical().to_string(), once);
    });
}

/// Takes the bytes through every entry point, which must agree with each other.
fn survives(bytes: &[u8]) {
    for &edition in Edition::ALL {
        let processor = Processor::new().edition(edition).validate(true).pedantic(true);
        for kind in [EntityKind::Document, EntityKind::ExtSubset, EntityKind::ExtParsedEnt] {
            let tolerant = processor.parse_tolerant_as(kind, bytes).unwrap();
            assert_tiles(tolerant.syntax(), tolerant.text());
            assert_eq!(tolerant.report().verdict(), processor.check_as(kind, bytes).verdict());
            let is_broken = |node| matches!(node, Node::Error(_) | Node::Recovered(_));
            assert!(
                !tolerant.report().verdict().is_ok()
                    || !tolerant.syntax().descendants().any(is_broken)
            );
        }
        let processor = processor.validate(false).window(7);
        let is_ok = processor.check(bytes).verdict().is_ok();
        let document = processor.parse(bytes);
        assert_eq!(document.map(|document| document.canonical().to_string()).is_ok(), is_ok);
        let mut reader = processor.reader(bytes);
        while let Ok(Some(_)) = reader.next_event() {}
        assert_eq!(reader.finish().verdict().is_ok(), is_ok);
    }
}

#[rustfmt::skip]
const MARKUP: &[&str] = &[
    "<", ">", "/", "<a", "<a>", "</a>", "<b>", "</b>", "</", "/>", " ", "\r", "=", "'", "\"", "&", ";", "%",
    "&#", "x", "é", "\u{85}", "\0", ":", "<!--", "-->", "<?", "?>", "<?xml", " version='1.1'", "<![", "[",
    "]", "]]>", "<![CDATA[", "INCLUDE", "IGNORE", "<!DOCTYPE a", "<!ELEMENT a ", "<!ATTLIST a ", "<!",
    "<!ENTITY ", "<!ENTITY % e 'INCLUDE'>", "%e;", "(", ")", "|", "#PCDATA", "ANY", " SYSTEM ",
];

#[test]
fn no_bytes_cause_a_panic() {
    let starts: &[&[u8]] = &[
        b"",
        b"\xFF\xFE",
        b"\0\0\0<",
        b"\x4C\x6F\xA7\x94",
        b"<?xml version='1.0' encoding='ISO-2022-JP'?>",
    ];
    holds(100, (prop::sample::select(starts), vec(any::<u8>(), 0..40)), |(start, rest)| {
        survives(&[start, &rest].concat());
    });
}

#[test]
fn no_jumble_of_markup_causes_a_panic() {
    holds(200, soup(MARKUP, 14), |text| survives(text.as_bytes()));
}

#[test]
fn no_damage_to_a_document_causes_a_panic() {
    let damage = vec((any::<Index>(), 0..6_usize, soup(MARKUP, 1)), 1..4);
    holds(60, (documents(), damage), |(text, damage)| {
        let mut bytes = text.into_bytes();
        for (at, length, instead) in damage {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + length), instead.into_bytes());
        }
        survives(&bytes);
    });
}

//! The tree of a broken text.

use std::{fs, path::PathBuf};

use pretty_assertions::assert_eq;
use xmlgram::{EntityKind, Processor, Source, Verdict, syntax::Node};

use crate::{common, support::assert_tiles};

/// The elements, declarations and errors of a text that is not well-formed.
fn outline(text: &str) -> Vec<String> {
    let parsed = Processor::new().parse_tolerant(text).unwrap();
    assert_eq!(parsed.report(), &Processor::new().check(text));
    assert_eq!(parsed.report().verdict(), Verdict::NotWellFormed);
    assert!(matches!(parsed.syntax(), Node::Recovered(_)));
    assert_tiles(parsed.syntax(), text);
    let line = |node| match node {
        Node::Element(_) | Node::ElementDecl(_) | Node::XmlDecl(_) => Some(node.to_string()),
        Node::Error(error) => Some(format!("{} {error}", error.kind())),
        _ => None,
    };
    parsed.syntax().descendants().filter_map(line).collect()
}

#[test]
fn tags_pair_by_name() {
    assert_eq!(outline("<a></b>"), ["<a></b>", "unpaired-start-tag <a>", "unpaired-end-tag </b>"]);
    assert_eq!(
        outline("<p><br x='1'><i/></u></p>"),
        [
            "<p><br x='1'><i/></u></p>",
            "<br x='1'><i/></u>",
            "unpaired-start-tag <br x='1'>",
            "<i/>",
            "unpaired-end-tag </u>"
        ]
    );
    assert_eq!(
        outline("<a><a x=1></a></a>"),
        ["<a><a x=1></a></a>", "<a x=1></a>", "start-tag <a x=1>", "unpaired-end-tag </a>"]
    );
}

#[test]
fn the_sound_parts_of_a_prolog_stay_typed() {
    assert_eq!(
        outline("<?xml version='1.0'?><!DOCTYPE a [<!ELEMENT><!ELEMENT a ANY>]><a>&</a> x"),
        [
            "<?xml version='1.0'?>",
            "declaration <!ELEMENT>",
            "<!ELEMENT a ANY>",
            "<a>&</a>",
            "reference &",
            "text  x"
        ]
    );
    assert_eq!(
        outline("<?xml?><!DOCTYPE a [<!ELEMENT a ANY>]><a/>"),
        ["pi <?xml?>", "<!ELEMENT a ANY>", "<a/>"]
    );
}

#[test]
fn a_broken_document_still_has_its_dtd() {
    let parsed =
        Processor::new().parse_tolerant("<!DOCTYPE a [<!ELEMENT a (b, c)>]><a><b/><").unwrap();
    assert_eq!(
        parsed.dtd().unwrap().element_type("a").unwrap().after(["b"]).unwrap().elements,
        ["c"]
    );
}

#[test]
fn only_a_source_that_cannot_be_read_is_an_error() {
    let error = Processor::new().parse_tolerant(Source::file("no/such.xml")).unwrap_err();
    assert_eq!(error.report().verdict(), Verdict::Unchecked);
    let parsed = Processor::new().parse_tolerant(b"<a>\xFF</a>").unwrap();
    assert_eq!(
        (parsed.text(), parsed.report().verdict()),
        ("<a>\u{FFFD}</a>", Verdict::NotWellFormed)
    );
}

#[test]
fn the_tolerant_tree_tiles_every_file_of_the_suite() {
    let Some(suite) = common::outside("xmlconf", "the W3C suite") else { return };
    let (mut pending, mut files, mut broken): (Vec<PathBuf>, _, _) = (vec![suite], 0, 0);
    while let Some(path) = pending.pop() {
        let kinds: &[_] = match path.extension().and_then(|extension| extension.to_str()) {
            _ if path.is_dir() => {
                pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
                continue;
            }
            Some("xml") => &[EntityKind::Document],
            Some("dtd" | "ent" | "pe") => &[EntityKind::ExtSubset, EntityKind::ExtParsedEnt],
            _ => continue,
        };
        for &kind in kinds {
            let parsed = Processor::new().parse_tolerant_as(kind, &path).unwrap();
            assert_tiles(parsed.syntax(), parsed.text());
            broken += usize::from(!parsed.report().verdict().is_ok());
        }
        files += 1;
    }
    println!("{files} files, {broken} broken readings");
    assert!(files > 2585 && broken > 1000);
}

#[test]
fn a_document_type_declaration_without_its_end_is_kept() {
    for opening in ["<!DOCTYPE a", "<!DOCTYPE a SYSTEM 'a.dtd'", "<!DOCTYPE a [<!ELEMENT a ANY>]"] {
        let text = format!("{opening}\n<a/>");
        let parsed = Processor::new().parse_tolerant(text.as_str()).unwrap();
        let Node::Recovered(tree) = parsed.syntax() else { panic!("{opening} is not broken") };
        assert!(tree.doctype_decl.is_some() && parsed.dtd().is_some(), "{opening}");
    }
}

#[test]
fn a_dtd_that_has_lost_a_declaration_is_not_complete() {
    let is_complete = |subset: &str| {
        let text = format!("<!DOCTYPE a [{subset}]><a/>");
        Processor::new().parse_tolerant(text.as_str()).unwrap().dtd().unwrap().is_complete()
    };
    assert!(is_complete("<!ELEMENT a ANY><!ELEMENT b (a)>"));
    assert!(!is_complete("<!ELEMENT a ANY><!ELEMENT b (a>"));
}

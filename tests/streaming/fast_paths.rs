//! The default route gives what the slow one does, and the view is the same in every direction.

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use xmlgram::{Document, Processor, infoset::Node};

use crate::{
    agreement::{outline_of_stream, outline_of_tree},
    common::codes,
};

const DOCTYPES: [&str; 4] = [
    "",
    "<!DOCTYPE a [ENTITIES]>",
    "<!DOCTYPE a [ENTITIES TYPES]>",
    "<!DOCTYPE a SYSTEM 'unread' [ENTITIES TYPES]>",
];
const ENTITIES: &str = "<!ENTITY t 'text'><!ENTITY s ' '><!ENTITY n ''><!ENTITY tt '&t;&#38;#65;'>\
                        <!ENTITY m '<b/>'><!ENTITY mm '1&m;<c x=\"&t;\">&t;<!--c--></c>&n;&m;2'>";
const TYPES: &str = "<!ELEMENT a ANY><!ELEMENT b EMPTY><!ELEMENT c (#PCDATA | b)*><!ELEMENT p:d (b, c?)*>\
                     <!ATTLIST a x CDATA #IMPLIED xmlns:p CDATA 'urn:p' xmlns:q CDATA #IMPLIED>\
                     <!ATTLIST b y CDATA #IMPLIED xml:lang CDATA #IMPLIED>\
                     <!ATTLIST c x CDATA #REQUIRED><!ATTLIST p:d y NMTOKENS #IMPLIED p:z (u | v) 'u'>";

fn start_tag() -> impl Strategy<Value = (&'static str, String)> {
    let name = select(
        &["x", "x", "y", "y", "xml:lang", "xml:space", "p:z", "q:z", "xmlns", "xmlns:q", "é"][..],
    );
    let value = select(
        &[
            "u", "u", "urn:p", "urn:q", "", " u  v ", "a\r\n\tb", "&lt;&#9;", "&t;", "&tt;",
            "u\u{85}",
        ][..],
    );
    let attributes =
        prop::collection::vec((name, value).prop_map(|(n, v)| format!(" {n}='{v}'")), 0..3);
    (select(&["a", "a", "b", "c", "p:d"][..]), attributes)
        .prop_map(|(name, attributes)| (name, attributes.concat()))
}

fn content() -> impl Strategy<Value = String> {
    const LEAVES: [&str; 17] = [
        "x",
        " ",
        "\r\n",
        "\u{85}",
        "&t;",
        "&t;",
        "&s;",
        "&n;",
        "&tt;",
        "&m;",
        "&mm;",
        "&amp;",
        "&#32;",
        "<![CDATA[]]>",
        "<![CDATA[<\r]]>",
        "<!--\r-->",
        "<?p \r?>",
    ];
    let empty = start_tag().prop_map(|(name, attributes)| format!("<{name}{attributes}/>"));
    let item = prop_oneof![5 => select(&LEAVES[..]).prop_map(str::to_owned), 1 => empty]
        .prop_recursive(3, 12, 4, |item| {
            (start_tag(), prop::collection::vec(item, 0..4)).prop_map(
                |((name, attributes), items)| {
                    format!("<{name}{attributes}>{}</{name}>", items.concat())
                },
            )
        });
    prop::collection::vec(item, 0..5).prop_map(|items| items.concat())
}

fn document() -> impl Strategy<Value = String> {
    let declaration =
        select(&["", "", "<?xml version='1.1'?>", "<?xml version='1.0' standalone='yes'?>"][..]);
    let slip = prop::option::weighted(
        0.2,
        (any::<prop::sample::Index>(), select(&["<", "&u;", "'", "</a>", ":"][..])),
    );
    let xmlns = select(&["xmlns:q='urn:q'", "xmlns='urn:q' xmlns:q='urn:q'", "xmlns='urn:p'"][..]);
    (declaration, select(&DOCTYPES[..]), xmlns, content(), slip).prop_map(
        |(declaration, doctype, xmlns, mut content, slip)| {
            if let Some((place, inserted)) = slip {
                content.insert_str(
                    content.floor_char_boundary(place.index(content.len() + 1)),
                    inserted,
                );
            }
            let doctype = doctype.replace("ENTITIES", ENTITIES).replace("TYPES", TYPES);
            format!("{declaration}<!--1-->\n{doctype} <?two?><a {xmlns}>{content}</a> <!--3-->\n")
        },
    )
}

/// Each node's neighbours are those that going through the document in order gives.
fn assert_navigable(document: &Document<'_>) {
    let forward: Vec<_> = document.descendants().collect();
    assert!(document.descendants().rev().eq(forward.iter().rev().copied()));
    let elements = forward.iter().filter_map(Node::as_element);
    for parent in elements.map(Some).chain([None]) {
        let children: Vec<_> = forward.iter().copied().filter(|it| it.parent() == parent).collect();
        let (first, last) = match parent {
            Some(parent) => (parent.first_child(), parent.last_child()),
            None => (document.children().next(), forward.last().copied()),
        };
        let mut backward: Vec<_> = std::iter::successors(last, Node::previous_sibling).collect();
        backward.reverse();
        assert_eq!(std::iter::successors(first, Node::next_sibling).collect::<Vec<_>>(), children);
        assert_eq!(backward, children);
        if let Some(parent) = parent {
            let elements = || children.iter().filter_map(Node::as_element);
            assert!(parent.child_elements().eq(elements()));
            assert!(parent.child_elements().rev().eq(elements().rev()));
            let (mut ours, mut expected) = (parent.child_elements(), elements());
            assert_eq!((ours.next_back(), ours.next()), (expected.next_back(), expected.next()));
            assert!(ours.eq(expected));
        }
    }
    for text in forward.iter().filter_map(Node::as_text) {
        // Its first piece is written as itself, unless it is a line end, a reference or a section.
        let first = Node::Text(text).syntax().text().chars().next().unwrap();
        assert!("\r\u{85}&<".contains(first) || text.as_str().starts_with(first), "{text:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn turning_them_off_changes_nothing(text in document(), validate: bool, namespaces in prop::bool::weighted(0.8)) {
        let fast = Processor::new().validate(validate).namespaces(namespaces);
        let slow = fast.clone().fast_paths(false);
        let (outline, report) = outline_of_stream(&slow, text.as_str().into());
        let (fast_outline, fast_report) = outline_of_stream(&fast, text.as_str().into());
        assert_eq!((&fast_outline, fast_report.diagnostics()), (&outline, report.diagnostics()));
        for processor in [fast, slow] {
            let checked = processor.check(&text);
            assert_eq!((checked.verdict(), checked.diagnostics()), (report.verdict(), report.diagnostics()));
            match processor.parse(&text) {
                Err(error) => assert_eq!(error.report().diagnostics(), report.diagnostics()),
                Ok(document) => {
                    assert_eq!(outline_of_tree(&document), outline);
                    assert_navigable(&document);
                }
            }
        }
    }
}

#[test]
fn a_default_namespace_is_checked_as_it_is_after_normalization() {
    let warnings = |version| {
        let text = format!("<?xml version='{version}'?><a xmlns='urn:\u{85}'/>");
        codes(&Processor::new().check(&text))
    };
    // Only in XML 1.1 is this a line end, which becomes a space.
    assert_eq!([warnings("1.0"), warnings("1.1")], [vec![], vec!["namespace-name"]]);
}

#[test]
fn a_line_end_or_an_illegal_character_is_found_wherever_it_stands() {
    for (before, after) in (0..300).flat_map(|before| [0, 1, 150].map(|after| (before, after))) {
        let around = |middle| format!("{}{middle}{}", "x".repeat(before), "y".repeat(after));
        let in_root = |middle| format!("<a>{}</a>", around(middle));
        assert_eq!(xmlgram::parse(&in_root("\r\n")).unwrap().root().text(), around("\n"));
        for illegal in ["\u{8}", "\u{1F}", "\u{FFFF}"] {
            let error = xmlgram::parse(&in_root(illegal)).unwrap_err();
            let column = error.report().diagnostics()[0].location().column();
            assert_eq!(column as usize, "<a>".len() + before + 1);
        }
    }
}

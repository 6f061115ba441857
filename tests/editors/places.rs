//! From nodes to lines and columns, and back to offsets.

use pretty_assertions::assert_eq;
use xmlgram::{EntityKind, Processor, infoset::Node, text::Location};

use crate::common::{folder, validating};

fn covered(text: &str, location: &Location) -> String {
    text[location.range().start as usize..location.range().end as usize].to_owned()
}

#[test]
fn the_place_of_a_node_covers_all_of_it() {
    let dtd = "<!DOCTYPE a [<!ENTITY t 'x'><!ENTITY m 'l&t;<i>&t;y</i>r'>]>";
    for (content, expected) in [
        ("one &amp; <![CDATA[two]]>\r\n&#51;", &["one &amp; <![CDATA[two]]>\r\n&#51;"][..]),
        ("<b k='v'>x</b><c/><!--d-->", &["<b k='v'>x</b>", "x", "<c/>", "<!--d-->"]),
        ("&t;", &["x"]),
        ("&t;&t;", &["&t;&t;"]),
        ("&t;z", &["&t;z"]),
        ("&m;", &["l&t;", "<i>&t;y</i>", "&t;y", "r"]),
        ("p&m;&m;q", &["p&m;", "<i>&t;y</i>", "&t;y", "&m;&m;", "<i>&t;y</i>", "&t;y", "&m;q"]),
    ] {
        let text = format!("{dtd}<a>{content}</a>");
        let document = xmlgram::parse(&text).unwrap();
        let place = |node: Node<'_>| covered(&text, &node.location());
        assert_eq!(document.root().descendants().map(place).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn nodes_of_modules_and_entities_give_their_own_files() {
    let files = folder(&[
        ("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>"),
        ("a.dtd", "<!ENTITY % m SYSTEM 'b.mod'>%m;\n<!ELEMENT a (%in;)><!ENTITY e SYSTEM 'e.ent'>"),
        ("b.mod", "<!ELEMENT b ANY>\n<!ENTITY % in 'b'>"),
        ("e.ent", "\n<b>\né\n</b>"),
    ]);
    let place = |it: Location| {
        let file = it.file().file_name().unwrap().to_str().unwrap();
        format!("{file} {}:{}-{}:{}", it.line(), it.column(), it.end_line(), it.end_column())
    };
    let document = validating().parse(files.path().join("a.xml")).unwrap();
    assert_eq!(place(document.root().child("b").unwrap().location()), "e.ent 2:1-4:5");

    let subset = validating().parse_ext_subset(files.path().join("a.dtd")).unwrap();
    let child = subset.dtd().element_type("a").unwrap().content_spec().unwrap().names()[0];
    assert_eq!(place(subset.location_of(child).unwrap()), "b.mod 2:16-2:17");
    assert_eq!(place(subset.location_of(subset.syntax()).unwrap()), "a.dtd 1:1-2:46");
    assert_eq!(subset.location_of(document.syntax()), None);
}

#[test]
fn the_line_and_column_of_each_node_give_its_offset_back() {
    let line = "<b é='😀'/>😀<c/>\r\n<d/>\r<e/>\n\u{85}<f/>\r\u{85}<g/>\u{2028}";
    for version in ["1.0", "1.1"] {
        let long = "<h/>😀".repeat(200);
        let text = format!("<?xml version='{version}'?><a>{}{long}<", line.repeat(40));
        let draft = Processor::new().parse_tolerant_as(EntityKind::Document, &text).unwrap();
        for node in draft.syntax().descendants() {
            let (place, span) = (draft.location_of(node).unwrap(), node.span());
            assert_eq!(draft.offset_at(place.line(), place.column()), Some(span.start()));
            let end = draft.offset_at_utf16(place.end_line(), place.end_utf16_column());
            assert_eq!(end, Some(span.end()), "{node:?}");
        }
    }
}

#[test]
fn a_column_past_its_line_gives_the_end_and_a_line_past_the_text_nothing() {
    let document = xmlgram::parse("<a>\r\n😀</a>\n").unwrap();
    let at = |line, column| document.offset_at(line, column);
    assert_eq!(
        [at(1, 9), at(2, 1), at(2, 2), at(2, u64::MAX), at(3, 5)],
        [3, 5, 9, 13, 14].map(Some)
    );
    assert_eq!([at(0, 1), at(4, 1)], [None; 2]);
    assert_eq!([2, 3].map(|column| document.offset_at_utf16(2, column)), [Some(5), Some(9)]);
}

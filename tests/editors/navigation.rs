//! Order, direction and look-ups in the application's view.

use pretty_assertions::assert_eq;
use xmlgram::infoset::Node;

const TEXT: &str = "<!DOCTYPE a [<!ENTITY i '<i>x</i>y'><!ENTITY m 'l&i;<?p?>&i;'>\
                    <!ENTITY s SYSTEM 's'>]><!--0--><a>1&m;2<b>&m;</b>&i;&s;<c/><d></d>3</a><?z?>";

#[test]
fn nodes_compare_in_document_order_across_entities() {
    let [document, other] = [TEXT; 2].map(|text| xmlgram::parse(text).unwrap());
    let nodes: Vec<_> = document.descendants().collect();
    assert_eq!(nodes.len(), 27);
    for (i, a) in nodes.iter().enumerate() {
        for (j, b) in nodes.iter().enumerate() {
            assert_eq!(a.cmp(b), i.cmp(&j), "{a:?} {b:?}");
        }
    }
    assert!(document.root().elements().is_sorted());
    assert!(document.root().cmp(&other.root()).is_ne());
}

#[test]
fn children_come_from_both_ends_and_each_once() {
    let document = xmlgram::parse(TEXT).unwrap();
    for element in document.root().elements() {
        let all: Vec<_> =
            std::iter::successors(element.first_child(), Node::next_sibling).collect();
        for split in 0..=all.len() {
            let mut children = element.children();
            let back: Vec<_> = children.by_ref().rev().take(split).collect();
            let both: Vec<_> = children.by_ref().chain(back.into_iter().rev()).collect();
            assert_eq!((&both, children.next_back()), (&all, None));

            let mut children = element.children();
            let front: Vec<_> = children.by_ref().take(split).collect();
            let both: Vec<_> = children.by_ref().rev().chain(front.into_iter().rev()).collect();
            assert!(both.iter().rev().eq(&all) && children.next().is_none());
        }
    }
    let top: Vec<_> = document.children().rev().map(|node| format!("{node:?}")).collect();
    assert_eq!(top, [r#"Pi(Pi("z", ""))"#, r#"Element(Element("a"))"#, r#"Comment(Comment("0"))"#]);
}

#[test]
fn xml_id_needs_no_declaration() {
    for dtd in ["", "<!DOCTYPE a [<!ATTLIST d key ID #IMPLIED>]>"] {
        let text = format!("{dtd}<a id='x'><b xml:id=' x '/><c xml:id='x'/><d key='y'/></a>");
        let document = xmlgram::parse(&text).unwrap();
        assert_eq!(document.element_by_id("x").unwrap().name(), "b");
        assert_eq!(document.element_by_id("y").is_some(), !dtd.is_empty());
    }
}

#[test]
fn a_document_gives_its_text_and_its_names_compare_with_strings() {
    let document = xmlgram::parse("\u{FEFF}<a>\r\n</a>\n").unwrap();
    assert_eq!(document.text(), "<a>\r\n</a>\n");
    assert!(document.root().syntax().name() == "a" && document.root().syntax().name() != "A");
}

//! From any item to its neighbours, its syntax, its place and its declaration.

use pretty_assertions::assert_eq;
use xmlgram::{
    Document, Edition, ExternalEntity, ExternalSubset, LocalFiles, Processor, Tolerant,
    edit::{EditError, Edited, Edits},
    infoset,
    syntax::{
        self, Node,
        visit::{Flow, Visitor, walk_element},
    },
};

use crate::common;

#[test]
fn items_lead_to_their_neighbours() {
    let document =
        xmlgram::parse("<!--c--><a xmlns:p='u'><b p:k='1'><d/></b>t<?p?><c/></a>").unwrap();
    let (b, c) = (document.root().child("b").unwrap(), document.root().child("c").unwrap());
    assert_eq!((b.next_sibling_element(), c.previous_sibling_element()), (Some(c), Some(b)));
    assert_eq!(b.next_sibling().unwrap().as_text().unwrap().as_str(), "t");
    assert_eq!((b.previous_sibling(), c.next_sibling()), (None, None));
    assert_eq!(b.child("d").unwrap().ancestors().collect::<Vec<_>>(), [b, document.root()]);
    assert_eq!(
        (b.attribute(("u", "k")), b.attribute("p:k"), b.attribute("k")),
        (Some("1"), Some("1"), None)
    );
    let starts: Vec<_> = document.descendants().map(|node| node.syntax().span().start()).collect();
    assert_eq!(starts, [0, 8, 23, 34, 42, 43, 48]);
    assert_eq!((document.element_at(27), document.element_at(0)), (Some(b), None));
}

#[test]
fn places_are_found_through_entities_and_defaults() {
    let folder = common::folder(&[
        ("doc.xml", "<!DOCTYPE a SYSTEM 'a.dtd'>\n<a>&part;</a>"),
        ("a.dtd", "<!ENTITY part SYSTEM 'part.ent'>\n<!ELEMENT b EMPTY>\n<!ATTLIST b k CDATA 'v'>"),
        ("part.ent", "\n𝄞<b/>"),
    ]);
    let read = || -> Document<'static> {
        Processor::new().resolver(LocalFiles::new()).parse(folder.path().join("doc.xml")).unwrap()
    };
    let place = |at: xmlgram::text::Location| {
        format!("{}:{}:{}", at.file().file_name().unwrap().display(), at.line(), at.column())
    };
    let document = read();
    let b = document.root().child("b").unwrap();
    assert_eq!((place(b.location()), b.location().utf16_column()), ("part.ent:2:2".into(), 3));
    assert_eq!(b.syntax().text(), "<b/>");
    let (entity, reference) = b.entities().next().unwrap();
    assert_eq!((entity.name(), place(reference)), ("part", "doc.xml:2:4".into()));
    assert_eq!(place(b.attribute_node("k").unwrap().location()), "a.dtd:3:13");
    let declaration = document.dtd().unwrap().declaration_of(b.syntax()).unwrap();
    assert_eq!(place(declaration.location()), "a.dtd:2:1");
}

#[test]
fn every_offset_has_a_leaf() {
    let text = "<?p?><a k='é&lt;'>x</a>";
    let document = xmlgram::parse(text).unwrap();
    let root = Node::from(document.syntax());
    let leaves: Vec<_> =
        (0..=text.len()).map(|at| root.node_at(at).map_or("∅", |it| it.text())).collect();
    assert_eq!(leaves.join("|"), "<?|<?|p|?>|?>|<|a| |k|=|'|é|é|&|lt|lt|;|'|>|x|</|</|a|>|∅");
}

#[test]
fn a_visitor_can_skip_and_stop() {
    struct Log(String);
    impl<'t> Visitor<'t> for Log {
        fn visit_element(&mut self, element: syntax::Element<'t>) -> Flow {
            self.0 += element.name().text();
            match element.name().text() {
                "s" => Flow::Skip,
                "q" => Flow::Stop,
                _ => Flow::Descend,
            }
        }

        fn leave_node(&mut self, node: Node<'t>) {
            self.0 += if node.name(Edition::Fifth) == "element" { "." } else { "" };
        }
    }
    let document = xmlgram::parse("<a><b><c/></b><s><x/></s><q/><y/></a>").unwrap();
    let mut log = Log(String::new());
    walk_element(&mut log, document.syntax().element());
    assert_eq!(log.0, "abc..s.q");
}

#[test]
fn threads_share_a_document() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Tolerant, ExternalSubset, ExternalEntity, Processor, xmlgram::Error)>();
    is_shareable::<(Edits, Edited, EditError, Node, infoset::Node)>();

    let document = xmlgram::parse("<a>x</a>").unwrap();
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(document.root().text(), "x"));
        }
    });
}

#[test]
#[cfg(target_pointer_width = "64")]
fn nodes_are_small() {
    assert_eq!(size_of::<xmlgram::text::Span>(), 8);
    assert_eq!(size_of::<infoset::Element>(), 16);
    assert_eq!(size_of::<syntax::Element>(), 48);
    assert!(size_of::<syntax::Content>() <= 56);
    assert!(size_of::<Node>() <= 96);
}

#[test]
fn the_empty_namespace_name_asks_for_no_namespace() {
    let document = xmlgram::parse("<a xmlns='urn:a' k='1'><b/><b xmlns='' k='2'/></a>").unwrap();
    assert_eq!(document.root().attribute(("", "k")), Some("1"));
    assert_eq!(document.root().child(("", "b")).unwrap().attribute("k"), Some("2"));
}

#[test]
fn an_instruction_shows_its_target_when_debugged() {
    let document = xmlgram::parse("<?page break?><a/>").unwrap();
    let nodes: Vec<_> = document.children().collect();
    assert_eq!(format!("{nodes:?}"), r#"[Pi(Pi("page", "break")), Element(Element("a"))]"#);
}

#[test]
fn a_node_is_located_in_the_text_that_it_was_written_in() {
    let text = "<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e 'text <b/>'>]><a>&e;</a>";
    let document = xmlgram::parse(text).unwrap();
    let written = |node: Node<'_>| {
        let range = document.location_of(node)?.range();
        Some(&text[range.start as usize..range.end as usize])
    };
    let (root, declarations) = (document.root(), document.dtd().unwrap().declarations());
    assert_eq!(written(root.syntax().into()), Some("<a>&e;</a>"));
    assert_eq!(written(root.child("b").unwrap().syntax().name().into()), Some("b"));
    let first = declarations.map(|it| it.syntax()).next().unwrap();
    assert_eq!(written(Node::from(&first)), Some("<!ELEMENT a ANY>"));

    let other = xmlgram::parse("<c/>").unwrap();
    assert_eq!(written(other.root().syntax().into()), None);
}

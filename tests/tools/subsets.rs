//! External subsets as they are written, and the DTD as it is queried.

use pretty_assertions::assert_eq;
use xmlgram::{
    LocalFiles, Processor, Verdict,
    dtd::{AttributeDefault, AttributeType},
    syntax::{
        ConditionalSect, Connector, ContentSpec, MarkupDecl, Node, Occurrence, SubsetItem, Term,
    },
};

use crate::{common, support::assert_tiles};

#[test]
fn a_declaration_offers_its_written_and_its_expanded_form() {
    let text = "<!ENTITY % m 'b | c'>\n<!ELEMENT a (%m;)+>";
    let subset = Processor::new().parse_ext_subset(text).unwrap();
    assert_tiles(subset.syntax().into(), text);
    let item = &subset.syntax().declarations.items()[2];
    let SubsetItem::UnexpandedDecl(written) = item else { panic!("{item:?}") };
    let reference = written.references().next().unwrap();
    assert_eq!(subset.dtd().declaration_of(reference).unwrap().written(), "<!ENTITY % m 'b | c'>");

    let declaration = subset.declaration(item).unwrap();
    assert_eq!(declaration.written(), written.text());
    let MarkupDecl::Element(element) = declaration.syntax() else { panic!() };
    let ContentSpec::Children(model) = &element.content_spec else { panic!() };
    let Term::Group(group) = &model.term else { panic!() };
    assert_eq!((group.connector, model.occurrence), (Connector::Choice, Occurrence::OneOrMore));
    assert_eq!(declaration.locate(group.particles()[1].span()).unwrap().to_string(), "-:1:19");

    let twin = Processor::new().parse_ext_subset(text.to_owned()).unwrap();
    assert!(twin.declaration(item).is_none() && subset.declaration(reference).is_none());
}

#[test]
fn a_section_is_what_its_keyword_entity_made_it() {
    let text = "<!ENTITY % on 'INCLUDE'><!ENTITY % off 'IGNORE'>\
                <![ %on; [<!ELEMENT a ANY>]]><![%off;[<!ELEMENT <![ ]]> ]]>";
    let subset = Processor::new().parse_ext_subset(text).unwrap();
    assert_tiles(subset.syntax().into(), text);
    let [
        ..,
        SubsetItem::ConditionalSect(ConditionalSect::Include(on)),
        SubsetItem::ConditionalSect(ConditionalSect::Ignore(off)),
    ] = subset.syntax().declarations.items()
    else {
        panic!()
    };
    assert_eq!(on.keyword_reference().unwrap().text(), "%on;");
    assert_eq!(
        subset.declaration(&on.declarations.items()[0]).unwrap().expanded(),
        "<!ELEMENT a ANY>"
    );
    assert_eq!(
        (off.keyword_reference().unwrap().text(), off.contents.text()),
        ("%off;", "<!ELEMENT <![ ]]> ")
    );
}

#[test]
fn broken_subsets_and_entities_are_errors() {
    let verdict = |error: xmlgram::Error| error.report().verdict();
    let processor = Processor::new();
    assert_eq!(
        verdict(processor.parse_ext_subset("<!ELEMENT a>").unwrap_err()),
        Verdict::NotWellFormed
    );
    assert_eq!(
        verdict(processor.parse_ext_parsed_ent("<a></b>").unwrap_err()),
        Verdict::NotWellFormed
    );
}

#[test]
fn the_dtd_answers_questions() {
    let text = "<!ELEMENT a (b, (c | d)*)><!ATTLIST a k (x|y) 'x' k CDATA #IMPLIED>\
                <!NOTATION n PUBLIC ' p  q '><!ENTITY u SYSTEM 'u.bin' NDATA n><!ENTITY i '&#65;&amp;'>";
    let subset = Processor::new().parse_ext_subset(text).unwrap();
    let (dtd, a) = (subset.dtd(), subset.dtd().element_type("a").unwrap());
    let next =
        |children: &[&str]| a.after(children.iter().copied()).map(|it| (it.elements, it.end));
    assert_eq!(next(&[]), Some((vec!["b"], false)));
    assert_eq!(next(&["b", "d"]), Some((vec!["c", "d"], true)));
    assert_eq!(next(&["c"]), None);

    let k = a.attribute("k").unwrap();
    assert_eq!(k.attribute_type(), &AttributeType::Enumeration(vec!["x".into(), "y".into()]));
    assert_eq!(k.default(), &AttributeDefault::Value("x".into()));
    assert_eq!(dtd.notation("n").unwrap().identifiers().public_id(), Some("p q"));
    assert_eq!(dtd.general_entity("u").unwrap().notation(), Some("n"));
    assert_eq!(dtd.general_entity("i").unwrap().replacement_text(), Some("A&amp;"));
}

#[test]
fn docbook_has_a_tree_and_a_dtd() {
    let path = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd";
    let Some(path) = common::require(path, "DocBook 4.5") else { return };
    let subset = Processor::new().resolver(LocalFiles::new()).parse_ext_subset(&path).unwrap();
    let root = Node::from(subset.syntax());
    assert_tiles(root, &std::fs::read_to_string(path).unwrap());
    assert!(!root.descendants().any(|node| matches!(node, Node::Error(_))));
    assert!(root.descendants().any(|node| matches!(node, Node::IncludeSect(_))));
    assert!(
        subset
            .dtd()
            .element_type("article")
            .unwrap()
            .after([])
            .unwrap()
            .elements
            .contains(&"title")
    );
}

//! What a processor owes the application.

use pretty_assertions::assert_eq;
use xmlgram::{
    Edition::{self, Fifth, Xml11},
    Processor, Verdict,
    infoset::{Event, Node, XmlSpace},
    spec::Code::*,
};

use super::LATER;
use crate::{
    common,
    sample::{Expected::*, Sample, doc, external, internal},
};

clauses! { Edition::ALL;
    line_ends_are_normalized_in_every_kind_of_markup:
        internal("<!ENTITY n '1\r\n1\r'>", "<r>&n;<![CDATA[2\r\n2\r]]><?pi 3\r\n3\r?></r>")
            => Gives("<r>1&#10;1&#10;2&#10;2&#10;<?pi 3\n3\n?></r>");
    defaults_are_supplied:
        internal("<!ATTLIST r i CDATA #IMPLIED j CDATA '1' k CDATA #FIXED '2'>", "<r><r j='3'/></r>")
            => Gives(r#"<r j="1" k="2"><r j="3" k="2"></r></r>"#);
    references_and_white_space_in_a_value:
        internal("<!ENTITY m '&#10;'><!ENTITY n '2&m;'>", "<r k='1\n&n;3&#10;'/>")
            => Gives(r#"<r k="1 2 3&#10;"></r>"#);
    a_line_end_in_a_value_is_one_space:
        internal("<!ENTITY n '3\r\n4'>", "<r k='1\r\n2\r&n;'/>") => Gives(r#"<r k="1 2 3 4"></r>"#);
    well_formedness_is_checked_in_every_file_that_is_read:
        internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>").file("n.xml", "<m k='' k=''/>") => Fatal(UniqueAttSpec),
        external("<!ENTITY n '&#0;'>", "<r/>") => Fatal(LegalCharacter);
    declarations_apply_without_validation:
        internal("<!ENTITY % d '<!ATTLIST r j NMTOKEN #IMPLIED k CDATA \"2\">'>%d;<!ENTITY n '3'>", "<r j=' 1 '>&n;</r>")
            .unread() => Gives(r#"<r j="1" k="2">3</r>"#);
}

clauses! { LATER;
    no_entity_is_declared_after_an_unread_one:
        internal("<!ENTITY m '1'><!ENTITY % d SYSTEM 'd'>%d;<!ENTITY n '2'>", "<r>&m;&n;</r>").unread()
            => Gives("<r>1</r>");
}

#[test]
fn a_fatal_error_reaches_every_kind_of_caller() {
    let (processor, text) = (Processor::new(), "<r><m></n><later/></r>");
    assert_eq!(processor.check(text).verdict(), Verdict::NotWellFormed);
    assert_eq!(common::codes(processor.parse(text).unwrap_err().report()), ["element-type-match"]);

    let (mut reader, mut started) = (processor.reader(text), Vec::new());
    let error = loop {
        match reader.next_event() {
            Ok(Some(Event::Start(tag))) => started.push(tag.name().to_string()),
            Ok(event) => assert!(event.is_some(), "the document ended without an error"),
            Err(error) => break error,
        }
    };
    assert_eq!(common::codes(error.report()), ["element-type-match"]);
    assert!(!started.contains(&"later".to_owned()) && reader.next_event().is_err());
}

#[test]
fn errors_after_the_first_are_found() {
    let report = doc("<r>1 & 2<m k='' k=''/>&#0;</r>").check(Fifth, false);
    assert_eq!(common::codes(&report), ["bare-ampersand", "unique-att-spec", "legal-character"]);
}

#[test]
fn a_broken_document_keeps_its_text() {
    let text = "<r>1 & 2<m k=3></r>";
    let tolerant = Processor::new().parse_tolerant(text).unwrap();
    assert_eq!(tolerant.report().verdict(), Verdict::NotWellFormed);
    assert_eq!(tolerant.syntax().text(), text);
}

#[test]
fn comments_are_offered_apart_from_the_text() {
    let document = xmlgram::parse("<r>1<!--note-->2</r>").unwrap();
    let comments = document.root().children().filter_map(|node| match node {
        Node::Comment(comment) => Some(comment.as_str()),
        _ => None,
    });
    assert_eq!(comments.collect::<Vec<_>>(), ["note"]);
    assert_eq!(document.root().text(), "12");
}

#[test]
fn a_stream_marks_space_in_element_content() {
    let text = "<!DOCTYPE r [<!ELEMENT r (m)><!ELEMENT m (#PCDATA)>]><r>\n<m> </m></r>";
    let (mut reader, mut found) = (Processor::new().validate(true).reader(text), Vec::new());
    while let Some(event) = reader.next_event().unwrap() {
        match event {
            Event::ElementContentSpace(space) => found.push(format!("layout {space:?}")),
            Event::Text(text) => found.push(format!("text {text:?}")),
            _ => {}
        }
    }
    assert_eq!(found, [r#"layout "\n""#, r#"text " ""#]);
}

#[test]
fn xml_space_and_xml_lang_are_inherited() {
    let text = "<r xml:lang='en' xml:space='preserve'><m/><m xml:lang='de' xml:space='default'><m/></m></r>";
    let document = xmlgram::parse(text).unwrap();
    let inner = document.root().elements().filter(|element| element.name().is("m"));
    let (english, german) =
        ((Some("en"), Some(XmlSpace::Preserve)), (Some("de"), Some(XmlSpace::Default)));
    let found: Vec<_> = inner.map(|element| (element.xml_lang(), element.xml_space())).collect();
    assert_eq!(found, [english, german, german]);
}

fn checking_normalization(sample: Sample) -> Sample {
    sample.version("1.1").with(|processor| processor.check_normalization(true))
}

#[test]
fn text_after_an_entity_is_a_construct_of_its_own() {
    // No character is `q` with a diaeresis, so only the start of the run of text is at fault.
    for subset in ["<!ENTITY n 'q'>", "<!ENTITY n ''>", "<!ENTITY n SYSTEM 'n.xml'>"] {
        let sample = |root| checking_normalization(internal(subset, root).file("n.xml", "q"));
        sample("<r>q&n;\u{308}</r>").is(Xml11, Warned(NotNormalized));
        sample("<r>&n;q&#x308;</r>").is(Xml11, WellFormed);
    }
    checking_normalization(doc("<r>&amp;\u{308}</r>")).is(Xml11, Warned(NotNormalized));
}

#[test]
fn an_unread_entity_is_taken_to_be_normalized() {
    let sample = internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>u&n;</r>").file("n.xml", "\u{308}");
    checking_normalization(sample.unread()).is(Xml11, Warned(EntityNotRead));
}

#[test]
fn checking_normalization_changes_no_text() {
    let sample = checking_normalization(doc("<r>u\u{308}</r>"));
    sample.is(Xml11, Warned(NotNormalized));
    assert_eq!(sample.parse(Xml11).root().text(), "u\u{308}");
}

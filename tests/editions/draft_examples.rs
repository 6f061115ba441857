//! Every example in the 1997 draft, read by the draft's own rules.
//!
//! They are taken from the Japanese translation in the W3C suite, which is XML and keeps the
//! examples in English, each in an `eg` element.

use std::{collections::BTreeSet, sync::OnceLock};

use pretty_assertions::assert_eq;
use xmlgram::{
    LocalFiles, Processor,
    dtd::AttributeDefault,
    infoset::XmlSpace,
    productions::trace::Trace,
    spec::{Code::*, Rule},
};

use crate::{
    common,
    sample::{DRAFT, Expected::*, doc, external, internal},
};

fn examples() -> Option<&'static [String]> {
    static EXAMPLES: OnceLock<Vec<String>> = OnceLock::new();
    let path = common::outside("xmlconf/japanese/pr-xml-utf-8.xml", "the W3C suite")?;
    Some(EXAMPLES.get_or_init(|| {
        let draft = Processor::new().resolver(LocalFiles::new()).parse(path).unwrap();
        let examples = draft.root().elements().filter(|element| element.name().as_str() == "eg");
        examples.map(|example| example.text().into_owned()).collect()
    }))
}

/// Makes a test of each group of examples, which are numbered from 0 in the order of the draft.
macro_rules! examples {
    ($($name:ident($($example:ident = $number:literal),+) $body:block)*) => {
        $(#[test]
        fn $name() {
            let Some(examples) = examples() else { return };
            $(let $example = examples[$number].as_str();)+
            $body
        })*

        #[test]
        fn none_is_left_out() {
            let Some(examples) = examples() else { return };
            // One shows the notation of the grammar, and is not XML.
            let notation = examples.iter().position(|example| example.contains("::=")).unwrap();
            let used = BTreeSet::from([notation, $($($number),+),*]);
            assert_eq!(used, (0..examples.len()).collect());
        }
    };
}

#[track_caller]
fn assert_matches(rule: Rule, text: &str) {
    assert!(Trace::new(rule, DRAFT, text.trim()).failure().is_none(), "{text}");
}

/// Declares each name as an empty element.
fn empty(names: &str) -> String {
    names.split(' ').map(|name| format!("<!ELEMENT {name} EMPTY>")).collect()
}

examples! {
    s2_5_comment(comment = 0) {
        assert_matches(Rule::Comment, comment);
        internal(comment, &format!("<r>{comment}</r>")).is(DRAFT, Gives("<r></r>"));
    }

    s2_7_cdata_section(section = 1) {
        let document = doc(format!("<r>{section}</r>")).parse(DRAFT);
        assert_eq!(format!("<![CDATA[{}]]>", document.root().text()), section);
    }

    s2_8_well_formed_but_not_valid(declared = 2, bare = 3) {
        for example in [declared, bare] {
            doc(example).is(DRAFT, WellFormed);
            doc(example).is(DRAFT, Invalid(NoDtd));
        }
    }

    s2_8_with_a_dtd(in_a_file = 4, local = 5) {
        doc(in_a_file).file("hello.dtd", "<!ELEMENT greeting ANY>").is(DRAFT, Valid);
        doc(local).is(DRAFT, Valid);
    }

    s2_9_standalone(declaration = 6) {
        let sample = doc(format!("{declaration}<!DOCTYPE r SYSTEM 'r.dtd'><r/>"));
        let sample = sample.file("r.dtd", "<!ELEMENT r ANY><!ATTLIST r k CDATA '1'>");
        sample.is(DRAFT, Invalid(StandaloneDocumentDeclaration));
    }

    s2_10_space(list = 7) {
        let sample = internal(list, "<poem><line/></poem>");
        sample.is(DRAFT, WellFormed);
        let document = sample.parse(DRAFT);
        assert_eq!(document.root().child("line").unwrap().xml_space(), Some(XmlSpace::Preserve));
    }

    s2_12_languages(content = 8, definition = 9, lists = 10) {
        let languages = |subset: &str, content: &str| {
            let sample = internal(subset, &format!("<r>{content}</r>"));
            sample.is(DRAFT, WellFormed);
            let document = sample.parse(DRAFT);
            let languages = document.root().elements().filter_map(|element| element.xml_lang());
            languages.collect::<Vec<_>>().join(" ")
        };
        let subset = format!("<!ATTLIST p {definition}>");
        assert_eq!(languages(&subset, content), "en en-GB en-US de de de de de");
        assert_eq!(languages(lists, "<poem><gloss/><line/><note/></poem>"), "fr en fr en");
    }

    s3_1_tags(start = 11, end = 12, empty_elements = 13) {
        assert_matches(Rule::STag, start);
        assert_matches(Rule::ETag, end);
        assert_eq!(doc(format!("{start}{end}")).parse(DRAFT).root().attribute("term"), Some("dog"));
        let document = doc(format!("<r>{empty_elements}</r>")).parse(DRAFT);
        let children = document.root().child_elements().map(|child| child.children().count());
        assert_eq!(children.collect::<Vec<_>>(), [0, 0, 0]);
    }

    s3_2_element_types(declarations = 14) {
        let subset = format!("<!ENTITY % name.para 'r'><!ENTITY % content.para '(container)'>{declarations}");
        external(&subset, "<r><container><br/><p>1</p></container></r>").is(DRAFT, Valid);
        external(&subset, "<r><br/></r>").is(DRAFT, Invalid(ElementValid));
    }

    s3_2_1_element_content(declarations = 15) {
        let subset = format!(
            "<!ENTITY % div.mix 'p'><!ENTITY % dict.mix 'note'>{declarations}<!ELEMENT r ANY>{}",
            empty("front body head p list note div2")
        );
        let root = "<r><spec><front/><body/></spec><div1><head/><note/><p/><div2/></div1>\
                    <dictionary-body><note/><p/></dictionary-body></r>";
        external(&subset, root).is(DRAFT, Valid);
        external(&subset, "<r><spec><body/><front/></spec></r>").is(DRAFT, Invalid(ElementValid));
    }

    s3_2_2_mixed_content(declarations = 16) {
        let entities = "<!ENTITY % font 'b'><!ENTITY % phrase 'i'><!ENTITY % special 'a'><!ENTITY % form 'ul'>";
        let [listed, by_entities, only_text] = declarations.lines().collect::<Vec<_>>()[..] else {
            panic!("there are three declarations");
        };
        for paragraph in [listed, by_entities] {
            let subset = format!("{entities}{paragraph}{only_text}<!ELEMENT r ANY>");
            external(&subset, "<r><p>1<b>2</b>3<b/></p></r>").is(DRAFT, Valid);
            external(&subset, "<r><p><p/></p></r>").is(DRAFT, Invalid(ElementValid));
        }
    }

    s3_3_2_attribute_lists(lists = 17) {
        let subset = format!("{lists}<!ELEMENT r ANY>{}", empty("termdef list form"));
        internal(&subset, "<r><list/><form/></r>")
            .is(DRAFT, Gives(r#"<r><list type="ordered"></list><form method="POST"></form></r>"#));
        internal(&subset, "<r><termdef/></r>").is(DRAFT, Invalid(RequiredAttribute));
        internal(&subset, "<r><form method='GET'/></r>").is(DRAFT, Invalid(FixedAttributeDefault));
        let document = internal(&subset, "<termdef/>").parse(DRAFT);
        let name = document.root().element_type().unwrap().attribute("name").unwrap();
        assert!(matches!(name.default(), AttributeDefault::Implied));
    }

    s3_4_conditional_sections(sections = 18) {
        let subset = format!("{sections}<!ELEMENT r ANY>{}", empty("comments title body"));
        external(&subset, "<r><book><comments/><title/><body/></book></r>").is(DRAFT, Valid);
    }

    s4_1_references(general = 19, parameter = 20) {
        let subset = "<!ENTITY docdate '(date)'><!ENTITY security-level '(level)'>";
        let document = internal(subset, &format!("<r>{general}</r>")).parse(DRAFT);
        let text = document.root().text();
        assert!(["(<)", "(date)", "(level)"].iter().all(|part| text.contains(part)), "{text}");
        internal(parameter, "<r/>").unread().is(DRAFT, Warned(EntityNotRead));
    }

    s4_2_1_internal_entity(declaration = 21) {
        let document = internal(declaration, "<r>&Pub-Status;</r>").parse(DRAFT);
        assert_eq!(document.root().text(), declaration.split('"').nth(1).unwrap());
    }

    s4_2_2_external_entities(declarations = 22) {
        let document = internal(declarations, "<r/>").unread().parse(DRAFT);
        let entities = document.dtd().unwrap().general_entities();
        let found = entities.map(|e| (e.name(), e.identifiers().unwrap().public_id(), e.notation()));
        assert_eq!(found.collect::<Vec<_>>(), [("open-hatch", None, None), ("hatch-pic", None, Some("gif"))]);
    }

    s4_3_3_encoding_declarations(declarations = 23) {
        for (declaration, bytes) in declarations.lines().zip([&b"\xE3\x81\x82"[..], b"\xA4\xA2"]) {
            let sample = internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>");
            sample.file("n.xml", [declaration.as_bytes(), bytes].concat()).is(DRAFT, Gives("<r>あ</r>"));
        }
    }

    s4_5_replacement_text(declarations = 24, result = 25) {
        let document = external(declarations, "<r>&book;</r>").parse(DRAFT);
        let text = |name| document.dtd().unwrap().general_entity(name).unwrap().replacement_text().unwrap();
        assert_eq!(text("book"), result);
        assert_eq!(document.root().text(), result.replace("&rights;", text("rights")));
    }

    s4_6_predefined_entities(declarations = 26) {
        let sample = internal(declarations, "<r>&lt;&gt;&amp;&apos;&quot;</r>");
        sample.is(DRAFT, WellFormed);
        assert_eq!(sample.parse(DRAFT).root().text(), "<>&'\"");
    }

    appendix_d_ampersands(declaration = 28, stored = 29, content = 30) {
        let document = internal(declaration, "<r>&example;</r>").parse(DRAFT);
        let entity = document.dtd().unwrap().general_entity("example").unwrap();
        assert_eq!(entity.replacement_text(), Some(stored.trim_end()));
        assert_eq!(document.root().child("p").unwrap().text(), content.trim_end());
    }

    appendix_d_tricky(numbered = 31) {
        let sample = doc(numbered.lines().map(|line| &line[2..]).collect::<Vec<_>>().join("\n"));
        sample.is(DRAFT, Valid);
        let document = sample.parse(DRAFT);
        let text = |name| document.dtd().unwrap().parameter_entity(name).unwrap().replacement_text();
        assert_eq!(text("xx"), Some("%zz;"));
        assert_eq!(text("zz"), Some("<!ENTITY tricky \"error-prone\" >"));
        assert_eq!(document.root().text(), "This sample shows a error-prone method.");
    }
}

// The examples that stand inside sentences.
rows! { &[&[DRAFT]];
    s4_4_2_an_escaped_ampersand_starts_no_reference: doc("<r>AT&amp;T;</r>") => Gives("<r>AT&amp;T;</r>");
    appendix_e_not_deterministic: internal("<!ELEMENT r ((b, c) | (b, d))>", "<r/>")
        => Warned(DeterministicContentModel);
    appendix_e_deterministic: internal("<!ELEMENT r (b, (c | d))>", "<r/>") => WellFormed;
}

#[test]
fn appendix_f_each_family_is_detected() {
    let encoded = |name: &str, order: &[usize], mark: &str| -> Vec<u8> {
        let text = format!("{mark}<?xml version='1.0' encoding='{name}'?><r>\u{FC}</r>");
        let units = text.chars().map(|c| u32::from(c).to_be_bytes());
        units.flat_map(|unit| order.iter().map(move |&place| unit[place - 1])).collect()
    };
    let mut samples = vec![encoded("ISO-8859-1", &[4], "")];
    for order in [[1, 2, 3, 4], [4, 3, 2, 1], [2, 1, 4, 3], [3, 4, 1, 2]] {
        samples.push(encoded("ISO-10646-UCS-4", &order, ""));
    }
    for order in [[3, 4], [4, 3]] {
        samples.extend(["\u{FEFF}", ""].map(|mark| encoded("UTF-16", &order, mark)));
    }
    // The same document in the EBCDIC code page 037.
    samples.push(
        b"\x4C\x6F\xA7\x94\x93\x40\xA5\x85\x99\xA2\x89\x96\x95\x7E\x7D\xF1\x4B\xF0\x7D\x40\x85\x95\x83\x96\
          \x84\x89\x95\x87\x7E\x7D\xC9\xC2\xD4\xF0\xF3\xF7\x7D\x6F\x6E\x4C\x99\x6E\xDC\x4C\x61\x99\x6E"
            .to_vec(),
    );
    for bytes in samples {
        doc(bytes).is(DRAFT, Gives("<r>\u{FC}</r>"));
    }
}

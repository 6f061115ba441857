//! The options that the draft leaves to the user, and the check of XML 1.1 §2.13.

use pretty_assertions::assert_eq;
use xmlgram::{
    Edition::{self, Fifth, Xml11},
    Verdict,
    spec::{
        Code::{self, *},
        Kind,
    },
};

use crate::{
    common,
    sample::{DRAFT, Expected::*, Sample, doc, external, internal, utf_16},
};

/// A document in which `@` is `ü` as one character and `^` is `ü` as two.
fn two_forms(subset: &str, root: &str) -> Sample {
    let spelled = |text: &str| text.replace('@', "\u{FC}").replace('^', "u\u{308}");
    internal(&spelled(subset), &spelled(root))
}

fn normalizing(sample: Sample) -> Sample {
    sample.with(|processor| processor.normalize(true))
}

#[test]
fn normalize_lets_equivalent_names_match() {
    let any = "<!ELEMENT r ANY>";
    for (subset, root, code) in [
        ("<!ELEMENT @ ANY><!ELEMENT ^. ANY>", "<r><@></^></r>", ElementTypeMatch),
        ("<!ELEMENT @ ANY>", "<r><^/></r>", ElementValid),
        ("<!ELEMENT m (@)><!ELEMENT ^ ANY>", "<r><m><^/></m></r>", ElementValid),
        ("<!ELEMENT m (#PCDATA|^)*><!ELEMENT @ ANY>", "<r><m><@/></m></r>", ElementValid),
        ("<!ATTLIST r @ CDATA #REQUIRED>", "<r ^=''/>", AttributeValueType),
        ("<!ATTLIST r k (@) #IMPLIED>", "<r k='^'/>", Enumeration),
        ("<!ATTLIST r k (^) '@'>", "<r/>", AttributeDefaultValueSyntacticallyCorrect),
        ("<!ATTLIST r k CDATA #FIXED '@'>", "<r k='^'/>", FixedAttributeDefault),
        ("<!ATTLIST r j ID #IMPLIED k IDREFS #IMPLIED>", "<r k='@'><r j='^'/></r>", Idref),
        ("<!ENTITY @ ''>", "<r>&^;</r>", EntityDeclared),
        ("<!ENTITY % @ ''>%^;", "<r/>", EntityDeclaredVc),
        ("<!NOTATION @ SYSTEM ''><!ENTITY n SYSTEM '' NDATA ^>", "<r/>", NotationDeclared),
        ("<!NOTATION @ SYSTEM ''><!ATTLIST r k NOTATION (^) '^'>", "<r/>", NotationAttributes),
    ] {
        for &edition in Edition::ALL {
            let sample = two_forms(&format!("{any}{subset}"), root);
            let exact = sample.check(edition, true);
            assert!(common::codes(&exact).contains(&code.name()), "{subset}{root}");
            normalizing(sample).is(edition, Valid);
        }
    }
}

#[test]
fn normalize_lets_the_root_and_prefixes_match() {
    normalizing(doc("<!DOCTYPE \u{FC} [<!ELEMENT \u{FC} ANY>]><u\u{308}/>")).is(DRAFT, Valid);
    normalizing(two_forms("", "<r xmlns:@='urn:p'><^:m/></r>")).is(Fifth, WellFormed);
}

#[test]
fn normalize_makes_equivalent_names_clash() {
    for (subset, root, code) in [
        ("<!ATTLIST r @ CDATA '' ^ CDATA ''>", "<r @='' ^=''/>", UniqueAttSpec),
        ("<!ELEMENT @ ANY><!ELEMENT ^ ANY>", "<r/>", UniqueElementTypeDeclaration),
        ("<!ELEMENT m (#PCDATA|@|^)*>", "<r/>", NoDuplicateTypes),
        ("<!ATTLIST r k (@|^) #IMPLIED>", "<r/>", NoDuplicateTokens),
        ("<!ATTLIST r k ID #IMPLIED>", "<r k='@'><r k='^'/></r>", Id),
    ] {
        let sample = two_forms(&format!("<!ELEMENT r ANY>{subset}"), root);
        sample.is(Fifth, Valid);
        assert_eq!(common::codes(&normalizing(sample).check(Fifth, true)), [code.name()]);
    }
}

#[test]
fn normalize_applies_to_looking_a_name_up() {
    let (text, composed) = ("<r u\u{308}='1'><u\u{308}/></r>", "\u{FC}");
    for normalize in [false, true] {
        let processor = xmlgram::Processor::new().normalize(normalize);
        let document = processor.parse(text).unwrap();
        assert_eq!(document.root().attribute(composed).is_some(), normalize);
        assert_eq!(document.root().child((None, composed)).is_some(), normalize);
        let mut reader = processor.reader(text);
        let Ok(Some(xmlgram::infoset::Event::Start(tag))) = reader.next_event() else { panic!() };
        assert_eq!(tag.attribute(composed).is_some(), normalize);
    }
}

#[test]
fn normalize_changes_no_text() {
    let document = normalizing(two_forms("", "<^ k='^'>^</@>")).parse(DRAFT);
    assert_eq!(
        document.syntax().to_string(),
        "<!DOCTYPE r []><u\u{308} k='u\u{308}'>u\u{308}</\u{FC}>"
    );
    assert_eq!(document.root().attribute("k"), Some("u\u{308}"));
    assert_eq!(document.root().text(), "u\u{308}");
}

#[test]
fn each_pedantic_warning_is_given_only_when_asked() {
    let with = |subset: &str, root| external(&format!("<!ELEMENT r ANY>{subset}"), root);
    let samples = [
        (UndeclaredElementType, with("<!ELEMENT m (r, lost)>", "<r></r>")),
        (UndeclaredElementType, with("<!ELEMENT m (#PCDATA | lost)*>", "<r></r>")),
        (AttributesOfUndeclaredElement, with("<!ATTLIST lost k CDATA ''>", "<r></r>")),
        (MultipleAttributeLists, with("<!ATTLIST r j CDATA ''><!ATTLIST r k CDATA ''>", "<r></r>")),
        (EmptyAttributeList, with("<!ATTLIST r>", "<r></r>")),
        (DuplicateAttributeDefinition, with("<!ATTLIST r k CDATA '' k CDATA ''>", "<r></r>")),
        (SharedToken, with("<!ATTLIST r j (on|off) 'on' k (on) 'on'>", "<r></r>")),
        (DuplicateEntity, with("<!ENTITY n ''><!ENTITY n ''>", "<r></r>")),
        (DuplicateEntity, with("<!ENTITY % n ''><!ENTITY % n ''>", "<r></r>")),
        (PeInGroup, with("<!ENTITY % n ''><!ELEMENT m (r %n;)>", "<r></r>")),
        (PeInGroup, with("<!ENTITY % n ' | r'><!ELEMENT m (#PCDATA %n;)*>", "<r></r>")),
        (UndeclaredPredefinedEntity, with("", "<r>&amp;&amp;</r>")),
        (EmptyElementTag, with("", "<r/>")),
        (EmptyElementTag, with("<!ELEMENT m EMPTY>", "<r><m></m></r>")),
        (XmlLang, doc("<r xml:lang='en GB'/>")),
        (RelativeNamespaceName, doc("<r xmlns='../names'/>")),
    ];
    let is_optional = |code: Code, edition| {
        code.constraint(edition).is_some_and(|c| c.kind() == Kind::AtUserOption)
    };
    for &code in Code::ALL.iter().filter(|&&code| is_optional(code, Fifth)) {
        assert!(samples.iter().any(|sample| sample.0 == code), "{code} has no sample");
    }
    for (code, mut sample) in samples {
        for &edition in Edition::ALL.iter().filter(|&&edition| is_optional(code, edition)) {
            sample = sample.with(|processor| processor.pedantic(true));
            sample.is(edition, Warned(code));
            sample = sample.with(|processor| processor.pedantic(false));
            sample.is(edition, WellFormed);
        }
    }
}

#[test]
fn a_tidy_document_has_no_pedantic_warning() {
    let subset = "<!ENTITY amp '&#38;#38;'><!ENTITY % in 'm'><!ELEMENT r (#PCDATA | %in;)*>\
                  <!ELEMENT m EMPTY><!ATTLIST m j (on|off) 'on' k (yes|no) 'no'>";
    let sample = external(subset, "<r>&amp;<m/></r>").with(|processor| processor.pedantic(true));
    for &edition in Edition::ALL {
        sample.is(edition, Valid);
    }
}

#[test]
fn the_draft_only_advises_against_a_repeated_token() {
    let sample = internal("<!ELEMENT r EMPTY><!ATTLIST r k (on|on) 'on'>", "<r/>");
    let sample = sample.with(|processor| processor.pedantic(true));
    assert_eq!(common::codes(&sample.check(DRAFT, true)), ["shared-token"]);
    assert_eq!(common::codes(&sample.check(Fifth, true)), ["no-duplicate-tokens"]);
}

fn delivered_as(encoding: &str, bytes: impl AsRef<[u8]>) -> Sample {
    doc(bytes).with(|processor| processor.encoding(encoding.parse().unwrap()))
}

rows! { &[Edition::ALL];
    encoding_overrides_the_declaration:
        delivered_as("ISO-8859-1", b"<?xml version='1.0' encoding='UTF-8'?><r>\xFC</r>") => Gives("<r>ü</r>");
    encoding_excuses_a_missing_mark: delivered_as("UTF-16", utf_16("<r>ü</r>")) => Gives("<r>ü</r>");
    encoding_yields_to_a_mark: delivered_as("ISO-8859-1", "\u{FEFF}<r>ü</r>") => Gives("<r>ü</r>");
    encoding_is_enforced: delivered_as("US-ASCII", "<r>ü</r>") => Fatal(IllegalBytes);
    encoding_is_only_for_the_document:
        delivered_as("ISO-8859-1", "<!DOCTYPE r [<!ENTITY n SYSTEM 'n.xml'>]><r>&n;</r>").file("n.xml", "ü")
        => Gives("<r>ü</r>");
}

fn checking(subset: &str, root: &str) -> Sample {
    internal(subset, root).version("1.1").with(|processor| processor.check_normalization(true))
}

#[test]
fn text_that_is_not_fully_normalized_gets_one_warning() {
    for (subset, root) in [
        ("", "<r>u\u{308}</r>"),
        ("", "<r>u&#x308;</r>"),
        ("", "<r>\u{212B}</r>"),
        ("", "<r>q\u{307}\u{323}</r>"),
        ("", "<r>\u{1100}\u{1161}</r>"),
        ("", "<r><m/>\u{308}</r>"),
        ("", "<r>q<![CDATA[\u{308}]]></r>"),
        ("", "<r><!--u\u{308}--></r>"),
        ("", "<r><?pi u\u{308}?></r>"),
        ("", "<u\u{308}/>"),
        ("", "<\u{9BE}/>"),
        ("", "<r k='u&#x308;'/>"),
        ("<!ATTLIST r k NMTOKENS #IMPLIED>", "<r k='q \u{308}'/>"),
        ("<!ELEMENT u\u{308} ANY>", "<r/>"),
        ("<!ELEMENT \u{9BE} ANY>", "<r/>"),
        ("<!ATTLIST r k (\u{308}) #IMPLIED>", "<r/>"),
        ("<!ATTLIST r k CDATA 'u&#x308;'>", "<r/>"),
        ("<!ATTLIST r k CDATA 'u\u{308}'>", "<r/>"),
        ("<!ATTLIST r k NMTOKEN '\u{9BE}'>", "<r/>"),
        ("", "<r><?\u{9BE}x?></r>"),
        ("", "<?\u{9BE}x?><r/>"),
        ("<!ENTITY n '&#x308;'>", "<r/>"),
        ("<!ENTITY n 'u&#x308;'>", "<r/>"),
        ("<!ENTITY n 'u\u{308}'>", "<r/>"),
        ("<!ENTITY n 'u'>", "<r>&n;\u{308}</r>"),
    ] {
        let sample = checking(subset, root);
        assert_eq!(
            common::codes(&sample.check(Xml11, false)),
            ["not-normalized"],
            "{subset}{root}"
        );
        sample.with(|processor| processor.check_normalization(false)).is(Xml11, WellFormed);
    }
}

#[test]
fn the_name_in_a_doctype_must_be_normalized_too() {
    let sample = doc("<?xml version='1.1'?><!DOCTYPE \u{9BE}x><r/>");
    sample.with(|processor| processor.check_normalization(true)).is(Xml11, Warned(NotNormalized));
}

#[test]
fn fully_normalized_text_gets_none() {
    let root = "<\u{FC} k='\u{308}'>q\u{323}\u{307} \u{AC00}&n;<![CDATA[\u{FC}]]></\u{FC}>";
    checking("<!ENTITY n '&#xFC;'>", root).is(Xml11, WellFormed);
}

#[test]
fn an_external_entity_must_be_normalized_too() {
    let sample = checking("<!ENTITY n SYSTEM 'n.xml'>", "<r>q&n;</r>").file("n.xml", "\u{308}");
    let report = sample.check(Xml11, false);
    assert_eq!(report.verdict(), Verdict::WellFormed);
    assert_eq!(report.diagnostics()[0].code(), NotNormalized);
}

#[test]
fn each_option_reaches_the_processor_from_the_command_line() {
    let dtd = "<!DOCTYPE r [<!ATTLIST r><!ELEMENT r EMPTY>]><r/>";
    for (option, input, without, with) in [
        (&["--edition", "1997"][..], "<r\u{133}/>".as_bytes(), (0, 0), (1, 1)),
        (&["--normalize"], "<\u{FC}></u\u{308}>".as_bytes(), (1, 1), (0, 0)),
        (&["--pedantic"], dtd.as_bytes(), (0, 0), (0, 1)),
        (&["--encoding", "latin1"], b"<r>\xFC</r>", (1, 1), (0, 0)),
        (
            &["--check-normalization"],
            "<?xml version='1.1'?><r>u\u{308}</r>".as_bytes(),
            (0, 0),
            (0, 1),
        ),
    ] {
        let run = |option: &[&str]| {
            let args = [&["check", "--format", "short", "-"], option].concat();
            let run = common::xmlgram_in(".".as_ref(), &args, input);
            (run.code, run.stdout.lines().count())
        };
        assert_eq!((run(&[]), run(option)), (without, with), "{option:?}");
    }
}

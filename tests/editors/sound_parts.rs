//! The validity errors of a text that is broken.

use pretty_assertions::assert_eq;
use xmlgram::{EntityKind, Processor, Report, Verdict, diagnostic::Severity};

use crate::common::codes;

const DTD: &str = "<!DOCTYPE book [
<!ELEMENT book (title, section+)><!ELEMENT section (title, (p | list)*, section*)>
<!ELEMENT title (#PCDATA)><!ELEMENT p (#PCDATA | em | ref)*><!ELEMENT em (#PCDATA)>
<!ELEMENT list (item, item+)><!ELEMENT item (p)><!ELEMENT ref EMPTY>
<!ATTLIST section id ID #IMPLIED><!ATTLIST ref to IDREF #REQUIRED>
<!ENTITY items '<item><p/></item><item><p/></item>'>
]>";

fn processor() -> Processor {
    Processor::new().validate(true).validate_sound_parts(true)
}

/// What each validity error points at.
fn invalid<'t>(report: &Report, text: &'t str) -> Vec<&'t str> {
    let errors = report.diagnostics().iter().filter(|it| it.severity() == Severity::Error);
    let ranges = errors.map(|it| it.location().range());
    ranges.map(|range| &text[range.start as usize..range.end as usize]).collect()
}

#[test]
fn errors_in_the_sound_parts_are_given() {
    for (content, expected) in [
        ("<p>a & b</p><item><p/></item></section></book>", &["item"][..]),
        ("<p><em>a</p><list></list><p><ref/></p></section></book>", &["</list>", "ref"]),
        ("<title/><p><</p><title/></section></book>", &["title"]),
        (
            "<p><ref to='x'/><ref to='y'/></p><section id='y' <title/></section></section></book>",
            &["'x'"],
        ),
        ("<p k='v'><bogus/>half a sen", &["k", "bogus"]),
        ("<item><p/></item><li", &["item"]),
    ] {
        let text = format!("{DTD}<book><title/><section><title/>{content}");
        let draft = processor().parse_tolerant(&text).unwrap();
        assert_eq!(draft.report().verdict(), Verdict::NotWellFormed);
        assert_eq!(invalid(draft.report(), &text), expected, "{content}");

        let not_asked = processor().validate_sound_parts(false).parse_tolerant(&text).unwrap();
        assert_eq!(invalid(not_asked.report(), &text), [""; 0]);
        assert_eq!(&processor().check(&text), not_asked.report());
    }
}

#[test]
fn a_broken_dtd_keeps_the_errors_that_no_lost_declaration_could_cause() {
    let text = "<!ELEMENT a ANY><!NOTATION n><!ENTITY e SYSTEM 'e' NDATA n><!ELEMENT a EMPTY>";
    let draft = processor().parse_tolerant_as(EntityKind::ExtSubset, text).unwrap();
    assert_eq!(codes(draft.report()), ["syntax", "unique-element-type-declaration"]);
}

const VALID: &str = r#"<book>
  <title>T</title>
  <section id="a">
    <title>One</title>
    <p>Text <em>and</em> <ref to="a"/><ref to="b"/></p>
    <!-- note -->
    <list>&items;</list>
    <list><item><p>x</p></item><item><p><![CDATA[y]]></p></item></list>
    <section id="b"><title/><p>z</p></section>
    <section><title/></section>
  </section>
  <section><title/></section>
</book>"#;

#[test]
fn breaking_the_markup_of_a_valid_document_gives_no_validity_error() {
    let valid = format!("{DTD}{VALID}");
    assert_eq!(processor().check(&valid).verdict(), Verdict::Valid);
    let mut texts = Vec::new();
    for at in 0..valid.len() {
        let (before, after) = valid.split_at(at);
        let mut without = |length: usize| texts.push(format!("{before}{}", &after[length..]));
        if after.starts_with(['<', '>', '/', '"']) {
            without(1);
        }
        if after.starts_with('<') && at >= DTD.len() {
            without(after.find('>').unwrap() + 1);
        }
        if before.ends_with('>') {
            texts.extend(
                ["<", "</", "<p", "<p>", "&", "<!--"].map(|it| format!("{before}{it}{after}")),
            );
        }
        // Until then, a reference to the second ID is truly an error.
        if !before.contains("to=\"b") || before.contains("id=\"b") {
            texts.push(before.to_owned());
        }
    }
    let (mut broken, mut wrong) = (0, Vec::new());
    for text in &texts {
        let draft = processor().parse_tolerant(text).unwrap();
        if draft.report().verdict() == Verdict::NotWellFormed {
            broken += 1;
            let errors =
                draft.report().diagnostics().iter().filter(|it| it.severity() == Severity::Error);
            wrong.extend(errors.map(|it| format!("{it}\n{}", text.rsplit("\n]>").next().unwrap())));
        }
    }
    println!("{broken} broken texts");
    assert!(broken > 1_000 && wrong.is_empty(), "{}: {}", wrong.len(), wrong.join("\n\n"));
}

//! What is offered at a cursor, and what it writes.

use serde_json::json;

use crate::{BOOKS, NONE, editor::Editor};

const DOCTYPE: &str = "<!DOCTYPE book SYSTEM 'dtd/book.dtd'>";

#[test]
fn only_what_may_come_at_the_cursor_is_offered() {
    let mut editor = Editor::new(BOOKS);
    let cases: &[(&str, &[&str])] = &[
        ("<‸", &["book"]),
        ("<book><‸</book>", &["title"]),
        ("<book><title/><‸</book>", &["chapter"]),
        ("<book><title/><chapter/>‸</book>", &["chapter", "index"]),
        ("<book><title/><chapter/><index/><‸</book>", &[]),
        ("<book><title/><chapter/><‸", &["chapter", "index", "/book"]),
        ("<book><title/><misfit/><chapter/><in‸</book>", &["chapter", "index"]),
        ("<book><title/><chapter><title/><para>😀 <‸</para></chapter></book>", &["em", "link"]),
        ("<book><title/><chapter><title/><para>a wor‸</para></chapter></book>", &[]),
        ("<book><title/><chapter><title/><para>a</‸</chapter></book>", &["para"]),
        ("<book><title/><chapter ‸", &["id", "status"]),
        ("<book><title/><chapter id='a' ‸></chapter></book>", &["status"]),
        ("<book><title/><chapter status='‸'></chapter></book>", &["draft", "final"]),
        ("<book><title/><chapter id='b'/><chapter id='a'><para><link to='‸", &["a", "b"]),
        ("<book><title>&‸</title></book>", &["amp", "apos", "gt", "lt", "quot", "drink"]),
        ("<book><!-- <‸ --></book>", &[]),
        ("<book/><‸", &[]),
    ];
    for (text, wanted) in cases {
        assert_eq!(
            editor.write("new.xml", &format!("{DOCTYPE}{text}")).offers(),
            *wanted,
            "{text}"
        );
    }
}

#[test]
fn an_offer_writes_what_is_missing_and_keeps_what_follows() {
    let snippets = json!({ "textDocument": { "completion": { "completionItem": { "snippetSupport": true } } } });
    let mut editors = [Editor::new(BOOKS), Editor::with(BOOKS, Some(""), &[], snippets)];
    for (text, label, wanted) in [
        ("<‸word", "em", ["<emword", "<em>$0</em>word"]),
        ("<li‸", "link", ["<link", "<link to=\"$1\"/>$0"]),
        ("<e‸x>a</em>", "em", ["<em>a</em>"; 2]),
        ("a ‸", "em", ["a <em", "a <em>$0</em>"]),
        ("<em>a</‸", "em", ["<em>a</em>"; 2]),
        ("<link ‸/>", "to", ["<link to/>", "<link to=\"$1\"$0/>"]),
        ("<link t‸x='a'/>", "to", ["<link to='a'/>"; 2]),
        ("&dr‸ word", "drink", ["&drink; word"; 2]),
        ("&a‸mp;", "drink", ["&drink;"; 2]),
    ] {
        for (editor, wanted) in editors.iter_mut().zip(wanted) {
            let around = |text| format!("{DOCTYPE}<book><para>{text}</para></book>");
            let list = editor.write("new.xml", &around(text)).ask("completion", json!({}));
            let item = list["items"].as_array().unwrap().iter().find(|it| it["label"] == label);
            let edits = json!([item.expect(text)["textEdit"]]);
            assert_eq!(editor.edited("new.xml", &edits), around(wanted));
        }
    }
}

#[test]
fn a_space_or_a_quote_in_text_brings_up_no_list() {
    let mut editor = Editor::new(BOOKS);
    assert_eq!(editor.go_to("book.xml", "them, ‸").offers(), ["em", "link"]);
    let context = json!({ "context": { "triggerKind": 2, "triggerCharacter": " " } });
    assert_eq!(editor.ask("completion", context)["items"], json!([]));
}

#[test]
fn a_chapter_takes_its_offers_from_its_place_in_the_book() {
    let mut editor = Editor::new(BOOKS);
    assert_eq!(editor.go_to("chapters/brewing.ent", "to=\"‸leaves").offers(), ["leaves", "water"]);
    let text = editor.text("chapters/brewing.ent");
    assert_eq!(
        editor.write("chapters/brewing.ent", &format!("{text}<‸")).offers(),
        ["chapter", "index"]
    );
}

#[test]
fn an_attribute_value_is_offered_no_external_entity() {
    let mut editor = Editor::new(BOOKS);
    assert!(editor.go_to("book.xml", "&‸drink;").offers().contains(&"brewing".to_owned()));
    let text = editor.text("book.xml").replace("id=\"leaves", "id=\"&‸");
    assert_eq!(editor.write("book.xml", &text).offers()[5..], ["drink"]);
}

#[test]
fn a_module_is_offered_the_names_of_the_whole_dtd() {
    let mut editor = Editor::new(BOOKS);
    let text = editor.text("dtd/blocks.mod");
    let mut offers = |more: &str| editor.write("dtd/blocks.mod", &format!("{text}{more}")).offers();
    assert_eq!(
        offers("<!ELEMENT note (%‸"),
        ["common", "inline.module", "blocks.module", "inline"]
    );
    assert!(offers("<!ELEMENT note (e‸").contains(&"em".to_owned()));
    assert!(offers("<!AT‸").contains(&"ATTLIST".to_owned()));
    assert!(offers("<!ATTLIST para a CDATA #‸").contains(&"#IMPLIED".to_owned()));
    assert_eq!(offers("<!ENTITY a 'te‸"), NONE);
}

#[test]
fn a_long_list_is_narrowed_by_what_is_typed() {
    let ids: String = (0..3_000).map(|number| format!("<a id='n{number}'/>")).collect();
    let dtd = "<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a id ID #IMPLIED to IDREF #IMPLIED>]>";
    let mut editor = Editor::new(&[]);
    assert_eq!(
        editor.write("a.xml", &format!("{dtd}<a to='n2999‸'>{ids}</a>")).offers(),
        ["n2999"]
    );
    assert_eq!(editor.ask("completion", json!({}))["isIncomplete"], true);
}

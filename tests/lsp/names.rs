//! Hover, definition, references and rename.

use serde_json::{Value, json};

use crate::{BOOKS, NONE, editor::Editor};

const CHAPTER: &str = "chapters/brewing.ent";

#[test]
fn hover_shows_the_declaration_and_its_comment() {
    let mut editor = Editor::new(BOOKS);
    for (file, at, wanted) in [
        ("book.xml", "<e‸m>", "<!ELEMENT em (#PCDATA)>\n\nWords that are stressed."),
        ("book.xml", "&dr‸ink;", "<!ENTITY drink \"tea\">"),
        ("book.xml", "i‸d=", "<!ATTLIST chapter id ID #IMPLIED>"),
        ("book.xml", "\"wa‸ter\"", "<chapter id=\"water\">"),
        (
            CHAPTER,
            "<‸para>",
            "<!ELEMENT para (%inline;)*>\n\n<!ELEMENT para ( #PCDATA | em | link )*>",
        ),
        ("dtd/blocks.mod", "%com‸mon;", "<!ENTITY % common \"id ID #IMPLIED\">"),
    ] {
        assert_eq!(editor.go_to(file, at).ask("hover", json!({}))["contents"]["value"], wanted);
    }
    assert_eq!(editor.go_to("book.xml", "Pi‸ck").ask("hover", json!({})), Value::Null);
}

#[test]
fn nothing_from_a_file_is_markdown() {
    let markdown = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let mut editor = Editor::with(&[], None, &[], markdown);
    editor.write("a.dtd", "<!-- a ``` ![b](c) --><!ELEMENT ‸a ANY>");
    let wanted = "```dtd\n<!ELEMENT a ANY>\n```\n\n````text\na ``` ![b](c)\n````";
    assert_eq!(editor.ask("hover", json!({}))["contents"]["value"], wanted);
}

#[test]
fn a_definition_is_found_in_any_module_or_entity() {
    for (file, at, wanted) in [
        ("book.xml", "</pa‸ra>", "dtd/blocks.mod:4 para"),
        ("book.xml", "‸id=", "dtd/book.dtd:1 id"),
        ("book.xml", "\"water‸\"", "chapters/brewing.ent:1 water"),
        ("book.xml", "&‸brewing;", "book.xml:2 brewing"),
        ("book.xml", "dtd/bo‸ok.dtd", "dtd/book.dtd:1 "),
        (CHAPTER, "\"le‸aves\"", "book.xml:6 leaves"),
        (CHAPTER, "&‸drink;", "dtd/book.dtd:6 drink"),
        ("dtd/blocks.mod", "%in‸line;", "dtd/inline.mod:1 inline"),
        ("dtd/book.dtd", "cha‸pter+", "dtd/blocks.mod:1 chapter"),
        ("dtd/inline.mod", "| li‸nk", "dtd/inline.mod:4 link"),
    ] {
        let mut editor = Editor::new(BOOKS);
        let location = editor.go_to(file, at).ask("definition", json!({}));
        assert_eq!(editor.place(&location), wanted);
    }
}

#[test]
fn references_are_found_in_closed_files_too_but_an_id_belongs_to_one_document() {
    let references = |file, at, with_declaration: bool| {
        let mut editor = Editor::new(BOOKS);
        let context = json!({ "context": { "includeDeclaration": with_declaration } });
        let found = editor.go_to(file, at).ask("references", context);
        found.as_array().unwrap().iter().map(|it| editor.place(it)).collect::<Vec<_>>()
    };
    let uses = ["book.xml:5 drink", "chapters/brewing.ent:3 drink", "leaflet.xml:3 drink"];
    assert_eq!(references("dtd/book.dtd", "‸drink", false), uses);
    assert_eq!(references("leaflet.xml", "‸drink", false), uses);
    assert_eq!(
        references(CHAPTER, "‸water", true),
        ["book.xml:8 water", "chapters/brewing.ent:1 water"]
    );
}

#[test]
fn a_pair_of_tags_is_renamed_alone() {
    let mut editor = Editor::new(&[]);
    for (text, wanted) in [
        ("<a><‸a>😀</a><a/></a>", "<a><x:b>😀</x:b><a/></a>"),
        ("<a><a>&</a></a‸>", "<x:b><a>&</a></x:b>"),
        ("<a><a‸/></a>", "<a><x:b/></a>"),
        ("<a><‸c></a>", "<a><x:b></a>"),
    ] {
        let range = editor.write("a.xml", text).ask("prepareRename", json!({}));
        assert_eq!(editor.slice("a.xml", &range).len(), 1);
        let edit = editor.ask("rename", json!({ "newName": "x:b" }));
        editor.apply(&edit);
        assert_eq!(editor.text("a.xml"), wanted);
    }
}

#[test]
fn a_rename_reaches_every_use_and_leaves_the_documents_valid() {
    let cases: [(_, _, &[&str]); 4] = [
        ("book.xml", "\"‸water", &["book.xml", CHAPTER]),
        (CHAPTER, "&‸drink", &["book.xml", CHAPTER, "dtd/book.dtd", "leaflet.xml"]),
        ("dtd/blocks.mod", "%‸inline", &["dtd/blocks.mod", "dtd/inline.mod"]),
        ("dtd/inline.mod", "ELEMENT ‸em", &["book.xml", "dtd/inline.mod"]),
    ];
    for (file, at, changed) in cases {
        let mut editor = Editor::new(BOOKS);
        let edit = editor.go_to(file, at).ask("rename", json!({ "newName": "other" }));
        assert_eq!(editor.apply(&edit), changed);
        for (name, _) in BOOKS {
            assert_eq!(editor.go_to(name, "‸").codes(name), NONE, "{name} after {at}");
        }
    }
}

#[test]
fn a_rename_that_would_break_something_is_refused() {
    let mut editor = Editor::new(BOOKS);
    for (at, new, why) in [
        ("\"‸water", "leaves", "is taken"),
        ("\"‸water", "1st", "not an XML name"),
        ("<‸em", "a b='c'", "not an XML name"),
        ("&‸drink", "a:b", "colon"),
        ("&‸drink", "amp", "is taken"),
        ("&‸drink", "brewing", "is taken"),
        ("Pi‸ck", "a", "no name"),
    ] {
        let refusal = editor.go_to("book.xml", at).refusal("rename", json!({ "newName": new }));
        assert!(refusal.contains(why), "{refusal}");
    }
    let new = json!({ "newName": "b" });
    for text in
        ["<a xml:id='‸x'><c to='x' <d/></a>", "<!DOCTYPE a SYSTEM 'missing.dtd'><a xml:id='‸x'/>"]
    {
        assert!(editor.write("a.xml", text).refusal("rename", new.clone()).contains("may hide"));
    }
    assert!(editor.write("a.xml", "<a xml:id='‸x'> & </a>").ask("rename", new).is_object());
}

#[test]
fn a_rename_is_refused_if_a_reference_stands_for_either_name() {
    let dtd = "<!DOCTYPE a [<!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>\
               <!ENTITY old 'x'><!ENTITY new 'y'>]>";
    let (mut editor, new) = (Editor::new(&[]), json!({ "newName": "y" }));
    let text = |attribute| format!("{dtd}<a id='‸x'><a {attribute}/></a>");
    for attribute in ["to='x &old;'", "to='&#120;'", "id='&new;'"] {
        let refusal = editor.write("a.xml", &text(attribute)).refusal("rename", new.clone());
        assert!(refusal.contains("stands for"), "{refusal}");
    }
    assert!(editor.write("a.xml", &text("id='&old;2' n='&old;'")).ask("rename", new).is_object());
}

#[test]
fn an_entity_is_renamed_where_replacement_text_refers_to_it() {
    let mut editor = Editor::new(&[]);
    let text = |name: &str| {
        format!(
            "<!DOCTYPE a [<!ENTITY {name} 'x'><!ENTITY f '&#38;{name};<![CDATA[&e;]]>&{name};'>\
             <!ENTITY f '&{name};'><!ENTITY g ']]>&{name};'>]><a>&f;</a>"
        )
    };
    editor.write("a.xml", &text("e").replacen("Y e", "Y ‸e", 1));
    let edit = editor.ask("rename", json!({ "newName": "new" }));
    editor.apply(&edit);
    assert_eq!(editor.text("a.xml"), text("new"));
}

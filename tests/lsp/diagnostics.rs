//! Diagnostics, their fixes, and formatting.

use serde_json::json;

use crate::{
    BOOKS, NONE, common,
    editor::{Editor, strings},
};

#[test]
fn a_diagnostic_has_its_place_its_link_and_its_other_end_and_goes_when_mended() {
    let mut editor = Editor::new(&[]);
    let list = editor.write("a.xml", "<a>\n😀<b></c></a>").diagnostics("a.xml");
    assert_eq!(editor.codes("a.xml"), ["element-type-match"]);
    assert!(editor.slice("a.xml", &list[0]["range"]).contains('c'));
    assert!(list[0]["codeDescription"]["href"].as_str().unwrap().ends_with("#sec-logical-struct"));
    assert!(editor.place(&list[0]["relatedInformation"][0]["location"]).contains('b'));
    assert_eq!(editor.write("a.xml", "<a/>").codes("a.xml"), NONE);
    assert_eq!(editor.write("a.xml", "<a").codes("a.xml").len(), 1);
    editor.close("a.xml");
    assert_eq!(editor.codes("a.xml"), NONE);
}

#[test]
fn a_document_is_validated_if_its_dtd_declares_elements_even_while_it_is_broken() {
    let mut editor = Editor::new(&[]);
    for (text, wanted) in [
        ("<a/>", &[][..]),
        ("<!DOCTYPE a [<!ELEMENT a ANY>]><a><b/></a>", &["element-valid"]),
        ("<!DOCTYPE a [<!ENTITY e ''>]><a>&e;</a>", &[]),
        ("<!DOCTYPE a [<!ELEMENT a ANY>]><a><b/> & </a>", &["element-valid", "bare-ampersand"]),
        ("<!DOCTYPE html><html/>", &[]),
    ] {
        assert_eq!(editor.write("untitled:1", text).codes("untitled:1"), wanted, "{text}");
    }
}

#[test]
fn lines_and_columns_are_the_protocols() {
    let mut editor = Editor::new(&[]);
    for text in ["\u{FEFF}<a>é😀 & </a>", "<?xml version='1.1'?>\r\n<a>\u{85}\u{2028} & </a>"] {
        let list = editor.write("a.xml", text).diagnostics("a.xml");
        assert_eq!(editor.slice("a.xml", &list[0]["range"]), "&");
    }
    for (encoding, column) in [("utf-8", 10), ("utf-16", 7), ("utf-32", 6), ("other", 7)] {
        let capabilities = json!({ "general": { "positionEncodings": [encoding] } });
        let mut editor = Editor::with(&[], None, &[], capabilities);
        let list = editor.write("a.xml", "<a>é😀 & </a>").diagnostics("a.xml");
        assert_eq!(list[0]["range"]["start"]["character"], column);
    }
}

#[test]
fn changes_are_applied_in_their_order() {
    let mut editor = Editor::new(&[]);
    assert_eq!(editor.write("a.xml", "<a>😀</b>").codes("a.xml").len(), 1);
    let change = |[line, from, to]: [u32; 3], text| {
        let [start, end] = [from, to].map(|it| json!({ "line": line, "character": it }));
        json!({ "range": { "start": start, "end": end }, "text": text })
    };
    let changes = [change([0, 5, 5], "\r\n"), change([1, 2, 3], "a")];
    let document = json!({ "uri": editor.uri("a.xml"), "version": 9 });
    let params = json!({ "textDocument": document, "contentChanges": changes });
    editor.server.notify("textDocument/didChange", params);
    let published = &editor.server.receive()["params"];
    assert_eq!((&published["version"], &published["diagnostics"]), (&json!(9), &json!([])));
}

#[test]
fn an_error_in_a_closed_module_is_shown_there_and_in_the_document() {
    let mut editor = Editor::new(BOOKS);
    let sound = editor.text("dtd/inline.mod");
    editor.write_to_disk("dtd/inline.mod", &format!("{sound}<!ELEMENT em ANY>"));
    assert_eq!(
        editor.go_to("leaflet.xml", "‸").codes("dtd/inline.mod"),
        ["unique-element-type-declaration"]
    );
    let messages = strings(&editor.diagnostics("leaflet.xml").into(), "message");
    assert!(
        matches!(&messages[..], [only] if only.starts_with("in inline.mod, line 6: ")),
        "{messages:?}"
    );
    assert_eq!(editor.go_to("book.xml", "‸").codes("dtd/inline.mod").len(), 1);
    editor.write_to_disk("dtd/inline.mod", &sound);
    assert_eq!([editor.codes("dtd/inline.mod"), editor.codes("leaflet.xml")], [NONE; 2]);
}

#[test]
fn too_many_diagnostics_are_counted() {
    let mut editor = Editor::with(&[], None, &["--max-errors", "3"], json!({}));
    let list =
        editor.write("a.xml", &format!("<a>{}</a>", "<b> & </b>".repeat(10))).diagnostics("a.xml");
    assert_eq!(strings(&list.into(), "message")[3..], ["7 more not shown; see `--max-errors`"]);
}

#[test]
fn a_fix_is_a_code_action_at_its_diagnostic() {
    let mut editor = Editor::new(&[]);
    let context = json!({ "context": { "diagnostics": [] } });
    assert_eq!(
        editor.write("a.xml", "‸<a>x & y & z</a>").ask("codeAction", context.clone()),
        json!([])
    );
    let actions = editor.go_to("a.xml", "x ‸&").ask("codeAction", context);
    assert_eq!(
        (strings(&actions, "kind"), &actions[0]["isPreferred"]),
        (vec!["quickfix".to_owned()], &json!(true))
    );
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.text("a.xml"), "<a>x &amp; y & z</a>");

    let context = json!({ "context": { "diagnostics": [], "only": ["source.fixAll"] } });
    let actions = editor.write("a.xml", "<a>x & y & z<b></a>").ask("codeAction", context);
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.text("a.xml"), "<a>x &amp; y &amp; z<b></a>");
}

#[test]
fn formatting_gives_what_the_command_gives() {
    let options = json!({ "options": { "tabSize": 3, "insertSpaces": true } });
    let text = "<!DOCTYPE a SYSTEM 'a.dtd'>\r\n<a><b  x='😀'><c/></b><p>x <c/></p></a>";
    for config in ["indent = 4", "indent = 4\nexternal = true"] {
        let mut editor = Editor::new(&[("xmlgram.toml", config), ("a.dtd", "<!ELEMENT b ANY>")]);
        let edits = editor.write("a.xml", text).ask("formatting", options.clone());
        let command = common::xmlgram_in(editor.folder.path(), &["fmt", "-"], text.as_bytes());
        assert_ne!(command.stdout, text);
        assert_eq!(editor.edited("a.xml", &edits), command.stdout);
    }
    let mut editor = Editor::new(&[]);
    let edits = editor.write("a.xml", "<a><b/></a>").ask("formatting", options.clone());
    assert_eq!(editor.edited("a.xml", &edits), "<a>\n   <b/>\n</a>");
    assert!(
        editor.write("a.xml", "<a>\n<b></a>").refusal("formatting", options).contains("line 2")
    );

    let many = format!("<a>{}</a>", "<é/>".repeat(1_500));
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": false } });
    let edits = editor.write("a.xml", &many).ask("formatting", options);
    assert_eq!(edits.as_array().unwrap().len(), 751);
    assert_eq!(editor.edited("a.xml", &edits), format!("<a>{}\n</a>", "\n\t<é/>".repeat(1_500)));
}

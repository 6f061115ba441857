//! Which texts the server sees, and which it may read.

use serde_json::json;

use crate::{BOOKS, NONE, editor::Editor};

const DTD: &str = "<!ELEMENT a EMPTY>";

fn naming(system_id: &str) -> String {
    format!("<!DOCTYPE a SYSTEM '{system_id}'><a/>")
}

#[test]
fn an_unsaved_module_counts_until_it_is_closed() {
    let mut editor = Editor::new(BOOKS);
    assert_eq!(editor.go_to("book.xml", "‸").codes("book.xml"), NONE);
    let without_em = editor.text("dtd/inline.mod").replace("| em ", "");
    assert_eq!(editor.write("dtd/inline.mod", &without_em).codes("book.xml"), ["element-valid"]);
    editor.close("dtd/inline.mod");
    assert_eq!(editor.codes("book.xml"), NONE);
}

#[test]
fn a_dtd_that_was_missing_is_found_once_it_is_a_buffer_or_a_file() {
    let mut editor = Editor::new(&[]);
    assert_eq!(editor.write("a.xml", &naming("new.dtd")).codes("a.xml"), ["unreadable"]);
    assert_eq!(editor.write("new.dtd", DTD).codes("a.xml"), NONE);
    editor.close("new.dtd");
    assert_eq!(editor.codes("a.xml"), ["unreadable"]);
    editor.write_to_disk("new.dtd", DTD);
    assert_eq!(editor.codes("a.xml"), NONE);
}

#[test]
fn a_buffer_is_text_whatever_encoding_it_declares() {
    let mut editor = Editor::new(&[]);
    editor.write("a.xml", "<?xml version='1.0' encoding='UTF-16'?><!DOCTYPE é SYSTEM 'a.dtd'><é/>");
    for encoding in ["ISO-8859-1", "UTF-16"] {
        editor.write("a.dtd", &format!("<?xml encoding='{encoding}'?><!ELEMENT é EMPTY>"));
        assert_eq!([editor.codes("a.xml"), editor.codes("a.dtd")], [NONE; 2]);
    }
}

#[test]
fn a_part_is_judged_within_the_closed_file_that_includes_it() {
    let mut editor = Editor::new(BOOKS);
    assert_eq!(editor.go_to("dtd/blocks.mod", "‸").codes("dtd/blocks.mod"), NONE);
    let book = editor.text("book.xml").replace("brewing.ent", "two.xml");
    editor.write_to_disk("chapters/two.xml", "");
    editor.write_to_disk("book.xml", &book);
    let two = "<chapter id='water'><title>&drink;</title></chapter><chapter><title/></chapter>";
    assert_eq!(editor.write("chapters/two.xml", two).codes("chapters/two.xml"), NONE);
    let wrong = two.replace("<title/>", "<title/><em/>");
    assert_eq!(
        editor.write("chapters/two.xml", &wrong).codes("chapters/two.xml"),
        ["element-valid"]
    );
}

#[test]
fn modules_that_include_each_other_get_their_error() {
    let including = |other| format!("<!ENTITY % {other} SYSTEM '{other}.dtd'>%{other};");
    let mut editor = Editor::new(&[("a.dtd", &including("b")), ("b.dtd", &including("a"))]);
    editor.go_to("a.dtd", "‸").go_to("b.dtd", "‸");
    assert!(
        [editor.codes("a.dtd"), editor.codes("b.dtd")]
            .concat()
            .contains(&"no-recursion".to_owned())
    );
}

#[test]
fn only_the_workspace_the_documents_folder_and_catalogs_lead_to_files() {
    let catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>\
                   <system systemId='urn:a' uri='mapped/a.dtd'/></catalog>";
    let folder = crate::common::folder(&[
        ("catalog.xml", catalog),
        ("mapped/a.dtd", "<!ENTITY % module SYSTEM 'a.mod'>%module;"),
        ("mapped/a.mod", DTD),
    ]);
    let catalog = folder.path().join("catalog.xml");
    let files = ["work/a.dtd", "loose/a.dtd", "other/a.dtd"].map(|name| (name, DTD));
    let mut editor =
        Editor::with(&files, Some("work"), &["--catalog", catalog.to_str().unwrap()], json!({}));
    #[cfg(unix)]
    std::os::unix::fs::symlink(editor.path("other/a.dtd"), editor.path("work/link.dtd")).unwrap();
    for (document, dtd, is_read) in [
        ("work/deep/a.xml", "../a.dtd", true),
        ("work/a.xml", "urn:a", true),
        ("loose/a.xml", "a.dtd", true),
        ("loose/a.xml", "../work/a.dtd", true),
        ("work/a.xml", "../loose/a.dtd", false),
        ("work/a.xml", "link.dtd", false),
        ("loose/a.xml", "../other/a.dtd", false),
        ("work/a.xml", &editor.uri("other/a.dtd"), false),
    ] {
        let wanted: &[&str] = if is_read { &[] } else { &["unreadable"] };
        assert_eq!(editor.write(document, &naming(dtd)).codes(document), wanted, "{dtd}");
    }
    let added = json!([{ "uri": editor.uri("other"), "name": "other" }]);
    let event = json!({ "event": { "added": added, "removed": [] } });
    editor.server.notify("workspace/didChangeWorkspaceFolders", event);
    assert_eq!(editor.codes("work/a.xml"), NONE);
}

#[test]
fn the_nearest_configuration_counts_and_is_read_again() {
    let catalog = |dtd| {
        format!(
            "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><system systemId='urn:a' uri='{dtd}'/></catalog>"
        )
    };
    let mut editor = Editor::new(&[
        ("sub/xmlgram.toml", "catalog = 'catalog.xml'"),
        ("sub/catalog.xml", &catalog("a.dtd")),
        ("sub/a.dtd", DTD),
        ("sub/b.dtd", "<!ELEMENT a (a)>"),
    ]);
    assert_eq!(editor.write("a.xml", &naming("urn:a")).codes("a.xml"), ["unreadable"]);
    assert_eq!(editor.write("sub/a.xml", &naming("urn:a")).codes("sub/a.xml"), NONE);
    editor.write_to_disk("sub/catalog.xml", &catalog("b.dtd"));
    assert_eq!(editor.codes("sub/a.xml"), ["element-valid"]);
    editor.write_to_disk("sub/xmlgram.toml", "catalog = 'catalog.xml'\nvalid = false");
    assert_eq!(editor.codes("sub/a.xml"), NONE);
    editor.write_to_disk("sub/xmlgram.toml", "dtd = 'a.dtd'");
    assert_eq!(editor.write("sub/a.xml", "<a>x</a>").codes("sub/a.xml"), ["element-valid"]);

    editor.write_to_disk("sub/xmlgram.toml", "vallid = true");
    assert_eq!(editor.write("sub/a.xml", "<a>&</a>").codes("sub/a.xml"), ["bare-ampersand"]);
    editor.write("sub/a.xml", "<a/>").codes("sub/a.xml");
    assert!(matches!(&editor.messages[..], [only] if only.contains("xmlgram.toml:1")));
}

#[test]
fn a_warning_can_be_denied_or_allowed() {
    for (config, severity) in
        [("", json!([2])), ("deny = 'warnings'", json!([1])), ("allow = 'warnings'", json!([]))]
    {
        let mut editor = Editor::new(&[("xmlgram.toml", config)]);
        let list = editor.write("a.xml", "<a xml:space='wide'/>").diagnostics("a.xml");
        assert_eq!(
            list.iter().map(|it| it["severity"].clone()).collect::<serde_json::Value>(),
            severity
        );
    }
}

#[test]
fn a_name_may_have_characters_that_a_uri_escapes() {
    let mut editor = Editor::new(&[("é [1]/a.dtd", DTD)]);
    let text = naming("a.dtd").replace("<a/>", "<‸a>x</a>");
    assert_eq!(editor.write("é [1]/a.xml", &text).codes("é [1]/a.xml"), ["element-valid"]);
    let definition = editor.ask("definition", json!({}));
    assert_eq!(editor.place(&definition), "é [1]/a.dtd:1 a");
}

#[test]
fn each_mistake_in_a_chapter_is_shown_and_mended_there() {
    let (mut editor, name) = (Editor::new(BOOKS), "chapters/brewing.ent");
    let text = editor.text(name).replace("Water<", "Water ‸& salt<").replace("</para>", "</par>");
    assert_eq!(editor.write(name, &text).codes(name), ["bare-ampersand", "element-type-match"]);
    let actions = editor.ask("codeAction", json!({ "context": { "diagnostics": [] } }));
    assert_eq!(editor.apply(&actions[0]["edit"]), [name]);
    assert_eq!(editor.codes(name), ["element-type-match"]);
}

//! The outline, folding and selection ranges.

use serde_json::{Value, json};

use crate::{
    BOOKS,
    editor::{Editor, strings},
};

fn nested() -> Value {
    json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } })
}

/// `name:detail(children)`
fn drawn(symbols: &Value) -> String {
    let draw = |it: &Value| {
        let detail = it["detail"].as_str().map(|it| format!(":{it}")).unwrap_or_default();
        let children = it.get("children").map(|it| format!("({})", drawn(it))).unwrap_or_default();
        format!("{}{detail}{children}", it["name"].as_str().unwrap())
    };
    symbols.as_array().unwrap().iter().map(draw).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_outline_has_elements_and_declarations() {
    let mut editor = Editor::with(BOOKS, Some(""), &[], nested());
    assert_eq!(
        drawn(&editor.go_to("book.xml", "‸").ask("documentSymbol", json!({}))),
        "book:DOCTYPE(brewing:ENTITY) book:All about &drink;(title chapter:Leaves(title para(em link)))"
    );
    for (file, text, wanted) in [
        ("a.xml", "<a><b id='x'><c></b><d> <", "a(b:x(c) d)"),
        (
            "a.dtd",
            "<!ENTITY % n 'a'><![INCLUDE[<!ELEMENT %n; ANY>]]><!ATTLIST a b CDATA ''>",
            "n:ENTITY % %n;:ELEMENT a:ATTLIST",
        ),
    ] {
        assert_eq!(drawn(&editor.write(file, text).ask("documentSymbol", json!({}))), wanted);
    }
    let flat =
        Editor::new(&[]).write("a.xml", "<a><b><c/></b><d/></a>").ask("documentSymbol", json!({}));
    assert_eq!(
        [strings(&flat, "name").concat(), strings(&flat, "containerName").concat()],
        ["abcd", "aba"]
    );
}

#[test]
fn a_fold_leaves_the_end_tag_in_sight() {
    let text = "<a>\n<!--\nx\n-->\n<b>\n<c/>\n</b><d>\n</d>\n</a>";
    let folds = |capabilities: Value| {
        let capabilities = json!({ "textDocument": { "foldingRange": capabilities } });
        let folds = Editor::with(&[], None, &[], capabilities)
            .write("a.xml", text)
            .ask("foldingRange", json!({}));
        let lines = folds
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!("{}-{}", it["startLine"], it["endLine"]));
        lines.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(folds(json!({ "lineFoldingOnly": true })), "0-7 1-2 4-5");
    assert_eq!(folds(json!({})), "0-8 1-3 4-6 6-7");
    assert_eq!(folds(json!({ "rangeLimit": 1 })), "0-8");
}

#[test]
fn a_selection_grows_by_the_tree() {
    let mut editor = Editor::new(&[]);
    let ranges =
        editor.write("a.xml", "<a>x<b c='d‸e'>y</b></a>\n").ask("selectionRange", json!({}));
    let steps = std::iter::successors(Some(&ranges[0]), |it| it.get("parent"));
    let steps: Vec<_> = steps.map(|it| editor.slice("a.xml", &it["range"])).collect();
    let wanted = ["de", "'de'", "c='de'", "<b c='de'>", "<b c='de'>y</b>", "x<b c='de'>y</b>"];
    assert_eq!((&steps[..6], steps.len()), (&wanted.map(String::from)[..], 8));
}

#[test]
fn depth_and_width_are_cut_to_what_an_editor_can_take() {
    let mut editor = Editor::with(&[], None, &[], nested());
    editor.write("a.xml", &format!("{}‸x{}", "<a>\n".repeat(20_000), "</a>\n".repeat(20_000)));
    for method in ["documentSymbol", "selectionRange", "foldingRange"] {
        assert_ne!(editor.ask(method, json!({})), json!([]));
    }
    editor.write("a.xml", &format!("<a>{}</a>", "<b><c/></b>".repeat(9_000)));
    let outline = editor.ask("documentSymbol", json!({}));
    assert_eq!(outline[0]["children"].as_array().unwrap().len(), 9_000);
    assert_eq!(drawn(&outline).matches('c').count(), 999);
}

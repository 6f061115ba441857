//! The server's life, and what it does with messages that are wrong or costly.

use serde_json::{Value, json};

use crate::{
    BOOKS, NONE,
    connection::{Connection, framed},
    editor::Editor,
};

fn error_code(server: &mut Connection, method: &str, params: Value) -> Value {
    server.request(method, params).1["error"]["code"].clone()
}

#[test]
fn requests_are_taken_only_between_initialize_and_shutdown() {
    let mut server = Connection::start(&["--stdio"]);
    assert_eq!(error_code(&mut server, "textDocument/hover", json!({})), -32002);
    assert_eq!(error_code(&mut server, "initialize", Value::Null), -32602);
    let (_, response) = server.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(response["result"]["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(error_code(&mut server, "initialize", json!({ "capabilities": {} })), -32600);
    assert_eq!(server.request("shutdown", Value::Null).1.get("result"), Some(&Value::Null));
    assert_eq!(error_code(&mut server, "textDocument/hover", json!({})), -32600);
    server.notify("exit", Value::Null);
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
}

#[test]
fn it_ends_with_1_if_it_was_not_shut_down() {
    let mut servers = [Connection::start(&[]), Connection::start(&[])];
    servers[0].notify("exit", Value::Null);
    servers[1].write(b"Content-Length: 99999999999999\r\n\r\n{");
    servers[1].process.stdin.take();
    assert_eq!(servers.each_mut().map(|it| it.process.wait().unwrap().code()), [Some(1); 2]);
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::new(&[]);
    for (message, id, code) in [
        (framed(&"{not JSON"), Value::Null, -32700),
        (framed(&"[".repeat(100_000)), Value::Null, -32700),
        ("Content-Length: many\r\n\r\n{}".to_owned(), Value::Null, -32700),
        (framed(&"[]"), Value::Null, -32600),
        (framed(&json!({ "id": "a" })), json!("a"), -32600),
        (framed(&json!({ "id": [], "method": "shutdown" })), Value::Null, -32600),
        (framed(&json!({ "id": 70, "method": "$/other" })), json!(70), -32601),
        (
            framed(&json!({ "id": 71, "method": "textDocument/hover", "params": 1 })),
            json!(71),
            -32602,
        ),
    ] {
        editor.server.write(message.as_bytes());
        let response = editor.server.receive();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)));
    }
    editor.server.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.server.notify("$/other", json!({}));
    assert_eq!(editor.write("a.xml", "<a>&</a>").codes("a.xml"), ["bare-ampersand"]);
    assert_eq!(editor.messages.len(), 1);
    editor.close("a.xml");
    assert!(editor.refusal("hover", json!({})).contains("is not open"));
}

#[test]
fn a_costly_document_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::with(&[], None, &["--max-size", "2000"], json!({}));
    let levels: String = (1..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let laughs =
        format!("<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e0 '<a/>'>{levels}]><a>&e11;<‸</a>");
    assert!(editor.write("a.xml", &laughs).codes("a.xml").contains(&"expansion-limit".to_owned()));
    assert_eq!(editor.offers(), ["a"]);
    assert_eq!(editor.write("a.xml", &"<a/>".repeat(501)).codes("a.xml"), ["size-limit"]);
    assert!(editor.refusal("completion", json!({})).contains("size-limit"));
    assert_eq!(editor.write("a.xml", "<a/>").codes("a.xml"), NONE);
}

/// Each file of the books is typed from its start, and every kind of request is made on the way.
#[test]
fn no_half_typed_text_makes_a_request_fail() {
    let mut editor = Editor::new(BOOKS);
    editor.go_to("book.xml", "‸");
    let params = json!({ "context": { "diagnostics": [], "triggerKind": 1 } });
    for (name, text) in BOOKS {
        for cut in (0..=text.len()).step_by(3) {
            // The rest of the line is missing, or all of the rest.
            let rest = text[cut..]
                .find('\n')
                .filter(|_| cut % 2 == 0)
                .map_or("", |end| &text[cut + end..]);
            editor.write(name, &format!("{}‸{rest}", &text[..cut]));
            for method in [
                "completion",
                "hover",
                "definition",
                "codeAction",
                "documentSymbol",
                "foldingRange",
                "selectionRange",
                "prepareRename",
            ] {
                editor.ask(method, params.clone());
            }
        }
    }
    assert_eq!(editor.messages, NONE);
}

#[test]
fn a_change_with_half_a_surrogate_pair_is_not_lost() {
    let mut editor = Editor::new(&[]);
    editor.write("a.xml", "<a/>");
    let document = json!({ "uri": editor.uri("a.xml"), "version": 100 });
    let params =
        json!({ "textDocument": document, "contentChanges": [{ "text": "<a>HERE&</a>" }] });
    let message = json!({ "method": "textDocument/didChange", "params": params }).to_string();
    let message = message.replace("HERE", r"\ud83d\ud83d\ude00\ude00\\ud83d");
    editor.server.write(framed(&message).as_bytes());
    assert_eq!(editor.diagnostics("a.xml")[0]["range"]["start"]["character"], 13);
}

//! Plays an editor on a temporary folder.

use std::{collections::BTreeMap, fs, path::PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{
    common,
    connection::{Connection, uri_of},
};

/// Marks the cursor in a text that is opened.
const CURSOR: char = '‸';

pub(crate) struct Editor {
    pub server: Connection,
    pub folder: TempDir,
    texts: BTreeMap<String, String>,
    version: u32,
    /// The text that was typed last, and the position of its cursor.
    cursor: (String, Value),
    published: BTreeMap<String, Vec<Value>>,
    /// What the server has had shown to the user.
    pub messages: Vec<String>,
}

impl Editor {
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        Self::with(files, Some(""), &[], json!({}))
    }

    /// `workspace` is a folder among the files.
    pub(crate) fn with(
        files: &[(&str, &str)],
        workspace: Option<&str>,
        args: &[&str],
        capabilities: Value,
    ) -> Self {
        let (folder, mut server) = (common::folder(files), Connection::start(args));
        let root = workspace.map(|it| uri_of(&folder.path().join(it)));
        server.request("initialize", json!({ "rootUri": root, "capabilities": capabilities }));
        server.notify("initialized", json!({}));
        let (texts, version, cursor, published, messages) = Default::default();
        Self { server, folder, texts, version, cursor, published, messages }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") { name.to_owned() } else { uri_of(&self.path(name)) }
    }

    fn name(&self, uri: &Value) -> String {
        let uri =
            percent_encoding::percent_decode_str(uri.as_str().unwrap()).decode_utf8().unwrap();
        uri.strip_prefix(&self.uri("")).unwrap_or(&uri).to_owned()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        self.texts
            .get(name)
            .cloned()
            .unwrap_or_else(|| fs::read_to_string(self.path(name)).unwrap())
    }

    /// Opens a buffer with this text, or changes it to that.
    pub(crate) fn write(&mut self, name: &str, marked: &str) -> &mut Self {
        let (before, text) = (marked.split(CURSOR).next().unwrap(), marked.replace(CURSOR, ""));
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.cursor = (
            name.to_owned(),
            json!({ "line": before.matches('\n').count(), "character": character }),
        );
        self.version += 1;
        let mut document = json!({ "uri": self.uri(name), "version": self.version });
        if self.texts.insert(name.to_owned(), text.clone()).is_some() {
            let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            self.server.notify("textDocument/didChange", params);
        } else {
            (document["languageId"], document["text"]) = (json!("xml"), json!(text));
            self.server.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
        self
    }

    /// Opens a file, with the cursor in the first place that has this text.
    pub(crate) fn go_to(&mut self, name: &str, marked: &str) -> &mut Self {
        let (text, sought) = (self.text(name), marked.replace(CURSOR, ""));
        assert!(text.contains(&sought), "{name} has no {sought}");
        self.write(name, &text.replacen(&sought, marked, 1))
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.server
            .notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Writes a file as another program would.
    pub(crate) fn write_to_disk(&mut self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
        let changes = json!({ "changes": [{ "uri": self.uri(name), "type": 2 }] });
        self.server.notify("workspace/didChangeWatchedFiles", changes);
    }

    /// The response to a request at the cursor.
    pub(crate) fn response(&mut self, method: &str, mut params: Value) -> Value {
        let (name, position) = &self.cursor;
        (params["textDocument"], params["position"]) =
            (json!({ "uri": self.uri(name) }), position.clone());
        params["positions"] = json!([position]);
        params["range"] = json!({ "start": position, "end": position });
        let (earlier, response) = self.server.request(&format!("textDocument/{method}"), params);
        for params in earlier.iter().map(|message| &message["params"]) {
            self.messages.extend(params["message"].as_str().map(str::to_owned));
            if let Some(list) = params["diagnostics"].as_array() {
                self.published.insert(self.name(&params["uri"]), list.clone());
            }
        }
        response
    }

    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.response(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// The message of a request that fails.
    pub(crate) fn refusal(&mut self, method: &str, params: Value) -> String {
        let response = self.response(method, params);
        response["error"]["message"].as_str().unwrap_or_else(|| panic!("{response}")).to_owned()
    }

    pub(crate) fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // The server sends what it owes before it answers anything.
        self.response("nothing", json!({}));
        self.published.get(name).cloned().unwrap_or_default()
    }

    pub(crate) fn codes(&mut self, name: &str) -> Vec<String> {
        strings(&self.diagnostics(name).into(), "code")
    }

    /// The labels of the completions at the cursor.
    pub(crate) fn offers(&mut self) -> Vec<String> {
        strings(&self.ask("completion", json!({}))["items"], "label")
    }

    /// The text that a range covers.
    pub(crate) fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// A location as `file:line text`.
    pub(crate) fn place(&self, location: &Value) -> String {
        let (name, range) = (self.name(&location["uri"]), &location["range"]);
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{name}:{line} {}", self.slice(&name, range))
    }

    /// A file's text after some edits.
    pub(crate) fn edited(&self, name: &str, edits: &Value) -> String {
        let (old, mut new) = (self.text(name), self.text(name));
        for edit in edits.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|it| offset(&old, &edit["range"][it]));
            new.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        new
    }

    /// Makes the changes of a workspace edit in buffers, and gives the names of those.
    pub(crate) fn apply(&mut self, edit: &Value) -> Vec<String> {
        let mut names = Vec::new();
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let name = self.name(&json!(uri));
            self.write(&name, &self.edited(&name, edits));
            names.push(name);
        }
        names.sort();
        names
    }
}

/// One field of each item of a list.
pub(crate) fn strings(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().filter_map(|it| Some(it[key].as_str()?.to_owned())).collect()
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] = ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let before: Vec<_> = text[start..].encode_utf16().take(character).collect();
    start + String::from_utf16(&before).unwrap().len()
}

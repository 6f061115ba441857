//! `xmlgram lsp` on a DocBook article of 1 MB, timed from the editor's side of the pipe.

#[path = "../../tests/lsp/connection.rs"]
mod connection;

use std::{
    path::Path,
    time::{Duration, Instant},
};

use connection::{Connection, uri_of};
use serde_json::{Value, json};

use crate::{Result, inputs::Input};

const STARTS: usize = 21;
const CHANGES: usize = 10_000;
/// It is typed a character at a time, so the text is broken most of the time, and then deleted.
const TYPED: &str = r#"<note><para>See <xref linkend="s7"/>&hellip;</para></note>"#;

/// The article, and the number of an empty line in the middle of it.
fn article() -> (String, usize) {
    let mut text = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN'\n  \
        'http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd'>\n<article><title>Tea</title>\n"
        .to_owned();
    let mut middle = 0;
    for number in 0.. {
        if text.len() >= 1_000_000 {
            break;
        }
        text += &format!(
            "<section id='s{number}'>\n  <title>Step {number}</title>\n  \
             <para>Warm the <emphasis role='strong'>pot</emphasis> &mdash; and the cups, as in\n  \
             <xref linkend='s{}'/>. Then add <literal>3 g</literal> of leaves for each.</para>\n  \
             <itemizedlist>\n    <listitem><para>Green: 80 °C</para></listitem>\n    \
             <listitem><para>Black: 95 °C</para></listitem>\n  </itemizedlist>\n",
            number / 2
        );
        if middle == 0 && text.len() >= 500_000 {
            middle = text.lines().count();
            text += "\n";
        }
        text += "</section>\n";
    }
    (text + "</article>\n", middle)
}

fn diagnostics(server: &mut Connection, version: usize) -> Result<usize> {
    let params = &server.receive()["params"];
    let list = params["diagnostics"].as_array().filter(|_| params["version"] == version);
    Ok(list.ok_or("the server sent something other than diagnostics")?.len())
}

/// A new server that has the article open, and how long that took.
fn start(folder: &Path, uri: &str, text: &str) -> Result<(Connection, Duration)> {
    let document = json!({ "uri": uri, "languageId": "xml", "version": 0, "text": text });
    let began = Instant::now();
    let mut server = Connection::start(&[]);
    let snippets = json!({ "textDocument": { "completion": { "completionItem": { "snippetSupport": true } } } });
    server.request("initialize", json!({ "rootUri": uri_of(folder), "capabilities": snippets }));
    server.notify("initialized", json!({}));
    server.notify("textDocument/didOpen", json!({ "textDocument": document }));
    match diagnostics(&mut server, 0)? {
        0 => Ok((server, began.elapsed())),
        _ => Err("the article is not valid; install docbook-xml".into()),
    }
}

pub(crate) fn typing(_: &[Input]) -> Result {
    let (folder, (text, line)) = (tempfile::tempdir()?, article());
    let uri = uri_of(&folder.path().join("article.xml"));
    let start = || start(folder.path(), &uri, &text);
    let starts = (0..STARTS).map(|_| Ok(start()?.1)).collect::<Result<_>>()?;

    let (mut server, _) = start()?;
    let (mut checked, mut completed, mut resident, mut offers) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    let at = |character: usize| json!({ "line": line, "character": character });
    for (version, typed) in (1..=CHANGES).zip((0..=TYPED.len()).cycle()) {
        let (from, new) = TYPED.get(typed..=typed).map_or((0, ""), |next| (typed, next));
        let change = json!({ "range": { "start": at(from), "end": at(typed) }, "text": new });
        let document = json!({ "uri": uri, "version": version });
        let began = Instant::now();
        server.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
        let errors = diagnostics(&mut server, version)?;
        checked.push(began.elapsed());
        if (new == "<" && errors == 0) || (new.is_empty() && errors > 0) {
            return Err(format!("change {version} got the wrong diagnostics").into());
        }
        // An editor asks after these characters.
        if new.starts_with(['<', '/', '&', '"', ' ']) {
            let params = json!({ "textDocument": { "uri": uri }, "position": at(typed + 1) });
            let (_, response) = server.request("textDocument/completion", params);
            completed.push(began.elapsed());
            offers += response
                .pointer("/result/items")
                .and_then(Value::as_array)
                .ok_or("no completion")?
                .len();
        }
        if [100, 1_000, 5_000, CHANGES].contains(&version) {
            resident.push((version, megabytes(&server.process.id().to_string(), "VmRSS:")?));
        }
    }

    let title = format!("{:.2} MB of DocBook 4.5", text.len() as f64 / 1e6);
    println!("| {title} | median | 99th percentile | longest |\n| --- | ---: | ---: | ---: |");
    let mean = offers / completed.len();
    row(&format!("from the start to the first diagnostics, {STARTS} times"), starts);
    row(&format!("from a change to its diagnostics, {CHANGES} times"), checked);
    row(&format!("from a change to its completion, of {mean} items on average"), completed);
    println!("\n| resident memory | |\n| --- | ---: |");
    resident
        .iter()
        .for_each(|(changes, size)| println!("| after {changes} changes | {size:.1} MB |"));
    println!("| peak | {:.1} MB |", megabytes(&server.process.id().to_string(), "VmHWM:")?);
    Ok(())
}

fn row(name: &str, mut times: Vec<Duration>) {
    times.sort();
    let cell = |percent| {
        format!(
            " {:.1} ms |",
            times[((times.len() - 1) * percent as usize).div_ceil(100)].as_secs_f64() * 1e3
        )
    };
    println!("| {name} |{}", [50_u8, 99, 100].map(cell).concat());
}

/// A figure of the process, as Linux reports it.
fn megabytes(process: &str, field: &str) -> Result<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status"))?;
    let size = status.lines().find_map(|line| line.strip_prefix(field)).ok_or("no such field")?;
    Ok(size.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

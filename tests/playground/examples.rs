//! The site's "try it" links: the playground must say of each what the command says.

use std::{
    collections::{BTreeSet, HashMap},
    fs,
};

use percent_encoding::percent_decode_str;
use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use walkdir::WalkDir;
use xmlgram::{Edition, spec::Code};

use crate::{
    common,
    page::{NEXT_ANSWER, Page},
    server,
};

/// A verdict, and the codes of the diagnostics.
type Answer = (String, Vec<String>);

/// Every link into the playground, from its `#` on.
fn links() -> BTreeSet<String> {
    let mut links = BTreeSet::new();
    for entry in WalkDir::new(server::site()) {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|it| it == "html") {
            let html = fs::read_to_string(path).unwrap();
            let tails = html.split("index.html#v=").skip(1).filter_map(|it| it.split('"').next());
            links.extend(tails.map(|it| format!("#v={}", html_escape::decode_html_entities(it))));
        }
    }
    links
}

fn keys(link: &str) -> HashMap<String, String> {
    let decoded = |text| percent_decode_str(text).decode_utf8().unwrap().into_owned();
    let pairs = link.split('&').skip(1).map(|pair| pair.split_once('=').unwrap());
    pairs.map(|(key, value)| (decoded(key), decoded(value))).collect()
}

fn in_playground(page: &Page, links: &[&String]) -> Vec<Answer> {
    let script = format!(
        "(async (links, answers = []) => {{
            for (const link of links) {{
                location.replace(link);
                await {NEXT_ANSWER};
                const verdict = document.querySelector('#verdicts [aria-pressed=true] .badge');
                const codes = Array.from(document.querySelectorAll('.diagnostic'), (it) => it.dataset.code);
                answers.push([verdict?.classList[1] ?? byId('notice').textContent, codes]);
            }}
            return answers;
        }})({})",
        json!(links)
    );
    serde_json::from_value(page.browser.evaluate(&script)).unwrap()
}

/// A link names a production alike in every edition. The command wants the edition's own name.
fn name_in(edition: &str, in_link: &str) -> String {
    if let Some(name) = in_link.strip_prefix("ns-") {
        return format!("ns:{name}");
    }
    let mut productions = edition.parse::<Edition>().unwrap().productions().iter();
    productions.find(|it| it.rule().name() == in_link).unwrap().name().to_owned()
}

fn by_command(mut keys: HashMap<String, String>) -> Answer {
    let mark = keys.remove("bom").map_or("", |_| "\u{FEFF}");
    let text = format!("{mark}{}", keys.remove("text").unwrap());
    let bytes = match keys.remove("stored").as_deref() {
        None => text.into_bytes(),
        Some("UTF-16LE") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some("ISO-8859-1") => text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        Some(other) => panic!("an example is stored as {other}"),
    };
    let (mut files, mut options) = (vec![("example.xml", bytes)], Vec::new());
    for (key, value) in &keys {
        match (key.strip_prefix("file."), &**key) {
            (Some(name), _) => files.push((name, value.clone().into())),
            (_, "valid" | "external" | "pedantic" | "check-normalization") => {
                options.push(format!("--{key}"));
            }
            (_, "production") => {
                options.push(format!("--production={}", name_in(&keys["edition"], value)));
            }
            _ => options.push(format!("--{key}={value}")),
        }
    }
    let folder = common::folder(&files);
    let run = |args: &[&str]| {
        let args: Vec<_> = args.iter().copied().chain(options.iter().map(|it| &**it)).collect();
        common::xmlgram_in(folder.path(), &args, b"")
    };
    if keys.contains_key("production") {
        // As a file, its text would be decoded by any declaration that it begins with.
        return match run(&["trace", "--encoding=UTF-8", "example.xml"]) {
            common::Run { code: 0, .. } => ("matches".into(), Vec::new()),
            common::Run { code: 1, .. } => ("no-match".into(), vec![Code::Syntax.name().into()]),
            other => panic!("{keys:?}: {other:?}"),
        };
    }
    let run = run(&["check", "--format=json", "example.xml"]);
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    let word = |value: &Value| value.as_str().unwrap().to_owned();
    let codes = report["diagnostics"].as_array().unwrap().iter().map(|it| word(&it["code"]));
    (word(&report["verdict"]), codes.collect())
}

#[test]
#[ignore = "needs a built playground"]
fn every_example_of_the_site_gets_the_commands_verdict_and_codes() {
    let (links, page) = (links(), Page::with(&[]));
    // The panes are still filled. To draw them for thousands of links would take most of the time.
    page.browser.evaluate("document.body.style.display = 'none'");
    let mut codes_by_text: HashMap<String, BTreeSet<String>> = HashMap::new();
    let mut differences = Vec::new();
    for batch in Vec::from_iter(&links).chunks(100) {
        for (link, answer) in batch.iter().zip(in_playground(&page, batch)) {
            let keys = keys(link);
            codes_by_text.entry(keys["text"].clone()).or_default().extend(answer.1.clone());
            let expected = by_command(keys);
            if answer != expected {
                differences.push(format!("{link}: {answer:?}, but the command: {expected:?}"));
            }
        }
    }
    assert_eq!(differences, [""; 0]);
    page.assert_quiet();
    println!("{} links agree with the command", links.len());

    // No example of the registry lacks a link, and no link has lost what its example needs.
    let codes_of = |text: &str| {
        let codes =
            codes_by_text.get(text).or(codes_by_text.get(text.trim_start_matches('\u{FEFF}')));
        codes.unwrap_or_else(|| panic!("no link has {text:?}"))
    };
    for &edition in Edition::ALL {
        for production in edition.productions() {
            production.matching().chain(production.failing()).for_each(|text| _ = codes_of(text));
        }
        for code in Code::ALL {
            let Some(constraint) = code.constraint(edition) else { continue };
            assert!(codes_of(constraint.failing().text()).contains(code.name()), "{code}");
            codes_of(constraint.passing().text());
        }
    }
}

#[test]
#[ignore = "needs a built playground"]
fn a_reader_goes_from_a_rule_to_its_example_and_back() {
    let page = Page::with(&[]);
    let browser = &page.browser;
    browser.visit(&format!("{}5/code-element-type-match.html", page.server.address));
    browser.follow("a.try");
    page.wait();
    assert_eq!(page.verdict(), "not well-formed");
    browser.follow(".diagnostic[open] a");
    assert!(browser.text("h1").contains("Element Type Match"));
    page.assert_quiet();
}

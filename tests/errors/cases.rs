//! Inputs written after bug reports against other tools, each with its model-labelled outcome.

use std::{fs, path::Path};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use xmlgram::{LocalFiles, Processor, catalog::Catalogs};

use crate::common::{outside, xmlgram_in};

#[test]
fn every_case_gives_its_verdict_place_mentions_and_content() {
    let Some(cases) = outside("cases", "the users' cases") else { return };
    let folders = fs::read_dir(cases).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<_> = folders.filter(|path| path.is_dir()).collect();
    assert!(folders.len() >= 33);
    for folder in folders {
        let case = serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
        check_report(&folder, &case);
        check_content(&folder, &case);
    }
}

fn check_report(folder: &Path, case: &Value) {
    let mut args = vec!["check", "doc.xml"];
    args.extend((case["verdict"] != "well-formed").then_some("--valid"));
    args.extend(case["catalog"].as_str().into_iter().flat_map(|catalog| ["--catalog", catalog]));
    let human = xmlgram_in(folder, &args, b"");
    let code = match case["verdict"].as_str().unwrap() {
        "not-well-formed" => 1,
        "invalid" => 3,
        "unreadable" => 4,
        _ => 0,
    };
    assert_eq!(human.code, code, "{}", folder.display());
    for mention in case["mentions"].as_array().into_iter().flatten() {
        let mention = mention.as_str().unwrap().to_lowercase();
        assert!(human.stderr.to_lowercase().contains(&mention), "{mention} in {}", human.stderr);
    }
    if code != 0 {
        args.extend(["--format", "json"]);
        let report: Value = serde_json::from_str(&xmlgram_in(folder, &args, b"").stdout).unwrap();
        let mut diagnostics = report["diagnostics"].as_array().unwrap().iter();
        let first = diagnostics.find(|it| it["severity"] != "warning").unwrap();
        let lines = case["line"].as_array().cloned().unwrap_or(vec![case["line"].clone()]);
        assert!(lines.contains(&first["line"]), "{first} in {}", folder.display());
        assert_eq!(&first["file"], case.get("file").unwrap_or(&json!("doc.xml")));
    }
}

fn check_content(folder: &Path, case: &Value) {
    let Some(text) = case["text"].as_str() else { return };
    let catalog = case["catalog"].as_str().map(|catalog| folder.join(catalog));
    let catalogs = catalog.into_iter().fold(Catalogs::new(LocalFiles::new()), Catalogs::with);
    let document = Processor::new().resolver(catalogs).parse(folder.join("doc.xml")).unwrap();
    assert_eq!(document.root().text(), text);
    if let Some(expected) = case.get("attributes") {
        let attributes = document.root().attributes().map(|it| (it.name().as_str(), it.value()));
        assert_eq!(&Value::from_iter(attributes), expected);
    }
}

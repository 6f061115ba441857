//! Inputs written after bug reports against other tools, each with its model-labelled outcome.

use std::{fs, path::Path, process::Command};

use pretty_assertions::assert_eq;
use serde_json::Value;
use xmlgram::{LocalFiles, Processor, catalog::Catalogs};

use crate::common::outside;

#[test]
fn every_case_gives_its_verdict_place_mentions_and_content() {
    for (set, least) in [("cases", 33), ("cases-2", 48)] {
        let Some(cases) = outside(set, "the users' cases") else { return };
        let folders = fs::read_dir(cases).unwrap().map(|entry| entry.unwrap().path());
        let folders: Vec<_> = folders.filter(|path| path.is_dir()).collect();
        assert!(folders.len() >= least);
        for folder in folders {
            let case =
                serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
            check_report(&folder, &case);
            check_content(&folder, &case);
        }
    }
}

fn words<'c>(case: &'c Value, key: &str) -> impl Iterator<Item = &'c str> {
    case[key].as_array().into_iter().flatten().map(|word| word.as_str().unwrap())
}

fn check_report(folder: &Path, case: &Value) {
    let (path, name) = (case["path"].as_str().unwrap_or("doc.xml"), folder.display());
    let mut command = Command::new(env!("CARGO_BIN_EXE_xmlgram"));
    command
        .current_dir(folder)
        .args(["check", "--format", "json", path])
        .args(words(case, "flags"));
    command
        .args((case["flags"].is_null() && case["verdict"] != "well-formed").then_some("--valid"));
    command.args(case["catalog"].as_str().into_iter().flat_map(|catalog| ["--catalog", catalog]));
    match case["system_catalog"] == true {
        true => command.env_remove("XML_CATALOG_FILES"),
        false => command.env("XML_CATALOG_FILES", ""),
    };
    let output = command.output().unwrap();
    let code = match case["verdict"].as_str().unwrap() {
        "not-well-formed" => 1,
        "invalid" => 3,
        "unreadable" => 4,
        _ => 0,
    };
    assert_eq!(output.status.code(), Some(code), "{name}");

    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let all = &report["diagnostics"];
    let (warnings, errors): (Vec<_>, Vec<_>) =
        all.as_array().unwrap().iter().partition(|it| it["severity"] == "warning");
    let first = errors.first().copied().unwrap_or(&all[0]);
    let says =
        |said: &Value, word: &str| said.to_string().to_lowercase().contains(&word.to_lowercase());
    assert!(words(case, "mentions").all(|word| says(first, word)), "{first} in {name}");
    assert!(!words(case, "avoids").any(|word| says(first, word)), "{first} in {name}");
    assert!(words(case, "reports").all(|word| says(all, word)), "{all} in {name}");
    for (key, found) in [("errors", &errors), ("warnings", &warnings)] {
        assert!(
            case[key].as_u64().is_none_or(|most| found.len() as u64 <= most),
            "{all} in {name}"
        );
    }
    if let Some(line) = case.get("line") {
        let lines = line.as_array().cloned().unwrap_or(vec![line.clone()]);
        assert!(lines.contains(&first["line"]), "{first} in {name}");
        let file = case["file"].as_str().unwrap_or(path);
        assert!(Path::new(first["file"].as_str().unwrap()).ends_with(file), "{first} in {name}");
    }
}

fn check_content(folder: &Path, case: &Value) {
    let Some(text) = case["text"].as_str() else { return };
    let catalog = case["catalog"].as_str().map(|catalog| folder.join(catalog));
    let catalogs = catalog.into_iter().fold(Catalogs::new(LocalFiles::new()), Catalogs::with);
    let document = Processor::new()
        .resolver(catalogs)
        .parse(folder.join(case["path"].as_str().unwrap_or("doc.xml")))
        .unwrap();
    assert_eq!(document.root().text(), text);
    if let Some(expected) = case.get("attributes") {
        let attributes = document.root().attributes().map(|it| (it.name().as_str(), it.value()));
        assert_eq!(&Value::from_iter(attributes), expected);
    }
}

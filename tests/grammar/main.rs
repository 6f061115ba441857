//! Holds the combinators, their comments and the commands to the grammar in `grammar/`.
#![cfg(feature = "cli")]

mod agreement;
mod bodies;
mod commands;
mod commentary;
#[path = "../common/mod.rs"]
mod common;
mod ebnf;
mod layers;
mod quotations;
/// The command's own reading of the registry, of which the tests use a part.
#[allow(dead_code)]
#[path = "../../src/bin/xmlgram/shared/reference"]
mod reference {
    pub(crate) mod cases;
    pub(crate) mod examples;
    pub(crate) mod functions;
    pub(crate) mod requirements;
    pub(crate) mod sections;
    mod tables;
    pub(crate) mod test_sources;
    pub(crate) mod words;
}
mod requirements;
mod tables;
mod trace;
mod traceability;
mod w3c_cases;

use std::{env, fs, path::Path};

use pretty_assertions::assert_eq;
use xmlgram::spec::{Edition, Production};

use self::reference::{examples, functions};

/// Holds a generated file to `content`, after writing it if `XMLGRAM_UPDATE` is set.
fn assert_current(file: &str, content: &str, command: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if env::var_os("XMLGRAM_UPDATE").is_some() {
        fs::write(&path, content).unwrap();
    }
    assert_eq!(fs::read_to_string(path).unwrap(), content, "run `{command}`");
}

fn every_production() -> impl Iterator<Item = &'static Production> {
    Edition::ALL.iter().flat_map(|edition| edition.productions())
}

/// The path from the project's root and the text of each Rust file in a folder, in order.
fn sources(folder: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let entries = walkdir::WalkDir::new(root.join(folder)).sort_by_file_name().into_iter();
    let files = entries.map(|entry| entry.unwrap().into_path());
    let read = |file: std::path::PathBuf| {
        let path = file.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
        (path, fs::read_to_string(file).unwrap())
    };
    files.filter(|file| file.extension().is_some_and(|it| it == "rs")).map(read).collect()
}

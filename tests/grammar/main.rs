//! Holds the combinators, their comments and the commands to the grammar in `grammar/`.
#![cfg(feature = "cli")]

mod agreement;
mod bodies;
mod commands;
mod commentary;
#[path = "../common/mod.rs"]
mod common;
mod ebnf;
#[path = "../../src/bin/xmlgram/shared/reference/examples.rs"]
mod examples;
#[path = "../../src/bin/xmlgram/shared/reference/functions.rs"]
mod functions;
mod layers;
mod quotations;
mod tables;
mod trace;
mod traceability;

use std::{fs, path::Path};

use xmlgram::spec::{Edition, Production};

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

//! `xmlgram conform`, and our results on the W3C suite.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod canonical_xml;
mod command;
mod drivers;
mod generated;
mod peers;
mod shrinking;
mod site;
mod w3c;

use std::path::Path;

use serde_json::Value;

/// The JSON report on an index, and the exit code.
fn report(index: impl AsRef<Path>, options: &[&str]) -> (Value, i32) {
    let index = index.as_ref().to_str().unwrap();
    let run = common::xmlgram(&[&["conform", index, "--format", "json"], options].concat());
    (serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}")), run.code)
}

/// One field of each object in an array.
fn each(array: &Value, pointer: &str) -> Value {
    array.as_array().unwrap().iter().map(|item| item.pointer(pointer).cloned()).collect()
}

const SMALL: &str = "examples/suite/index.xml";

/// The path of a program from this Debian package.
fn installed(program: &str, package: &str) -> Option<String> {
    common::require(format!("/usr/bin/{program}"), package).map(|path| path.display().to_string())
}

/// Runs the command in a folder. Its arguments are separated by spaces.
fn run_in(folder: &tempfile::TempDir, command: &str) -> common::Run {
    common::xmlgram_in(folder.path(), &command.split(' ').collect::<Vec<_>>(), b"")
}

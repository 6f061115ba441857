//! `xmlgram conform`, and our results on the W3C suite.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod command;
mod peers;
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

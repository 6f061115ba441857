//! The command on a whole repository: which files, how they are read, what is shown, and fixes.

#![cfg(feature = "cli")]

mod annotations;
mod archives;
mod choosing;
#[path = "../common/mod.rs"]
mod common;
mod configuration;
mod fixes;
mod formatting;
mod formatting_corpora;
mod formatting_files;
mod kinds;
mod terminal;
mod trust;
mod validating;
mod warnings;

use std::path::Path;

use common::Run;
use serde_json::Value;

/// Runs the command in a folder, with these arguments, which spaces separate.
fn run_in(folder: impl AsRef<Path>, args: &str) -> Run {
    common::xmlgram_in(folder.as_ref(), &args.split(' ').collect::<Vec<_>>(), b"")
}

/// Runs it in a new folder of these files.
fn run<B: AsRef<[u8]>>(files: &[(&str, B)], args: &str) -> Run {
    run_in(common::folder(files), args)
}

/// What `--format json` wrote for each file.
fn reports(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The name and the verdict of each file that a run checks.
fn verdicts(folder: impl AsRef<Path>, args: &str) -> Vec<String> {
    let ran = run_in(folder, &format!("{args} --format json"));
    let line =
        |report: &Value| format!("{} {}", report["file"], report["verdict"]).replace('"', "");
    reports(&ran).iter().map(line).collect()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

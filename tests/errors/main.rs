//! Real users' files: messages, recovery, encodings, catalogs, safety and limits.

#![cfg(feature = "cli")]

mod cases;
mod catalogs;
#[path = "../common/mod.rs"]
mod common;
mod drawing;
mod encodings;
mod fixes;
mod limits;
mod messages;
mod recovery;
mod safety;
mod slips;
mod unread;

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Report};

/// The report on some bytes, which must be the same from a tree and through any window.
fn report(processor: &Processor, bytes: impl AsRef<[u8]>) -> Report {
    let bytes = bytes.as_ref();
    let whole = match processor.parse(bytes) {
        Ok(document) => document.report().clone(),
        Err(error) => error.report().clone(),
    };
    for window in [1, 61, 1 << 17] {
        assert_eq!(processor.clone().window(window).check(bytes), whole, "window of {window}");
    }
    whole
}

/// Runs the command with these arguments, which spaces separate, in a folder of these files.
fn run<B: AsRef<[u8]>>(files: &[(&str, B)], args: &str) -> common::Run {
    common::xmlgram_in(common::folder(files).path(), &args.split(' ').collect::<Vec<_>>(), b"")
}

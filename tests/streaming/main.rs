//! A stream and a whole tree are the same processor: wherever a window ends, they must agree.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod fast_paths;
mod many_files;
mod reader;
mod subtrees;

//! A stream and a whole tree are the same processor: wherever a window ends, they must agree.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod common_attributes;
mod fast_paths;
mod many_files;
mod one_after_another;
mod reader;
mod subtrees;

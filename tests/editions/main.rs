//! The editions: how they differ, how the draft is read, its examples, and its options.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
#[macro_use]
mod sample;

mod advice;
mod content_models;
mod differences;
mod draft_examples;
mod one_cause;
mod options;
mod prose_rules;
mod readings;
mod requirements;

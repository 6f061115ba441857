//! The playground in Chromium. These tests need a site from `playground/build`, so `cargo test` passes
//! over them. `.ci/playground` builds one and runs them.

#![cfg(feature = "cli")]

#[path = "../pages/browser.rs"]
mod browser;
#[path = "../common/mod.rs"]
mod common;
mod examples;
mod exercises;
mod links;
mod page;
mod server;
mod typing;

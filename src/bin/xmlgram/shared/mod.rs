//! What several subcommands need: options, exit codes, reports and the reference material.

pub(crate) mod arguments;
pub(crate) mod config;
pub(crate) mod exit;
pub(crate) mod files;
pub(crate) mod input;
pub(crate) mod jobs;
pub(crate) mod layout;
pub(crate) mod project;
pub(crate) mod reading;
pub(crate) mod reference;
pub(crate) mod report;
pub(crate) mod rewrite;
pub(crate) mod settings;
pub(crate) mod terminal;
pub(crate) mod values;
pub(crate) mod warnings;

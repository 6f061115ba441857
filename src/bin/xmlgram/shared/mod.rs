//! What several subcommands need: options, exit codes, reports and the reference material.

pub(crate) mod exit;
pub(crate) mod files;
pub(crate) mod reading;
pub(crate) mod reference;
pub(crate) mod report;

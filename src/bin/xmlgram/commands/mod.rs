//! The subcommands that print their result, one module each.

pub(crate) mod canon;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod conform;
pub(crate) mod explain;
pub(crate) mod fmt;
pub(crate) mod generate;
pub(crate) mod grammar;
pub(crate) mod lsp;
pub(crate) mod man;
pub(crate) mod trace;
pub(crate) mod tree;

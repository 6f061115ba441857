//! The trees, the edits and the packaging, as the author of a tool meets them.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod command;
mod depth;
mod edit_layout;
mod edit_properties;
mod edit_spans;
mod edit_structure;
mod edits;
mod encodings;
mod navigation;
mod properties;
mod subsets;
mod support;
mod tolerant;
mod writer;
mod writer_properties;

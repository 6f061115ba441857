//! The language server, through a small client of our own that can also send what no editor would.
//! `.ci/lsp` runs the tests in `clients`, which use other people's.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod completion;
mod connection;
mod diagnostics;
mod editor;
mod files;
mod names;
mod protocol;
mod structure;

/// A DTD in three modules, a book with a chapter in a file of its own, and a second book.
const BOOKS: &[(&str, &str)] = &[
    ("dtd/book.dtd", include_str!("books/dtd/book.dtd")),
    ("dtd/inline.mod", include_str!("books/dtd/inline.mod")),
    ("dtd/blocks.mod", include_str!("books/dtd/blocks.mod")),
    ("book.xml", include_str!("books/book.xml")),
    ("leaflet.xml", include_str!("books/leaflet.xml")),
    ("chapters/brewing.ent", include_str!("books/chapters/brewing.ent")),
];
const NONE: [&str; 0] = [];

//! The XML specification made executable.
//!
//! Each numbered production is a named nom combinator in [`productions`]. They yield the typed,
//! lossless tree of [`syntax`]; a separate pass enforces well-formedness and validity; and
//! [`infoset`] is what the application then sees. The 1997 draft, the Fourth and Fifth Editions of
//! XML 1.0, XML 1.1 and Namespaces are all there.
//!
//! ```
//! let document = xmlgram::parse("<menu><dish price='9'>Fish &amp; chips</dish></menu>")?;
//!
//! let dish = document.root().child("dish").unwrap();
//! assert_eq!(dish.text(), "Fish & chips");
//! assert_eq!(dish.syntax().text(), "<dish price='9'>Fish &amp; chips</dish>");
//! # Ok::<(), xmlgram::Error>(())
//! ```
//!
//! Validation, other editions, files, bytes and streams go through a [`Processor`]. No other file is
//! read unless it is given a [`Resolver`], and nothing is ever fetched from a network.
//!
//! | To | See |
//! | --- | --- |
//! | read elements, attributes and text | [`infoset`] |
//! | see how they are written | [`syntax`], [`syntax::visit`] |
//! | change a file and keep its layout | [`edit`] |
//! | write a new document | [`write`](mod@write) |
//! | ask what a DTD allows | [`dtd`], [`Processor::parse_ext_subset`] |
//! | work with broken text | [`Processor::parse_tolerant`] |
//!
//! The feature `cli`, which is on by default, builds the command. `serde` lets trees be serialized.

#![forbid(unsafe_code)]

pub mod catalog;
mod constraints;
pub mod diagnostic;
pub mod dtd;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod ebnf;
pub mod edit;
mod entities;
pub mod infoset;
mod mistakes;
mod pass;
mod processor;
pub mod productions;
pub mod spec;
pub mod syntax;
pub mod text;
pub mod write;

pub use diagnostic::{Error, Report, Verdict};
pub use entities::{Limits, LocalFiles, Request, Resolver};
pub use infoset::document::Document;
/// The version of nom that the combinators are written with.
pub use nom;
pub use processor::{
    EntityKind, ExternalEntity, ExternalSubset, FileReader, Processor, Reader, Source, Tolerant,
    parse,
};
pub use spec::Edition;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/editing.md")]
struct EditingManual;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

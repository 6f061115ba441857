//! The XML specification made executable.

pub mod diagnostic;
pub mod dtd;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod ebnf;
mod entities;
pub mod productions;
pub mod spec;
pub mod syntax;
pub mod text;

pub use entities::{Limits, LocalFiles, Request, Resolver};
pub use nom;

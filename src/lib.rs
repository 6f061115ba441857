//! The XML specification made executable.

pub mod spec;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod ebnf;

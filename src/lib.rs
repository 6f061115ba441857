//! The XML specification made executable.

pub mod diagnostic;
pub mod productions;
pub mod spec;
pub mod syntax;
pub mod text;
pub use nom;

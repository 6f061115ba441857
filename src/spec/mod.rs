//! The specifications as data: editions, productions and the registry of constraints.
//!
//! Everything here is read from the files in `grammar/`, which are compiled in.

pub(crate) mod appendix_b;
pub(crate) mod classes;
mod code;
mod commentary;
mod data;
mod edition;
mod example;
mod grammar;
mod registry;
mod rule;

pub use code::Code;
pub use edition::{Edition, Specification, UnknownEdition};
// For the command's reference pages. They follow the registry's format, which may change.
#[doc(hidden)]
pub use example::{Example, Setting};
pub use grammar::Production;
pub use registry::{Constraint, Kind};
pub use rule::Rule;

pub(crate) use edition::{AttributeSpace, Differences, LineEnds, NameClasses, Versions};

//! What the productions are built on: their input, their error, and the helpers that scan runs.

mod combinators;
mod input;
mod located;
mod mismatch;
mod plain;
mod recorder;
pub(super) mod scan;

pub(crate) use combinators::{
    Inlined, each, in_quotes, inlined, outlined, recognized, rule, spanned, stopping_at, such_that,
};
pub(crate) use input::Hooks;
pub use input::Input;
pub(crate) use located::Located;
pub use mismatch::{Mismatch, Parsed};
pub use plain::{Plain, parse};
pub use recorder::Expected;
pub(crate) use recorder::{Attempt, Recorder, Recording};

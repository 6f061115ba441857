//! The grammar as a value, and what can be done with it: recognize, generate and compare.
//!
//! It is built from `grammar/` alone and shares no code with the combinators, so that the tests
//! can hold one against the other. It serves the command and the tests, and is not promised API.

mod char_set;
mod coverage;
mod diff;
mod expr;
mod generator;
mod grammar;
mod graph;
mod near_miss;
mod notation;
mod random;
mod recognizer;
mod repairer;
mod runs;

pub use char_set::CharSet;
pub use diff::{Change, Diff};
pub use expr::{Expr, Repetition};
pub use generator::Generator;
pub use grammar::Grammar;
pub use near_miss::NearMisses;
pub use notation::NotationError;
pub use random::Random;
pub use recognizer::Recognizer;

//! §2 Documents.

mod characters;
mod doctype;
mod language;
mod literals;
mod markup;
mod names;
mod prolog;
mod well_formed;

pub use characters::*;
pub use doctype::*;
pub use language::*;
pub use literals::*;
pub use markup::*;
pub use names::*;
pub use prolog::*;
pub use well_formed::*;

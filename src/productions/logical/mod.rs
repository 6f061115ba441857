//! §3 Logical Structures.

mod attribute_lists;
mod conditional_sections;
mod element_declarations;
mod elements;

mod tags;

pub use attribute_lists::*;
pub use conditional_sections::*;
pub use element_declarations::*;
pub use elements::*;
pub use tags::*;

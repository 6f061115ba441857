//! The productions of Namespaces in XML.
//!
//! From [`s_tag`] on, each narrows the XML production of the same name to qualified names, and
//! yields the same node.

mod declarations;
mod leading;
mod names;
mod tags;

pub use declarations::*;
pub use names::*;
pub use tags::*;

//! The rules that the grammar alone does not state, and nothing else.
//!
//! Each named constraint is one function that holds its whole test, in [`well_formedness`],
//! [`validity`] or [`namespaces`]; [`warnings`] has the rules that never change a verdict. It is
//! `pass` that decides when each is called. Three constraints on parameter entities say that a text
//! must match a production. Their test is that production, so their functions only report.

mod context;
pub(crate) mod namespaces;
mod tag;
pub(crate) mod validity;
pub(crate) mod warnings;
pub(crate) mod well_formedness;
mod xml_ids;

pub(crate) use context::{Context, Settings};
pub(crate) use tag::{AttributeSlot, Namespace, Resolved, Tag, TagAttribute, TagParts, XML, XMLNS};

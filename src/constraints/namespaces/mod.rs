//! The constraints of Namespaces in XML, and its rules in prose.

mod declaring;
mod names;
mod using;

pub(crate) use declaring::*;
pub(crate) use names::*;
pub(crate) use using::*;

//! The validity constraints.

pub(crate) mod attribute_lists;
pub(crate) mod attributes;
pub(crate) mod declarations;
pub(crate) mod elements;
pub(crate) mod entities;
pub(crate) mod forms;
pub(crate) mod ids;
pub(crate) mod pe_nesting;
pub(crate) mod standalone;

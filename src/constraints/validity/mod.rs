//! The validity constraints.

pub(super) mod attribute_lists;
pub(super) mod attributes;
pub(super) mod declarations;
pub(super) mod elements;
pub(super) mod ids;
pub(super) mod pe_nesting;
pub(super) mod standalone;

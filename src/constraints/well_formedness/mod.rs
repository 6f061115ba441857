//! The well-formedness constraints, and the fatal errors that stand only in prose.

pub(super) mod dtd;
pub(crate) mod encoding;
pub(super) mod nesting;
pub(super) mod references;
pub(super) mod tags;
pub(super) mod top_level;

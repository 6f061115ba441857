//! The well-formedness constraints, and the fatal errors that stand only in prose.

pub(crate) mod dtd;
pub(crate) mod elements;
pub(crate) mod encoding;
pub(crate) mod references;
pub(crate) mod tags;

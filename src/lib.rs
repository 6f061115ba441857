//! The XML specification made executable.

pub mod spec;

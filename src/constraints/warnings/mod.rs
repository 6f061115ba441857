//! The rules that give only warnings: errors that a processor may recover from (§1.2), warnings at
//! user option, and advice for interoperability.

mod declarations;
mod document;
mod identifiers;
mod normalization;

pub(crate) use declarations::*;
pub(crate) use document::*;
pub(crate) use identifiers::namespace_name;
pub(crate) use normalization::NfcChecker;

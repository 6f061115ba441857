//! Why something is not written.

use std::io;

use crate::{diagnostic::Error, text::Encoding};

/// Why a [`Writer`](super::Writer) refuses a call.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The output has failed. The document is then cut off, and cannot be finished.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is not a name in the edition, or has a colon where Namespaces in XML allows none.
    #[error("{0:?} is not a name")]
    NotAName(String),
    /// The edition does not have this character, even as a reference.
    #[error("U+{:04X} is not a character of XML", u32::from(*.0))]
    IllegalCharacter(char),
    /// The encoding lacks this character, and no reference can stand in a name, a comment or a
    /// processing instruction.
    #[error("U+{:04X} cannot be written in {} here", u32::from(*.0), .1)]
    Unencodable(char, Encoding),
    /// The tag has this attribute already, perhaps under another prefix.
    #[error("the tag has the attribute `{0}` already")]
    AttributeExists(String),
    /// A name in the last start-tag has this prefix, and nothing declares it.
    #[error("the prefix `{0}` is not declared")]
    UndeclaredPrefix(String),
    /// It cannot stand at this place in a document; the string says why, for people.
    #[error("{0}")]
    Misplaced(&'static str),
    /// It would not be read back as it was given; the string says why, for people.
    #[error("{0}")]
    Unwritable(String),
    /// A document type declaration or a reference to an entity would be a fatal error.
    #[error("the document would not be well-formed: {0}")]
    NotWellFormed(Error),
}

pub(crate) type Outcome<T = ()> = Result<T, WriteError>;

pub(super) fn unwritable<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(WriteError::Unwritable(reason.into()))
}

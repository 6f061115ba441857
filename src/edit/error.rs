//! Why an edit is refused.

use std::ops::Range;

use crate::{
    diagnostic::Error,
    text::{Encoding, Location},
    write::WriteError,
};

/// Why an edit is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// The node belongs to some other document.
    #[error("the node is not from the document that is being edited")]
    OtherDocument,
    /// The node, or a part of it, is written in this entity and not in the document.
    #[error("the node comes from the entity `{0}`, so the document's own text does not have it")]
    FromEntity(String),
    /// An earlier edit has changed the text that is needed here.
    #[error("{0}: the edit overlaps an earlier one")]
    Overlap(Box<Location>),
    /// The tag has this attribute already.
    #[error("the tag has the attribute `{0}` already")]
    AttributeExists(String),
    /// The tag does not have this attribute, though the DTD may give it a default.
    #[error("the tag has no attribute {0:?}")]
    NoSuchAttribute(String),
    /// It is not a name in the document's edition.
    #[error("{0:?} is not a name")]
    NotAName(String),
    /// The document's edition does not have this character, even as a reference.
    #[error("U+{:04X} is not a character of XML", u32::from(*.0))]
    IllegalCharacter(char),
    /// The encoding lacks this character, and no reference can stand in a name, a comment, a
    /// processing instruction or ready-made markup.
    #[error("U+{:04X} cannot be written in {} here", u32::from(*.0), .1)]
    Unencodable(char, Encoding),
    /// It would not be read back as it was given; the string says why, for people.
    #[error("{0}")]
    Unwritable(String),
    /// The edited document would have a fatal error. The places in the report are in the new text,
    /// or in the new markup if the call that gave it is refused.
    #[error("the edited document would not be well-formed: {0}")]
    NotWellFormed(Error),
    /// The edited document could not be checked: a file cannot be read, or a limit is reached.
    #[error("the edited document could not be checked: {0}")]
    Unchecked(Error),
    /// The attribute's value refers to this entity, which was skipped, so the application has not
    /// seen all that a new value would replace. To replace it anyway, remove the attribute and add it.
    #[error("the value refers to the skipped entity `{0}`, which a new value would drop")]
    SkippedEntity(String),
    /// These offsets are beyond the text, in the wrong order, or inside a character.
    #[error("the text has no span {0:?}")]
    NoSuchSpan(Range<usize>),
}

pub(super) type Outcome<T = ()> = Result<T, EditError>;

/// The same refusal, as an edit gives it.
pub(super) fn refusal(error: WriteError) -> EditError {
    match error {
        WriteError::NotAName(name) => EditError::NotAName(name),
        WriteError::IllegalCharacter(c) => EditError::IllegalCharacter(c),
        WriteError::Unencodable(c, encoding) => EditError::Unencodable(c, encoding),
        WriteError::AttributeExists(name) => EditError::AttributeExists(name),
        WriteError::NotWellFormed(error) => EditError::NotWellFormed(error),
        other => EditError::Unwritable(other.to_string()),
    }
}

pub(super) fn unwritable<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(EditError::Unwritable(reason.into()))
}

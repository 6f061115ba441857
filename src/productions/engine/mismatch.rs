//! The combinators' error.

use nom::error::{ErrorKind, ParseError};

use super::Input;

/// What a combinator returns: the rest of the input and a node, or a [`Mismatch`].
pub type Parsed<I, Node> = nom::IResult<I, Node, Mismatch>;

/// The text does not match the production.
///
/// It is kept small because alternatives fail all the time. To learn why a text fails,
/// [`trace`](crate::productions::trace) it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the text does not match at byte {offset}")]
pub struct Mismatch {
    offset: usize,
}

impl Mismatch {
    #[inline(always)]
    pub(crate) fn at(offset: usize) -> Self {
        Self { offset }
    }

    #[inline(always)]
    pub(super) fn of(error: nom::Err<Self>) -> Self {
        match error {
            nom::Err::Error(mismatch) | nom::Err::Failure(mismatch) => mismatch,
            nom::Err::Incomplete(_) => unreachable!("nom's streaming parsers are not used"),
        }
    }

    /// The byte offset where matching stopped.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl<'a, I: Input<'a>> ParseError<I> for Mismatch {
    #[inline(always)]
    fn from_error_kind(input: I, _: ErrorKind) -> Self {
        Self::at(input.at())
    }

    #[inline(always)]
    fn append(_: I, _: ErrorKind, other: Self) -> Self {
        other
    }

    /// Of two alternatives the one that got further says more; nom would keep the last.
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self::at(self.offset.max(other.offset))
    }
}

impl<'a, I: Input<'a>, E> nom::error::FromExternalError<I, E> for Mismatch {
    fn from_external_error(input: I, _: ErrorKind, _: E) -> Self {
        Self::at(input.at())
    }
}

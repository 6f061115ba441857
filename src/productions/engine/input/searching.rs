//! What nom's `take_until` and `context` ask for. No production needs them, but a user's may.

use nom::{FindSubstring, error::ContextError};

use super::{
    super::{Located, Mismatch, Plain, Working},
    Input,
};

fn find<'a>(input: &impl Input<'a>, wanted: &str) -> Option<usize> {
    input.rest().find_substring(wanted)
}

impl FindSubstring<&str> for Plain<'_> {
    fn find_substring(&self, wanted: &str) -> Option<usize> {
        find(self, wanted)
    }
}

impl<const INSIDE: bool> FindSubstring<&str> for Working<'_, '_, INSIDE> {
    fn find_substring(&self, wanted: &str) -> Option<usize> {
        find(self, wanted)
    }
}

impl FindSubstring<&str> for Located<'_, '_> {
    fn find_substring(&self, wanted: &str) -> Option<usize> {
        find(self, wanted)
    }
}

/// A mismatch keeps only its offset. To keep the contexts too, use an error type that does.
impl<'a, I: Input<'a>> ContextError<I> for Mismatch {}

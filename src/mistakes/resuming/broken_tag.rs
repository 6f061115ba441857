//! Looks for more faults in a start-tag that has had one.

use super::{Attempted, SecondLook, landmarks};
use crate::productions::prelude::*;

pub(crate) struct BrokenTag<'a> {
    start: Plain<'a>,
    end: usize,
}

impl<'a> BrokenTag<'a> {
    /// For markup that has failed as `look` says, if it is plainly a whole start-tag.
    pub(crate) fn new(start: Plain<'a>, look: &SecondLook) -> Option<Self> {
        let bytes = start.source().as_bytes();
        let has_name = look.is_in(Rule::STag) && look.offset > start.at() + 1;
        let end = has_name.then(|| landmarks::end_after_failure(bytes, start.at(), look))?;
        (bytes[end - 1] == b'>').then_some(Self { start, end })
    }

    /// How it fails again, from the first attribute after the `last` failure.
    pub(crate) fn next_failure(&self, last: &SecondLook) -> Option<SecondLook> {
        let source = self.start.source();
        let (bytes, mut at) = (source.as_bytes(), last.offset);
        if let Some(open) = last.literal() {
            at = landmarks::literal_end(bytes, at, bytes[open])?;
        }
        while at < self.end {
            let input = || Plain::trusted(&source[..self.end], at, self.start.edition());
            if bytes[at - 1].is_ascii_whitespace() && (name, eq).parse(input()).is_ok() {
                let look = SecondLook::at(input(), Attempted::Attributes);
                return Some(look).filter(|look| !look.matched && look.offset < self.end);
            }
            at = landmarks::step(bytes, at);
        }
        None
    }
}

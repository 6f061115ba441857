//! What is remembered of `xml:id` attributes, to find one that is repeated.

use std::{collections::HashSet, hash::BuildHasher};

use foldhash::quality::RandomState;

/// The values of `xml:id` so far. Only a hash of each is kept, so that a stream's memory stays small.
#[derive(Default)]
pub(crate) struct XmlIds(HashSet<u64, RandomState>);

impl XmlIds {
    /// Later ones are compared with these, but not with each other.
    const MOST: usize = 900_000;

    pub(super) fn is_repeated(&mut self, id: &str) -> bool {
        let hash = self.0.hasher().hash_one(id);
        match self.0.len() < Self::MOST {
            true => !self.0.insert(hash),
            false => self.0.contains(&hash),
        }
    }
}

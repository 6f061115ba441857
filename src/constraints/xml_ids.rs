//! What is remembered of `xml:id` attributes, to find one that is repeated.

use std::{collections::HashSet, hash::BuildHasher};

use foldhash::quality::RandomState;

/// The values of `xml:id` so far. Only a hash of each is kept, so that a stream's memory stays small.
#[derive(Default)]
pub(crate) struct XmlIds(Option<HashSet<u64, RandomState>>);

impl XmlIds {
    /// Later ones are compared with these, but not with each other.
    const MOST: usize = 900_000;

    pub(super) fn is_repeated(&mut self, id: &str) -> bool {
        let hashes = self.0.get_or_insert_default();
        let hash = hashes.hasher().hash_one(id);
        match hashes.len() < Self::MOST {
            true => !hashes.insert(hash),
            false => hashes.contains(&hash),
        }
    }
}

//! Keeps a run from making the same thing twice.

use std::{
    collections::HashSet,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash},
};

#[derive(Default)]
pub(super) struct Seen(HashSet<u64>);

impl Seen {
    pub(super) fn is_new(&mut self, thing: impl Hash) -> bool {
        self.0.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(thing))
    }
}

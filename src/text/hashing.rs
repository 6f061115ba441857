//! Hash tables that cost nothing until they are used.
//!
//! Checking a document sets up many tables, and a small one uses none of them.

use std::{hash::BuildHasher, sync::LazyLock};

use foldhash::fast::{FoldHasher, RandomState};

pub(crate) type HashMap<K, V> = std::collections::HashMap<K, V, SeededOnce>;
pub(crate) type HashSet<T> = std::collections::HashSet<T, SeededOnce>;

/// A hasher whose random seed is made once for the process, and not once for each table.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SeededOnce;

impl BuildHasher for SeededOnce {
    type Hasher = FoldHasher<'static>;

    #[inline]
    fn build_hasher(&self) -> Self::Hasher {
        static STATE: LazyLock<RandomState> = LazyLock::new(RandomState::default);
        STATE.build_hasher()
    }
}

//! Things by name, in the order they were added.

use std::{
    borrow::Cow,
    hash::BuildHasher,
    ops::{Index, IndexMut},
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use foldhash::{HashMap, HashMapExt, fast::RandomState};
use hashbrown::HashTable;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Span, runs::packed};

/// When two strings "match" (§1.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Matching {
    Exact,
    /// After Normalization Form C: an option of the 1997 draft.
    Normalized,
}

impl Matching {
    /// A string that is equal to another's key exactly if the two match.
    #[inline(always)]
    pub(crate) fn key(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Normalized => nfc(text),
            Self::Exact => Cow::Borrowed(text),
        }
    }

    #[inline(always)]
    pub(crate) fn matches(self, a: &str, b: &str) -> bool {
        a == b || (self == Self::Normalized && nfc(a) == nfc(b))
    }
}

fn nfc(text: &str) -> Cow<'_, str> {
    if is_nfc(text) { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

/// What a [`Table`] holds. The table keeps no copy of the name.
pub(crate) trait Named {
    fn name(&self) -> &str;
}

impl Named for Box<str> {
    #[inline]
    fn name(&self) -> &str {
        self
    }
}

#[derive(Debug)]
pub(crate) struct Table<T> {
    matching: Matching,
    items: Vec<T>,
    /// Each item's index, after the hash of its name.
    indices: HashTable<(u32, u32)>,
    hasher: RandomState,
    /// Short names, [`packed`], each at the one place that it can have. It only saves a look into
    /// `indices`, so it may lack any name: one that collides, or one that was added later.
    shortcuts: OnceLock<Shortcuts>,
    /// How many look-ups there have been without the shortcuts.
    slow_look_ups: AtomicUsize,
}

type Shortcuts = Box<[(u128, usize)]>;

/// A name that is not in some table.
pub(crate) struct Absent(u32);

/// Places for each name, so that few lose theirs to another.
const SHORTCUT_ROOM: usize = 8;
const MOST_SHORTCUTS: usize = 1 << 12;
/// No text has these bytes.
const VACANT: (u128, usize) = (u128::MAX, usize::MAX);

/// `places` is a power of two.
#[inline(always)]
fn place_of(name: u128, places: usize) -> usize {
    let folded = name as u64 ^ ((name >> 64) as u64).rotate_left(29);
    let mixed = u128::from(folded) * 0x9E37_79B9_7F4A_7C15;
    ((mixed as u64 ^ (mixed >> 64) as u64) >> 40) as usize & (places - 1)
}

/// The hash table looks at both ends of a hash.
#[inline(always)]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Named> Table<T> {
    pub(crate) fn new(matching: Matching) -> Self {
        let (indices, hasher, shortcuts, slow_look_ups) = Default::default();
        Self { matching, items: Vec::new(), indices, hasher, shortcuts, slow_look_ups }
    }

    pub(crate) fn matching(&self) -> Matching {
        self.matching
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        // The first list is often the only one.
        if self.items.is_empty() {
            self.items.reserve_exact(more);
        }
        self.indices.reserve(more, |&(hash, _)| widened(hash));
    }

    /// The index of a name, or else what [`add`](Self::add) needs to know.
    #[inline]
    pub(crate) fn find(&self, name: &str) -> Result<usize, Absent> {
        let hash = self.hasher.hash_one(&*self.matching.key(name)) as u32;
        let is_it = |&(other, index): &(u32, u32)| {
            other == hash && self.matching.matches(self.items[index as usize].name(), name)
        };
        let found = self.indices.find(widened(hash), is_it);
        found.map(|&(_, index)| index as usize).ok_or(Absent(hash))
    }

    #[inline(never)]
    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.find(name).ok()
    }

    /// [`index_of`](Self::index_of) the name at `span`, which is quicker with text after it.
    #[inline(always)]
    pub(crate) fn index_at(&self, text: &str, span: Span) -> Option<usize> {
        if let Some(shortcuts) = self.shortcuts.get().or_else(|| self.shortcuts_if_they_pay())
            && let Some(name) = packed(text, span)
            && let Some(&(known, index)) = shortcuts.get(place_of(name, shortcuts.len()))
            && known == name
        {
            return Some(index);
        }
        self.index_of(&text[span.range()])
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&T> {
        self.index_of(name).map(|index| &self.items[index])
    }

    /// Adds the item whose name was not found, and gives its index.
    #[inline]
    pub(crate) fn add(&mut self, Absent(hash): Absent, item: T) -> usize {
        let index = self.items.len();
        self.indices.insert_unique(widened(hash), (hash, index as u32), |&(hash, _)| widened(hash));
        self.items.push(item);
        index
    }

    /// The index of a name, for which an item is added if there is none.
    #[inline]
    pub(crate) fn intern(&mut self, name: &str, item: impl FnOnce() -> T) -> usize {
        self.find(name).unwrap_or_else(|absent| self.add(absent, item()))
    }

    /// A small document looks up fewer names than a large DTD declares.
    #[cold]
    fn shortcuts_if_they_pay(&self) -> Option<&Shortcuts> {
        let they_pay = self.slow_look_ups.fetch_add(1, Relaxed) >= self.len();
        they_pay.then(|| self.shortcuts.get_or_init(|| self.find_shortcuts()))
    }

    fn find_shortcuts(&self) -> Shortcuts {
        let places = (self.len() * SHORTCUT_ROOM).next_power_of_two().min(MOST_SHORTCUTS);
        let mut shortcuts = vec![VACANT; places];
        // The first declared is written last, and wins.
        for (index, name) in self.items.iter().map(T::name).enumerate().take(places).rev() {
            if let Some(name) = packed(name, Span::new(0, name.len())) {
                shortcuts[place_of(name, places)] = (name, index);
            }
        }
        shortcuts.into()
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.items[index]
    }
}

impl<T> IndexMut<usize> for Table<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.items[index]
    }
}

/// For each key that has come before, the indices of its first and of this occurrence.
pub(crate) fn repeats<K: Eq + std::hash::Hash>(
    keys: impl ExactSizeIterator<Item = K> + Clone,
) -> Vec<(usize, usize)> {
    const FEW: usize = 8;
    if keys.len() <= FEW {
        let first = |(index, key)| Some((keys.clone().take(index).position(|k| k == key)?, index));
        return keys.clone().enumerate().filter_map(first).collect();
    }
    let mut firsts = HashMap::with_capacity(keys.len());
    let pairs = keys.enumerate().map(|(index, key)| (*firsts.entry(key).or_insert(index), index));
    pairs.filter(|(first, index)| first != index).collect()
}

//! Things by name, in the order they were added.

use std::{
    borrow::Cow,
    ops::{Index, IndexMut},
};

use foldhash::HashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::text::{Span, runs::packed};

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

/// A string that a user asks for may end in zero bytes, which packing would lose.
fn short(key: &str) -> Option<u128> {
    (key.len() <= 16 && !key.ends_with('\0')).then(|| packed(key, Span::new(0, key.len())))?
}

#[derive(Debug)]
pub(crate) struct Table<T> {
    matching: Matching,
    items: Vec<T>,
    /// Short names, which nearly all are, [`packed`].
    short: HashMap<u128, usize>,
    long: HashMap<Box<str>, usize>,
}

impl<T> Table<T> {
    pub(crate) fn new(matching: Matching) -> Self {
        Self { matching, items: Vec::new(), short: HashMap::default(), long: HashMap::default() }
    }

    pub(crate) fn matching(&self) -> Matching {
        self.matching
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        let key = self.matching.key(name);
        match short(&key) {
            Some(short) => self.short.get(&short).copied(),
            None => self.long.get(&*key).copied(),
        }
    }

    /// [`index_of`](Self::index_of) the name at `span`, which is quicker with text after it.
    #[inline(always)]
    pub(crate) fn index_at(&self, text: &str, span: Span) -> Option<usize> {
        match packed(text, span).filter(|_| self.matching == Matching::Exact) {
            Some(short) => self.short.get(&short).copied(),
            None => self.index_of(&text[span.range()]),
        }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&T> {
        self.index_of(name).map(|index| &self.items[index])
    }

    /// Adds an item under a name that is not there yet, and gives its index.
    pub(crate) fn add(&mut self, name: &str, item: T) -> usize {
        let key = self.matching.key(name);
        match short(&key) {
            Some(short) => self.short.insert(short, self.items.len()),
            None => self.long.insert(key.into(), self.items.len()),
        };
        self.items.push(item);
        self.items.len() - 1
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

//! Seeded choices that are the same on every platform.

use oorandom::Rand32;

use super::CharSet;

/// A source of choices.
#[derive(Debug)]
pub struct Random(Rand32);

impl Random {
    /// The same seed gives the same choices.
    pub fn new(seed: u64) -> Self {
        Self(Rand32::new(seed))
    }

    /// A number below `bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.rand_range(0..u32::try_from(bound).unwrap_or(u32::MAX).max(1)) as usize
    }

    /// True once in so many times.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    /// One of the items, if there are any.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    /// One item of a list that is not empty.
    pub fn one_of<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.below(N)]
    }

    /// Puts the items in any order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// A member of `class`. More often than not it is the edge of a range, where mistakes are made.
    pub(super) fn member(&mut self, class: &CharSet) -> Option<char> {
        let mut range = self.pick(class.ranges())?.clone();
        match self.below(3) {
            0 => range.next(),
            1 => range.next_back(),
            _ => range.nth(self.below(range.clone().count())),
        }
    }

    /// A printable ASCII member of `class`, if it has one: mostly a letter, and now and then a
    /// delimiter, since those are what parsers stumble on.
    pub(super) fn readable_member(&mut self, class: &CharSet) -> Option<char> {
        let favourites: &[u8] = match self.below(10) {
            0 => b"",
            1 | 2 => b" -]>?'\":.1",
            _ => b"abcdefghijklmnopqrstuvwxyz",
        };
        let favourite = self.pick(favourites).map(|&byte| char::from(byte));
        favourite.filter(|&c| class.contains(c)).or_else(|| {
            let printable = class.ranges().iter().take_while(|range| range.start().is_ascii());
            let printable = printable.flat_map(|r| *r.start().max(&' ')..=*r.end().min(&'~'));
            self.pick(&printable.collect::<Vec<_>>()).copied()
        })
    }
}

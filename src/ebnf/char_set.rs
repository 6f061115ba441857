//! Sets of characters.

use std::ops::RangeInclusive;

/// A set of characters, kept as ranges that are sorted and neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CharSet {
    ranges: Vec<RangeInclusive<char>>,
}

impl CharSet {
    /// Its ranges, in ascending order. One may span the surrogates, which are not characters.
    pub fn ranges(&self) -> &[RangeInclusive<char>] {
        &self.ranges
    }

    /// Whether `c` is a member.
    pub fn contains(&self, c: char) -> bool {
        let place = self.ranges.partition_point(|range| *range.end() < c);
        self.ranges.get(place).is_some_and(|range| *range.start() <= c)
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        let edges = self.edges().chain(other.edges());
        Self::by_probing(edges, |c| self.contains(c) && !other.contains(c))
    }

    /// The characters at which membership changes.
    pub(super) fn edges(&self) -> impl Iterator<Item = char> {
        self.ranges.iter().flat_map(|range| [Some(*range.start()), after(*range.end())]).flatten()
    }

    /// The characters that pass `test`, whose answer may change only at `edges`.
    pub(super) fn by_probing(
        edges: impl Iterator<Item = char>,
        test: impl Fn(char) -> bool,
    ) -> Self {
        let mut edges: Vec<char> = edges.chain(['\0']).collect();
        edges.sort_unstable();
        edges.dedup();
        let lasts = edges.iter().filter_map(|&edge| before(edge)).chain([char::MAX]);
        let ranges = edges.iter().zip(lasts).map(|(&first, last)| first..=last);
        ranges.filter(|range| test(*range.start())).collect()
    }
}

impl FromIterator<RangeInclusive<char>> for CharSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<char>>>(ranges: I) -> Self {
        let mut sorted: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        sorted.sort_unstable_by_key(|range| *range.start());
        let mut ranges: Vec<RangeInclusive<char>> = Vec::new();
        for range in sorted {
            match ranges.last_mut() {
                Some(last) if after(*last.end()).is_none_or(|next| *range.start() <= next) => {
                    *last = *last.start()..=*last.end().max(range.end());
                }
                _ => ranges.push(range),
            }
        }
        Self { ranges }
    }
}

fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

pub(super) fn before(c: char) -> Option<char> {
    ('\0'..c).next_back()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn ranges_that_touch_or_overlap_are_merged() {
        let set = CharSet::from_iter(['x'..='z', 'a'..='f', 'b'..='c', 'g'..='h']);
        assert_eq!(set.ranges(), ['a'..='h', 'x'..='z']);
    }

    #[test]
    fn subtraction_steps_over_the_surrogates() {
        let all = CharSet::from_iter(['\0'..=char::MAX]);
        let rest = all.without(&CharSet::from_iter(['\0'..='`', '\u{E000}'..='\u{E000}']));
        assert_eq!(rest.ranges(), ['a'..='\u{D7FF}', '\u{E001}'..=char::MAX]);
    }
}

//! Mends what chance makes, so that a good share of generated documents are well-formed.

use super::random::Random;
use crate::spec::Rule;

/// One fault in this many is left in, so that processors are tried on those too.
const LEFT_ONE_IN: usize = 12;

const ENTITY_REFS: &[&str] = &["&amp;", "&lt;", "&gt;", "&apos;", "&quot;"];
const CHAR_REFS: &[&str] = &["&#9;", "&#0065;", "&#233;", "&#x20;", "&#xFFFD;", "&#x10ffff;"];
const ENCODINGS: &[&str] = &["UTF-8", "utf-8"];

/// Follows one string's productions as they end.
#[derive(Default)]
pub(super) struct Repairer {
    /// The name in each start-tag that has no end-tag yet.
    open: Vec<Vec<char>>,
}

impl Repairer {
    /// A match of `rule` that is to stand instead of `derived`, if any is.
    pub(super) fn mend(
        &mut self,
        rule: Rule,
        derived: &[char],
        random: &mut Random,
    ) -> Option<Vec<char>> {
        let mut one_of = |texts: &[&str]| random.pick(texts).map(|text| text.chars().collect());
        let mended = match rule {
            Rule::STag => {
                self.open.push(split_name(&derived["<".len()..]).0.to_vec());
                None
            }
            Rule::ETag => {
                let (_, end) = split_name(&derived["</".len()..]);
                Some([&['<', '/'][..], &self.open.pop()?, end].concat())
            }
            Rule::EntityRef => one_of(ENTITY_REFS),
            Rule::CharRef => one_of(CHAR_REFS),
            Rule::EncName => one_of(ENCODINGS),
            _ => None,
        };
        mended.filter(|_| !random.one_in(LEFT_ONE_IN))
    }
}

fn split_name(tag: &[char]) -> (&[char], &[char]) {
    tag.split_at(tag.iter().take_while(|&&c| c != '>' && !c.is_ascii_whitespace()).count())
}

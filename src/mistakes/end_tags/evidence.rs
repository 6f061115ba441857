//! Asks the text before a wrong or missing end-tag where the slip is.

use super::{outline::Outline, slip::Slip, unclosed::Unclosed, unopened::start_tag_without_opener};
use crate::{
    constraints::well_formedness::elements::OpenElements,
    dtd::Dtd,
    mistakes::{
        passed::{Passage, Passed, offset_in_file},
        spelling,
    },
    spec::Edition,
    text::{Location, Span, TextRef},
};

/// What there is to go by, at the `offset` of `text` where an error shows.
pub(super) struct Evidence<'e> {
    pub passed: &'e Passed,
    pub dtd: &'e Dtd,
    pub open: &'e OpenElements,
    pub text: TextRef<'e>,
    pub offset: usize,
    pub edition: Edition,
}

impl Evidence<'_> {
    fn element(&self, depth: usize) -> Option<(Passage, usize)> {
        self.passed.element(self.open, depth, (self.text, self.offset))
    }

    pub(super) fn name(&self, depth: usize) -> &str {
        self.open.name(self.text, depth)
    }

    /// The slips that have left the elements at these depths open, innermost first. There are none
    /// unless they explain all.
    pub(super) fn unclosed(&self, depths: &[usize]) -> Vec<Slip> {
        const MOST: usize = 16;
        let before = self.passed.before(self.text, self.offset).filter(|_| depths.len() <= MOST);
        let Some(before) = before else { return Vec::new() };
        let ask = |depth: usize, question: fn(&Unclosed<'_>) -> Option<Slip>| {
            let (passage, start) = self.element(depth)?;
            question(&Unclosed {
                outline: Outline::new(passage.text(), start, self.edition)?,
                reaches_error: passage.index_of(offset_in_file(self.text, self.offset)).is_some(),
                passage: &passage,
                before: before.text(),
                dtd: self.dtd,
            })
        };
        if let [inner, outer] = *depths
            && self.name(inner) == self.name(outer)
            && let Some(slip) = ask(outer, |it| it.end_tag_without_slash())
        {
            return vec![slip];
        }
        let slips = depths.iter().map(|&depth| ask(depth, |it| it.lost_end()));
        slips.collect::<Option<_>>().unwrap_or_default()
    }

    /// A start-tag of this name, without its `<`, in the element at `depth`.
    pub(super) fn unopened(&self, depth: usize, name: &str) -> Option<Slip> {
        let before = self.passed.before(self.text, self.offset)?;
        let from = before.index_of(self.open.offset(self.text, depth));
        let search =
            |within: (&Passage, usize)| start_tag_without_opener(within, name, self.edition);
        search((&before, from.unwrap_or(0))).or_else(|| {
            let (passage, start) = from.is_none().then(|| self.element(depth))??;
            search((&passage, start))
        })
    }

    /// The place of a part of the name in the start-tag at `depth`.
    pub(super) fn in_name(&self, depth: usize, part: Span) -> Option<Location> {
        let (passage, start) = self.element(depth)?;
        let span = Span::at(start + "<".len() + part.start(), part.len());
        passage.text().get(span.range()).map(|_| passage.locate(span))
    }

    /// Whether the end-tag's `name` is more likely right than that of the start-tag at `depth`.
    pub(super) fn favours(&self, name: &str, depth: usize) -> bool {
        let start_tag = self.open.offset(self.text, depth);
        let passages =
            [self.passed.before(self.text, self.offset), self.element(depth).map(|it| it.0)];
        let mut around = String::new();
        for passage in passages.iter().flatten() {
            // The start-tag is no evidence for itself.
            let (before, rest) = passage.text().split_at(passage.index_of(start_tag).unwrap_or(0));
            let rest = rest
                .strip_prefix('<')
                .and_then(|it| it.strip_prefix(self.name(depth)))
                .unwrap_or(rest);
            around.extend([before, " ", rest, " "]);
        }
        spelling::compare(name, self.name(depth), self.dtd, &around).is_gt()
    }
}

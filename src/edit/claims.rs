//! Which parts of the text the edits have taken.

use std::collections::{BTreeMap, BTreeSet};

use crate::text::Span;

/// What one edit needs to have to itself.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    /// A place between two bytes, which other insertions may share.
    Point(usize),
    /// Some bytes. Things may still be inserted at either end.
    Inside(Span),
    /// Some bytes, or none, and both their ends.
    WithEnds(Span),
}

impl Claim {
    /// For replacing a span, which may be empty.
    pub(super) fn of(span: Span) -> Self {
        if span.len() == 0 { Self::Point(span.start()) } else { Self::Inside(span) }
    }

    pub(super) fn span(self) -> Span {
        match self {
            Self::Point(at) => Span::at(at, 0),
            Self::Inside(span) | Self::WithEnds(span) => span,
        }
    }

    /// Its first and last steps, where the even steps are places and the odd ones are bytes.
    fn steps(self) -> (u64, u64) {
        let (start, end) = (2 * self.span().start() as u64, 2 * self.span().end() as u64);
        if let Self::Inside(_) = self { (start + 1, end - 1) } else { (start, end) }
    }
}

#[derive(Default)]
pub(super) struct Claims {
    /// The last step of each range, by its first.
    ranges: BTreeMap<u64, u64>,
    points: BTreeSet<u64>,
}

impl Claims {
    /// Takes all of them, or none. The error is one that is taken already.
    pub(super) fn add(&mut self, claims: &[Claim]) -> Result<(), Claim> {
        if let Some(&taken) = claims.iter().find(|&&claim| self.is_taken(claim)) {
            return Err(taken);
        }
        for claim in claims {
            let (first, last) = claim.steps();
            if let Claim::Point(_) = claim {
                self.points.insert(first);
            } else {
                self.ranges.insert(first, last);
            }
        }
        Ok(())
    }

    fn is_taken(&self, claim: Claim) -> bool {
        let (first, last) = claim.steps();
        self.ranges.range(..=last).next_back().is_some_and(|(_, &end)| end >= first)
            || !matches!(claim, Claim::Point(_)) && self.points.range(first..=last).next().is_some()
    }
}

//! Changes to errors that have been reported, when later text shows what their cause was.
//!
//! None of them changes the verdict.

use super::{Effect, Log};
use crate::{
    diagnostic::{Diagnostic, Finding},
    spec::Code,
    text::Location,
};

fn is_fatal(diagnostic: &Diagnostic) -> bool {
    Effect::of(diagnostic.kind) == Effect::Fatal
}

impl Log {
    /// Reports a broken rule, and gives the mark of its diagnostic if that is kept.
    pub(crate) fn report_marked(
        &mut self,
        code: Code,
        why: impl FnOnce() -> Finding,
    ) -> Option<usize> {
        let mark = self.mark();
        self.report(code, why);
        (self.mark() > mark).then_some(mark)
    }

    /// Changes the diagnostic that was reported at `mark`.
    pub(crate) fn amend(&mut self, mark: usize, change: impl FnOnce(Finding) -> Finding) {
        if let Some(Diagnostic { finding, .. }) = self.diagnostics.get_mut(mark) {
            *finding = change(finding.clone());
        }
    }

    /// The mark of a recent fatal error inside `place`.
    pub(crate) fn fatal_within(&self, place: &Location) -> Option<usize> {
        const RECENT: usize = 32;
        let mut recent = self.diagnostics.iter().enumerate().rev().take(RECENT);
        recent.find(|(_, it)| is_fatal(it) && place.contains(it.location())).map(|(mark, _)| mark)
    }

    /// Takes back the last diagnostics, as far as they are at `place` or after it. The caller reports
    /// the fatal error that has caused them.
    pub(crate) fn retract_from(&mut self, place: &Location) {
        let is_later = |it: &mut Diagnostic| {
            it.location().file() == place.file()
                && it.location().range().start >= place.range().start
        };
        while let Some(retracted) = self.diagnostics.pop_if(is_later) {
            self.found[Effect::of(retracted.kind) as usize] -= 1;
        }
    }

    pub(crate) fn fatal_places(&self) -> impl Iterator<Item = &Location> {
        self.diagnostics.iter().filter(|it| is_fatal(it)).map(Diagnostic::location)
    }

    /// Whether it has validity errors that are to be shown beside a fatal one.
    pub(crate) fn needs_sifting(&self) -> bool {
        self.validates_broken_text
            && self.fatal_errors() > 0
            && self.found[Effect::Invalid as usize] > 0
    }

    /// Keeps only the validity errors that still `stand`.
    pub(crate) fn sift_invalid(&mut self, stands: impl Fn(&Diagnostic) -> bool) {
        let is_invalid = |it: &Diagnostic| Effect::of(it.kind) == Effect::Invalid;
        self.diagnostics.retain(|it| !is_invalid(it) || stands(it));
        self.repeats[Effect::Invalid as usize] = 0;
        self.found[Effect::Invalid as usize] =
            self.diagnostics.iter().filter(|it| is_invalid(it)).count();
    }

    /// Lets the first fatal error stand for all, with the finding that `change` makes of its own.
    pub(crate) fn keep_first_fatal(&mut self, change: impl FnOnce(Finding) -> Finding) {
        let mut seen = false;
        self.diagnostics.retain(|it| !is_fatal(it) || !std::mem::replace(&mut seen, true));
        if let Some(first) = self.diagnostics.iter().position(is_fatal) {
            self.found[Effect::Fatal as usize] = 1;
            self.amend(first, change);
        }
    }
}

impl Finding {
    /// Another finding at the same place, whose label is what this one says.
    pub(crate) fn explained_by(self, message: &str) -> Self {
        Self::new(self.location, message).label(self.message)
    }
}

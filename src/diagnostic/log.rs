//! Collects diagnostics, and derives the verdict from them.

mod revising;

use std::{
    ops::Range,
    path::{Path, PathBuf},
    sync::{Arc, LazyLock},
};

use super::{Diagnostic, Finding, Related, Report, Verdict};
use crate::{
    spec::{Code, Edition, Kind},
    text::hashing::{HashMap, HashSet},
};

/// Which diagnostics the user wants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reporting {
    pub validity: bool,
    pub pedantic: bool,
    pub max_errors: usize,
}

/// What a diagnostic does to the verdict, weakest first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    None,
    Invalid,
    Unchecked,
    Fatal,
}

impl Effect {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::Wfc | Kind::Nsc | Kind::Fatal => Self::Fatal,
            Kind::Vc | Kind::Invalid => Self::Invalid,
            Kind::Unchecked => Self::Unchecked,
            Kind::Error | Kind::Notice | Kind::AtUserOption => Self::None,
        }
    }
}

/// Why some file was read, if that needs saying. It is worked out only for a diagnostic.
type FileNote = LazyLock<Option<String>, Box<dyn FnOnce() -> Option<String> + Send>>;

/// A repeat is known only once it has been written. After this many, the rest is just counted.
const MOST_REPEATS: usize = 20_000;

/// So many more validity errors are kept in a broken text, since some will be sifted out.
const SPARE_ROOM: usize = 300;

#[derive(Clone)]
pub(crate) struct Log {
    edition: Edition,
    reporting: Reporting,
    /// Up to `max_errors` of each effect, so that the ones behind the verdict are never crowded out.
    diagnostics: Vec<Diagnostic>,
    /// How many were found of each effect.
    found: [usize; 4],
    /// How many of those had been said before, of the same place.
    repeats: [usize; 4],
    /// The code, file, offset and message of each diagnostic.
    said: HashSet<(Code, PathBuf, u64, String)>,
    /// The DTD is being read. There a place gets one diagnostic, whichever declaration it is part of.
    pub in_dtd: bool,
    /// Validation goes on after a fatal error. The caller [sifts](Self::sift_invalid) what it finds.
    pub validates_broken_text: bool,
    file_notes: HashMap<Arc<Path>, Arc<FileNote>>,
    /// A bit for each code.
    exercised: u128,
    halted: bool,
    /// The bits when checking halted. How far the pass runs on after that depends on its window.
    exercised_before_halt: u128,
    illegal_run_end: Option<u64>,
}

const _: () = assert!(Code::ALL.len() <= u128::BITS as usize);

impl Log {
    #[inline(always)]
    pub(crate) fn new(edition: Edition, reporting: Reporting) -> Self {
        let diagnostics = Vec::new();
        Self {
            edition,
            reporting,
            diagnostics,
            found: [0; 4],
            repeats: [0; 4],
            said: HashSet::default(),
            in_dtd: false,
            validates_broken_text: false,
            file_notes: HashMap::default(),
            exercised: 0,
            halted: false,
            exercised_before_halt: 0,
            illegal_run_end: None,
        }
    }

    #[inline]
    pub(crate) fn edition(&self) -> Edition {
        self.edition
    }

    /// Notes that a constraint applies here, and reports it unless it `holds`. Returns `holds`.
    #[inline(always)]
    pub(crate) fn check(&mut self, code: Code, holds: bool, why: impl FnOnce() -> Finding) -> bool {
        self.exercise(code);
        if !holds {
            self.report(code, why);
        }
        holds
    }

    /// Notes that the rule applied to something, for the report on coverage.
    #[inline(always)]
    pub(crate) fn exercise(&mut self, code: Code) {
        self.exercised |= 1 << code as u32;
    }

    pub(crate) fn forget_exercised(&mut self) {
        self.exercised = 0;
    }

    /// Whether nothing at all has been reported.
    #[inline]
    pub(crate) fn is_silent(&self) -> bool {
        self.found == [0; 4] && !self.halted
    }

    /// Reports a broken rule, if the edition has that rule and the user wants to hear of it. The
    /// finding is written only if it will be kept.
    #[cold]
    #[inline(never)]
    pub(crate) fn report(&mut self, code: Code, why: impl FnOnce() -> Finding) {
        self.exercise(code);
        if let Some(kind) = self.kind_if_wanted(code)
            && self.count(kind)
        {
            self.keep(Diagnostic { code, kind, edition: self.edition, finding: why() });
        }
    }

    /// Keeps a diagnostic that has been counted, unless an entity has only brought its place back.
    fn keep(&mut self, diagnostic: Diagnostic) {
        let Finding { location, message, .. } = &diagnostic.finding;
        let message = if self.in_dtd { String::new() } else { message.clone() };
        if self.said.insert((
            diagnostic.code,
            location.file().into(),
            location.range().start,
            message,
        )) {
            self.diagnostics.push(diagnostic);
        } else {
            self.repeats[Effect::of(diagnostic.kind) as usize] += 1;
        }
    }

    /// Counts more breaches of a rule that has been reported, whose places are not known.
    pub(crate) fn omit(&mut self, code: Code, count: usize) {
        if let Some(kind) = self.kind_if_wanted(code) {
            self.found[Effect::of(kind) as usize] += count;
        }
    }

    /// Adds to the help of each diagnostic in a file.
    pub(crate) fn note_file(
        &mut self,
        file: &Path,
        note: impl FnOnce() -> Option<String> + Send + 'static,
    ) {
        self.file_notes
            .entry(file.into())
            .or_insert_with(|| Arc::new(LazyLock::new(Box::new(note))));
    }

    /// Reports the reason why checking cannot go on.
    pub(crate) fn halt(&mut self, code: Code, why: impl FnOnce() -> Finding) {
        self.report(code, why);
        if !std::mem::replace(&mut self.halted, true) {
            self.exercised_before_halt = self.exercised;
        }
    }

    /// Whether `code` would be reported, for checks that are costly or rarely wanted.
    pub(crate) fn wants(&self, code: Code) -> bool {
        self.kind_if_wanted(code).is_some()
    }

    fn kind_if_wanted(&self, code: Code) -> Option<Kind> {
        let kind = code.constraint(self.edition)?.kind();
        let wanted = match kind {
            Kind::Vc | Kind::Invalid => self.validating(),
            Kind::AtUserOption => self.reporting.pedantic,
            _ => true,
        };
        (wanted && !self.halted).then_some(kind)
    }

    /// Counts a diagnostic, and says whether there is room for it.
    fn count(&mut self, kind: Kind) -> bool {
        let effect = Effect::of(kind) as usize;
        self.found[effect] += 1;
        let is_sifted = self.validates_broken_text && effect == Effect::Invalid as usize;
        let room = self.reporting.max_errors.saturating_add(if is_sifted { SPARE_ROOM } else { 0 });
        self.distinct(effect) <= room && self.repeats[effect] < MOST_REPEATS
    }

    fn distinct(&self, effect: usize) -> usize {
        self.found[effect] - self.repeats[effect]
    }

    /// How many names the next finding may look through for advice. It falls as findings pile up,
    /// so that many errors against a large DTD do not cost the product of the two.
    #[inline]
    pub(crate) fn suggestion_budget(&self) -> usize {
        (1_000_000 / (self.diagnostics.len() + self.repeats.iter().sum::<usize>() + 100)).max(30)
    }

    /// Whether another validity error would be shown, and so is worth any guesswork.
    pub(crate) fn has_room_for_invalid(&self) -> bool {
        self.distinct(Effect::Invalid as usize) <= self.reporting.max_errors
    }

    /// Rewrites the diagnostic that was reported at `mark`, if it was kept. Its related places stay.
    pub(crate) fn revise(&mut self, mark: usize, why: impl FnOnce() -> Finding) {
        if let Some(Diagnostic { finding, .. }) = self.diagnostics.get_mut(mark) {
            let earlier = std::mem::replace(finding, why());
            finding.related.extend(earlier.related);
        }
    }

    /// Notes where an illegal character is, and says whether it comes right after the last one.
    pub(crate) fn continues_illegal_run(&mut self, range: Range<u64>) -> bool {
        self.illegal_run_end.replace(range.end) == Some(range.start)
    }

    /// Whether validity is asked about and can still be told.
    #[inline]
    pub(crate) fn validating(&self) -> bool {
        self.reporting.validity
            && (self.fatal_errors() == 0 || self.validates_broken_text)
            && self.found[Effect::Unchecked as usize] == 0
    }

    /// Judges validity no further if an error has decided it, since more would only follow from that.
    pub(crate) fn stop_validating_if_invalid(&mut self) {
        self.reporting.validity &= self.found[Effect::Invalid as usize] == 0;
    }

    #[inline]
    pub(crate) fn pedantic(&self) -> bool {
        self.reporting.pedantic
    }

    /// Whether the application may still be given content: nothing fatal, nothing left unread.
    #[inline]
    pub(crate) fn is_sound(&self) -> bool {
        self.fatal_errors() == 0 && self.found[Effect::Unchecked as usize] == 0
    }

    #[inline]
    pub(crate) fn fatal_errors(&self) -> usize {
        self.found[Effect::Fatal as usize]
    }

    #[inline]
    pub(crate) fn halted(&self) -> bool {
        self.halted
    }

    /// A point to [`trace`](Self::trace) from.
    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.diagnostics.len()
    }

    /// Adds to the diagnostics since `mark` the references that led to them, innermost first.
    #[inline]
    pub(crate) fn trace<Chain>(&mut self, mark: usize, chain: impl FnOnce() -> Chain)
    where
        Chain: IntoIterator<Item = Related>,
    {
        const LONGEST: usize = 8;
        if mark < self.diagnostics.len() {
            let chain: Vec<_> = chain().into_iter().take(LONGEST).collect();
            for Diagnostic { finding, .. } in &mut self.diagnostics[mark..] {
                let elsewhere =
                    chain.iter().filter(|link| !link.location.contains(&finding.location));
                finding.related.extend(elsewhere.cloned());
            }
        }
    }

    /// Takes over what another log found, and traces the diagnostics that it had before `mark`.
    pub(crate) fn absorb(
        &mut self,
        other: &Self,
        mark: usize,
        link: impl FnOnce() -> [Related; 1],
    ) {
        let (own_mark, (traced, others)) = (self.mark(), other.diagnostics.split_at(mark));
        traced.iter().for_each(|diagnostic| self.keep(diagnostic.clone()));
        self.trace(own_mark, link);
        others.iter().for_each(|diagnostic| self.keep(diagnostic.clone()));
        for (file, note) in &other.file_notes {
            self.file_notes.entry(file.clone()).or_insert_with(|| note.clone());
        }
        self.repeats = std::array::from_fn(|effect| self.repeats[effect] + other.repeats[effect]);
        self.found = std::array::from_fn(|effect| self.found[effect] + other.found[effect]);
        self.exercised |= other.exercised;
        self.halted |= other.halted;
    }

    pub(crate) fn finish(&self) -> Report {
        let found = |effect| self.distinct(effect as usize);
        let (verdict, decisive) = if found(Effect::Fatal) > 0 {
            (Verdict::NotWellFormed, Effect::Fatal)
        } else if found(Effect::Unchecked) > 0 {
            (Verdict::Unchecked, Effect::Unchecked)
        } else if found(Effect::Invalid) > 0 {
            (Verdict::Invalid, Effect::Invalid)
        } else if self.reporting.validity {
            (Verdict::Valid, Effect::None)
        } else {
            (Verdict::WellFormed, Effect::None)
        };
        let is_moot = decisive == Effect::Fatal && !self.validates_broken_text;
        let moot = is_moot.then_some(Effect::Invalid);
        let total =
            (0..4).map(|effect| self.distinct(effect)).sum::<usize>() - moot.map_or(0, found);

        let diagnostics =
            if self.diagnostics.is_empty() { Vec::new() } else { self.shown(decisive, moot) };
        Report {
            verdict,
            edition: self.edition,
            omitted: total - diagnostics.len(),
            diagnostics,
            exercised: if self.halted { self.exercised_before_halt } else { self.exercised },
        }
    }

    /// As many as the user wants. Room goes first to the `decisive` ones, then to other errors.
    fn shown(&self, decisive: Effect, moot: Option<Effect>) -> Vec<Diagnostic> {
        let mut kept: Vec<_> = self.diagnostics.iter().enumerate().collect();
        kept.retain(|(_, d)| Some(Effect::of(d.kind)) != moot);
        kept.sort_by_key(|(_, d)| {
            (Effect::of(d.kind) != decisive, Effect::of(d.kind) == Effect::None)
        });
        kept.truncate(self.reporting.max_errors);
        kept.sort_by_key(|&(order, _)| order);
        let noted = |(_, diagnostic): (_, &Diagnostic)| {
            let note = self.file_notes.get(diagnostic.location().file());
            let finding = diagnostic
                .finding
                .clone()
                .maybe_help(note.and_then(|it| LazyLock::force(it).as_deref()));
            Diagnostic { finding, ..*diagnostic }
        };
        kept.into_iter().map(noted).collect()
    }
}

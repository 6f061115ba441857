//! The part of a report that is shown.

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
};

use foldhash::{HashMap, HashSet};
use xmlgram::{
    Report, Verdict,
    diagnostic::{Diagnostic, Severity},
    spec::{Code, Kind},
};

use crate::shared::{
    exit::Status,
    warnings::{Level, Policy, kind_of},
};

pub(crate) struct Findings<'r> {
    pub verdict: Verdict,
    pub diagnostics: Vec<Shown<'r>>,
    /// How many more there are than `--max-errors` lets through.
    pub omitted: usize,
    /// Nothing in it fails the run, but a warning that the report had no room for might.
    pub may_hide_denied_warning: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Shown<'r> {
    pub diagnostic: &'r Diagnostic,
    pub level: Level,
}

impl Shown<'_> {
    pub(crate) fn is_denied_warning(&self) -> bool {
        self.level == Level::Deny && self.diagnostic.severity() == Severity::Warning
    }
}

impl<'r> Findings<'r> {
    pub(crate) fn new(report: &'r Report, policy: &Policy, is_quiet: bool) -> Self {
        let least = if is_quiet { Level::Deny } else { Level::Warn };
        let all = report.diagnostics().iter();
        let shown =
            all.clone().map(|diagnostic| Shown { diagnostic, level: policy.level(diagnostic) });
        let diagnostics: Vec<_> = shown.filter(|shown| shown.level >= least).collect();
        // A report has room for a warning only if it has left out no error.
        let omits_only_warnings = all.clone().any(|it| it.severity() == Severity::Warning);
        let would_hide_them = omits_only_warnings && policy.levels().all(|level| level < least);
        let may_hide_denied_warning = report.omitted() > 0
            && policy.levels().any(|level| level == Level::Deny)
            && diagnostics.iter().all(|shown| shown.level != Level::Deny);
        let omitted = if would_hide_them { 0 } else { report.omitted() };
        Self { verdict: report.verdict(), diagnostics, omitted, may_hide_denied_warning }
    }

    pub(crate) fn denied_warnings(&self) -> usize {
        self.diagnostics.iter().filter(|shown| shown.is_denied_warning()).count()
    }

    pub(crate) fn status(&self) -> Status {
        match Status::from(self.verdict) {
            Status::Success if self.may_hide_denied_warning => Status::NoVerdict,
            Status::Success if self.denied_warnings() > 0 => Status::Denied,
            status => status,
        }
    }

    /// Keeps so many in their order: first what decides the verdict, and last mere warnings.
    pub(crate) fn keep_gravest(&mut self, most: usize) {
        let Some(excess @ 1..) = self.diagnostics.len().checked_sub(most) else { return };
        let mut ranked: Vec<_> = self.diagnostics.drain(..).enumerate().collect();
        ranked.sort_by_key(|&(_, Shown { diagnostic, level })| {
            Reverse((diagnostic.severity(), kind_of(diagnostic) == Some(Kind::Unchecked), level))
        });
        ranked.truncate(most);
        ranked.sort_by_key(|&(order, _)| order);
        self.diagnostics.extend(ranked.into_iter().map(|(_, shown)| shown));
        self.omitted += excess;
    }
}

/// The warnings of a run so far. Many documents may share the DTD or entity that one is about.
#[derive(Default)]
pub(super) struct SeenWarnings {
    /// Documents in different folders reach one file by different paths.
    real_paths: HashMap<PathBuf, PathBuf>,
    /// The place, the code, the message, and whether it was denied.
    seen: HashSet<(PathBuf, u64, Code, String, bool)>,
}

impl SeenWarnings {
    /// Drops the warnings that earlier files had, and remembers the others.
    pub(super) fn drop_repeated(&mut self, findings: &mut Findings<'_>) {
        let (mut new, count) = (Vec::new(), findings.diagnostics.len());
        findings.diagnostics.retain(|Shown { diagnostic, level }| {
            if diagnostic.severity() != Severity::Warning {
                return true;
            }
            let location = diagnostic.location();
            let (file, offset) = (self.real_path(location.file()), location.range().start);
            let key = (
                file,
                offset,
                diagnostic.code(),
                diagnostic.message().to_owned(),
                *level == Level::Deny,
            );
            let is_new = !self.seen.contains(&key);
            new.push(key);
            is_new
        });
        self.seen.extend(new);
        if count > 0 && findings.diagnostics.is_empty() {
            // That there are more has been said too.
            findings.omitted = 0;
        }
    }

    fn real_path(&mut self, path: &Path) -> PathBuf {
        let real = || path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.real_paths.entry(path.to_owned()).or_insert_with(real).clone()
    }
}

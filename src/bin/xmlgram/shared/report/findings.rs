//! The part of a report that is shown.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use xmlgram::{
    Report, Verdict,
    diagnostic::{Diagnostic, Severity},
    spec::Code,
};

pub(crate) struct Findings<'r> {
    pub verdict: Verdict,
    pub diagnostics: Vec<&'r Diagnostic>,
    /// How many more there are than `--max-errors` lets through.
    pub omitted: usize,
}

impl<'r> From<&'r Report> for Findings<'r> {
    fn from(report: &'r Report) -> Self {
        let diagnostics = report.diagnostics().iter().collect();
        Self { verdict: report.verdict(), diagnostics, omitted: report.omitted() }
    }
}

/// The warnings of a run so far. Many documents may share the DTD or entity that one is about.
#[derive(Default)]
pub(super) struct SeenWarnings {
    /// Documents in different folders reach one file by different paths.
    real_paths: HashMap<PathBuf, PathBuf>,
    seen: HashSet<(PathBuf, u64, Code, String)>,
}

impl SeenWarnings {
    /// Drops the warnings that earlier files had, and remembers the others.
    pub(super) fn drop_repeated(&mut self, findings: &mut Findings<'_>) {
        let (mut new, count) = (Vec::new(), findings.diagnostics.len());
        findings.diagnostics.retain(|diagnostic| {
            if diagnostic.severity() != Severity::Warning {
                return true;
            }
            let location = diagnostic.location();
            let (file, offset) = (self.real_path(location.file()), location.range().start);
            let key = (file, offset, diagnostic.code(), diagnostic.message().to_owned());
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

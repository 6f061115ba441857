//! `--fix` and `--diff`: which fixes apply to which files.

use std::{hash::BuildHasher, io, path::Path};

use foldhash::{HashSet, fast::FixedState};
use xmlgram::diagnostic::{Diagnostic, Fix, Severity};

use super::mending::{Assessment, Repair, mend};
use crate::shared::{
    exit::Failure,
    files::ChosenFile,
    input::is_standard_input,
    project::{Checked, Project},
    rewrite::{self, diff, obstacle},
    warnings::Level,
};

/// How many diagnostics one round of fixing looks at.
const AT_ONCE: usize = 20_000;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("mode").multiple(true))]
pub(super) struct Fixing {
    /// Make the fixes that can mean only one thing, write the files, and report what is left
    #[arg(long, group = "mode")]
    fix: bool,
    /// Print the fixes as a unified diff, and write nothing
    #[arg(long, group = "mode")]
    pub diff: bool,
    /// With --fix or --diff, also make the fixes that guess
    #[arg(long, requires = "mode")]
    unsafe_fixes: bool,
}

/// What came of fixing a file.
pub(super) enum Fixed {
    /// How many fixes were written.
    Made(usize),
    /// It has fixes, but is not to be written, for this reason.
    Skipped(&'static str),
    Failed(io::Error),
}

/// What there is to print about a file.
pub(super) struct Done {
    pub checked: Checked,
    /// Whether `--fix` would write a file like this.
    pub is_fixable: bool,
    /// A unified diff, and how many fixes it makes.
    pub diff: Option<(Vec<u8>, usize)>,
}

/// The fix of a diagnostic, if it changes `file` and not a DTD or an entity that this refers to.
pub(super) fn fix_in<'d>(file: &Path, diagnostic: &'d Diagnostic) -> Option<&'d Fix> {
    diagnostic.fix().filter(|fix| fix.edits().iter().all(|edit| edit.location().file() == file))
}

/// Each file once, however many paths lead to it.
pub(super) fn distinct(files: &[ChosenFile]) -> Result<Vec<&ChosenFile>, Failure> {
    if files.iter().any(|file| is_standard_input(&file.path)) {
        return Err(Failure::Usage("--fix cannot write to standard input; use --diff".to_owned()));
    }
    let mut seen = HashSet::default();
    let is_new = |file: &&ChosenFile| {
        file.is_outside || file.path.canonicalize().is_ok_and(|real| seen.insert(real))
    };
    // A pipe could not be read again for the report.
    Ok(files.iter().filter(|file| file.path.is_file()).filter(is_new).collect())
}

impl Fixing {
    pub(super) fn writes(&self) -> bool {
        self.fix && !self.diff
    }

    /// Whether the user has asked for fixes like this one.
    pub(super) fn wants(&self, fix: &Fix) -> bool {
        (self.fix || self.diff) && (fix.is_safe() || self.unsafe_fixes)
    }

    /// The fixes to make in `file`. A warning that is allowed is left alone.
    fn fixes<'c>(&self, file: &Path, checked: &'c Checked) -> impl Iterator<Item = &'c Fix> {
        let diagnostics = checked.report.diagnostics().iter();
        let heeded = diagnostics.filter(|it| checked.warnings.level(it) != Level::Allow);
        heeded.filter_map(|it| fix_in(file, it)).filter(|fix| self.wants(fix))
    }

    fn assess(&self, project: &Project<'_>, file: &Path, bytes: &[u8]) -> Assessment {
        let checked = project.check(project.input(file).holding(bytes.to_vec()), AT_ONCE);
        let diagnostics = checked.report.diagnostics();
        let mut faults = [Severity::Fatal, Severity::Error, Severity::Warning]
            .map(|severity| diagnostics.iter().filter(|it| it.severity() == severity).count());
        // A report leaves out the least grave first.
        faults[faults.iter().rposition(|&count| count > 0).unwrap_or(0)] +=
            checked.report.omitted();
        let gists = diagnostics.iter().map(|it| (it.code(), it.location().line(), it.message()));
        let repairs = self.fixes(file, &checked).map(|fix| {
            let edits = fix.edits().iter().map(|edit| {
                let range = edit.location().range();
                (range.start as usize..range.end as usize, edit.text().to_owned())
            });
            Repair { is_safe: fix.is_safe(), edits: edits.collect() }
        });
        let fingerprint = FixedState::default().hash_one((faults, gists.collect::<Vec<_>>()));
        Assessment { faults, fingerprint, repairs: repairs.collect() }
    }

    pub(super) fn write(&self, project: &Project<'_>, file: &ChosenFile) -> Fixed {
        let path = &file.path;
        // A file is held in memory only if there is something to fix.
        let checked = project.check(project.input(path), AT_ONCE);
        if self.fixes(path, &checked).next().is_none() {
            return Fixed::Made(0);
        }
        if let Some(why) = obstacle(file, &project.input(path)) {
            return Fixed::Skipped(why);
        }
        let written = project.input(path).into_whole().and_then(|old| {
            let new = mend(&old, checked.encoding, &|bytes| self.assess(project, path, bytes));
            if new.fixes > 0 {
                rewrite::replace(path, &old, &new.bytes)?;
            }
            Ok(new.fixes)
        });
        written.map_or_else(Fixed::Failed, Fixed::Made)
    }

    /// Checks a file as it is, and under `--diff` works out how it would change.
    pub(super) fn check(&self, project: &Project<'_>, file: &ChosenFile, most: usize) -> Done {
        let (path, mut input) = (&file.path, project.input(&file.path));
        let is_fixable = obstacle(file, &input).is_none();
        if !(self.diff && is_fixable) {
            return Done { checked: project.check(input, most), is_fixable, diff: None };
        }
        let is_pipe = is_standard_input(path) || !path.is_file();
        let kept = is_pipe.then(|| input.whole().map(<[u8]>::to_vec));
        let checked = project.check(input, most);
        let has_fixes = checked.report.omitted() > 0 || self.fixes(path, &checked).next().is_some();
        let old = has_fixes.then(|| kept.unwrap_or_else(|| project.input(path).into_whole().ok()));
        let diff = old.flatten().and_then(|old| {
            let new = mend(&old, checked.encoding, &|bytes| self.assess(project, path, bytes));
            let diff = || diff::unified(path, &old, &new.bytes, checked.encoding);
            (new.fixes > 0).then(|| (diff(), new.fixes))
        });
        Done { checked, is_fixable, diff }
    }
}

//! `--fix` and `--diff`: which fixes apply to which files.

use std::{io, path::Path};

use foldhash::HashSet;
use xmlgram::diagnostic::{Diagnostic, Fix};

use super::mending::{self, Draft};
use crate::shared::{
    exit::Failure,
    files::ChosenFile,
    input::is_standard_input,
    project::{Checked, Project},
    rewrite::{self, diff},
    warnings::Level,
};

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
    pub(super) fn fixes<'c>(&self, file: &Path, checked: &'c Checked) -> Vec<&'c Fix> {
        let diagnostics = checked.report.diagnostics().iter();
        let heeded = diagnostics.filter(|it| checked.warnings.level(it) != Level::Allow);
        heeded.filter_map(|it| fix_in(file, it)).filter(|fix| self.wants(fix)).collect()
    }

    pub(super) fn write(&self, project: &Project<'_>, file: &ChosenFile) -> Fixed {
        let path = &file.path;
        // A file is held in memory only if there is something to fix.
        if self.fixes(path, &project.check(project.input(path), mending::AT_ONCE)).is_empty() {
            return Fixed::Made(0);
        }
        if let Some(why) = obstacle(project, file) {
            return Fixed::Skipped(why);
        }
        let written = project.input(path).into_whole().and_then(|old| {
            let Draft { bytes, fixes, .. } = mending::mend(self, project, path, &old);
            if fixes > 0 {
                rewrite::replace(path, &old, &bytes)?;
            }
            Ok(fixes)
        });
        written.map_or_else(Fixed::Failed, Fixed::Made)
    }

    /// Checks a file as it is, and under `--diff` works out how it would change.
    pub(super) fn check(&self, project: &Project<'_>, file: &ChosenFile, most: usize) -> Done {
        let (path, mut input) = (&file.path, project.input(&file.path));
        let is_wanted = self.diff && obstacle(project, file).is_none();
        let old = is_wanted.then(|| input.whole().map(<[u8]>::to_vec)).flatten();
        let checked = project.check(input, most);
        let may_have_fixes = checked.report.omitted() > 0 || !self.fixes(path, &checked).is_empty();
        let diff = old.filter(|_| may_have_fixes).and_then(|old| {
            let Draft { bytes, fixes, .. } = mending::mend(self, project, path, &old);
            (fixes > 0).then(|| (diff::unified(path, &old, &bytes, checked.encoding), fixes))
        });
        Done { checked, diff }
    }
}

/// Why a file is never written.
pub(super) fn obstacle(project: &Project<'_>, file: &ChosenFile) -> Option<&'static str> {
    if file.is_outside {
        Some("it is a link that leads out of the folder")
    } else {
        project.input(&file.path).is_archive().then_some("it is compressed")
    }
}

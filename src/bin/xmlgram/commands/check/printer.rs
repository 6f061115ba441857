//! Prints reports in the order of their files, whatever order they come in, and sums them up.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use indicatif::ProgressBar;
use xmlgram::Verdict;

use super::fixing::{Done, Fixed, Fixing, fix_in};
use crate::shared::{
    exit::{Outcome, Status, unless_closed},
    files::ChosenFile,
    report::{Findings, Format, Writer},
    terminal::{printable, printable_message},
};

pub(super) struct Options<'f> {
    pub format: Format,
    pub is_quiet: bool,
    pub max_errors: usize,
    pub fixing: &'f Fixing,
}

pub(super) struct Printer<'f> {
    files: &'f [ChosenFile],
    options: Options<'f>,
    writer: Writer,
    progress: ProgressBar,
    waiting: BTreeMap<usize, Done>,
    verdicts: Vec<Verdict>,
    status: Status,
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    denied: usize,
    /// The fixes that were written, or shown in a diff, and the files that they are in.
    fixes: usize,
    fixed_files: usize,
    /// The fixes that the user has not asked for.
    safe: usize,
    guesses: usize,
}

impl<'f> Printer<'f> {
    pub(super) fn new(files: &'f [ChosenFile], options: Options<'f>) -> Self {
        // The bar hides itself when standard error is not a terminal.
        let progress = if files.len() > 1 && !options.is_quiet {
            ProgressBar::new(files.len() as u64)
        } else {
            ProgressBar::hidden()
        };
        let (writer, status) = (Writer::new(options.format), Status::Success);
        let (waiting, verdicts, tally) = Default::default();
        Self { files, options, writer, progress, waiting, verdicts, status, tally }
    }

    pub(super) fn take_fixed(&mut self, file: &ChosenFile, fixed: Fixed) -> io::Result<()> {
        let name = printable(&file.path);
        match fixed {
            Fixed::Made(fixes) => {
                self.tally.count_fixes(fixes);
                Ok(())
            }
            Fixed::Skipped(why) => self.say(&format!("warning: {name} is not fixed: {why}")),
            Fixed::Failed(error) => {
                self.status = Status::NoVerdict;
                self.say(&format!("error: {name} is left as it was: {error}"))
            }
        }
    }

    pub(super) fn take(&mut self, index: usize, done: Done) -> io::Result<()> {
        self.progress.inc(1);
        self.waiting.insert(index, done);
        while let Some(done) = self.waiting.remove(&self.verdicts.len()) {
            // After a closed pipe the exit code is still wanted, so checking goes on.
            self.print(&self.files[self.verdicts.len()], &done)?;
            self.verdicts.push(done.checked.report.verdict());
        }
        Ok(())
    }

    fn print(
        &mut self,
        file: &ChosenFile,
        Done { checked, is_fixable, diff }: &Done,
    ) -> io::Result<()> {
        let (path, Options { format, is_quiet, max_errors, fixing }) = (&file.path, &self.options);
        let mut findings = Findings::new(&checked.report, &checked.warnings, *is_quiet);
        self.status = self.status.max(findings.status());
        self.tally.denied += findings.denied_warnings();
        if findings.may_hide_denied_warning {
            let why = "has too many warnings to tell whether one is denied; see --max-errors";
            self.say(&format!("error: {} {why}", printable(path)))?;
        }
        let unasked = findings.diagnostics.iter().filter_map(|it| fix_in(path, it.diagnostic));
        for fix in unasked.filter(|fix| *is_fixable && !fixing.wants(fix)) {
            *(if fix.is_safe() { &mut self.tally.safe } else { &mut self.tally.guesses }) += 1;
        }
        if let Some((diff, fixes)) = diff {
            self.tally.count_fixes(*fixes);
            self.progress.suspend(|| unless_closed(io::stdout().write_all(diff)))?;
            let is_in_diff =
                |diagnostic| fix_in(path, diagnostic).is_some_and(|it| fixing.wants(it));
            findings.diagnostics.retain(|it| !is_in_diff(it.diagnostic));
        }
        findings.keep_gravest(*max_errors);
        if *format == Format::Json || !findings.diagnostics.is_empty() {
            self.progress.suspend(|| self.writer.print(path, findings))?;
        }
        Ok(())
    }

    fn say(&self, line: &str) -> io::Result<()> {
        let line = printable_message(line);
        self.progress.suspend(|| unless_closed(writeln!(io::stderr(), "{line}")))
    }

    /// `count_left_out` is asked only if its answer will be shown.
    pub(super) fn finish(mut self, count_left_out: impl FnOnce() -> usize) -> Outcome {
        self.progress.finish_and_clear();
        self.writer.finish()?;
        if self.options.format == Format::Human && !self.options.is_quiet {
            let others = Some(count_left_out()).filter(|&count| count > 0).map(left_out);
            let lines = [others, self.tally.made(self.options.fixing), self.tally.offer()];
            for line in lines.into_iter().flatten().chain([self.summary()]) {
                self.say(&line)?;
            }
        }
        Ok(self.status)
    }

    fn summary(&self) -> String {
        use Verdict::*;
        let words = |verdict: Verdict| {
            if verdict == NotWellFormed {
                "not well-formed".to_owned()
            } else {
                verdict.to_string()
            }
        };
        let denied = match self.tally.denied {
            0 => String::new(),
            count => format!("; {}", counted(count, "denied warning", "denied warnings")),
        };
        if let ([file], &[verdict]) = (self.files, self.verdicts.as_slice()) {
            return format!("{}: {}{denied}", printable(&file.path), words(verdict));
        }
        let counts = [Valid, WellFormed, Invalid, NotWellFormed, Unchecked].into_iter().filter_map(
            |verdict| {
                let count = self.verdicts.iter().filter(|&&found| found == verdict).count();
                (count > 0).then(|| format!("{count} {}", words(verdict)))
            },
        );
        format!("{} files: {}{denied}", self.files.len(), counts.collect::<Vec<_>>().join(", "))
    }
}

impl Tally {
    fn count_fixes(&mut self, fixes: usize) {
        self.fixes += fixes;
        self.fixed_files += usize::from(fixes > 0);
    }

    fn made(&self, fixing: &Fixing) -> Option<String> {
        let verb = if fixing.diff { "would make" } else { "made" };
        let files = counted(self.fixed_files, "file", "files");
        (self.fixes > 0)
            .then(|| format!("{verb} {} in {files}", counted(self.fixes, "fix", "fixes")))
    }

    fn offer(&self) -> Option<String> {
        const GUESSING: &str = "with --fix --unsafe-fixes";
        match (self.safe, self.guesses) {
            (0, 0) => None,
            (safe, 0) => Some(format!("{safe} can be fixed with --fix")),
            (0, guesses) => Some(format!("{guesses} can be fixed {GUESSING}")),
            (safe, more) => Some(format!("{safe} can be fixed with --fix, {more} more {GUESSING}")),
        }
    }
}

pub(super) fn left_out(count: usize) -> String {
    let files = counted(count, "other XML file was", "other XML files were");
    format!("{files} left out; --all takes every kind")
}

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

//! Writes reports for people and for programs.

mod findings;
mod github;
pub(crate) mod human;
pub(crate) mod json;
mod sarif;

use std::{
    env,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use anstream::AutoStream;
use xmlgram::Report;

pub(crate) use super::terminal::printable;
use super::{exit::unless_closed, terminal::printable_json, warnings::Policy};
pub(crate) use findings::Findings;
use findings::{SeenWarnings, Shown};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With the source lines, on standard error
    Human,
    /// file:line:column: severity[code]: message, on standard output
    Short,
    /// One line for each file, on standard output
    Json,
    /// Annotations for GitHub Actions, on standard output
    Github,
    /// A SARIF 2.1.0 log, on standard output
    Sarif,
}

impl Format {
    /// Writes the only report of a run.
    pub(crate) fn print(self, file: &Path, report: &Report) -> io::Result<()> {
        let mut writer = Writer::new(self);
        writer.print(file, Findings::new(report, &Policy::default(), false))?;
        writer.finish()
    }
}

/// Writes the reports of one run.
///
/// A closed pipe is no failure, so that the verdicts still decide the exit code.
pub(crate) struct Writer {
    format: Format,
    warnings: SeenWarnings,
    sarif: sarif::Log,
}

impl Writer {
    pub(crate) fn new(format: Format) -> Self {
        Self { format, warnings: SeenWarnings::default(), sarif: sarif::Log::default() }
    }

    pub(crate) fn print(&mut self, file: &Path, mut findings: Findings<'_>) -> io::Result<()> {
        // A line of JSON must stand on its own.
        if self.format != Format::Json {
            self.warnings.drop_repeated(&mut findings);
        }
        unless_closed(self.write(file, &findings))
    }

    fn write(&mut self, file: &Path, findings: &Findings<'_>) -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        let mut diagnostics = findings.diagnostics.iter();
        match self.format {
            Format::Human => {
                // Standard error has no buffer, and each change of colour would be a write.
                let colour = AutoStream::choice(&io::stderr());
                for shown in diagnostics {
                    let mut drawing = AutoStream::new(Vec::new(), colour);
                    writeln!(drawing, "{}\n", human::render_shown(shown))?;
                    io::stderr().write_all(&drawing.into_inner())?;
                }
            }
            Format::Short => diagnostics.try_for_each(|it| writeln!(out, "{}", it.diagnostic))?,
            Format::Json => writeln!(out, "{}", printable_json(&json::report(file, findings)))?,
            Format::Github => {
                diagnostics.try_for_each(|it| writeln!(out, "{}", github::annotation(it)))?
            }
            Format::Sarif => diagnostics.try_for_each(|it| self.sarif.add(&mut out, it))?,
        }
        out.flush()?;
        if findings.omitted == 0 {
            return Ok(());
        }
        let more =
            format!("{}: {} more not shown; see --max-errors", printable(file), findings.omitted);
        match self.format {
            Format::Json => Ok(()),
            Format::Github => writeln!(io::stdout(), "{}", github::notice(file, &more)),
            _ => writeln!(io::stderr(), "{more}"),
        }
    }

    /// Ends the output. Call it once.
    pub(crate) fn finish(&mut self) -> io::Result<()> {
        match self.format {
            Format::Sarif => {
                unless_closed(std::mem::take(&mut self.sarif).finish(&mut io::stdout()))
            }
            _ => Ok(()),
        }
    }
}

/// A file's path as a code host knows it: from the top of the checkout, or else the current folder.
fn path_in_repository(path: &Path) -> PathBuf {
    let top = env::var_os("GITHUB_WORKSPACE").map(PathBuf::from);
    let mut tops =
        top.into_iter().chain(env::current_dir()).filter_map(|top| top.canonicalize().ok());
    let real = path.canonicalize().ok();
    let inside = |top| Some(real.as_ref()?.strip_prefix(top).ok()?.to_owned());
    tops.find_map(inside).unwrap_or_else(|| path.to_owned())
}

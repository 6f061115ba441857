//! Writes reports for people and for programs.

mod findings;
pub(crate) mod human;
pub(crate) mod json;
mod snippet;

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use anstream::AutoStream;
use xmlgram::Report;

pub(crate) use super::terminal::printable;
use super::{exit::unless_closed, terminal::printable_json};
pub(crate) use findings::Findings;
use findings::SeenWarnings;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With the source lines, on standard error
    Human,
    /// file:line:column: severity[code]: message, on standard output
    Short,
    /// One line for each file, on standard output
    Json,
}

impl Format {
    /// Writes the only report of a run.
    pub(crate) fn print(self, file: &Path, report: &Report) -> io::Result<()> {
        Writer::new(self).print(file, report.into())
    }
}

/// Writes the reports of one run.
///
/// A closed pipe is no failure, so that the verdicts still decide the exit code.
pub(crate) struct Writer {
    format: Format,
    warnings: SeenWarnings,
}

impl Writer {
    pub(crate) fn new(format: Format) -> Self {
        Self { format, warnings: SeenWarnings::default() }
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
                for diagnostic in diagnostics {
                    let mut drawing = AutoStream::new(Vec::new(), colour);
                    writeln!(drawing, "{}\n", human::render(diagnostic))?;
                    io::stderr().write_all(&drawing.into_inner())?;
                }
            }
            Format::Short => {
                diagnostics.try_for_each(|diagnostic| writeln!(out, "{diagnostic}"))?
            }
            Format::Json => writeln!(out, "{}", printable_json(&json::report(file, findings)))?,
        }
        out.flush()?;
        if findings.omitted > 0 && self.format != Format::Json {
            let (file, omitted) = (printable(file), findings.omitted);
            writeln!(io::stderr(), "{file}: {omitted} more not shown; see --max-errors")?;
        }
        Ok(())
    }
}

//! Writes reports for people and for programs.

pub(crate) mod human;
pub(crate) mod json;
mod snippet;

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use anstream::AutoStream;
use xmlgram::Report;

use super::exit::unless_closed;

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
    /// A closed pipe is no failure, so that the verdict still decides the exit code.
    pub(crate) fn print(self, file: &Path, report: &Report) -> io::Result<()> {
        unless_closed(self.write(file, report))
    }

    fn write(self, file: &Path, report: &Report) -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        match self {
            Self::Human => {
                // Standard error has no buffer, and each change of colour would be a write.
                let colour = AutoStream::choice(&io::stderr());
                for diagnostic in report.diagnostics() {
                    let mut drawing = AutoStream::new(Vec::new(), colour);
                    writeln!(drawing, "{}\n", human::render(diagnostic))?;
                    io::stderr().write_all(&drawing.into_inner())?;
                }
            }
            Self::Short => report
                .diagnostics()
                .iter()
                .try_for_each(|diagnostic| writeln!(out, "{diagnostic}"))?,
            Self::Json => writeln!(out, "{}", json::report(file, report))?,
        }
        out.flush()?;
        if report.omitted() > 0 && self != Self::Json {
            writeln!(
                io::stderr(),
                "{}: {} more not shown; see --max-errors",
                printable(file),
                report.omitted()
            )?;
        }
        Ok(())
    }
}

/// A path that is safe to show on a terminal.
pub(crate) fn printable(path: &Path) -> String {
    path.to_string_lossy().chars().map(snippet::shown).collect()
}

//! Writes the results of a run.

mod json;
mod junit;
mod peers;
mod text;

use std::io::{self, Write};

use super::results::Results;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Format {
    /// Failures and scores, for people
    Text,
    /// Everything, as one object
    Json,
    /// JUnit XML, with a test suite for each processor
    Junit,
}

impl Format {
    pub(super) fn write(
        self,
        out: &mut dyn Write,
        results: &Results<'_>,
        list: bool,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write(out, results, list),
            Self::Json => writeln!(out, "{}", json::report(results)),
            Self::Junit => junit::write(out, results),
        }
    }
}

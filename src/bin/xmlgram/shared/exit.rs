//! How the command ends.

use std::{io, process::ExitCode};

use xmlgram::Verdict;

use super::terminal::printable_message;

pub(crate) const HELP: &str = "\
Exit codes:
  0  well-formed, and valid if that was asked
  1  not well-formed
  2  wrong usage
  3  well-formed but invalid
  4  no verdict: a file could not be read, or a limit was reached
  5  nothing worse than a denied warning, or a file that `fmt` would change";

/// A subcommand's result. Over several files, the greatest is the command's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    /// Nothing worse than a denied warning, or a file that is not formatted.
    Denied,
    Invalid,
    /// Not well-formed, or no match.
    Rejected,
    NoVerdict,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Valid | Verdict::WellFormed => Self::Success,
            Verdict::Invalid => Self::Invalid,
            Verdict::NotWellFormed => Self::Rejected,
            Verdict::Unchecked => Self::NoVerdict,
        }
    }
}

/// Why a subcommand could not do its work.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

pub(crate) type Outcome = Result<Status, Failure>;

/// Treats a closed pipe as success: the reader has had all it wanted.
pub(crate) fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

pub(crate) fn code(outcome: Outcome) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(Status::Success) => 0,
        Ok(Status::Rejected) => 1,
        Ok(Status::Invalid) => 3,
        Ok(Status::NoVerdict) => 4,
        Ok(Status::Denied) => 5,
        Err(Failure::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(failure) => {
            let message = printable_message(&failure.to_string());
            // There is nowhere left to report a failure to write this.
            let _ = io::Write::write_fmt(&mut io::stderr(), format_args!("error: {message}\n"));
            if matches!(failure, Failure::Usage(_)) { 2 } else { 4 }
        }
    })
}

//! The outcome of checking one document.

use std::fmt;

use super::{Diagnostic, Severity};
use crate::spec::{Code, Edition};

/// What a document was found to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// Well-formed and valid.
    Valid,
    /// Well-formed; validity was not asked about.
    WellFormed,
    /// Well-formed, but not valid.
    Invalid,
    /// It has a fatal error.
    NotWellFormed,
    /// No fatal error was found, but a needed file could not be read or a limit was reached.
    Unchecked,
}

impl Verdict {
    /// Whether the document is all that it was asked to be.
    pub fn is_ok(self) -> bool {
        matches!(self, Self::Valid | Self::WellFormed)
    }

    /// Whether the application gets the document, and no error.
    #[inline]
    pub(crate) fn is_accepted(self, accepts_invalid: bool) -> bool {
        self.is_ok() || (accepts_invalid && self == Self::Invalid)
    }
}

/// `valid`, `well-formed`, `invalid`, `not-well-formed` or `unchecked`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Valid => "valid",
            Self::WellFormed => "well-formed",
            Self::Invalid => "invalid",
            Self::NotWellFormed => "not-well-formed",
            Self::Unchecked => "unchecked",
        })
    }
}

/// A verdict and the diagnostics behind it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(super) verdict: Verdict,
    pub(super) edition: Edition,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) omitted: usize,
    pub(super) exercised: u128,
}

impl Report {
    /// What the document is.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The edition that it was read under.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// Errors and warnings, in the order found.
    ///
    /// A document that is not well-formed has no validity errors: they might be mere consequences.
    /// [`validate_sound_parts`](crate::Processor::validate_sound_parts) asks for those that are not.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// How many more there were than the processor was told to keep.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// The named constraints that were put to the test, whether they held or not.
    pub fn exercised(&self) -> impl Iterator<Item = Code> + '_ {
        Code::ALL.iter().copied().filter(|&code| {
            let named = |c: &crate::spec::Constraint| c.kind().abbreviation().is_some();
            self.exercised >> code as u32 & 1 == 1
                && code.constraint(self.edition).is_some_and(named)
        })
    }
}

/// Why a document was not accepted.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Report>);

impl Error {
    pub(crate) fn new(report: Report) -> Self {
        Self(Box::new(report))
    }

    /// The verdict and every diagnostic.
    pub fn report(&self) -> &Report {
        &self.0
    }

    fn first(&self) -> Option<&Diagnostic> {
        self.0.diagnostics.iter().find(|it| it.severity() != Severity::Warning)
    }
}

/// The first error.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.first() {
            Some(first) => fmt::Display::fmt(first, f),
            None => write!(f, "the document is {}", self.0.verdict),
        }
    }
}

/// One line, since `unwrap` and `main` print this. The [report](Error::report) has the rest.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.diagnostics.len() + self.0.omitted - usize::from(self.first().is_some()) {
            0 => write!(f, "Error({self})"),
            more => write!(f, "Error({self}, and {more} more)"),
        }
    }
}

impl std::error::Error for Error {
    /// The [`io::Error`](std::io::Error), if the first error is that a file could not be read.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&**self.first()?.finding.cause.as_ref()?.0)
    }
}

//! A peer's verdict.

use std::str::FromStr;

use crate::commands::conform::case::CaseType;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    Valid,
    WellFormed,
    Invalid,
    NotWellFormed,
    Rejected,
    Timeout,
    Crash,
    /// Its exit code was given no meaning, or the case's file is missing.
    Unknown,
}

impl Answer {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::WellFormed => "well-formed",
            Self::Invalid => "invalid",
            Self::NotWellFormed => "not-well-formed",
            Self::Rejected => "rejected",
            Self::Timeout => "timeout",
            Self::Crash => "crash",
            Self::Unknown => "unknown",
        }
    }

    pub(crate) fn passes(self, case_type: CaseType) -> Option<bool> {
        use Answer::*;
        Some(match case_type {
            CaseType::Valid => matches!(self, Valid | WellFormed),
            CaseType::Invalid => matches!(self, Invalid | WellFormed | Rejected),
            CaseType::NotWf => matches!(self, NotWellFormed | Rejected),
            CaseType::Error => return None,
        })
    }

    /// Whether it passes for two types of case.
    pub(crate) fn is_vague(self) -> bool {
        matches!(self, Self::WellFormed | Self::Rejected)
    }
}

impl FromStr for Answer {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        match word {
            "valid" => Ok(Self::Valid),
            "well-formed" => Ok(Self::WellFormed),
            "invalid" => Ok(Self::Invalid),
            "not-wf" | "not-well-formed" => Ok(Self::NotWellFormed),
            "rejected" => Ok(Self::Rejected),
            _ => Err(format!("`{word}` is not valid, invalid, not-wf, well-formed or rejected")),
        }
    }
}

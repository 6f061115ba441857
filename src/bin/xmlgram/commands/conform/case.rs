//! One test of a suite.

use std::path::PathBuf;

use xmlgram::{Edition, Verdict, spec::Specification};

use super::citation::Citation;

pub(super) struct Case {
    pub id: String,
    pub case_type: CaseType,
    pub file: PathBuf,
    /// The file with its second canonical form.
    pub output: Option<PathBuf>,
    pub recommendation: String,
    pub citation: Citation,
    pub description: String,
    /// The edition to read it by.
    pub edition: Edition,
    pub namespaces: bool,
}

/// What the suite says that a document is.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum CaseType {
    Valid,
    Invalid,
    NotWf,
    Error,
}

impl CaseType {
    pub(super) const SCORED: [Self; 3] = [Self::Valid, Self::Invalid, Self::NotWf];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::NotWf => "not-wf",
            Self::Error => "error",
        }
    }

    /// What a validating processor must find. It need not report an `error`.
    pub(super) fn verdict(self) -> Option<Verdict> {
        match self {
            Self::Valid => Some(Verdict::Valid),
            Self::Invalid => Some(Verdict::Invalid),
            Self::NotWf => Some(Verdict::NotWellFormed),
            Self::Error => None,
        }
    }
}

/// The text whose sections the cases of a `RECOMMENDATION` cite.
pub(super) fn specification(recommendation: &str) -> Specification {
    if recommendation.starts_with("NS") { Specification::Namespaces } else { Specification::Xml }
}

/// The latest edition that a case applies to, from its `EDITION`, `VERSION` and `RECOMMENDATION`;
/// `None` if we have none of those that it names.
pub(super) fn edition(
    editions: Option<&str>,
    versions: Option<&str>,
    recommendation: &str,
) -> Option<Edition> {
    let lists = |list: &str, wanted| list.split_whitespace().any(|token| token == wanted);
    let is_1_1 = match versions {
        Some(versions) if lists(versions, "1.0") => false,
        Some(versions) if lists(versions, "1.1") => true,
        Some(_) => return None,
        None => matches!(recommendation, "XML1.1" | "NS1.1"),
    };
    match editions {
        _ if is_1_1 => Some(Edition::Xml11),
        None => Some(Edition::Fifth),
        Some(editions) => {
            let known = editions.split_whitespace().filter_map(|token| match token {
                "1" | "2" | "3" => Some(Edition::Fourth),
                _ => token.parse().ok(),
            });
            known.max()
        }
    }
}

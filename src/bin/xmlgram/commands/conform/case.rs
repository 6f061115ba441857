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
    /// The edition to read it by: the latest that it applies to.
    pub edition: Edition,
    /// Every edition that it applies to.
    pub editions: Vec<Edition>,
    pub namespaces: bool,
}

/// What the suite says that a document is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum CaseType {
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

    pub(crate) fn of(verdict: Verdict) -> Option<Self> {
        Self::SCORED.into_iter().find(|case_type| case_type.verdict() == Some(verdict))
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

/// The editions that a case applies to, from its `EDITION`, `VERSION` and `RECOMMENDATION`.
pub(super) fn editions(
    editions: Option<&str>,
    versions: Option<&str>,
    recommendation: &str,
) -> Vec<Edition> {
    let lists = |list: &str, wanted| list.split_whitespace().any(|token| token == wanted);
    let is_1_1 = match versions {
        Some(versions) if lists(versions, "1.0") => false,
        Some(versions) if lists(versions, "1.1") => true,
        Some(_) => return Vec::new(),
        None => matches!(recommendation, "XML1.1" | "NS1.1"),
    };
    match editions {
        _ if is_1_1 => vec![Edition::Xml11],
        None => vec![Edition::Fourth, Edition::Fifth],
        Some(editions) => {
            let known = editions.split_whitespace().filter_map(|token| match token {
                "1" | "2" | "3" => Some(Edition::Fourth),
                _ => token.parse().ok(),
            });
            known.collect()
        }
    }
}

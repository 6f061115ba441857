//! The sums over a run.

use std::fmt;

use xmlgram::{
    Edition, Verdict,
    spec::{Code, Constraint, Production},
};

use super::{
    case::Case,
    citation::Reason,
    coverage::Coverage,
    index::Suite,
    peer::Peer,
    shrink::Finding,
    trial::{Extras, Trial},
};
use crate::shared::exit::Status;

pub(super) struct Results<'s> {
    pub suite: &'s Suite,
    pub peers: &'s [Peer],
    pub extras: Extras,
    pub trials: Vec<Trial<'s>>,
    /// With `--shrink`.
    pub findings: Option<Vec<Finding>>,
}

/// A processor that is scored.
#[derive(Clone, Copy)]
pub(super) enum Entrant<'s> {
    Ours,
    Peer(usize, &'s Peer),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    pub passed: usize,
    pub of: usize,
}

/// In how many cases a production matched and failed, or a constraint held and was violated.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub positive: usize,
    pub negative: usize,
}

/// What the cases that ran under one edition exercise.
pub(super) struct EditionCoverage {
    pub edition: Edition,
    pub cases: usize,
    pub productions: Vec<(&'static Production, Tally)>,
    pub constraints: Vec<(Code, &'static Constraint, Tally)>,
}

impl<'s> Entrant<'s> {
    pub(super) fn name(self) -> &'s str {
        match self {
            Self::Ours => env!("CARGO_PKG_NAME"),
            Self::Peer(_, peer) => &peer.name,
        }
    }

    pub(super) fn passed(self, trial: &Trial<'_>) -> Option<bool> {
        match self {
            Self::Ours => trial.passed(),
            Self::Peer(index, _) => {
                trial.responses[index].as_ref()?.answer.passes(trial.case.case_type)
            }
        }
    }

    /// Its verdict in a word.
    pub(super) fn answer(self, trial: &Trial<'_>) -> String {
        match self {
            Self::Ours => trial.ours.verdict.to_string(),
            Self::Peer(index, _) => {
                trial.responses[index].as_ref().map_or("skipped", |it| it.answer.name()).to_owned()
            }
        }
    }
}

impl FromIterator<bool> for Score {
    fn from_iter<I: IntoIterator<Item = bool>>(outcomes: I) -> Self {
        outcomes.into_iter().fold(Self::default(), |Self { passed, of }, outcome| Self {
            passed: passed + usize::from(outcome),
            of: of + 1,
        })
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.passed, self.of)
    }
}

impl<'s> Results<'s> {
    pub(super) fn entrants(&self) -> impl Iterator<Item = Entrant<'s>> + use<'s> {
        let peers = self.peers.iter().enumerate().map(|(index, peer)| Entrant::Peer(index, peer));
        std::iter::once(Entrant::Ours).chain(peers)
    }

    pub(super) fn score(&self, entrant: Entrant<'_>, counts: impl Fn(&Case) -> bool) -> Score {
        let trials = self.trials.iter().filter(|trial| counts(trial.case));
        trials.filter_map(|trial| entrant.passed(trial)).collect()
    }

    pub(super) fn outputs(&self, entrant: Entrant<'_>) -> Score {
        let is_right = |trial: &Trial<'_>| match entrant {
            Entrant::Ours => trial.output.as_ref().map(Result::is_ok),
            Entrant::Peer(index, _) => trial.peer_output(index),
        };
        self.trials.iter().filter_map(is_right).collect()
    }

    pub(super) fn reasons(&self, reason: Reason) -> usize {
        self.trials.iter().filter(|trial| trial.reason() == Some(reason)).count()
    }

    /// The editions that some case ran under.
    pub(super) fn editions(&self) -> impl Iterator<Item = Edition> {
        let is_used = |&edition: &Edition| self.trials.iter().any(|t| t.case.edition == edition);
        Edition::ALL.iter().copied().filter(is_used)
    }

    pub(super) fn coverage(&self) -> Option<Vec<EditionCoverage>> {
        self.extras.coverage.then(|| self.editions().map(|e| self.coverage_under(e)).collect())
    }

    fn coverage_under(&self, edition: Edition) -> EditionCoverage {
        let trials = self.trials.iter().filter(|trial| trial.case.edition == edition);
        let cases: Vec<_> = trials.filter_map(|trial| trial.coverage.as_ref()).collect();
        let count = |has: &dyn Fn(&Coverage) -> bool| cases.iter().filter(|case| has(case)).count();
        let productions = edition.productions().iter().map(|production| {
            let positive = count(&|case| case.matched.contains(&production.rule()));
            let negative = count(&|case| case.failed.contains(&production.rule()));
            (production, Tally { positive, negative })
        });
        let constraints = Code::ALL.iter().filter_map(|&code| {
            let named = code.constraint(edition).filter(|c| c.kind().abbreviation().is_some())?;
            let positive = count(&|case| case.passed.contains(&code));
            let negative = count(&|case| case.violated.contains(&code));
            Some((code, named, Tally { positive, negative }))
        });
        let (productions, constraints) = (productions.collect(), constraints.collect());
        EditionCoverage { edition, cases: cases.len(), productions, constraints }
    }

    pub(super) fn status(&self) -> Status {
        let failed = self.trials.iter().filter(|trial| trial.fault().is_some());
        let status = |trial: &Trial<'_>| match trial.ours.verdict {
            Verdict::Unchecked => Status::NoVerdict,
            _ => Status::Rejected,
        };
        failed.map(status).max().unwrap_or(Status::Success)
    }
}

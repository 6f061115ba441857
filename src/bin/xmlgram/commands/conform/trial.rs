//! Runs one case.

use std::{cell::LazyCell, fs, path::Path};

use xmlgram::{
    Edition, Processor, Report, Verdict,
    diagnostic::{Diagnostic, Severity},
};

use super::{
    case::Case,
    citation::Reason,
    coverage::Coverage,
    disagreement::{Disagreement, Symptom},
    peer::{Needs, Peer, Question},
    response::Response,
};
use crate::shared::exit::Failure;

// What to find out besides the verdicts.
#[derive(Clone, Copy, clap::Args)]
pub(super) struct Extras {
    /// Run each case under every edition too, and list those whose verdict changes
    #[arg(long)]
    pub editions: bool,
    /// Record which productions and constraints each case exercises, and list those that none does
    #[arg(long)]
    pub coverage: bool,
}

pub(super) struct Trial<'s> {
    pub case: &'s Case,
    pub ours: Judgement,
    /// Whether the canonical form matches, or why not; `None` if the case has none to compare.
    pub output: Option<Result<(), String>>,
    /// One for each peer; `None` if the case needs what that peer does not implement.
    pub responses: Vec<Option<Response>>,
    pub editions: Option<Vec<(Edition, Judgement)>>,
    pub coverage: Option<Coverage>,
}

pub(super) struct Judgement {
    pub verdict: Verdict,
    /// The first diagnostic of those that weigh most.
    pub diagnostic: Option<Diagnostic>,
}

pub(super) fn run<'s>(
    case: &'s Case,
    extras: Extras,
    peers: &[Peer],
) -> Result<Trial<'s>, Failure> {
    let question =
        Question { file: &case.file, edition: case.edition, namespaces: case.namespaces };
    let reading = question.reading();
    let check = |edition| reading.clone().edition(edition).validate(true).check(&case.file);
    let report = check(case.edition);
    let under = |&edition: &Edition| (edition, Judgement::of(&check(edition)));
    let output = case.output.as_ref().filter(|_| case.case_type.verdict().is_some());
    let needs = LazyCell::new(|| Needs::of(question, &report));
    let ask = |peer: &Peer| {
        let edition =
            peer.scope.edition_for(&case.editions).filter(|_| peer.scope.covers(|| *needs));
        edition.map(|edition| Response::of(peer, Question { edition, ..question })).transpose()
    };
    Ok(Trial {
        case,
        ours: Judgement::of(&report),
        output: output.map(|expected| compare_output(&reading, &case.file, expected)),
        responses: peers.iter().map(ask).collect::<Result<_, _>>()?,
        editions: extras.editions.then(|| Edition::ALL.iter().map(under).collect()),
        coverage: extras.coverage.then(|| Coverage::of(case, &reading, &report)),
    })
}

fn compare_output(reading: &Processor, file: &Path, expected: &Path) -> Result<(), String> {
    let wanted = fs::read(expected)
        .map_err(|error| format!("cannot read `{}`: {error}", expected.display()))?;
    let document = reading.parse(file).map_err(|_| "there is no canonical form to compare")?;
    let found = document.canonical().to_string().into_bytes();
    let same = found.iter().zip(&wanted).take_while(|(found, wanted)| found == wanted).count();
    match found == wanted {
        true => Ok(()),
        false => Err(format!("the canonical form differs from offset {same} on")),
    }
}

impl Judgement {
    pub(super) fn of(report: &Report) -> Self {
        let worst = report.diagnostics().iter().map(Diagnostic::severity).max();
        let first = report.diagnostics().iter().find(|found| Some(found.severity()) == worst);
        Self { verdict: report.verdict(), diagnostic: first.cloned() }
    }

    /// The diagnostic behind the verdict.
    pub(super) fn error(&self) -> Option<&Diagnostic> {
        self.diagnostic.as_ref().filter(|found| found.severity() != Severity::Warning)
    }
}

impl Trial<'_> {
    /// Whether our verdict is right; `None` if the case is not scored.
    pub(super) fn passed(&self) -> Option<bool> {
        self.case.case_type.verdict().map(|wanted| wanted == self.ours.verdict)
    }

    /// Whether a peer's content is right, if it gave any. Ours stands for what is right, so there is
    /// nothing to compare with where we fail, or where processors may differ.
    pub(super) fn peer_output(&self, peer: usize) -> Option<bool> {
        let content = self.responses[peer].as_ref()?.content.as_ref()?;
        (self.passed().is_some() && self.fault().is_none()).then_some(content.is_ok())
    }

    /// How a peer has failed the case, if it has.
    pub(super) fn disagreement(&self, peer: usize) -> Option<Disagreement> {
        let found = Disagreement::of(
            self.case.case_type,
            self.ours.error(),
            self.responses[peer].as_ref()?,
        )?;
        (found.symptom != Symptom::Content || self.peer_output(peer).is_some()).then_some(found)
    }

    /// What we got wrong, if anything.
    pub(super) fn fault(&self) -> Option<String> {
        match (self.case.case_type.verdict(), &self.output) {
            (Some(wanted), _) if wanted != self.ours.verdict => {
                Some(format!("expected {wanted}, found {}", self.ours.verdict))
            }
            (_, Some(Err(why))) => Some(why.clone()),
            _ => None,
        }
    }

    /// For a case that is rightly rejected: whether that is for the reason that the suite gives.
    pub(super) fn reason(&self) -> Option<Reason> {
        let error = self.ours.error().filter(|_| self.passed() == Some(true))?;
        Some(self.case.citation.agreement(error))
    }

    /// The judgement of each edition, if they do not all give one verdict.
    pub(super) fn changes(&self) -> Option<&[(Edition, Judgement)]> {
        let changes =
            |all: &&[(_, Judgement)]| all.iter().any(|e| e.1.verdict != self.ours.verdict);
        self.editions.as_deref().filter(changes)
    }
}

//! `conform --shrink`: one smallest document for each kind of disagreement.

mod reducer;
mod sample;
mod steps;
mod tree_steps;

use std::collections::BTreeMap;

use indicatif::{ProgressBar, ProgressFinish};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rayon::prelude::*;
use xmlgram::{Edition, diagnostic::Diagnostic, spec::Specification};

use self::{
    reducer::{Reducer, Shown},
    sample::Sample,
};
use super::{
    case::CaseType,
    disagreement::{self, Disagreement},
    listing::{Entities, Entry, Folder, Listing},
    peer::{Peer, Question},
    trial::Trial,
};
use crate::shared::exit::Failure;

/// How many failures of one kind are shrunk. Our diagnostic tells causes apart better than a peer's
/// message does, so it takes fewer where the kind comes from that.
const OF_AN_OVERSIGHT: usize = 2;
const OF_ANOTHER_KIND: usize = 6;

/// A smallest document, and the peers that get it wrong.
pub(super) struct Finding {
    pub id: String,
    pub sample: Sample,
    pub case_type: CaseType,
    pub edition: Edition,
    pub namespaces: bool,
    pub error: Option<Diagnostic>,
    pub witnesses: Vec<Witness>,
}

pub(super) struct Witness {
    pub peer: String,
    pub disagreement: Disagreement,
    /// The IDs of the cases that were shrunk to this kind.
    pub from: Vec<String>,
}

/// One failure to shrink.
struct Job<'t> {
    peer: usize,
    id: &'t str,
    question: Question<'t>,
}

pub(super) fn run(
    trials: &[Trial<'_>],
    peers: &[Peer],
    folder: &Folder<'_>,
) -> Result<Vec<Finding>, Failure> {
    let jobs: Vec<_> = (0..peers.len()).flat_map(|index| jobs(trials, peers, index)).collect();
    let progress = ProgressBar::new(jobs.len() as u64).with_finish(ProgressFinish::AndClear);
    let reduced =
        jobs.par_iter().with_max_len(1).map(|job| Reducer::reduce(&peers[job.peer], job.question));
    let reduced: Vec<_> = reduced.inspect(|_| progress.inc(1)).collect::<Result<_, _>>()?;
    let findings =
        merged(jobs.iter().zip(reduced).filter_map(|(job, shown)| Some((job, shown?))), peers);

    let mut listing = Listing::new("xmlgram conform --shrink");
    for finding in &findings {
        finding.sample.save(&folder.path().join(&finding.id))?;
        finding.list(&mut listing);
    }
    listing.save(folder)?;
    Ok(findings)
}

/// The smallest few of each kind of a peer's failures. We judge each step, so we must pass the case.
fn jobs<'t>(trials: &'t [Trial<'t>], peers: &[Peer], peer: usize) -> Vec<Job<'t>> {
    let mut jobs = Vec::new();
    for group in disagreement::groups(trials, peer) {
        let passed = group.members.iter().filter(|(trial, _)| trial.fault().is_none());
        let mut cases: Vec<_> = passed.map(|(trial, _)| trial.case).collect();
        cases.sort_by_cached_key(|case| case.file.metadata().map(|file| file.len()).ok());
        cases.truncate(if group.symptom.is_an_oversight() {
            OF_AN_OVERSIGHT
        } else {
            OF_ANOTHER_KIND
        });
        jobs.extend(cases.into_iter().filter_map(|case| {
            let edition = peers[peer].scope.edition_for(&case.editions)?;
            Some(Job {
                peer,
                id: &case.id,
                question: Question { file: &case.file, edition, namespaces: case.namespaces },
            })
        }));
    }
    jobs
}

/// Keeps the smallest sample of each kind for each peer. Peers that end at one sample share it.
fn merged<'j>(reduced: impl Iterator<Item = (&'j Job<'j>, Shown)>, peers: &[Peer]) -> Vec<Finding> {
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    for (job, shown) in reduced {
        let Disagreement { symptom, kind, .. } = shown.disagreement.clone();
        kinds.entry((job.peer, symptom, kind)).or_default().push((job, shown));
    }
    let mut findings: Vec<Finding> = Vec::new();
    for alike in kinds.into_values() {
        let from = alike.iter().map(|(job, _)| job.id.to_owned()).collect();
        let Some((job, shown)) = alike.into_iter().min_by_key(|(_, shown)| shown.sample.size())
        else {
            continue;
        };
        let Shown { sample, case_type, error, disagreement } = shown;
        let witness = Witness { peer: peers[job.peer].name.clone(), disagreement, from };
        match findings.iter_mut().find(|it| it.sample == sample && it.case_type == case_type) {
            Some(finding) => finding.witnesses.push(witness),
            None => findings.push(Finding {
                id: format!("{:03}-{}", findings.len() + 1, witness.disagreement.symptom.name()),
                sample,
                case_type,
                edition: job.question.edition,
                namespaces: job.question.namespaces,
                error,
                witnesses: vec![witness],
            }),
        }
    }
    findings
}

impl Finding {
    fn list(&self, listing: &mut Listing) {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b' ');
        let name = utf8_percent_encode(&self.sample.files[0].name, ESCAPED);
        let constraint = self.error.as_ref().and_then(|it| it.code().constraint(it.edition()));
        let said = |it: &Witness| format!("{} {}.", it.peer, it.disagreement.symptom.in_words());
        let has_files = self.sample.files.len() > 1;
        listing.add(&Entry {
            id: &self.id,
            uri: &format!("{}/{name}", self.id),
            case_type: self.case_type,
            sections: self.error.as_ref().and_then(Diagnostic::section).unwrap_or_default(),
            specification: constraint.map_or(Specification::Xml, |it| it.specification()),
            editions: &[self.edition],
            namespaces: self.namespaces,
            entities: Entities { general: has_files, parameter: has_files },
            output: None,
            description: &self.witnesses.iter().map(said).collect::<Vec<_>>().join(" "),
        });
    }
}

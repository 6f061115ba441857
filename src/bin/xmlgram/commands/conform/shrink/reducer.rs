//! Makes a sample smaller for as long as the peer still gets it wrong in the same way.

use std::{collections::HashSet, fs, hash::BuildHasher};

use tempfile::TempDir;
use xmlgram::{
    Edition,
    diagnostic::Diagnostic,
    spec::{Code, Rule},
};

use super::{
    sample::Sample,
    steps::{self, Step},
    tree_steps,
};
use crate::{
    commands::conform::{
        case::CaseType,
        contested::is_contested,
        disagreement::{Disagreement, Symptom},
        peer::{Answer, Needs, Peer, Question},
        response::Response,
        trial::Judgement,
    },
    shared::exit::Failure,
};

/// How much one reduction may try, in bytes of the samples. A try counts as at least `SMALLEST_TRY`.
const BUDGET: usize = 20 << 20;
const SMALLEST_TRY: usize = 2 << 10;
/// So many times may the peer run out of time.
const TIMEOUTS: usize = 10;

/// The kinds of step, from those that remove most to those that remove least.
const PASSES: [fn(&Sample) -> Vec<Step>; 5] = [
    steps::on_files,
    tree_steps::on_names,
    tree_steps::on_nodes,
    steps::on_words,
    steps::on_tokens,
];

/// A sample, and the disagreement that it shows.
pub(super) struct Shown {
    pub sample: Sample,
    pub case_type: CaseType,
    pub error: Option<Diagnostic>,
    pub disagreement: Disagreement,
}

pub(super) struct Reducer<'p> {
    peer: &'p Peer,
    edition: Edition,
    namespaces: bool,
    scratch: TempDir,
    tried: HashSet<u64>,
    budget: usize,
}

impl Shown {
    /// What a step must not change. An oversight must remain one of the same rule.
    fn cause(&self) -> (Symptom, Option<(Code, Option<Rule>)>) {
        let symptom = self.disagreement.symptom;
        (symptom, self.error.as_ref().filter(|_| symptom.is_an_oversight()).map(rule_of))
    }
}

fn rule_of(error: &Diagnostic) -> (Code, Option<Rule>) {
    (error.code(), error.production().map(|production| production.rule()))
}

impl<'p> Reducer<'p> {
    /// `None` if a copy of the case shows no disagreement with us, or one that is contested.
    pub(super) fn reduce(peer: &'p Peer, question: Question<'_>) -> Result<Option<Shown>, Failure> {
        let Question { edition, namespaces, .. } = question;
        let (scratch, tried) = (tempfile::tempdir()?, HashSet::new());
        let mut reducer = Self { peer, edition, namespaces, scratch, tried, budget: BUDGET };
        let Some(mut best) = reducer.judge(Sample::read(question)?, None)? else { return Ok(None) };
        loop {
            let before = best.sample.size();
            for pass in PASSES {
                reducer.run_pass(pass, &mut best)?;
            }
            if let Some(step) = tree_steps::root_named_as_declared(&best.sample) {
                best = reducer.judge(step.applied_to(&best.sample), Some(&best))?.unwrap_or(best);
            }
            for place in 0..steps::to_convention(&best.sample).len() {
                let sample = steps::to_convention(&best.sample)[place].applied_to(&best.sample);
                best = reducer.judge(sample, Some(&best))?.unwrap_or(best);
            }
            if best.sample.size() == before {
                return Ok(Some(best));
            }
        }
    }

    /// After a step that works, the steps are made anew, and the pass goes on from the same place.
    fn run_pass(
        &mut self,
        pass: fn(&Sample) -> Vec<Step>,
        best: &mut Shown,
    ) -> Result<(), Failure> {
        let (mut steps, mut place) = (pass(&best.sample), 0);
        while let Some(step) = steps.get(place).filter(|_| self.budget > 0) {
            let sample = step.applied_to(&best.sample);
            let is_smaller = sample.size() < best.sample.size();
            match if is_smaller { self.judge(sample, Some(best))? } else { None } {
                Some(smaller) => {
                    *best = smaller;
                    steps = pass(&best.sample);
                }
                None => place += 1,
            }
        }
        Ok(())
    }

    /// What a sample shows, if that is the disagreement that `best` shows.
    fn judge(&mut self, sample: Sample, best: Option<&Shown>) -> Result<Option<Shown>, Failure> {
        if !self.tried.insert(self.tried.hasher().hash_one(&sample)) {
            return Ok(None);
        }
        self.budget = self.budget.saturating_sub(sample.size().2.max(SMALLEST_TRY));
        sample.save(self.scratch.path())?;
        let names: Vec<_> =
            sample.files.iter().map(|file| self.scratch.path().join(&file.name)).collect();
        let question =
            Question { file: &names[0], edition: self.edition, namespaces: self.namespaces };
        let shown = self.judge_saved(sample, question, best);
        names.iter().try_for_each(fs::remove_file)?;
        shown
    }

    fn judge_saved(
        &mut self,
        sample: Sample,
        question: Question<'_>,
        best: Option<&Shown>,
    ) -> Result<Option<Shown>, Failure> {
        let report = question.reading().validate(true).pedantic(true).check(question.file);
        let error = Judgement::of(&report).error().cloned();
        let is_readable = report.diagnostics().iter().all(|it| it.code() != Code::Unreadable);
        let Some(case_type) =
            CaseType::of(report.verdict()).filter(|_| is_readable && !is_contested(&report))
        else {
            return Ok(None);
        };
        // Our own verdict is the cheaper one, and rules most steps out.
        let may_agree = best.is_none_or(|best| match best.cause() {
            (_, Some(rule)) => error.as_ref().map(rule_of) == Some(rule),
            (Symptom::Rejects | Symptom::Content, _) => case_type != CaseType::NotWf,
            (Symptom::CallsInvalid, _) => case_type == CaseType::Valid,
            _ => true,
        });
        if !may_agree {
            return Ok(None);
        }
        let response = Response::of(self.peer, question)?;
        if response.answer == Answer::Timeout {
            self.budget = self.budget.saturating_sub(BUDGET / TIMEOUTS);
        }
        let found = Disagreement::of(case_type, error.as_ref(), &response);
        let shown = found.map(|disagreement| Shown { sample, case_type, error, disagreement });
        Ok(shown.filter(|shown| {
            best.is_none_or(|best| best.cause() == shown.cause())
                && self.peer.scope.covers(|| Needs::of(question, &report))
        }))
    }
}

//! How the grammar derives a text, recorded from the combinators as they run.
//!
//! ```
//! use xmlgram::productions::trace::{Expected, Trace};
//! use xmlgram::spec::{Edition, Rule};
//!
//! let trace = Trace::new(Rule::Comment, Edition::Fifth, "<!-- a -- b -->");
//! let failure = trace.failure().unwrap();
//! assert_eq!((failure.column, &failure.expected[..]), (8, &[Expected::Literal("-->")][..]));
//! ```

use std::path::Path;

pub use super::engine::Expected;
use super::{
    by_rule,
    engine::{Attempt, Ending, Hooks, Located, Recorder},
};
use crate::{
    spec::{Edition, Production, Rule},
    text::{File, MAX_TEXT, Span, find_non_char, normalize_line_ends},
};

/// Every attempt that was made to match a text against a production.
#[derive(Clone, Debug)]
pub struct Trace {
    steps: Vec<Step>,
    failure: Option<Failure>,
}

/// One attempt at a production.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The production.
    pub production: &'static Production,
    /// How many steps it is inside of. Its parent is the nearest earlier step that is less deep.
    pub depth: usize,
    /// What it matched; empty if it failed. For an open step, as far as it got.
    pub span: Span,
    /// The line where it starts, from 1.
    pub line: u64,
    /// The column where it starts, in characters from 1.
    pub column: u64,
    /// How it ended.
    pub outcome: Outcome,
}

/// How an attempt ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It matched, and is part of the derivation.
    Matched,
    /// It was under way at the point where the whole text failed.
    Open,
    /// It matched, but inside an attempt that failed or went another way.
    Abandoned,
    /// It did not match, and something else was tried.
    Failed,
}

/// The furthest point that any attempt reached in a text that does not match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// Its byte offset.
    pub offset: usize,
    /// Its line, from 1.
    pub line: u64,
    /// Its column, in characters from 1.
    pub column: u64,
    /// What could have stood there.
    pub expected: Vec<Expected>,
}

impl Trace {
    /// Matches the whole of `text` against `rule`. Only the grammar counts, no constraint.
    pub fn new(rule: Rule, edition: Edition, text: &str) -> Self {
        let legal = &text[..text.floor_char_boundary(MAX_TEXT)];
        let legal = &legal[..find_non_char(legal, edition).unwrap_or(legal.len())];
        let recorder = Recorder::new(legal, 0, edition);
        let matched = match by_rule::run(rule, Located::new(&recorder)) {
            Some(rest) if rest.at() == text.len() => true,
            Some(rest) => {
                rest.expect(Expected::End);
                false
            }
            None => false,
        };
        let recording = recorder.finish();

        let mut outcomes = vec![None; recording.attempts.len()];
        let mut open = recording.innermost.filter(|_| !matched);
        while let Some(index) = open {
            outcomes[index] = Some(Outcome::Open);
            open = recording.attempts[index].parent;
        }

        let line_ends = edition.differences().line_ends;
        let file = File::new(Path::new("").into(), line_ends);
        // nom_locate counts only line feeds, which will do if they are the only line ends.
        let only_line_feeds = normalize_line_ends(legal, line_ends) == legal;
        let mut parents: Vec<(Outcome, usize)> = Vec::new();
        let mut steps = Vec::new();
        for (&Attempt { rule, parent, start, line, ending, .. }, open) in
            recording.attempts.iter().zip(outcomes)
        {
            let (within, depth) = parent.map_or((Outcome::Matched, 0), |parent| parents[parent]);
            let stands = matches!(within, Outcome::Matched | Outcome::Open);
            let (outcome, end) = match (open, ending) {
                (Some(open), _) => (open, recording.furthest),
                (_, Ending::Failed) => (Outcome::Failed, start),
                (_, Ending::Matched(end)) if stands => (Outcome::Matched, end),
                (_, Ending::Matched(end) | Ending::Abandoned(end)) => (Outcome::Abandoned, end),
            };
            // A rule that this edition folds into its parent is no step of its own.
            let production = rule.production(edition);
            parents.push((outcome, depth + usize::from(production.is_some())));
            steps.extend(production.map(|production| {
                let position = file.position(legal, start);
                let line = if only_line_feeds { line.into() } else { position.line };
                let span = Span::new(start, end.max(start));
                Step { production, depth, span, line, column: position.column, outcome }
            }));
        }

        let failure = (!matched).then(|| {
            let (offset, position) = (recording.furthest, file.position(legal, recording.furthest));
            let expected = recording.expected;
            Failure { offset, line: position.line, column: position.column, expected }
        });
        Self { steps, failure }
    }

    /// Every attempt, in the order they began.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Where and why the text does not match, if it does not.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }
}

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

use std::{iter::successors, path::Path};

pub use super::engine::Expected;
use super::{
    by_rule,
    engine::{Hooks, Keep, Located, Plain, Recorder, Recording},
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
    ///
    /// Every attempt is kept, so a trace takes many times the memory of its text.
    pub fn new(rule: Rule, edition: Edition, text: &str) -> Self {
        let legal = &text[..text.floor_char_boundary(MAX_TEXT)];
        let legal = &legal[..find_non_char(legal, edition).unwrap_or(legal.len())];
        let recorder =
            Recorder::new(Plain::trusted(legal, 0, edition).nesting_up_to(usize::MAX), Keep::All);
        let matched = match by_rule(rule, Located::new(&recorder)) {
            Some(rest) if rest.at() == text.len() => true,
            Some(rest) => {
                rest.expect(Expected::End);
                false
            }
            None => false,
        };
        let recording = recorder.finish();

        let outcomes = outcomes(&recording, matched);

        let line_ends = edition.differences().line_ends;
        let file = File::new(Path::new("").into(), line_ends);
        // nom_locate counts only line feeds, which will do if they are the only line ends.
        let only_line_feeds = normalize_line_ends(legal, line_ends) == legal;
        let mut position = file.position(legal, 0);
        let mut child_depths = Vec::with_capacity(outcomes.len());
        let mut steps = Vec::with_capacity(outcomes.len());
        for (attempt, outcome) in recording.attempts.iter().zip(outcomes) {
            let (start, depth) = (attempt.start, attempt.parent.map_or(0, |up| child_depths[up]));
            let end = match outcome {
                Outcome::Open => recording.furthest,
                _ => attempt.end.unwrap_or(start),
            };
            // `content` looks for character data around every item, mostly to find none.
            let is_absent = attempt.rule == Rule::CharData && depth > 0 && start == end;
            // A rule that this edition folds into its parent is no step of its own.
            let production = attempt.rule.production(edition).filter(|_| !is_absent);
            child_depths.push(depth + usize::from(production.is_some()));
            let Some(production) = production else { continue };
            position = match legal.get(position.offset as usize..start) {
                Some(passed) => position.after(passed, line_ends),
                None => file.position(legal, start),
            };
            let line = if only_line_feeds { attempt.line.into() } else { position.line };
            let span = Span::new(start, end);
            steps.push(Step { production, depth, span, line, column: position.column, outcome });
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

/// What became of each attempt. If the text fails, the derivation is the one that was under way
/// at the furthest point, whatever was tried after it.
fn outcomes(recording: &Recording, matched: bool) -> Vec<Outcome> {
    let attempts = &recording.attempts;
    let unused = |end: Option<usize>| end.map_or(Outcome::Failed, |_| Outcome::Abandoned);
    let mut outcomes: Vec<_> = attempts.iter().map(|attempt| unused(attempt.end)).collect();
    let keep = |outcomes: &mut [Outcome], last: Option<usize>| {
        for sibling in successors(last, |&index| attempts[index].follows) {
            outcomes[sibling] = Outcome::Matched;
        }
    };
    if matched {
        outcomes[0] = Outcome::Matched;
    } else {
        // If none is to blame, the outermost has matched but has left some text over.
        let blamed = recording.innermost.map(|innermost| (innermost, recording.last_matched));
        let (innermost, last_child) = blamed.unwrap_or((0, attempts[0].last_child));
        keep(&mut outcomes, last_child);
        for open in successors(Some(innermost), |&index| attempts[index].parent) {
            outcomes[open] = Outcome::Open;
            keep(&mut outcomes, attempts[open].follows);
        }
    }
    for (index, attempt) in attempts.iter().enumerate() {
        if outcomes[index] == Outcome::Matched {
            keep(&mut outcomes, attempt.last_child);
        }
    }
    outcomes
}

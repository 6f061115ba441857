//! How a peer has failed a case, and which failures are of one kind.

use std::collections::BTreeMap;

use xmlgram::diagnostic::Diagnostic;

use super::{
    case::CaseType,
    peer::Answer,
    response::{Difference, Response},
    trial::Trial,
};
use crate::shared::reference::output::{escaped, label};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symptom {
    Accepts,
    Rejects,
    CallsValid,
    CallsInvalid,
    Content,
    Crash,
    Timeout,
    Unknown,
}

#[derive(Clone)]
pub(super) struct Disagreement {
    pub symptom: Symptom,
    /// What the failures that probably have one cause share: the rule that the peer has missed, or
    /// its message without names and numbers.
    pub kind: String,
    /// What the peer said, or where its content differs.
    pub message: String,
}

/// The failures of one peer that are of one kind.
pub(super) struct Group<'t> {
    pub symptom: Symptom,
    pub kind: String,
    pub members: Vec<(&'t Trial<'t>, Disagreement)>,
}

impl Symptom {
    pub(super) fn name(self) -> &'static str {
        self.words().0
    }

    /// What the peer does.
    pub(super) fn in_words(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Accepts => ("accepts", "accepts what is not well-formed"),
            Self::Rejects => ("rejects", "rejects what is well-formed"),
            Self::CallsValid => ("calls-valid", "calls valid what is invalid"),
            Self::CallsInvalid => ("calls-invalid", "calls invalid what is valid"),
            Self::Content => ("content", "gives other content"),
            Self::Crash => ("crash", "crashes"),
            Self::Timeout => ("timeout", "runs out of time"),
            Self::Unknown => ("unknown", "gives an answer that has no meaning"),
        }
    }

    /// Whether the peer has overlooked an error, so that only our diagnostic can say what it is.
    pub(super) fn is_an_oversight(self) -> bool {
        matches!(self, Self::Accepts | Self::CallsValid)
    }
}

impl Disagreement {
    /// `error` is the diagnostic behind our verdict.
    pub(super) fn of(
        expected: CaseType,
        error: Option<&Diagnostic>,
        response: &Response,
    ) -> Option<Self> {
        if response.answer.passes(expected)? {
            let Difference { before, ours, theirs } = response.content.as_ref()?.as_ref().err()?;
            let [before, ours, theirs] = [before, ours, theirs].map(|it| escaped(it));
            return Some(Self {
                symptom: Symptom::Content,
                kind: format!("{} for {}", first_of(&theirs), first_of(&ours)),
                message: format!("after `{before}` it has `{theirs}` for `{ours}`"),
            });
        }
        let symptom = match (response.answer, expected) {
            (Answer::Crash, _) => Symptom::Crash,
            (Answer::Timeout, _) => Symptom::Timeout,
            (Answer::Unknown, _) => Symptom::Unknown,
            (_, CaseType::NotWf) => Symptom::Accepts,
            (Answer::Valid, _) => Symptom::CallsValid,
            (Answer::Invalid, _) => Symptom::CallsInvalid,
            _ => Symptom::Rejects,
        };
        let kind = match error.filter(|_| symptom.is_an_oversight()) {
            Some(error) => {
                let production = error.production().map(|it| format!(" in {}", label(it)));
                let expectation = error.message().split(", found").next().unwrap_or_default();
                format!(
                    "{}{}: {}",
                    error.code(),
                    production.unwrap_or_default(),
                    shape(expectation)
                )
            }
            None => shape(&response.message),
        };
        Some(Self { symptom, kind, message: response.message.clone() })
    }
}

/// The first character, or its class if it is a part of a name or a text.
fn first_of(text: &str) -> String {
    match text.chars().next() {
        None => "nothing".to_owned(),
        Some(c) if c.is_alphanumeric() || !c.is_ascii() => "a letter or digit".to_owned(),
        Some(c) => format!("`{c}`"),
    }
}

/// A message without what is quoted in it, and without the words that may be names or places.
fn shape(message: &str) -> String {
    let (mut unquoted, mut quote, mut last) = (String::new(), None, ' ');
    for c in message.chars() {
        match quote {
            Some(open) => quote = Some(open).filter(|&open| open != c),
            None if matches!(c, '`' | '"' | '\'') && !last.is_alphabetic() => quote = Some(c),
            None => unquoted.push(c),
        }
        last = c;
    }
    let words =
        unquoted.split_whitespace().map(|word| word.trim_matches([':', ',', '.', ';', '(', ')']));
    let is_plain = |word: &&str| {
        word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic() || "-'".contains(c))
    };
    words.filter(is_plain).collect::<Vec<_>>().join(" ")
}

/// A peer's failures, the commonest kind first.
pub(super) fn groups<'t>(trials: &'t [Trial<'t>], peer: usize) -> Vec<Group<'t>> {
    let mut by_kind = BTreeMap::<_, Vec<_>>::new();
    for trial in trials {
        if let Some(found) = trial.disagreement(peer) {
            by_kind.entry((found.symptom, found.kind.clone())).or_default().push((trial, found));
        }
    }
    let groups =
        by_kind.into_iter().map(|((symptom, kind), members)| Group { symptom, kind, members });
    let mut groups: Vec<_> = groups.collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.members.len()));
    groups
}

//! Keeps every attempt at a production, and the furthest point where one failed.

use std::cell::RefCell;

use crate::spec::{Edition, Rule};

/// Something that could have stood where matching stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// These very characters.
    Literal(&'static str),
    /// A match of this production.
    Rule(Rule),
    /// Something else, in words.
    Described(&'static str),
    /// The end of the text.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub rule: Rule,
    pub parent: Option<usize>,
    previous_sibling: Option<usize>,
    pub start: usize,
    /// As nom_locate counts: by line feeds, from where recording began.
    pub line: u32,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Failed,
    Matched(usize),
    /// It matched up to there, but its parent went back and took another way.
    Abandoned(usize),
}

#[derive(Default)]
pub(crate) struct Recording {
    /// In the order they were entered.
    pub attempts: Vec<Attempt>,
    pub furthest: usize,
    pub expected: Vec<Expected>,
    /// The innermost attempt that was under way there.
    pub innermost: Option<usize>,
    /// Each open attempt, with its last child that stands.
    open: Vec<(usize, Option<usize>)>,
}

pub(crate) struct Recorder<'a> {
    pub source: &'a str,
    pub start: usize,
    pub edition: Edition,
    recording: RefCell<Recording>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(source: &'a str, start: usize, edition: Edition) -> Self {
        let recording = Recording { furthest: start, ..Recording::default() };
        Self { source, start, edition, recording: recording.into() }
    }

    pub(crate) fn finish(self) -> Recording {
        self.recording.into_inner()
    }

    pub(super) fn enter(&self, rule: Rule, start: usize, line: u32) -> usize {
        let recording = &mut *self.recording.borrow_mut();
        recording.resume(start);
        let parent = recording.open.last().copied();
        recording.open.push((recording.attempts.len(), None));
        recording.attempts.push(Attempt {
            rule,
            parent: parent.map(|(parent, _)| parent),
            previous_sibling: parent.and_then(|(_, child)| child),
            start,
            line,
            ending: Ending::Failed,
        });
        recording.open.len() - 1
    }

    pub(super) fn rename(&self, rule: Rule) {
        let recording = &mut *self.recording.borrow_mut();
        if let Some(&(attempt, _)) = recording.open.last() {
            recording.attempts[attempt].rule = rule;
        }
    }

    pub(super) fn leave(&self, end: usize) {
        let recording = &mut *self.recording.borrow_mut();
        recording.resume(end);
        let Some((attempt, _)) = recording.open.pop() else { return };
        recording.attempts[attempt].ending = Ending::Matched(end);
        if let Some((_, last_child)) = recording.open.last_mut() {
            *last_child = Some(attempt);
        }
    }

    pub(super) fn fail(&self, entered: usize) {
        self.recording.borrow_mut().open.truncate(entered);
    }

    pub(super) fn resume(&self, at: usize) {
        self.recording.borrow_mut().resume(at);
    }

    pub(super) fn forget_beyond(&self, at: usize) {
        let recording = &mut *self.recording.borrow_mut();
        (recording.furthest, recording.innermost) = (at, None);
        recording.expected.clear();
    }

    pub(super) fn expect(&self, expected: Expected, at: usize) {
        let recording = &mut *self.recording.borrow_mut();
        if at < recording.furthest {
            return;
        }
        if at > recording.furthest {
            (recording.furthest, recording.innermost) = (at, None);
            recording.expected.clear();
        }
        if !recording.expected.contains(&expected) {
            recording.expected.push(expected);
        }
        // An attempt that only wondered whether to go on here, and then matched, is not to blame.
        let attempts = &recording.attempts;
        let blamed = recording.innermost.filter(|&index| attempts[index].ending == Ending::Failed);
        let open = recording.open.iter().map(|&(index, _)| index);
        let begun = open.clone().rfind(|&index| attempts[index].start < at);
        let candidate = begun.or(open.clone().next());
        let start = |attempt: Option<usize>| attempt.map(|index| attempts[index].start);
        if start(candidate) > start(blamed) {
            recording.innermost = candidate;
        }
    }
}

impl Recording {
    /// The innermost attempt goes on at `at`, so it has given up any children that reach further.
    fn resume(&mut self, at: usize) {
        let Some((_, last_child)) = self.open.last_mut() else { return };
        while let Some(child) = last_child.map(|index| &mut self.attempts[index])
            && let Ending::Matched(end) = child.ending
            && end > at
        {
            child.ending = Ending::Abandoned(end);
            *last_child = child.previous_sibling;
        }
    }
}

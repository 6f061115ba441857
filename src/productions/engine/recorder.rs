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
    /// The child of the same parent that it follows. Children that were given up are skipped.
    pub follows: Option<usize>,
    /// Its last child so far that has matched and has not been given up.
    pub last_child: Option<usize>,
    pub start: usize,
    /// As nom_locate counts: by line feeds, from where recording began.
    pub line: u32,
    /// Where it ends, once it has matched.
    pub end: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Recording {
    /// In the order they were entered.
    pub attempts: Vec<Attempt>,
    pub furthest: usize,
    pub expected: Vec<Expected>,
    /// The innermost attempt that was under way there.
    pub innermost: Option<usize>,
    /// Its last child at that moment; it may have gone back since.
    pub last_matched: Option<usize>,
    open: Vec<usize>,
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
        let follows = parent.and_then(|parent| recording.attempts[parent].last_child);
        let attempt = Attempt { rule, parent, follows, last_child: None, start, line, end: None };
        recording.open.push(recording.attempts.len());
        recording.attempts.push(attempt);
        recording.open.len() - 1
    }

    pub(super) fn rename(&self, rule: Rule) {
        let recording = &mut *self.recording.borrow_mut();
        if let Some(&attempt) = recording.open.last() {
            recording.attempts[attempt].rule = rule;
        }
    }

    pub(super) fn leave(&self, end: usize) {
        let recording = &mut *self.recording.borrow_mut();
        recording.resume(end);
        let Some(attempt) = recording.open.pop() else { return };
        recording.attempts[attempt].end = Some(end);
        if let Some(&parent) = recording.open.last() {
            recording.attempts[parent].last_child = Some(attempt);
        }
    }

    pub(super) fn fail(&self, entered: usize) {
        self.recording.borrow_mut().open.truncate(entered);
    }

    pub(super) fn resume(&self, at: usize) {
        self.recording.borrow_mut().resume(at);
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
        recording.blame(at);
    }
}

impl Recording {
    /// Of the attempts that have begun and are stuck at `at`, blames the one that began last.
    fn blame(&mut self, at: usize) {
        self.resume(at);
        let attempts = &self.attempts;
        // An attempt that only wondered whether to go on here, and then matched, is not to blame.
        self.innermost = self.innermost.filter(|&index| attempts[index].end.is_none());
        let begun = self.open.iter().rfind(|&&index| attempts[index].start < at);
        if let Some(&candidate) = begun.or(self.open.first())
            && self.innermost.is_none_or(|index| attempts[index].start < attempts[candidate].start)
        {
            (self.innermost, self.last_matched) = (Some(candidate), attempts[candidate].last_child);
        }
    }

    /// The innermost attempt goes on at `at`, so it has given up any children that reach further.
    fn resume(&mut self, at: usize) {
        let Some(&parent) = self.open.last() else { return };
        while let Some(child) = self.attempts[parent].last_child.map(|index| self.attempts[index])
            && child.end > Some(at)
        {
            self.attempts[parent].last_child = child.follows;
        }
    }
}

//! Keeps every attempt at a production, and the furthest point where one failed.

use std::{cell::RefCell, iter::successors};

use super::{Hooks, Plain, Workspace};
use crate::spec::Rule;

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
    /// The attempt that failed last, for another to take over.
    last_failed: Option<usize>,
    /// For each open attempt that was taken over: its first production, and `furthest` then.
    taken_over: Vec<(usize, Rule, usize)>,
    /// The place in `open` of the outermost production that [`nested`](super::nested) repeats.
    inside: usize,
    /// How many productions will return although what they match goes on.
    early_returns: usize,
    /// The next production to start only goes on with the innermost attempt.
    is_going_on: bool,
}

/// A step of [`nested`](super::nested), which is recorded as the recursion that it stands for.
#[derive(Clone, Copy)]
pub enum Nesting {
    Begin,
    Descend,
    Ascend,
}

/// Which attempts a recorder keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    /// Those that were under way at the furthest point, so that memory follows depth, not length.
    Failure,
}

pub(crate) struct Recorder<'a> {
    pub text: Plain<'a>,
    pub(super) workspace: Workspace<'a>,
    keep: Keep,
    recording: RefCell<Recording>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(text: Plain<'a>, keep: Keep) -> Self {
        let recording = Recording { furthest: text.at(), ..Recording::default() };
        Self { text, workspace: Workspace::default(), keep, recording: recording.into() }
    }

    pub(crate) fn finish(self) -> Recording {
        self.recording.into_inner()
    }

    pub(super) fn enter(&self, rule: Rule, start: usize, line: u32) -> usize {
        let recording = &mut *self.recording.borrow_mut();
        if self.keep == Keep::Failure
            && recording.attempts.len() > (1 << 16) + 8 * recording.open.len()
        {
            recording.forget_finished();
        }
        if !std::mem::take(&mut recording.is_going_on) {
            recording.enter(rule, start, line);
        }
        recording.open.len() - 1
    }

    pub(super) fn leave(&self, end: usize) {
        let recording = &mut *self.recording.borrow_mut();
        match recording.early_returns {
            0 => recording.leave(end),
            _ => recording.early_returns -= 1,
        }
    }

    pub(super) fn fail(&self, entered: usize) {
        let recording = &mut *self.recording.borrow_mut();
        let Some(&failed) = recording.open.get(entered) else { return };
        recording.open.truncate(entered);
        recording.last_failed = Some(failed);
        // If the second alternative got no further, the failure is still that of the first.
        while let Some((place, first, furthest)) = recording.taken_over.pop_if(|it| it.0 >= entered)
        {
            if place == entered && furthest == recording.furthest {
                recording.attempts[failed].rule = first;
            }
        }
    }

    pub(super) fn take_over(&self) {
        let recording = &mut *self.recording.borrow_mut();
        let Recording { attempts, open, .. } = recording;
        let (Some(failed), [.., new]) = (recording.last_failed, &mut open[..]) else { return };
        let Attempt { rule, start, parent, .. } = attempts[*new];
        if (attempts[failed].start, attempts[failed].parent) == (start, parent) {
            attempts.pop();
            *new = failed;
            let first = std::mem::replace(&mut attempts[failed].rule, rule);
            recording.taken_over.push((open.len() - 1, first, recording.furthest));
        }
    }

    pub(super) fn nest(&self, step: Nesting, at: usize, line: u32) {
        let recording = &mut *self.recording.borrow_mut();
        if let Nesting::Begin = step {
            return recording.inside = recording.open.len();
        }
        let rule = |attempt: &usize| recording.attempts[*attempt].rule;
        let inside = rule(&recording.open[recording.inside]);
        let between = recording.open.iter().rev().take_while(|it| rule(it) != inside).count();
        if let Nesting::Descend = step {
            recording.enter(inside, at, line);
            recording.early_returns = between;
        } else {
            (0..between).for_each(|_| recording.leave(at));
            recording.is_going_on = true;
        }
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
    fn enter(&mut self, rule: Rule, start: usize, line: u32) {
        self.resume(start);
        let parent = self.open.last().copied();
        let follows = parent.and_then(|parent| self.attempts[parent].last_child);
        self.open.push(self.attempts.len());
        self.attempts.push(Attempt {
            rule,
            parent,
            follows,
            last_child: None,
            start,
            line,
            end: None,
        });
    }

    fn leave(&mut self, end: usize) {
        self.resume(end);
        let Some(attempt) = self.open.pop() else { return };
        self.taken_over.pop_if(|&mut (place, ..)| place == self.open.len());
        self.attempts[attempt].end = Some(end);
        if let Some(&parent) = self.open.last() {
            self.attempts[parent].last_child = Some(attempt);
        }
    }

    /// Keeps only the attempts that are open or blamed, and the last to fail.
    fn forget_finished(&mut self) {
        let blamed = successors(self.innermost, |&index| self.attempts[index].parent);
        let mut kept: Vec<_> =
            blamed.chain(self.open.iter().copied()).chain(self.last_failed).collect();
        kept.sort_unstable();
        kept.dedup();
        let moved = |index: usize| kept.binary_search(&index).ok();
        let alone = |old: Attempt| Attempt {
            parent: old.parent.and_then(moved),
            follows: None,
            last_child: None,
            ..old
        };
        self.attempts = kept.iter().map(|&index| alone(self.attempts[index])).collect();
        self.open = self.open.iter().filter_map(|&index| moved(index)).collect();
        self.innermost = self.innermost.and_then(moved);
        (self.last_failed, self.last_matched) = (self.last_failed.and_then(moved), None);
    }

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

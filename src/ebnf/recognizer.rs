//! The reference recognizer, which interprets the grammar.
//!
//! An expression maps a set of start positions to the set of all positions where a match can end.
//! So nothing is greedy and alternatives have no order: the answer is that of the context-free
//! grammar, whatever strategy the combinators follow.

use std::collections::HashMap;

use super::{
    CharSet, Grammar, Repetition,
    graph::{Graph, Kind, NodeId},
};
use crate::spec::{Edition, Rule};

/// How many recursive productions may be open on the call stack at once.
const DEEPEST_CALL: usize = 24;

/// Decides which strings match one production.
#[derive(Clone, Copy, Debug)]
pub struct Recognizer {
    pub(super) graph: &'static Graph,
    pub(super) root: NodeId,
}

impl Recognizer {
    /// The recognizer of `rule`, if `edition` has it.
    ///
    /// From a rule of Namespaces in XML, its productions replace XML's of the same name at every
    /// depth. From a rule of XML they play no part.
    pub fn new(edition: Edition, rule: Rule) -> Option<Self> {
        let graph = Grammar::of(edition).graph(rule.specification());
        Some(Self { graph, root: graph.symbol(rule)? })
    }

    /// Whether the whole of `text` matches.
    pub fn matches(&self, text: &str) -> bool {
        self.matches_chars(&text.chars().collect::<Vec<_>>())
    }

    /// The length in bytes of every prefix of `text` that matches, in ascending order.
    pub fn prefixes(&self, text: &str) -> Vec<usize> {
        let (mut offsets, chars): (Vec<usize>, Vec<char>) = text.char_indices().unzip();
        offsets.push(text.len());
        self.ends(&chars).into_iter().map(|end| offsets[end]).collect()
    }

    /// The characters that match on their own: all there is to a one-character production.
    pub fn characters(&self) -> CharSet {
        CharSet::by_probing(self.graph.edges(self.root).into_iter(), |c| self.matches_chars(&[c]))
    }

    pub(super) fn matches_chars(&self, text: &[char]) -> bool {
        self.ends(text).last() == Some(&text.len())
    }

    fn ends(&self, text: &[char]) -> Positions {
        let mut run = Run { graph: self.graph, text, memo: HashMap::new() };
        // A goal that lies too deep is solved first, from here. The goal that needed it is then
        // tried again and finds it in the memo, so that depth costs heap and not stack.
        let mut goals = vec![Goal { node: self.root, start: 0 }];
        let mut ends = Positions::new();
        while let Some(&goal) = goals.last() {
            match run.ends(goal.node, &[goal.start], 0) {
                Ok(found) => {
                    ends = found;
                    goals.pop();
                }
                Err(deeper) => goals.push(deeper),
            }
        }
        ends
    }
}

/// Indices of characters, in ascending order and without duplicates.
type Positions = Vec<usize>;

/// The question where `node` can end if it begins at `start`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    node: NodeId,
    start: usize,
}

struct Run<'a> {
    graph: &'a Graph,
    text: &'a [char],
    /// The answers for recursive productions and differences. The rest are cheaper to work out.
    memo: HashMap<Goal, Positions>,
}

impl Run<'_> {
    /// Where `id` can end, or else a goal that must be solved first.
    fn ends(&mut self, id: NodeId, starts: &[usize], depth: usize) -> Result<Positions, Goal> {
        if starts.is_empty() {
            return Ok(Positions::new());
        }
        let node = &self.graph[id];
        Ok(match (&node.kind, &node.class) {
            (Kind::Class(class), _) | (_, Some(class)) => {
                starts.iter().filter(|&&at| self.holds(class, at)).map(|at| at + 1).collect()
            }
            (Kind::Literal(literal), _) => {
                let found = starts.iter().filter(|&&at| self.text[at..].starts_with(literal));
                found.map(|at| at + literal.len()).collect()
            }
            (Kind::Sequence(items), _) => {
                let step = |at: Positions, item: &NodeId| self.ends(*item, &at, depth);
                items.iter().try_fold(starts.to_vec(), step)?
            }
            (Kind::Choice(alternatives), _) => {
                let mut ends = Positions::new();
                for &alternative in alternatives {
                    ends.extend(self.ends(alternative, starts, depth)?);
                }
                in_order(ends)
            }
            (&Kind::Repeat(item, Repetition::Optional), _) => {
                let mut ends = self.ends(item, starts, depth)?;
                ends.extend(starts);
                in_order(ends)
            }
            (&Kind::Repeat(item, Repetition::ZeroOrMore), _) => {
                self.closure(item, starts, depth)?
            }
            (&Kind::Repeat(item, Repetition::OneOrMore), _) => {
                let once = self.ends(item, starts, depth)?;
                self.closure(item, &once, depth)?
            }
            (&Kind::Symbol { body, recursive: false }, _) => self.ends(body, starts, depth)?,
            (&Kind::Symbol { body, recursive: true }, _) => {
                self.each(id, starts, |run, goal| {
                    if depth == DEEPEST_CALL {
                        return Err(goal);
                    }
                    run.ends(body, &[goal.start], depth + 1)
                })?
            }
            (&Kind::Difference(base, excluded), _) => self.each(id, starts, |run, goal| {
                let mut ends = run.ends(base, &[goal.start], depth)?;
                if !ends.is_empty() {
                    let excluded = run.ends(excluded, &[goal.start], depth)?;
                    ends.retain(|end| excluded.binary_search(end).is_err());
                }
                Ok(ends)
            })?,
        })
    }

    /// Solves `node` for one start at a time, and remembers the answers.
    fn each(
        &mut self,
        node: NodeId,
        starts: &[usize],
        solve: impl Fn(&mut Self, Goal) -> Result<Positions, Goal>,
    ) -> Result<Positions, Goal> {
        let mut ends = Positions::new();
        for goal in starts.iter().map(|&start| Goal { node, start }) {
            if let Some(known) = self.memo.get(&goal) {
                ends.extend(known);
            } else {
                let found = solve(self, goal)?;
                ends.extend(&found);
                self.memo.insert(goal, found);
            }
        }
        Ok(in_order(ends))
    }

    /// Where any number of `item`s can end. A position is taken up once, so an item that matches
    /// the empty string does no harm.
    fn closure(&mut self, item: NodeId, starts: &[usize], depth: usize) -> Result<Positions, Goal> {
        if let Some(class) = &self.graph[item].class {
            return Ok(self.runs(class, starts));
        }
        let mut reached = starts.to_vec();
        let mut fresh = self.ends(item, starts, depth)?;
        loop {
            fresh.retain(|at| reached.binary_search(at).is_err());
            if fresh.is_empty() {
                return Ok(reached);
            }
            reached.extend(&fresh);
            reached.sort();
            fresh = self.ends(item, &fresh, depth)?;
        }
    }

    /// The closure of a class, in one sweep.
    fn runs(&self, class: &CharSet, starts: &[usize]) -> Positions {
        let mut ends = Positions::new();
        for &start in starts {
            if ends.last().is_none_or(|&swept| swept < start) {
                let length = self.text[start..].iter().take_while(|&&c| class.contains(c)).count();
                ends.extend(start..=start + length);
            }
        }
        ends
    }

    fn holds(&self, class: &CharSet, at: usize) -> bool {
        self.text.get(at).is_some_and(|&c| class.contains(c))
    }
}

fn in_order(mut positions: Vec<usize>) -> Positions {
    positions.sort();
    positions.dedup();
    positions
}

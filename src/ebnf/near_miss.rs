//! Strings that just fail to match a production.

use std::ops::Range;

use super::{
    Generator, char_set,
    coverage::{Target, Targets},
    graph::Kind,
};
use crate::spec::{Edition, Rule};

/// How many candidates may turn out to match before the run ends. Every production refuses a NUL,
/// which is among the insertions, so no run gets near this.
const ATTEMPTS: usize = 10_000;

/// Slips that make sense anywhere in XML, whatever the production's own terminals are.
const SLIPS: &[&str] = &[" ", "<", ">", "&", "%", "\"", "'", "-", "--", ":", "a", "1", "\0"];

/// An endless, seeded run of strings that a production refuses. Each is a match with one small
/// change, or holds what a difference excludes.
#[derive(Debug)]
pub struct NearMisses {
    matches: Generator,
    exclusions: Vec<Target>,
    /// The production's literals, and the common slips.
    tokens: Vec<Vec<char>>,
    /// The characters on either side of the edges of its classes.
    edges: Vec<char>,
}

#[derive(Clone, Copy)]
enum Mutation {
    Delete,
    DeleteRun,
    DeleteSpace,
    InsertSpace,
    Insert,
    Replace,
    Double,
    Swap,
    FlipCase,
    Truncate,
}

impl Mutation {
    const ALL: [Self; 10] = [
        Self::Delete,
        Self::DeleteRun,
        Self::DeleteSpace,
        Self::InsertSpace,
        Self::Insert,
        Self::Replace,
        Self::Double,
        Self::Swap,
        Self::FlipCase,
        Self::Truncate,
    ];
}

impl NearMisses {
    /// The near misses of `rule`, if `edition` has it. The same seed gives the same strings.
    pub fn new(edition: Edition, rule: Rule, seed: u64) -> Option<Self> {
        Generator::new(edition, rule, seed).map(Self::of)
    }

    /// The near misses that are made from this generator's strings.
    pub fn of(matches: Generator) -> Self {
        let (graph, root) = (matches.recognizer.graph, matches.recognizer.root);
        let literals = graph.below(root).filter_map(|node| match &node.kind {
            Kind::Literal(text) => Some(text.clone()),
            _ => None,
        });
        let mut tokens: Vec<_> =
            literals.chain(SLIPS.iter().map(|s| s.chars().collect())).collect();
        tokens.sort_unstable();
        tokens.dedup();
        let sides = graph.edges(root).into_iter().flat_map(|c| [char_set::before(c), Some(c)]);
        let exclusions = Targets::below(graph, root).exclusions;
        Self { matches, exclusions, tokens, edges: sides.flatten().collect() }
    }

    fn candidate(&mut self) -> Option<Vec<char>> {
        if self.matches.random.one_in(8)
            && let Some(exclusion) = self.matches.random.pick(&self.exclusions)
        {
            return self.matches.along(&exclusion.route);
        }
        let mut text = self.matches.next()?.chars().collect();
        self.mutate(&mut text)?;
        Some(text)
    }

    /// Makes one change, unless the text has no room for the one that was drawn.
    fn mutate(&mut self, text: &mut Vec<char>) -> Option<()> {
        let random = &mut self.matches.random;
        let at = random.below(text.len() + 1);
        let run = at..text.len().min(at + 2 + random.below(6));
        let token = match random.one_in(4) {
            true => std::slice::from_ref(random.pick(&self.edges)?),
            false => random.pick(&self.tokens)?,
        };
        let (replaced, with) = match random.pick(&Mutation::ALL)? {
            Mutation::Delete => (at..at + 1, Vec::new()),
            Mutation::DeleteRun => (run, Vec::new()),
            Mutation::DeleteSpace => (space_from(text, at)?, Vec::new()),
            Mutation::InsertSpace => (at..at, vec![' ']),
            Mutation::Insert => (at..at, token.to_vec()),
            Mutation::Replace => (at..at + 1, token.to_vec()),
            Mutation::Double => (at..at, text[run].to_vec()),
            Mutation::Swap => (at..at + 2, vec![*text.get(at + 1)?, text[at]]),
            Mutation::FlipCase => (at..at + 1, vec![flip_case(*text.get(at)?)]),
            Mutation::Truncate => (at..text.len(), Vec::new()),
        };
        (replaced.end <= text.len()).then(|| drop(text.splice(replaced, with)))
    }
}

impl Iterator for NearMisses {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let recognizer = self.matches.recognizer;
        let mut candidates = (0..ATTEMPTS).filter_map(|_| self.candidate());
        candidates.find(|text| !recognizer.matches_chars(text)).map(String::from_iter)
    }
}

/// The whole of the first run of white space that reaches `at` or comes after it.
fn space_from(text: &[char], at: usize) -> Option<Range<usize>> {
    let is_space = |c: &&char| c.is_ascii_whitespace();
    let inside = at + text[at..].iter().position(|c| is_space(&c))?;
    let start = inside - text[..inside].iter().rev().take_while(is_space).count();
    Some(start..inside + text[inside..].iter().take_while(is_space).count())
}

fn flip_case(c: char) -> char {
    if c.is_ascii_lowercase() { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() }
}

//! Strings that match a production.

use std::collections::{BTreeSet, VecDeque};

use super::{
    Recognizer, Repetition,
    coverage::{Branch, EXCLUDED, FEWEST, MORE, Target, Targets},
    graph::{Kind, NodeId},
    random::Random,
    repairer::Repairer,
};
use crate::spec::{Edition, Rule};

/// Once a string has this many characters, it is finished by the shortest way.
const LONG_ENOUGH: usize = 100;
/// The same holds inside this many recursive productions.
const DEEP_ENOUGH: usize = 4;
/// One string in this many is aimed at a branch not yet reached. The others are left to chance.
const AIMED_ONE_IN: usize = 3;
/// One time in this many, a class is not asked for a readable member but derived like the rest.
const UNUSUAL_ONE_IN: usize = 12;
/// How often to draw again when a difference excludes what was drawn.
const ATTEMPTS: usize = 16;

/// An endless, seeded run of short strings that match a production.
///
/// Over a run it takes every alternative, and both sides of every option and repetition, of the
/// production and of all that it uses, unless a difference rules the branch out.
#[derive(Debug)]
pub struct Generator {
    pub(super) recognizer: Recognizer,
    pub(super) random: Random,
    targets: VecDeque<Target>,
    reached: BTreeSet<Branch>,
    is_plausible: bool,
}

/// A string in the making, and the branches taken for it.
#[derive(Default)]
struct Draft {
    text: Vec<char>,
    branches: Vec<Branch>,
    repairer: Repairer,
}

impl Generator {
    /// The generator for `rule`, if `edition` has it. The same seed gives the same strings.
    pub fn new(edition: Edition, rule: Rule, seed: u64) -> Option<Self> {
        let recognizer = Recognizer::new(edition, rule)?;
        let targets = Targets::below(recognizer.graph, recognizer.root).branches.into();
        let (random, reached) = (Random::new(seed), BTreeSet::new());
        Some(Self { recognizer, random, targets, reached, is_plausible: false })
    }

    /// Makes most strings keep the constraints that chance would nearly always break, such as that
    /// an end-tag repeats its start-tag's name.
    #[must_use]
    pub fn plausible(self) -> Self {
        Self { is_plausible: true, ..self }
    }

    /// For each branch that no string so far is known to take, the production that has it.
    pub fn unreached(&self) -> impl Iterator<Item = Rule> {
        let targets = self.targets.iter().filter(|target| !self.reached.contains(&target.branch));
        targets.map(|target| self.recognizer.graph[target.branch.node].rule)
    }

    /// A string derived along `route`, and by chance wherever that does not say.
    pub(super) fn along(&mut self, route: &[usize]) -> Option<Vec<char>> {
        let mut draft = Draft::default();
        self.derive(self.recognizer.root, route, 0, &mut draft)?;
        self.reached.extend(draft.branches);
        Some(draft.text)
    }

    fn aimed(&mut self) -> Option<Vec<char>> {
        while self.reached.contains(&self.targets.front()?.branch) {
            self.targets.pop_front();
        }
        // To the back of the queue, so that a branch that cannot be taken holds up no other.
        let route = self.targets.front()?.route.clone();
        self.targets.rotate_left(1);
        self.along(&route)
    }

    fn derive(
        &mut self,
        id: NodeId,
        route: &[usize],
        depth: usize,
        draft: &mut Draft,
    ) -> Option<()> {
        let graph = self.recognizer.graph;
        let (way, onward) = (route.first().copied(), route.get(1..).unwrap_or_default());
        let finishing = draft.text.len() >= LONG_ENOUGH || depth >= DEEP_ENOUGH;
        if let (None, Some(class)) = (way, &graph[id].class)
            && !self.random.one_in(UNUSUAL_ONE_IN)
            && let Some(c) = self.random.readable_member(class)
        {
            draft.text.push(c);
            return Some(());
        }
        match &graph[id].kind {
            Kind::Symbol { body, recursive } => {
                let (start, taken) = (draft.text.len(), draft.branches.len());
                self.derive(*body, onward, depth + usize::from(*recursive), draft)?;
                let (rule, derived) = (graph[*body].rule, &draft.text[start..]);
                if self.is_plausible
                    && let Some(mended) = draft.repairer.mend(rule, derived, &mut self.random)
                {
                    draft.text.splice(start.., mended);
                    draft.branches.truncate(taken);
                }
            }
            Kind::Literal(text) => draft.text.extend(text),
            Kind::Class(class) => draft.text.push(self.random.member(class)?),
            Kind::Sequence(items) => {
                for (place, &item) in items.iter().enumerate() {
                    self.derive(item, if way == Some(place) { onward } else { &[] }, depth, draft)?;
                }
            }
            Kind::Choice(alternatives) => {
                let way = match way {
                    Some(way) => way,
                    None if finishing => (0..alternatives.len())
                        .min_by_key(|&way| graph[alternatives[way]].shortest)?,
                    None => self.random.below(alternatives.len()),
                };
                draft.branches.push(Branch { node: id, way });
                self.derive(alternatives[way], onward, depth, draft)?;
            }
            &Kind::Repeat(item, repetition) => {
                let count = repetition.fewest() + self.extra(item, repetition, way, finishing);
                let way = if count > repetition.fewest() { MORE } else { FEWEST };
                draft.branches.push(Branch { node: id, way });
                for turn in 0..count {
                    self.derive(item, if turn == 0 { onward } else { &[] }, depth, draft)?;
                }
            }
            &Kind::Difference(_, excluded) if way == Some(EXCLUDED) => {
                self.derive(excluded, onward, depth, draft)?;
            }
            &Kind::Difference(base, excluded) => {
                let excluded = Recognizer { graph, root: excluded };
                let (start, taken) = (draft.text.len(), draft.branches.len());
                (0..ATTEMPTS).find(|_| {
                    draft.text.truncate(start);
                    draft.branches.truncate(taken);
                    self.derive(base, onward, depth, draft).is_some()
                        && !excluded.matches_chars(&draft.text[start..])
                })?;
            }
        }
        Some(())
    }

    /// How many more times than it must an item is to occur.
    fn extra(
        &mut self,
        item: NodeId,
        repetition: Repetition,
        way: Option<usize>,
        finishing: bool,
    ) -> usize {
        let item = &self.recognizer.graph[item];
        let most = match repetition {
            Repetition::Optional => 1,
            // Long white space only makes a string harder to read.
            _ if item.rule == Rule::S && item.class.is_some() => usize::from(self.random.one_in(4)),
            _ if item.class.is_some() => 5,
            _ => 3,
        };
        match way {
            Some(FEWEST) => 0,
            Some(_) => 1 + self.random.below(most),
            None if finishing => 0,
            None => self.random.below(most + 1),
        }
    }
}

impl Iterator for Generator {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let aimed = if self.random.one_in(AIMED_ONE_IN) { self.aimed() } else { None };
        let text = aimed.or_else(|| (0..ATTEMPTS).find_map(|_| self.along(&[])))?;
        Some(String::from_iter(text))
    }
}

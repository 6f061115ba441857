//! The branches below a production, and a route to each.

use std::collections::{BTreeSet, VecDeque};

use super::graph::{Graph, Kind, NodeId};

/// One way on from a node: the item of a sequence or the alternative of a choice with this index,
/// or one of the ways named below.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Branch {
    pub node: NodeId,
    pub way: usize,
}

/// A repetition occurs as seldom as it may.
pub(super) const FEWEST: usize = 0;
/// A repetition occurs more often than it must.
pub(super) const MORE: usize = 1;
/// Into the body of a production, or the left side of a difference.
pub(super) const INTO: usize = 0;
/// Into the right side of a difference, which gives a string that should not match.
pub(super) const EXCLUDED: usize = 1;

/// A branch, and how to get there.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub branch: Branch,
    /// The way to take at each node from the root on. The last is that of the branch itself.
    pub route: Vec<usize>,
}

/// What there is to aim at below a production, nearest first.
#[derive(Debug, Default)]
pub(super) struct Targets {
    /// Each alternative of a choice, and both sides of each option and repetition.
    pub branches: Vec<Target>,
    /// The right side of each difference.
    pub exclusions: Vec<Target>,
}

impl Targets {
    pub(super) fn below(graph: &Graph, root: NodeId) -> Self {
        let mut targets = Self::default();
        let mut seen = BTreeSet::new();
        let mut pending = VecDeque::from([(root, Vec::new())]);
        while let Some((node, route)) = pending.pop_front() {
            if !seen.insert(node) {
                continue;
            }
            let onward = |way| [&route[..], &[way]].concat();
            let target = |way| Target { branch: Branch { node, way }, route: onward(way) };
            let mut visit = |way, &part| pending.push_back((part, onward(way)));
            match &graph[node].kind {
                Kind::Literal(_) | Kind::Class(_) => {}
                Kind::Symbol { body, .. } => visit(INTO, body),
                Kind::Sequence(items) => (0..).zip(items).for_each(|(way, item)| visit(way, item)),
                Kind::Choice(alternatives) => {
                    targets.branches.extend((0..alternatives.len()).map(target));
                    (0..).zip(alternatives).for_each(|(way, alternative)| visit(way, alternative));
                }
                Kind::Repeat(item, _) => {
                    targets.branches.extend([FEWEST, MORE].map(target));
                    visit(MORE, item);
                }
                Kind::Difference(base, _) => {
                    targets.exclusions.push(target(EXCLUDED));
                    visit(INTO, base);
                }
            }
        }
        // Structure teaches more than the hundreds of ranges in the character classes.
        targets.branches.sort_by_key(|target| graph[target.branch.node].class.is_some());
        targets
    }
}

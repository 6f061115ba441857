//! Content models as automata (§3.2.1, Appendix E).
//!
//! A model compiles to a nondeterministic automaton of its own size. On first use that becomes a
//! table of transitions, unless the table would be out of proportion; then the automaton is
//! simulated. Either way any model is matched exactly, deterministic or not.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::{TypeId, transitions::Transitions};
use crate::syntax::{Connector, Cp, Name, Occurrence, Term};

type NodeId = u32;

const ACCEPT: NodeId = 0;
const START: NodeId = 1;

#[derive(Debug)]
enum Node {
    Accept,
    /// One occurrence of an element type in the model.
    Position {
        child: TypeId,
        next: NodeId,
    },
    /// Goes on to any of these without reading.
    Fork(Vec<NodeId>),
}

#[derive(Debug)]
pub(crate) struct Automaton {
    nodes: Vec<Node>,
    /// Whether the content may end at each node.
    may_end: Vec<bool>,
    mentioned: HashSet<TypeId>,
    positions: usize,
    determinism: Determinism,
    table: OnceLock<Option<Tabulated>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Determinism {
    Deterministic,
    /// At some point this child could match two positions.
    Ambiguous(TypeId),
    /// Finding out would take too long.
    Unknown,
}

#[derive(Debug)]
struct Tabulated {
    /// The nodes that each row stands for.
    nodes: Vec<Box<[NodeId]>>,
    transitions: Transitions,
}

/// How far some content has got.
#[derive(Clone, Debug)]
pub(crate) enum State {
    Row(u32),
    Nodes(Box<[NodeId]>),
}

impl Automaton {
    pub(crate) fn new(model: &Cp<'_>, mut intern: impl FnMut(Name<'_>) -> TypeId) -> Self {
        let mut nodes = vec![Node::Accept, Node::Accept];
        let fresh = |nodes: &mut Vec<Node>| {
            nodes.push(Node::Accept);
            nodes.len() as NodeId - 1
        };
        let (mut mentioned, mut positions) = (HashSet::default(), 0);
        // Each particle fills in the node where it starts, and leads to the node after it.
        let mut pending = vec![(model, START, ACCEPT)];
        while let Some((particle, start, after)) = pending.pop() {
            let (body, next, fork) = match particle.occurrence {
                Occurrence::Once => (start, after, None),
                Occurrence::Optional => (fresh(&mut nodes), after, Some(start)),
                Occurrence::ZeroOrMore => (fresh(&mut nodes), start, Some(start)),
                Occurrence::OneOrMore => {
                    let again = fresh(&mut nodes);
                    (start, again, Some(again))
                }
            };
            if let Some(fork) = fork {
                nodes[fork as usize] = Node::Fork(vec![body, after]);
            }
            match &particle.term {
                Term::Name(name) => {
                    let child = intern(*name);
                    mentioned.insert(child);
                    positions += 1;
                    nodes[body as usize] = Node::Position { child, next };
                }
                Term::Group(group) => {
                    let starts: Vec<_> =
                        group.particles().iter().map(|_| fresh(&mut nodes)).collect();
                    let is_seq = group.connector == Connector::Seq;
                    for (index, inner) in group.particles().iter().enumerate().rev() {
                        let following = starts.get(index + 1).filter(|_| is_seq);
                        pending.push((inner, starts[index], following.copied().unwrap_or(next)));
                    }
                    nodes[body as usize] =
                        Node::Fork(if is_seq { vec![starts[0]] } else { starts });
                }
            }
        }
        let (may_end, determinism) = (may_end(&nodes), Determinism::Deterministic);
        let mut automaton =
            Self { nodes, may_end, mentioned, positions, determinism, table: OnceLock::new() };
        if positions > automaton.mentioned.len() {
            automaton.determinism = automaton.find_ambiguity();
        }
        automaton
    }

    pub(crate) fn determinism(&self) -> Determinism {
        self.determinism
    }

    /// How many names the model has, counting each occurrence.
    pub(crate) fn positions(&self) -> usize {
        self.positions
    }

    pub(crate) fn mentioned(&self) -> impl Iterator<Item = TypeId> {
        self.mentioned.iter().copied()
    }

    pub(crate) fn mentions(&self, child: TypeId) -> bool {
        self.mentioned.contains(&child)
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> State {
        if self.table().is_some() { State::Row(0) } else { State::Nodes([START].into()) }
    }

    /// Takes `state` past one more child, and says whether that fits. If not, it stays as it is.
    #[inline(always)]
    pub(crate) fn step(&self, state: &mut State, child: TypeId) -> bool {
        match state {
            State::Row(row) => {
                let next = self.table().and_then(|table| table.transitions.next(*row, child));
                next.map(|next| *row = next).is_some()
            }
            State::Nodes(nodes) => self.simulate(nodes, child),
        }
    }

    #[inline(always)]
    pub(crate) fn accepts(&self, state: &State) -> bool {
        match state {
            State::Row(row) => self.table().is_some_and(|table| table.transitions.may_end(*row)),
            State::Nodes(nodes) => self.any_may_end(nodes),
        }
    }

    fn any_may_end(&self, nodes: &[NodeId]) -> bool {
        nodes.iter().any(|&node| self.may_end[node as usize])
    }

    /// The children that could come next, in the model's order.
    pub(crate) fn expected(&self, state: &State) -> Vec<TypeId> {
        let mut seen = HashSet::default();
        let children = self.reach(self.nodes_of(state)).flatten().map(|(child, _)| child);
        children.filter(|&child| seen.insert(child)).collect()
    }

    fn nodes_of<'s>(&'s self, state: &'s State) -> &'s [NodeId] {
        match state {
            State::Row(row) => self.table().map_or(&[], |table| &table.nodes[*row as usize]),
            State::Nodes(nodes) => nodes,
        }
    }

    /// Visits what can be reached without reading. Each node is one item, so that callers can count
    /// the work; a position gives its child and the node after it.
    fn reach<'s>(&'s self, from: &'s [NodeId]) -> impl Iterator<Item = Option<(TypeId, NodeId)>> {
        let (mut seen, mut pending) = (Seen::among(self.nodes.len()), vec![from.iter()]);
        std::iter::from_fn(move || {
            let Some(&id) = pending.last_mut()?.next() else {
                pending.pop();
                return Some(None);
            };
            match &self.nodes[id as usize] {
                Node::Position { child, next } if seen.insert(id) => {
                    return Some(Some((*child, *next)));
                }
                Node::Fork(targets) if seen.insert(id) => pending.push(targets.iter()),
                _ => {}
            }
            Some(None)
        })
    }

    #[inline(never)]
    fn simulate(&self, nodes: &mut Box<[NodeId]>, child: TypeId) -> bool {
        let most = if self.determinism == Determinism::Deterministic { 1 } else { usize::MAX };
        let matches = self.reach(nodes).flatten().filter(|&(position, _)| position == child);
        let next = as_set(matches.take(most).map(|(_, next)| next).collect());
        (!next.is_empty()).then(|| *nodes = next).is_some()
    }

    #[inline(always)]
    fn table(&self) -> Option<&Tabulated> {
        self.table.get_or_init(|| self.tabulate()).as_ref()
    }

    /// The subset construction, given up after work in proportion to the model.
    fn tabulate(&self) -> Option<Tabulated> {
        let mut allowance = 400 * self.nodes.len();
        let (mut rows, mut transitions) = (vec![as_set(vec![START])], Transitions::default());
        let mut known = HashMap::from_iter([(rows[0].clone(), 0)]);
        while let Some(nodes) = rows.get(transitions.rows()) {
            let (may_end, mut positions) = (self.any_may_end(nodes), Vec::new());
            for reached in self.reach(nodes) {
                allowance = allowance.checked_sub(1)?;
                positions.extend(reached);
            }
            positions.sort_unstable();
            let moves = positions.chunk_by(|a, b| a.0 == b.0).map(|alike| {
                let target = as_set(alike.iter().map(|&(_, next)| next).collect());
                let row = known.entry(target).or_insert_with_key(|target| {
                    rows.push(target.clone());
                    rows.len() as u32 - 1
                });
                (alike[0].0, *row)
            });
            transitions.add_row(&moves.collect::<Vec<_>>(), may_end, &mut allowance)?;
        }
        Some(Tabulated { nodes: rows, transitions })
    }

    /// Appendix E: no follow set may hold two positions of one element type.
    fn find_ambiguity(&self) -> Determinism {
        let mut allowance = 500 * self.nodes.len();
        let afters = self.nodes.iter().filter_map(|node| match node {
            Node::Position { next, .. } => Some(*next),
            _ => None,
        });
        for from in as_set(afters.chain([START]).collect()) {
            let mut seen = HashSet::default();
            for reached in self.reach(&[from]) {
                let Some(left) = allowance.checked_sub(1) else { return Determinism::Unknown };
                allowance = left;
                if let Some((child, _)) = reached.filter(|&(child, _)| !seen.insert(child)) {
                    return Determinism::Ambiguous(child);
                }
            }
        }
        Determinism::Deterministic
    }
}

/// The nodes that a walk has visited. Most walks are short, so a large model does not pay for a
/// table until one has gone far enough to be worth it.
struct Seen {
    nodes: usize,
    few: HashSet<NodeId>,
    all: Vec<bool>,
}

impl Seen {
    fn among(nodes: usize) -> Self {
        Self { nodes, few: HashSet::default(), all: Vec::new() }
    }

    /// Says whether the node is new.
    fn insert(&mut self, id: NodeId) -> bool {
        if self.all.is_empty() {
            if self.few.len() < self.nodes / 1024 {
                return self.few.insert(id);
            }
            self.all = vec![false; self.nodes];
            self.few.iter().for_each(|&id| self.all[id as usize] = true);
        }
        !std::mem::replace(&mut self.all[id as usize], true)
    }
}

fn as_set(mut nodes: Vec<NodeId>) -> Box<[NodeId]> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes.into()
}

/// Marks the nodes that reach the end without reading, by walking back from it.
fn may_end(nodes: &[Node]) -> Vec<bool> {
    let mut edges = Vec::new();
    for (from, node) in nodes.iter().enumerate() {
        if let Node::Fork(targets) = node {
            edges.extend(targets.iter().map(|&to| (to, from as NodeId)));
        }
    }
    edges.sort_unstable();
    let (mut marked, mut pending) = (vec![false; nodes.len()], vec![ACCEPT]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node as usize], true) {
            let incoming = edges[edges.partition_point(|&(to, _)| to < node)..].iter();
            pending.extend(incoming.take_while(|&&(to, _)| to == node).map(|&(_, from)| from));
        }
    }
    marked
}

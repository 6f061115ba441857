//! A grammar linked into one graph, which the recognizer and the generator walk.

use std::{collections::BTreeMap, ops::Index};

use super::{CharSet, Expr, Grammar, Repetition, runs};
use crate::spec::{Rule, Specification};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeId(usize);

#[derive(Debug)]
pub(super) struct Node {
    pub kind: Kind,
    /// The production in whose rule it stands.
    pub rule: Rule,
    /// Its whole language, if by its form it matches exactly one character.
    pub class: Option<CharSet>,
    /// No match has fewer characters.
    pub shortest: usize,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// A production. Every cycle in the graph passes through one that is marked `recursive`.
    Symbol {
        body: NodeId,
        recursive: bool,
    },
    Literal(Vec<char>),
    Class(CharSet),
    Sequence(Vec<NodeId>),
    Choice(Vec<NodeId>),
    Repeat(NodeId, Repetition),
    Difference(NodeId, NodeId),
}

#[derive(Debug, Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    symbols: BTreeMap<Rule, NodeId>,
}

impl Graph {
    /// Links the productions of `scope`. Under Namespaces, a borrowed XML production uses the
    /// Namespaces productions that replace those it names.
    pub(super) fn new(grammar: &Grammar, scope: Specification) -> Self {
        let mut linker = Linker { grammar, scope, graph: Self::default(), open: Vec::new() };
        let rules = grammar.edition().productions().iter().map(|production| production.rule());
        for rule in rules.filter(|rule| rule.specification() == scope) {
            linker.symbol(rule);
        }
        linker.graph.measure();
        linker.graph
    }

    pub(super) fn symbol(&self, rule: Rule) -> Option<NodeId> {
        self.symbols.get(&rule).copied()
    }

    /// The nodes that take part in matching `root`, what differences exclude among them.
    pub(super) fn below(&self, root: NodeId) -> impl Iterator<Item = &Node> {
        let mut seen = vec![false; self.nodes.len()];
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut seen[id.0], true) {
                continue;
            }
            match &self[id].kind {
                Kind::Literal(_) | Kind::Class(_) => {}
                Kind::Symbol { body: part, .. } | Kind::Repeat(part, _) => pending.push(*part),
                Kind::Sequence(parts) | Kind::Choice(parts) => pending.extend(parts),
                Kind::Difference(base, excluded) => pending.extend([base, excluded]),
            }
        }
        self.nodes.iter().zip(seen).filter_map(|(node, seen)| seen.then_some(node))
    }

    /// The characters at which some terminal below `root` starts or stops matching. The production
    /// cannot tell apart the characters between one edge and the next.
    pub(super) fn edges(&self, root: NodeId) -> Vec<char> {
        let mut edges = Vec::new();
        for node in self.below(root) {
            match &node.kind {
                Kind::Class(class) => edges.extend(class.edges()),
                Kind::Literal(text) => {
                    text.iter().for_each(|&c| edges.extend(CharSet::from_iter([c..=c]).edges()));
                }
                _ => {}
            }
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// Lowers every `shortest` until none changes, since the productions are recursive.
    fn measure(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for place in 0..self.nodes.len() {
                let of = |id: &NodeId| self[*id].shortest;
                let shortest = match &self.nodes[place].kind {
                    Kind::Literal(text) => text.len(),
                    Kind::Class(_) => 1,
                    Kind::Symbol { body: part, .. } | Kind::Difference(part, _) => of(part),
                    Kind::Sequence(items) => items.iter().map(of).fold(0, usize::saturating_add),
                    Kind::Choice(options) => options.iter().map(of).fold(usize::MAX, usize::min),
                    Kind::Repeat(item, repetition) => of(item) * repetition.fewest(),
                };
                changed |= shortest != self.nodes[place].shortest;
                self.nodes[place].shortest = shortest;
            }
        }
    }

    fn add(&mut self, rule: Rule, kind: Kind) -> NodeId {
        let class = self.class(&kind);
        self.nodes.push(Node { kind, rule, class, shortest: usize::MAX });
        NodeId(self.nodes.len() - 1)
    }

    fn class(&self, kind: &Kind) -> Option<CharSet> {
        let of = |id: &NodeId| self[*id].class.as_ref();
        match kind {
            Kind::Class(class) => Some(class.clone()),
            Kind::Literal(text) if text.len() == 1 => Some(CharSet::from_iter([text[0]..=text[0]])),
            Kind::Choice(alternatives) => {
                let classes = alternatives.iter().map(of).collect::<Option<Vec<_>>>()?;
                Some(classes.into_iter().flat_map(CharSet::ranges).cloned().collect())
            }
            Kind::Difference(base, excluded) => Some(of(base)?.without(of(excluded)?)),
            _ => None,
        }
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

struct Linker<'g> {
    grammar: &'g Grammar,
    scope: Specification,
    graph: Graph,
    /// The productions being linked, each with whether it has been met again inside itself.
    open: Vec<(Rule, bool)>,
}

impl Linker<'_> {
    fn symbol(&mut self, rule: Rule) -> NodeId {
        if let Some(id) = self.graph.symbol(rule) {
            if let Some((_, recursive)) = self.open.iter_mut().find(|(open, _)| *open == rule) {
                *recursive = true;
            }
            return id;
        }
        // The node must exist before its body does, for the body may refer to it.
        let id = self.graph.add(rule, Kind::Sequence(Vec::new()));
        self.graph.symbols.insert(rule, id);
        self.open.push((rule, false));
        let expression = self.grammar.expression(rule).expect("a symbol names a production");
        let body = self.link(rule, expression);
        let recursive = self.open.pop().is_some_and(|(_, recursive)| recursive);
        self.graph.nodes[id.0].class = self.graph[body].class.clone();
        self.graph.nodes[id.0].kind = Kind::Symbol { body, recursive };
        id
    }

    fn link(&mut self, rule: Rule, expr: &Expr) -> NodeId {
        if let Some(unsplit) = runs::unsplit(expr) {
            return self.link(rule, &unsplit);
        }
        let mut link = |expr| self.link(rule, expr);
        let kind = match expr {
            Expr::Symbol(named) => return self.symbol(self.in_scope(*named)),
            Expr::Literal(text) => Kind::Literal(text.chars().collect()),
            Expr::CodePoint(c) => Kind::Literal(vec![*c]),
            Expr::Class(ranges) => Kind::Class(ranges.iter().cloned().collect()),
            Expr::NegatedClass(ranges) => {
                let char = self.symbol(Rule::Char);
                let char = self.graph[char].class.as_ref().expect("`Char` is a class");
                Kind::Class(char.without(&ranges.iter().cloned().collect()))
            }
            Expr::Sequence(items) => Kind::Sequence(items.iter().map(link).collect()),
            Expr::Choice(alternatives) => Kind::Choice(alternatives.iter().map(link).collect()),
            Expr::Repeat(item, repetition) => Kind::Repeat(link(item), *repetition),
            Expr::Difference(base, excluded) => Kind::Difference(link(base), link(excluded)),
        };
        self.graph.add(rule, kind)
    }

    fn in_scope(&self, rule: Rule) -> Rule {
        let production = rule.production(self.grammar.edition());
        production.and_then(|named| self.grammar.resolve(named.name(), self.scope)).unwrap_or(rule)
    }
}

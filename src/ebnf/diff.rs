//! What differs between the grammars of two editions.

use std::collections::BTreeSet;

use super::Grammar;
use crate::spec::{Edition, Production};

/// The productions that differ between two editions, each list in its edition's order.
#[derive(Debug)]
pub struct Diff {
    /// Those that only the second edition has.
    pub added: Vec<&'static Production>,
    /// Those that only the first edition has.
    pub removed: Vec<&'static Production>,
    /// Those that both have, but with another number, name, wording or set of constraints.
    pub changed: Vec<Change>,
}

/// One production, as each of two editions prints it.
#[derive(Debug)]
pub struct Change {
    /// In the first edition.
    pub old: &'static Production,
    /// In the second edition.
    pub new: &'static Production,
    reworded: bool,
}

impl Diff {
    /// What changes on the way from `old` to `new`.
    pub fn between(old: Edition, new: Edition) -> Self {
        let only_in = |this: Edition, other| {
            this.productions().iter().filter(|p| p.rule().production(other).is_none()).collect()
        };
        let pair = |production: &'static Production| {
            let rule = production.rule();
            let reworded = Grammar::of(old).expression(rule) != Grammar::of(new).expression(rule);
            Some(Change { old: rule.production(old)?, new: production, reworded })
        };
        let pairs = new.productions().iter().filter_map(pair);
        let differs =
            |c: &Change| c.renumbered() || c.renamed() || c.reworded() || c.reconstrained();
        Self {
            added: only_in(new, old),
            removed: only_in(old, new),
            changed: pairs.filter(differs).collect(),
        }
    }

    /// Whether the two grammars are the same.
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty()
    }
}

impl Change {
    /// Whether its number differs.
    pub fn renumbered(&self) -> bool {
        self.old.number() != self.new.number()
    }

    /// Whether its name differs.
    pub fn renamed(&self) -> bool {
        self.old.name() != self.new.name()
    }

    /// Whether its right-hand side differs in more than white space, quotes, needless parentheses
    /// and the new names of the productions that it uses.
    pub fn reworded(&self) -> bool {
        self.reworded
    }

    /// Whether other constraints are attached to it.
    pub fn reconstrained(&self) -> bool {
        let codes = |production: &Production| production.constraints().collect::<BTreeSet<_>>();
        codes(self.old) != codes(self.new)
    }
}

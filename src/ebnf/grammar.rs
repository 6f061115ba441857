//! An edition's productions as expressions, and which of them use which.

use std::{collections::BTreeMap, sync::OnceLock};

use super::{Expr, graph::Graph};
use crate::spec::{Edition, Production, Rule, Specification};

/// The productions of one edition, with those of Namespaces in XML.
#[derive(Debug)]
pub struct Grammar {
    edition: Edition,
    expressions: BTreeMap<Rule, Expr>,
    xml: OnceLock<Graph>,
    namespaces: OnceLock<Graph>,
}

impl Grammar {
    /// The grammar of `edition`, parsed on first use.
    pub fn of(edition: Edition) -> &'static Self {
        static GRAMMARS: [OnceLock<Grammar>; Edition::ALL.len()] =
            [const { OnceLock::new() }; Edition::ALL.len()];
        GRAMMARS[edition as usize].get_or_init(|| Self::load(edition))
    }

    /// The edition that it belongs to.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// The right-hand side of `rule`, if the edition has it.
    pub fn expression(&self, rule: Rule) -> Option<&Expr> {
        self.expressions.get(&rule)
    }

    /// The production that `name` stands for in a rule of `specification`. Namespaces in XML
    /// borrows from XML the names that it does not define.
    pub fn resolve(&self, name: &str, specification: Specification) -> Option<Rule> {
        resolve(self.edition, name, specification)
    }

    /// The productions that `rule` names, from left to right.
    pub fn uses(&self, rule: Rule) -> Vec<Rule> {
        self.expression(rule).map(Expr::symbols).unwrap_or_default()
    }

    /// The productions that name `rule`, in the edition's order.
    pub fn used_by(&self, rule: Rule) -> Vec<Rule> {
        let rules = self.edition.productions().iter().map(Production::rule);
        rules.filter(|&user| self.uses(user).contains(&rule)).collect()
    }

    /// The grammar as it is read when starting from a rule of `specification`.
    pub(super) fn graph(&self, specification: Specification) -> &Graph {
        let graph = match specification {
            Specification::Xml => &self.xml,
            Specification::Namespaces => &self.namespaces,
        };
        graph.get_or_init(|| Graph::new(self, specification))
    }

    fn load(edition: Edition) -> Self {
        let parse = |production: &Production| {
            let rule = production.rule();
            let symbol = |name: &str| resolve(edition, name, rule.specification());
            (rule, Expr::parse(production.expression(), symbol).expect("grammar/ follows §6"))
        };
        let expressions = edition.productions().iter().map(parse).collect();
        Self { edition, expressions, xml: OnceLock::new(), namespaces: OnceLock::new() }
    }
}

fn resolve(edition: Edition, name: &str, specification: Specification) -> Option<Rule> {
    let defined_by = |specification| {
        let named = edition.productions().iter().filter(|production| production.name() == name);
        named.map(Production::rule).find(|rule| rule.specification() == specification)
    };
    defined_by(specification).or_else(|| defined_by(Specification::Xml))
}

//! Reads `grammar/productions.toml`: what we say about each production.
//!
//! Parsing and diagnostics need none of it, so it is loaded apart from the grammar, on first use.

use std::sync::LazyLock;

use toml::de::{DeTable, DeValue};

use super::{Production, Specification, data};

impl Production {
    /// What it is for and what to watch out for, in plain words. Code stands in backticks.
    pub fn explanation(&self) -> &'static str {
        self.commentary("explanation").and_then(DeValue::as_str).expect("a rule is explained")
    }

    /// How the editions differ on it, if they do in substance.
    pub fn edition_remark(&self) -> Option<&'static str> {
        self.commentary("editions").and_then(DeValue::as_str)
    }

    /// Strings that match it in this edition. They may still break a constraint.
    pub fn matching(&self) -> impl Iterator<Item = &'static str> + use<> {
        data::strings(self.commentary("matching"))
    }

    /// Strings that do not match it in this edition.
    pub fn failing(&self) -> impl Iterator<Item = &'static str> + use<> {
        data::strings(self.commentary("failing"))
    }

    fn commentary(&self, key: &str) -> Option<data::Value> {
        static FILE: LazyLock<DeTable<'static>> = LazyLock::new(|| {
            let file = DeTable::parse(include_str!("../../grammar/productions.toml"));
            file.expect("the commentary is TOML").into_inner()
        });
        let specification = match self.rule().specification() {
            Specification::Xml => "xml",
            Specification::Namespaces => "namespaces",
        };
        let entry = data::get(FILE.get(specification)?.get_ref(), self.rule().name())?;
        let instead = data::get(entry, "in").and_then(|all| data::get(all, self.edition().id()));
        instead.and_then(|instead| data::get(instead, key)).or_else(|| data::get(entry, key))
    }
}

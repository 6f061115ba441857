//! Which warnings are hidden, and which fail a run.

use std::str::FromStr;

use xmlgram::{
    Edition,
    diagnostic::{Diagnostic, Severity},
    spec::{Code, Kind},
};

use super::arguments::nearest;

/// What `--allow` or `--deny` names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Warnings {
    All,
    /// Those that `--pedantic` adds.
    Pedantic,
    Only(Code),
}

impl FromStr for Warnings {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        if name == "warnings" {
            return Ok(Self::All);
        }
        Code::from_name(name).map(Self::Only).ok_or_else(|| {
            let names = Code::ALL.iter().map(|code| code.name()).chain(["warnings"]);
            format!("there is no code `{name}`{}", nearest(name, names))
        })
    }
}

impl Warnings {
    /// As `from_str`, but it refuses the code of an error.
    pub(crate) fn allowable(name: &str) -> Result<Self, String> {
        match name.parse()? {
            Self::Only(code)
                if !kinds(code).any(|kind| Severity::of(kind) == Severity::Warning) =>
            {
                Err(format!("`{code}` is an error, and only warnings can be allowed"))
            }
            warnings => Ok(warnings),
        }
    }

    fn include(self, warning: &Diagnostic) -> bool {
        match self {
            Self::All => true,
            Self::Pedantic => kind_of(warning) == Some(Kind::AtUserOption),
            Self::Only(code) => code == warning.code(),
        }
    }
}

/// What the code is in each edition.
fn kinds(code: Code) -> impl Iterator<Item = Kind> {
    Edition::ALL.iter().filter_map(move |&edition| Some(code.constraint(edition)?.kind()))
}

pub(crate) fn kind_of(diagnostic: &Diagnostic) -> Option<Kind> {
    Some(diagnostic.code().constraint(diagnostic.edition())?.kind())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Allow,
    Warn,
    /// It fails the run, as every error does.
    Deny,
}

/// Rules about warnings. The first that fits decides.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Policy(Vec<(Warnings, Level)>);

impl Policy {
    /// A code outweighs `warnings`, and denying outweighs allowing.
    pub(crate) fn new(allow: &[Warnings], deny: &[Warnings]) -> Self {
        let denied = deny.iter().map(|&warnings| (warnings, Level::Deny));
        let mut rules: Vec<_> = denied.chain(allow.iter().map(|&it| (it, Level::Allow))).collect();
        rules.sort_by_key(|&(warnings, _)| warnings == Warnings::All);
        Self(rules)
    }

    pub(crate) fn or(&self, weaker: &Self) -> Self {
        Self([&self.0[..], &weaker.0].concat())
    }

    pub(crate) fn level(&self, diagnostic: &Diagnostic) -> Level {
        if diagnostic.severity() != Severity::Warning {
            return Level::Deny;
        }
        let rule = self.0.iter().find(|(warnings, _)| warnings.include(diagnostic));
        rule.map_or(Level::Warn, |&(_, level)| level)
    }

    /// Every level that a warning could have.
    pub(crate) fn levels(&self) -> impl Iterator<Item = Level> {
        let rules = self.0.iter().copied().chain([(Warnings::All, Level::Warn)]);
        let last = rules.clone().take_while(|&(warnings, _)| warnings != Warnings::All).count();
        rules.take(last + 1).map(|(_, level)| level)
    }

    /// For a run without `--pedantic`, the policy that picks from a run with it those of its
    /// warnings that are denied by their code. `None` if none is.
    pub(crate) fn picking_pedantic(&self) -> Option<Self> {
        let names_one = |&&(warnings, _): &&(Warnings, Level)| {
            let Warnings::Only(code) = warnings else { return false };
            let decisive = self.0.iter().find(|rule| [warnings, Warnings::All].contains(&rule.0));
            decisive.is_some_and(|rule| rule.1 == Level::Deny)
                && kinds(code).any(|kind| kind == Kind::AtUserOption)
        };
        let mut rules: Vec<_> = self.0.iter().filter(names_one).copied().collect();
        (!rules.is_empty()).then(|| {
            rules.push((Warnings::Pedantic, Level::Allow));
            Self(rules).or(self)
        })
    }
}

//! The rule that a case says it tests, and whether a diagnostic is about that rule.

use xmlgram::{
    diagnostic::Diagnostic,
    spec::{Production, Specification},
};

/// A case's `SECTIONS`, such as `2.3 3.1 [10] [41]`.
pub(super) struct Citation {
    pub written: String,
    specification: Specification,
    sections: Vec<String>,
    productions: Vec<String>,
}

/// How closely a diagnostic agrees with a citation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Production,
    Section,
    Different,
    /// The case cites only an erratum, or nothing.
    Unstated,
}

impl Reason {
    pub(super) const ALL: [Self; 4] =
        [Self::Production, Self::Section, Self::Different, Self::Unstated];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Production => "production",
            Self::Section => "section",
            Self::Different => "different",
            Self::Unstated => "unstated",
        }
    }
}

impl Citation {
    pub(super) fn new(written: &str, specification: Specification) -> Self {
        let (mut sections, mut productions) = (Vec::new(), Vec::new());
        // Every other part is in brackets.
        for (index, part) in written.split(['[', ']']).enumerate() {
            let words = part.split([' ', ',']).map(|word| word.trim_end_matches('.'));
            let list = if index % 2 == 0 { &mut sections } else { &mut productions };
            list.extend(words.filter(|word| is_number(word)).map(str::to_owned));
        }
        Self { written: written.to_owned(), specification, sections, productions }
    }

    /// Whether it cites `wanted`: a production as `[41]`, or a section or any part of that.
    pub(super) fn cites(&self, wanted: &str) -> bool {
        let wanted = Self::new(wanted, self.specification);
        wanted.productions.iter().any(|number| self.productions.contains(number))
            || wanted.sections.iter().any(|outer| self.sections.iter().any(|s| is_within(s, outer)))
    }

    pub(super) fn agreement(&self, diagnostic: &Diagnostic) -> Reason {
        if self.sections.is_empty() && self.productions.is_empty() {
            return Reason::Unstated;
        }
        let is_ours = |specification| specification == self.specification;
        let production = diagnostic.production().filter(|p| is_ours(p.rule().specification()));
        if production.is_some_and(|p| self.productions.iter().any(|cited| cited == p.number())) {
            return Reason::Production;
        }
        let constraint = diagnostic.code().constraint(diagnostic.edition());
        let of_rule = diagnostic
            .section()
            .filter(|_| constraint.is_some_and(|constraint| is_ours(constraint.specification())));
        // A whole chapter would agree with nearly anything, so it stands only for its own text.
        let agrees = |ours: &str| {
            let mut cited = self.sections.iter();
            cited.any(|cited| ours == cited || (cited.contains('.') && is_within(ours, cited)))
        };
        let mut ours = of_rule.into_iter().chain(production.map(Production::section));
        if ours.any(agrees) { Reason::Section } else { Reason::Different }
    }
}

/// Whether a word is like `3.3.1`, `28a` or `B`, and not like `E15` or `Errata`.
fn is_number(word: &str) -> bool {
    matches!(word.as_bytes(), [b'0'..=b'9', ..] | [b'A'..=b'Z'] | [b'A'..=b'Z', b'.', ..])
}

fn is_within(section: &str, outer: &str) -> bool {
    section.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

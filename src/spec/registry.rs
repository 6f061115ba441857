//! Reads `grammar/codes.toml`, the registry of constraints and diagnostic codes.

use std::{fmt, sync::OnceLock};

use toml::de::{DeTable, DeValue};

use super::{Code, Edition, Example, Specification, data};

/// What follows from breaking a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A named well-formedness constraint.
    Wfc,
    /// A named validity constraint.
    Vc,
    /// A named namespace constraint. Breaking it is fatal.
    Nsc,
    /// A fatal error by the grammar or by prose.
    Fatal,
    /// A requirement for validity that stands only in prose.
    Invalid,
    /// An error that a processor may recover from (§1.2). It is given as a warning.
    Error,
    /// No error, but something the user should know. It is given as a warning.
    Notice,
    /// A warning at user option, or advice for interoperability.
    AtUserOption,
    /// A reason why there is no verdict.
    Unchecked,
}

impl Kind {
    /// `WFC`, `VC` or `NSC`, for a named constraint.
    pub fn abbreviation(self) -> Option<&'static str> {
        match self {
            Self::Wfc => Some("WFC"),
            Self::Vc => Some("VC"),
            Self::Nsc => Some("NSC"),
            _ => None,
        }
    }

    pub(super) fn from_registry(name: &str) -> Self {
        match name {
            "wfc" => Self::Wfc,
            "vc" => Self::Vc,
            "nsc" => Self::Nsc,
            "fatal" => Self::Fatal,
            "invalid" => Self::Invalid,
            "error" => Self::Error,
            "notice" => Self::Notice,
            "option" => Self::AtUserOption,
            "unchecked" => Self::Unchecked,
            _ => unreachable!("the registry has no kind `{name}`"),
        }
    }
}

/// The rule behind a [`Code`], as one edition states it.
pub struct Constraint {
    kind: Kind,
    title: &'static str,
    specification: Specification,
    section: Option<&'static str>,
    explanation: &'static str,
    /// Its table in the registry. The examples are read from there only when asked for.
    entry: data::Value,
}

impl Constraint {
    /// What follows from breaking it.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The specification's name for a named constraint, and ours for any other rule.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The specification that states it.
    pub fn specification(&self) -> Specification {
        self.specification
    }

    /// The section that states it. Limits have none.
    pub fn section(&self) -> Option<&'static str> {
        self.section
    }

    /// What it demands, why, and how to mend a document, in plain words. Code stands in backticks.
    pub fn explanation(&self) -> &'static str {
        self.explanation
    }

    /// A document that gives this code and no other diagnostic. It is the same for every edition,
    /// and is to be read as its own settings say.
    #[doc(hidden)]
    pub fn failing(&self) -> Example {
        Example::read(self.entry, "failing")
    }

    /// The failing document, mended so that it gives no diagnostic.
    #[doc(hidden)]
    pub fn passing(&self) -> Example {
        Example::read(self.entry, "passing")
    }

    fn read(entry: &'static DeValue<'static>, edition: Edition) -> Option<Self> {
        let editions = entry.get("editions").and_then(|list| list.get_ref().as_array());
        let is_this = |id: &toml::Spanned<DeValue>| id.get_ref().as_str() == Some(edition.id());
        if editions.is_some_and(|editions| !editions.iter().any(is_this)) {
            return None;
        }
        let instead = data::get(entry, "in").and_then(|all| data::get(all, edition.id()));
        let field =
            |key| instead.and_then(|it| data::get(it, key)).or(data::get(entry, key))?.as_str();
        Some(Self {
            kind: Kind::from_registry(field("kind").expect("a code has a kind")),
            title: field("title").expect("a code has a title"),
            specification: match field("specification") {
                Some("namespaces") => Specification::Namespaces,
                _ => Specification::Xml,
            },
            section: field("section"),
            explanation: field("explanation").expect("a code has an explanation"),
            entry,
        })
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Constraint")
            .field("kind", &self.kind)
            .field("title", &self.title)
            .field("specification", &self.specification)
            .field("section", &self.section)
            .finish_non_exhaustive()
    }
}

/// Each entry is parsed when it is first needed, since the whole file takes longer than a small check.
pub(super) fn constraint(code: Code, edition: Edition) -> Option<&'static Constraint> {
    static ENTRIES: [OnceLock<Vec<Option<Constraint>>>; Code::ALL.len()] =
        [const { OnceLock::new() }; Code::ALL.len()];
    let by_edition = ENTRIES[code as usize].get_or_init(|| {
        let table = DeTable::parse(entry_text(code)).expect("the registry is TOML").into_inner();
        let entry = Box::leak(Box::new(table)).get(code.name()).expect("it has its name").get_ref();
        Edition::ALL.iter().map(|&edition| Constraint::read(entry, edition)).collect()
    });
    by_edition[edition as usize].as_ref()
}

/// The lines from a code's header up to that of the next code.
fn entry_text(code: Code) -> &'static str {
    const FILE: &str = include_str!("../../grammar/codes.toml");
    let header = |at: usize| FILE[at + "\n[".len()..].lines().next()?.strip_suffix(']');
    let mut headers = memchr::memmem::find_iter(FILE.as_bytes(), "\n[");
    let start = headers.find(|&at| header(at) == Some(code.name()));
    let end = headers.find(|&at| Code::ALL.iter().any(|other| header(at) == Some(other.name())));
    &FILE[start.expect("a code is in the registry")..end.map_or(FILE.len(), |at| at + 1)]
}

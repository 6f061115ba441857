//! What the processor has to say about a document.

mod fix;
mod log;
pub(crate) mod other_standards;
#[cfg(feature = "render")]
mod render;
mod report;
#[cfg(feature = "serde")]
mod serialize;
#[doc(hidden)]
pub mod terminal;
pub(crate) mod wording;

use std::{fmt, io, panic::AssertUnwindSafe, sync::Arc};

pub use fix::{Edit, Fix};
pub(crate) use log::{Log, Reporting};
#[cfg(feature = "render")]
pub use render::Rendered;
pub use report::{Error, Report, Verdict};

use crate::{
    spec::{Code, Edition, Kind, Production, Rule},
    text::Location,
};

/// How much a diagnostic weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does not affect the verdict.
    Warning,
    /// The document is invalid, or could not be checked.
    Error,
    /// The document is not well-formed.
    Fatal,
}

impl Severity {
    /// The weight of a rule of this kind.
    #[doc(hidden)]
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Wfc | Kind::Nsc | Kind::Fatal => Self::Fatal,
            Kind::Vc | Kind::Invalid | Kind::Unchecked => Self::Error,
            Kind::Error | Kind::Notice | Kind::AtUserOption => Self::Warning,
        }
    }
}

/// `warning`, `error` or `fatal`.
impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
            Self::Fatal => "fatal",
        })
    }
}

/// One error or warning.
///
/// Its texts hold no control characters, whatever the document does. Their wording may change
/// between releases; match on the [`code`](Self::code).
///
/// ```
/// let error = xmlgram::parse("<a>\n</b>").unwrap_err();
/// let diagnostic = &error.report().diagnostics()[0];
/// assert_eq!(diagnostic.code().name(), "element-type-match");
/// assert_eq!(diagnostic.location().line(), 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Code,
    kind: Kind,
    edition: Edition,
    finding: Finding,
}

impl Diagnostic {
    /// The rule that is broken.
    pub fn code(&self) -> Code {
        self.code
    }

    /// How much it weighs.
    pub fn severity(&self) -> Severity {
        Severity::of(self.kind)
    }

    /// The edition that the document was read under.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.finding.message
    }

    /// Where it is wrong.
    pub fn location(&self) -> &Location {
        &self.finding.location
    }

    /// A few words to print beside that place.
    pub fn label(&self) -> Option<&str> {
        self.finding.label.as_deref()
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.finding.help.as_deref()
    }

    /// Edits that mend it, if they are known.
    pub fn fix(&self) -> Option<&Fix> {
        self.finding.fix.as_deref()
    }

    /// Other places that matter, and last the references that led here, innermost first.
    pub fn related(&self) -> &[Related] {
        &self.finding.related
    }

    /// The production that failed, or that the constraint is attached to.
    pub fn production(&self) -> Option<&'static Production> {
        let attached = || {
            let mut productions = self.edition.productions().iter();
            productions.find(|production| production.constraints().any(|code| code == self.code))
        };
        self.finding.rule.and_then(|rule| rule.production(self.edition)).or_else(attached)
    }

    /// The section of the specification that states the rule.
    pub fn section(&self) -> Option<&'static str> {
        let of_grammar = self.production().filter(|_| self.code == Code::Syntax);
        of_grammar.map(Production::section).or(self.code.constraint(self.edition)?.section())
    }
}

/// `file:line:column: severity[code]: message`
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let location = wording::printable(self.location().to_string());
        write!(f, "{location}: {}[{}]: {}", self.severity(), self.code, self.message())
    }
}

/// Another place that explains a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    message: String,
    location: Location,
}

impl Related {
    pub(crate) fn new(location: Location, message: impl Into<String>) -> Self {
        Self { message: wording::printable(message.into()), location }
    }

    /// A link in the chain of references that led to a diagnostic.
    pub(crate) fn included_at(location: Location, reference: &str) -> Self {
        Self::new(location, format!("{} is included here", wording::quoted(reference)))
    }

    /// What is there.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place.
    pub fn location(&self) -> &Location {
        &self.location
    }
}

/// The part of a diagnostic that a constraint writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    location: Location,
    message: String,
    label: Option<String>,
    help: Option<String>,
    fix: Option<Box<Fix>>,
    rule: Option<Rule>,
    related: Vec<Related>,
    cause: Option<Cause>,
}

/// Why a file could not be read. Nothing changes it, so a panic cannot leave it broken.
#[derive(Debug)]
struct Cause(AssertUnwindSafe<Arc<io::Error>>);

impl Clone for Cause {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.0.clone()))
    }
}

/// The message of a finding has the rest of it.
impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for Cause {}

impl Finding {
    pub(crate) fn new(location: Location, message: impl Into<String>) -> Self {
        let message = wording::printable(message.into());
        Self {
            location,
            message,
            label: None,
            help: None,
            fix: None,
            rule: None,
            related: Vec::new(),
            cause: None,
        }
    }

    pub(crate) fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(wording::printable(label.into())), ..self }
    }

    /// Adds advice, after any that it has.
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        let help = wording::printable(help.into());
        let help = match self.help {
            Some(question) if question.ends_with('?') => format!("{question} {help}"),
            Some(first) => format!("{first}; {help}"),
            None => help,
        };
        Self { help: Some(help), ..self }
    }

    pub(crate) fn maybe_help(self, help: Option<impl Into<String>>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    pub(crate) fn caused_by(self, error: io::Error) -> Self {
        Self { cause: Some(Cause(AssertUnwindSafe(Arc::new(error)))), ..self }
    }

    pub(crate) fn rule(self, rule: Rule) -> Self {
        Self { rule: Some(rule), ..self }
    }

    pub(crate) fn related(mut self, location: Location, message: impl Into<String>) -> Self {
        self.related.push(Related::new(location, message));
        self
    }
}

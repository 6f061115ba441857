//! What every constraint may need: the user's settings, and the state of one document.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use foldhash::{HashMap, HashSet};

use super::{
    SharedDtds, expansion::Expansion, external::ExternalText, well_formedness::references,
};
use crate::{
    diagnostic::{Finding, Log, Reporting},
    dtd::Matching,
    entities::{Budget, Limits, Provenance, Resolver},
    spec::{Code, Differences, Edition, Rule},
    text::{Encoding, Location, Span, TextRef},
};

#[derive(Clone)]
pub(crate) struct Settings {
    pub edition: Edition,
    pub namespaces: bool,
    pub reporting: Reporting,
    pub matching: Matching,
    pub check_normalization: bool,
    pub encoding: Option<Encoding>,
    pub resolver: Option<Arc<dyn Resolver>>,
    /// Takes the place of the external subset.
    pub dtd: Option<Arc<Path>>,
    pub limits: Limits,
    pub shared: Option<Arc<SharedDtds>>,
}

pub(crate) struct Context {
    pub settings: Arc<Settings>,
    pub log: Log,
    pub budget: Budget,
    pub edition: Edition,
    pub(super) differences: &'static Differences,
    pub(super) namespaces: bool,
    pub(super) matching: Matching,
    pub(super) limits: Limits,
    checks_normalization: bool,
    pub(super) standalone: bool,
    pub(super) declares_1_1: bool,
    /// A part of the DTD was not read, so an attribute may have a default that is not known.
    pub(super) lacks_declarations: bool,
    /// The last attribute value that an entity was left out of.
    pub(super) partial_value: Option<Location>,
    pub(super) expansion: Expansion,
    pub(super) high_surrogate: Option<references::HighSurrogate>,
    /// The entities that the user has had a warning about.
    pub(super) warned: HashSet<(Code, Box<str>)>,
    /// The files that have been opened, or have failed to.
    pub(super) files: HashMap<PathBuf, Option<ExternalText>>,
}

/// An entity reference, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'t> {
    pub text: TextRef<'t>,
    pub span: Span,
    pub provenance: Provenance,
}

impl<'t> Site<'t> {
    /// The reference with its delimiters.
    pub(super) fn written(self) -> &'t str {
        self.text.slice(self.span)
    }

    #[inline]
    pub(super) fn name(self) -> &'t str {
        self.text.slice(self.span.shrink(1, 1))
    }

    pub(super) fn rule(self) -> Rule {
        if self.written().starts_with('%') { Rule::PeReference } else { Rule::EntityRef }
    }

    pub(super) fn locate(self) -> Location {
        self.text.locate(self.span)
    }
}

impl Context {
    /// For a document that declares `version`.
    pub(crate) fn new(settings: Arc<Settings>, version: Option<&str>) -> Self {
        let edition = settings.edition.for_version(version);
        Self {
            log: Log::new(edition, settings.reporting),
            budget: Budget::default(),
            edition,
            differences: edition.differences(),
            namespaces: settings.namespaces && edition.differences().namespaces,
            matching: settings.matching,
            limits: settings.limits,
            checks_normalization: settings.check_normalization
                && Code::NotNormalized.constraint(edition).is_some(),
            standalone: false,
            declares_1_1: version == Some("1.1"),
            lacks_declarations: false,
            partial_value: None,
            expansion: Expansion::default(),
            high_surrogate: None,
            warned: HashSet::default(),
            files: HashMap::default(),
            settings,
        }
    }

    /// For the same document, as if nothing but its XML declaration had been read.
    pub(super) fn afresh(&self) -> Self {
        let version = self.declares_1_1.then_some("1.1");
        Self { standalone: self.standalone, ..Self::new(self.settings.clone(), version) }
    }

    #[inline]
    pub(super) fn checks_normalization(&self) -> bool {
        self.checks_normalization
    }

    /// Gives a warning about an entity, unless it has been given.
    pub(super) fn warn_once(&mut self, code: Code, site: Site<'_>, why: impl FnOnce() -> Finding) {
        if self.warned.insert((code, site.written().into())) {
            self.log.report(code, why);
        }
    }

    /// Whether a text of `length` bytes may be held in memory. If not, checking halts.
    pub(crate) fn can_hold(
        &mut self,
        length: usize,
        what: &str,
        at: impl FnOnce() -> Location,
    ) -> bool {
        let limit = self.limits.text_size();
        if length > limit {
            self.log.halt(Code::SizeLimit, || {
                Finding::new(at(), format!("{what} is longer than the limit of {limit} bytes"))
                    .help(
                        "`--max-size` sets the limit, up to 4 GiB; `check` and the pull reader \
                     take documents of any size",
                    )
            });
        }
        length <= limit
    }
}

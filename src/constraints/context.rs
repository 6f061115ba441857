//! What every constraint may need: the user's settings, and the state of one document.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::xml_ids::XmlIds;
use crate::{
    diagnostic::{Finding, Log, Reporting},
    entities::{Budget, Expansion, ExternalText, Limits, Loader, Resolver},
    productions::Plain,
    spec::{Code, Differences, Edition},
    text::{
        Encoding, Location, Matching, TextRef,
        hashing::{HashMap, HashSet},
    },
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
    /// Whether quick tests may accept what is plainly right. Only tests turn this off.
    pub fast_paths: bool,
}

pub(crate) struct Context {
    pub settings: Arc<Settings>,
    pub log: Log,
    pub edition: Edition,
    pub differences: &'static Differences,
    pub namespaces: bool,
    pub matching: Matching,
    pub checks_normalization: bool,
    pub standalone: bool,
    pub declares_1_1: bool,
    /// A part of the DTD was not read, so an entity or a default may exist that is not known.
    pub lacks_declarations: bool,
    pub expansion: Expansion,
    pub loader: Loader,
    /// The files that have been opened, or have failed to.
    pub files: HashMap<PathBuf, Option<ExternalText>>,
    /// The last reference to half of a surrogate pair, and the log's mark before its error.
    pub surrogate: Option<Box<(u16, Location, usize)>>,
    pub xml_ids: XmlIds,
    /// The subjects of the diagnostics that are given only once.
    reported: HashSet<(Code, Box<str>)>,
}

impl Context {
    #[inline(always)]
    pub(crate) fn new(settings: Arc<Settings>, declares_1_1: bool) -> Self {
        // XML 1.1 hands other documents down to XML 1.0 (§5.1).
        let edition = if declares_1_1 { settings.edition } else { settings.edition.as_xml_1_0() };
        Self {
            log: Log::new(edition, settings.reporting),
            edition,
            differences: edition.differences(),
            namespaces: settings.namespaces && edition.differences().namespaces,
            matching: settings.matching,
            checks_normalization: settings.check_normalization
                && Code::NotNormalized.constraint(edition).is_some(),
            standalone: false,
            declares_1_1,
            lacks_declarations: false,
            expansion: Expansion::new(settings.limits, settings.resolver.is_some()),
            loader: Loader::new(settings.resolver.clone()),
            files: HashMap::default(),
            surrogate: None,
            xml_ids: XmlIds::default(),
            reported: HashSet::default(),
            settings,
        }
    }

    /// For the same document, as if nothing but its XML declaration had been read.
    pub(crate) fn afresh(&self) -> Self {
        Self { standalone: self.standalone, ..Self::new(self.settings.clone(), self.declares_1_1) }
    }

    /// Makes it as new, after a document that had no DTD and no diagnostic.
    #[inline]
    pub(crate) fn forget_document(&mut self) {
        self.log.forget_exercised();
        self.expansion.budget = Budget::new(&self.settings.limits);
        (self.standalone, self.xml_ids) = Default::default();
        self.reported.clear();
    }

    /// `text` from the offset `at` on, as the productions are to read it for this document.
    pub(crate) fn input<'t>(&self, text: TextRef<'t>, at: usize) -> Plain<'t> {
        Plain::trusted(text.text, at, text.grammar(self.edition))
            .nesting_up_to(self.settings.limits.group_depth)
    }

    /// The same for the whole text of a file.
    pub(crate) fn file_input<'t>(&self, text: &'t str) -> Plain<'t> {
        Plain::trusted(text, 0, self.edition).nesting_up_to(self.settings.limits.group_depth)
    }

    /// Reports a broken rule, unless that has been done for this `subject`.
    pub(crate) fn report_once(&mut self, code: Code, subject: &str, why: impl FnOnce() -> Finding) {
        // Beyond this many, subjects are not remembered, so that a stream's memory stays bounded.
        const MOST: usize = 10_000;
        let key = (code, subject.into());
        if !self.reported.contains(&key) {
            self.reported.extend((self.reported.len() < MOST).then_some(key));
            self.log.report(code, why);
        }
    }
}

//! The builder that runs the stages: decoding, productions, constraints.

#[cfg(feature = "cli")]
mod decoding;
mod external;
mod original;
mod pull;
mod queries;
mod reader;
#[cfg(feature = "serde")]
mod serialize;
mod source;
mod stream;
mod subtree;
mod tolerant;
mod whole;

use std::{
    fmt,
    path::Path,
    sync::{Arc, LazyLock},
};

pub use external::{ExternalEntity, ExternalSubset};
pub(crate) use original::{Original, TRIAL};
pub use reader::{FileReader, Reader};
pub use source::Source;
pub use tolerant::Tolerant;

use crate::{
    constraints::Settings,
    diagnostic::{Error, Report, Reporting},
    entities::{Limits, Resolver},
    infoset::document::Document,
    pass::{Goal, SharedDtds},
    spec::Edition,
    text::{Encoding, Matching},
};

/// Parses a document and checks that it is well-formed, namespaces included. No file is read.
///
/// The text is decoded already, so its encoding declaration is not held against it. A byte order mark
/// is no part of the document: spans and offsets count from after it. For anything else, use a
/// [`Processor`].
///
/// ```
/// let document = xmlgram::parse("<greeting>Hello</greeting>")?;
/// assert_eq!(document.root().text(), "Hello");
/// assert!(xmlgram::parse("<a></b>").is_err());
/// # Ok::<(), xmlgram::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    static PROCESSOR: LazyLock<Processor> = LazyLock::new(Processor::new);
    PROCESSOR.parse(text)
}

/// What a text is to be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntityKind {
    /// A document.
    Document,
    /// A DTD on its own.
    ExtSubset,
    /// An external general entity on its own. Entities and prefixes that it does not declare are
    /// assumed to be declared around it.
    ExtParsedEnt,
}

/// An XML processor, with its options. It is cheap to clone, and threads can share one.
///
/// ```
/// use xmlgram::{Processor, Verdict};
///
/// let report = Processor::new().validate(true).check("<!DOCTYPE a [<!ELEMENT a EMPTY>]><a>x</a>");
/// assert_eq!(report.verdict(), Verdict::Invalid);
/// assert_eq!(report.diagnostics()[0].code().name(), "element-valid");
/// ```
#[derive(Clone)]
pub struct Processor {
    settings: Arc<Settings>,
    shared_dtds: Option<Arc<SharedDtds>>,
    window: usize,
    validates_sound_parts: bool,
    accepts_invalid: bool,
}

impl Default for Processor {
    fn default() -> Self {
        Self::new()
    }
}

impl Processor {
    /// A processor that checks well-formedness and namespaces, and reads no other file.
    pub fn new() -> Self {
        static DEFAULTS: LazyLock<Arc<Settings>> = LazyLock::new(|| {
            Arc::new(Settings {
                edition: Edition::Xml11,
                namespaces: true,
                reporting: Reporting { validity: false, pedantic: false, max_errors: 100 },
                matching: Matching::Exact,
                check_normalization: false,
                encoding: None,
                resolver: None,
                dtd: None,
                limits: Limits::default(),
                fast_paths: true,
            })
        });
        Self {
            settings: DEFAULTS.clone(),
            shared_dtds: None,
            window: 64 << 10,
            validates_sound_parts: false,
            accepts_invalid: false,
        }
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(Arc::make_mut(&mut self.settings));
        // What was compiled under the old settings may not hold under the new.
        self.shared_dtds = self.shared_dtds.map(|old| Arc::new(SharedDtds::new(old.watches)));
        self
    }

    /// The text of the specification to apply. With the default, [`Edition::Xml11`], a document
    /// that declares version 1.1 is read as that and any other by the Fifth Edition.
    #[must_use]
    pub fn edition(self, edition: Edition) -> Self {
        self.with(|settings| settings.edition = edition)
    }

    /// Whether Namespaces in XML applies. It does by default, but never to the 1997 draft.
    #[must_use]
    pub fn namespaces(self, namespaces: bool) -> Self {
        self.with(|settings| settings.namespaces = namespaces)
    }

    /// Whether to validate. A document with external parts also needs a [`resolver`](Self::resolver).
    #[must_use]
    pub fn validate(self, validate: bool) -> Self {
        self.with(|settings| settings.reporting.validity = validate)
    }

    /// Whether a text that is well-formed but invalid is accepted: it gives its tree, or a reader
    /// ends without an error. Only the report then tells that it is invalid.
    ///
    /// ```
    /// let processor = xmlgram::Processor::new().validate(true).accept_invalid(true);
    /// let document = processor.parse("<!DOCTYPE a [<!ELEMENT a EMPTY>]><a>text</a>")?;
    /// assert_eq!(document.report().verdict(), xmlgram::Verdict::Invalid);
    /// assert_eq!(document.root().text(), "text");
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    #[must_use]
    pub fn accept_invalid(self, accept: bool) -> Self {
        Self { accepts_invalid: accept, ..self }
    }

    /// Whether a [tolerant parse](Self::parse_tolerant) that [validates](Self::validate) also gives
    /// the validity errors of a broken text, as far as they cannot follow from what is broken.
    ///
    /// ```
    /// let text = "<!DOCTYPE a [<!ELEMENT a ANY>]><a><b/>Fish & chips</a>";
    /// let processor = xmlgram::Processor::new().validate(true).validate_sound_parts(true);
    /// let draft = processor.parse_tolerant(text)?;
    /// let codes: Vec<_> = draft.report().diagnostics().iter().map(|it| it.code().name()).collect();
    /// assert_eq!(codes, ["element-valid", "bare-ampersand"]);
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    #[must_use]
    pub fn validate_sound_parts(self, validate: bool) -> Self {
        Self { validates_sound_parts: validate, ..self }
    }

    /// Reads the external subset and external entities through `resolver`, such as
    /// [`LocalFiles`](crate::LocalFiles).
    #[must_use]
    pub fn resolver(self, resolver: impl Resolver + 'static) -> Self {
        self.with(|settings| settings.resolver = Some(Arc::new(resolver)))
    }

    /// Takes this file as the external subset, whether or not a document names one.
    #[must_use]
    pub fn dtd(self, file: impl AsRef<Path>) -> Self {
        self.with(|settings| settings.dtd = Some(file.as_ref().into()))
    }

    /// The document's encoding as a transport protocol gave it (Appendix F). It overrides the
    /// encoding declaration, but not a byte order mark.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        self.with(|settings| settings.encoding = Some(encoding))
    }

    /// Whether names and values match after Unicode normalization (NFC), as the 1997 draft allows.
    /// That includes the names that attributes and children are looked up by. No text is changed.
    #[must_use]
    pub fn normalize(self, normalize: bool) -> Self {
        self.with(|settings| {
            settings.matching = if normalize { Matching::Normalized } else { Matching::Exact }
        })
    }

    /// Whether to warn of text in an XML 1.1 document that is not fully normalized (§2.13).
    #[must_use]
    pub fn check_normalization(self, check: bool) -> Self {
        self.with(|settings| settings.check_normalization = check)
    }

    /// Whether to give the warnings that are at user option or for interoperability.
    #[must_use]
    pub fn pedantic(self, pedantic: bool) -> Self {
        self.with(|settings| settings.reporting.pedantic = pedantic)
    }

    /// How many diagnostics a report keeps; 100 by default. It never changes a verdict.
    #[must_use]
    pub fn max_errors(self, most: usize) -> Self {
        self.with(|settings| settings.reporting.max_errors = most)
    }

    /// The bounds on what a document may cost.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        self.with(|settings| settings.limits = limits)
    }

    /// Whether an external subset is compiled once for all the documents, on any thread, whose
    /// internal subset cannot change its meaning. It is compiled again once the resolver says that
    /// one of its files has been [modified](Resolver::modified).
    #[must_use]
    pub fn share_dtds(self, share: bool) -> Self {
        Self { shared_dtds: share.then(|| Arc::new(SharedDtds::new(true))), ..self }
    }

    /// After [`share_dtds`](Self::share_dtds): whether each document asks if the DTD's files have
    /// changed. One run over many files has no need of that.
    #[doc(hidden)]
    #[must_use]
    pub fn watch_dtds(self, watch: bool) -> Self {
        Self { shared_dtds: self.shared_dtds.map(|_| Arc::new(SharedDtds::new(watch))), ..self }
    }

    /// Whether quick tests may accept what is plainly right. Results must not depend on it.
    #[doc(hidden)]
    #[must_use]
    pub fn fast_paths(self, fast_paths: bool) -> Self {
        self.with(|settings| settings.fast_paths = fast_paths)
    }

    /// How many bytes of a stream are read at a time; 64 KiB by default. Results do not depend on it,
    /// but for how early a runaway expansion is refused.
    #[must_use]
    pub fn window(self, bytes: usize) -> Self {
        Self { window: bytes.max(1), ..self }
    }

    /// Parses a document into a tree. It fails unless the document is all that is asked of it.
    ///
    /// Spans and offsets are in the decoded text, and count from after any byte order mark.
    pub fn parse<'a>(&self, source: impl Into<Source<'a>>) -> Result<Document<'a>, Error> {
        whole::parse(self, source.into())
    }

    /// Parses a DTD on its own. The entities that it refers to need a [`resolver`](Self::resolver).
    pub fn parse_ext_subset<'a>(
        &self,
        source: impl Into<Source<'a>>,
    ) -> Result<ExternalSubset<'a>, Error> {
        self.parse_tolerant_as(EntityKind::ExtSubset, source)?.accepted(self).map(ExternalSubset)
    }

    /// Parses an external general entity on its own.
    pub fn parse_ext_parsed_ent<'a>(
        &self,
        source: impl Into<Source<'a>>,
    ) -> Result<ExternalEntity<'a>, Error> {
        self.parse_tolerant_as(EntityKind::ExtParsedEnt, source)?.accepted(self).map(ExternalEntity)
    }

    /// Parses a document that may be broken, as an editor must. It fails only if the source cannot
    /// be read.
    pub fn parse_tolerant<'a>(&self, source: impl Into<Source<'a>>) -> Result<Tolerant<'a>, Error> {
        self.parse_tolerant_as(EntityKind::Document, source)
    }

    /// Parses a document, a DTD or an entity that may be broken.
    pub fn parse_tolerant_as<'a>(
        &self,
        kind: EntityKind,
        source: impl Into<Source<'a>>,
    ) -> Result<Tolerant<'a>, Error> {
        tolerant::parse(self, kind, source.into())
    }

    /// Checks a document as a stream, in memory that does not grow with its length.
    pub fn check<'a>(&self, source: impl Into<Source<'a>>) -> Report {
        self.check_as(EntityKind::Document, source)
    }

    /// Checks a document, a DTD or an entity.
    pub fn check_as<'a>(&self, kind: EntityKind, source: impl Into<Source<'a>>) -> Report {
        match kind {
            EntityKind::Document => stream::check(self, source.into(), Goal::Document),
            EntityKind::ExtParsedEnt => stream::check(self, source.into(), Goal::ExtParsedEnt),
            EntityKind::ExtSubset => whole::check_subset(&self.settings, source.into()),
        }
    }

    /// Reads a document as a stream of events, checking it on the way.
    pub fn reader<'a>(&self, source: impl Into<Source<'a>>) -> Reader<'a> {
        Reader::new(self, source.into())
    }

    /// The same for a file, with a reader that can move to another thread.
    pub fn file_reader(&self, path: impl AsRef<Path>) -> FileReader {
        FileReader::new(self, path.as_ref())
    }
}

impl fmt::Debug for Processor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Settings { edition, reporting, limits, .. } = &*self.settings;
        f.debug_struct("Processor")
            .field("edition", edition)
            .field("validate", &reporting.validity)
            .field("limits", limits)
            .finish_non_exhaustive()
    }
}

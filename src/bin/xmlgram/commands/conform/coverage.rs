//! Which productions and named constraints one case exercises.
//!
//! The constraints come from the processor's report. For the productions, each text that the
//! processor parses is traced: the document, its external files, its declarations with parameter
//! entities included, its entities' replacement texts, and the values that must be names or tokens.

use std::{
    collections::BTreeSet,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use xmlgram::{
    Document, Edition, EntityKind, LocalFiles, Processor, Report, Request, Resolver,
    diagnostic::Severity,
    dtd::{AttributeType, Dtd, Identifiers},
    productions::trace::{Outcome, Trace},
    spec::{Code, Kind, Rule, Specification},
    syntax::TokenizedType,
};

#[derive(Default)]
pub(super) struct Coverage {
    pub matched: BTreeSet<Rule>,
    /// Those that were under way where a text stopped matching.
    pub failed: BTreeSet<Rule>,
    pub passed: BTreeSet<Code>,
    pub violated: BTreeSet<Code>,
}

impl Coverage {
    /// `reading` does not validate; `report` comes from validating.
    pub(super) fn of(file: &Path, reading: &Processor, report: &Report) -> Self {
        let watcher = Watcher::default();
        let Ok(whole) = reading.clone().resolver(watcher.clone()).parse_tolerant(file) else {
            return Self::default();
        };
        let mut tracer = Tracer::new(report);
        tracer.file(Rule::Document, file, whole.text());
        for (system_id, path) in watcher.located() {
            let is_general = whole.dtd().is_some_and(|dtd| names_general_entity(dtd, &system_id));
            // Only its decoded text is wanted, whatever kind of entity it is.
            if let Ok(entity) = Processor::new().parse_tolerant_as(EntityKind::ExtParsedEnt, &path)
            {
                let rule = if is_general { Rule::ExtParsedEnt } else { Rule::ExtSubset };
                tracer.file(rule, &path, entity.text());
            }
        }
        whole.dtd().inspect(|dtd| tracer.expansions(dtd));
        if let Ok(document) = reading.parse(file) {
            tracer.values(&document);
        }
        let Tracer { mut coverage, .. } = tracer.with_characters();

        let is_reported = |&code: &Code| report.diagnostics().iter().any(|d| d.code() == code);
        (coverage.violated, coverage.passed) = report.exercised().partition(is_reported);
        // Only a diagnostic tells of a mismatch in a text that was put together from entities.
        coverage.failed.extend(
            (report.diagnostics().iter())
                .filter(|d| {
                    d.code().constraint(d.edition()).is_some_and(|c| c.kind() == Kind::Fatal)
                })
                .filter_map(|diagnostic| Some(diagnostic.production()?.rule()))
                .filter(|rule| rule.specification() == Specification::Xml),
        );
        coverage
    }
}

fn names_general_entity(dtd: &Dtd, system_id: &str) -> bool {
    dtd.general_entities()
        .any(|entity| entity.identifiers().and_then(Identifiers::system_id) == Some(system_id))
}

struct Tracer<'r> {
    report: &'r Report,
    edition: Edition,
    coverage: Coverage,
    /// Runs are scanned in one step, so each character must be put to its class afterwards.
    characters: BTreeSet<(Rule, char)>,
}

impl<'r> Tracer<'r> {
    fn new(report: &'r Report) -> Self {
        let (coverage, characters) = Default::default();
        Self { report, edition: report.edition(), coverage, characters }
    }

    fn file(&mut self, rule: Rule, path: &Path, text: &str) {
        // A DTD with references inside its declarations does not match as written, and need not.
        let is_at_fault = (self.report.diagnostics().iter())
            .any(|found| found.severity() == Severity::Fatal && found.location().file() == path);
        let open = self.note(&Trace::new(rule, self.edition, text), text);
        self.coverage.failed.extend(open.into_iter().filter(|_| is_at_fault));
        self.characters.extend(text.chars().next().map(|c| (Rule::Char, c)));
    }

    fn expansions(&mut self, dtd: &Dtd) {
        for declaration in dtd.declarations() {
            self.matches(Rule::MarkupDecl, declaration.expanded());
        }
        for text in dtd.general_entities().filter_map(|entity| entity.replacement_text()) {
            self.matches(Rule::Content, text);
        }
    }

    fn values(&mut self, document: &Document<'_>) {
        for attribute in document.root().elements().flat_map(|element| element.attributes()) {
            use TokenizedType::*;
            let of_type = attribute.definition().and_then(|d| match d.attribute_type() {
                AttributeType::Tokenized(Id | Idref | Entity) => Some(Rule::Name),
                AttributeType::Tokenized(Idrefs | Entities) => Some(Rule::Names),
                AttributeType::Tokenized(Nmtoken) => Some(Rule::Nmtoken),
                AttributeType::Tokenized(Nmtokens) => Some(Rule::Nmtokens),
                _ => None,
            });
            let of_name = (attribute.name().as_str() == "xml:lang").then_some(Rule::LanguageId);
            for rule in of_type.into_iter().chain(of_name) {
                if !self.matches(rule, attribute.value()) && self.has(rule) {
                    self.coverage.failed.insert(rule);
                }
            }
        }
    }

    /// Notes what matches in a text only if all of it does.
    fn matches(&mut self, rule: Rule, text: &str) -> bool {
        let trace = self.has(rule).then(|| Trace::new(rule, self.edition, text));
        trace.filter(|trace| trace.failure().is_none()).map(|t| self.note(&t, text)).is_some()
    }

    fn has(&self, rule: Rule) -> bool {
        rule.production(self.edition).is_some()
    }

    /// Notes what matches in a text, and gives what was under way where it stopped matching.
    fn note(&mut self, trace: &Trace, text: &str) -> Vec<Rule> {
        let with = |outcome| trace.steps().iter().filter(move |step| step.outcome == outcome);
        for step in with(Outcome::Matched) {
            let (rule, matched) = (step.production.rule(), &text[step.span.range()]);
            self.coverage.matched.insert(rule);
            let (first, others) = match rule {
                Rule::Name if self.has(Rule::NameStartChar) => {
                    (Rule::NameStartChar, Rule::NameChar)
                }
                Rule::Name => (Rule::Letter, Rule::NameChar),
                Rule::Nmtoken => (Rule::NameChar, Rule::NameChar),
                Rule::PubidLiteral => (Rule::Char, Rule::PubidChar),
                _ => continue,
            };
            let classes = std::iter::once(first).chain(std::iter::repeat(others));
            self.characters.extend(classes.zip(matched.chars()));
        }
        with(Outcome::Open).map(|step| step.production.rule()).collect()
    }

    fn with_characters(mut self) -> Self {
        let uses_appendix_b = !self.has(Rule::NameStartChar);
        for (class, c) in std::mem::take(&mut self.characters) {
            let parts = [Rule::Letter, Rule::Digit, Rule::CombiningChar, Rule::Extender];
            let parts = parts.into_iter().filter(|_| uses_appendix_b && class == Rule::NameChar);
            for rule in parts.chain([class]) {
                self.matches(rule, c.encode_utf8(&mut [0; 4]));
            }
        }
        self
    }
}

/// Reads local files, and remembers the system identifier and the path of each.
#[derive(Clone, Default)]
struct Watcher {
    files: LocalFiles,
    located: Arc<Mutex<Vec<(String, PathBuf)>>>,
}

impl Watcher {
    fn located(&self) -> Vec<(String, PathBuf)> {
        std::mem::take(&mut self.located.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Resolver for Watcher {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        let path = self.files.locate(request)?;
        let found = (request.system_id.to_owned(), path.clone());
        let mut located = self.located.lock().unwrap_or_else(PoisonError::into_inner);
        if path.is_file() && !located.contains(&found) {
            located.push(found);
        }
        Ok(path)
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.files.open(location)
    }
}

//! Which productions and named constraints one case exercises.
//!
//! The constraints come from the processor's report. For the productions, each text that the
//! processor parses is traced: the document, its external files, its declarations with parameter
//! entities included, its entities' replacement texts, and the values that must be names or tokens.

use std::{collections::BTreeSet, path::Path};

use xmlgram::{
    Document, Edition, EntityKind, Processor, Report,
    diagnostic::Severity,
    dtd::{AttributeType, Dtd, Identifiers},
    productions::trace::{Outcome, Trace},
    spec::{Code, Kind, Production, Rule, Specification},
    syntax::{Node, TokenizedType},
};

use super::{blame::blamed, case::Case, watcher::Watcher};

#[derive(Default)]
pub(super) struct Coverage {
    pub matched: BTreeSet<Rule>,
    /// Those that were under way where a text stopped matching, and the one that explains why.
    pub failed: BTreeSet<Rule>,
    pub passed: BTreeSet<Code>,
    pub violated: BTreeSet<Code>,
}

impl Coverage {
    /// `reading` does not validate; `report` comes from validating.
    pub(super) fn of(case: &Case, reading: &Processor, report: &Report) -> Self {
        let (file, watcher) = (&case.file, Watcher::default());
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
        if case.namespaces {
            let declarations = whole.dtd().into_iter().flat_map(Dtd::declarations);
            whole.syntax().descendants().for_each(|node| tracer.qualified_names(node));
            declarations.for_each(|it| tracer.qualified_names(Node::from(&it.syntax())));
        }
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
                .filter_map(|diagnostic| Some(diagnostic.production()?.rule())),
        );
        coverage
    }
}

/// A production's name in a report. Namespaces in XML reuses some of XML's, which get a prefix.
pub(crate) fn name_of(production: &Production) -> String {
    let mut all = production.edition().productions().iter();
    let is_reused = production.rule().specification() == Specification::Namespaces
        && all.any(|other| other.name() == production.name() && other.rule() != production.rule());
    format!("{}{}", if is_reused { "ns:" } else { "" }, production.name())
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
        let trace = Trace::new(rule, self.edition, text);
        self.note(&trace, text);
        if is_at_fault {
            self.coverage.failed.extend(blamed(&trace, text));
        }
        self.characters.extend(text.chars().next().map(|c| (Rule::Char, c)));
    }

    /// Matches a tag or a declaration again, by the production that Namespaces in XML has for it.
    fn qualified_names(&mut self, node: Node<'_>) {
        let rule = match node {
            Node::STag(_) => Rule::NsSTag,
            Node::ETag(_) => Rule::NsETag,
            Node::EmptyElemTag(_) => Rule::NsEmptyElemTag,
            Node::DoctypeDecl(_) => Rule::NsDoctypeDecl,
            Node::ElementDecl(_) => Rule::NsElementDecl,
            Node::AttlistDecl(_) => Rule::NsAttlistDecl,
            _ => return,
        };
        let has_bad_name =
            self.report.diagnostics().iter().any(|it| it.code() == Code::QualifiedName);
        if !self.matches(rule, node.text()) && has_bad_name && self.has(rule) {
            let trace = Trace::new(rule, self.edition, node.text());
            let is_of_namespaces = |rule: &Rule| rule.specification() == Specification::Namespaces;
            self.coverage
                .failed
                .extend(blamed(&trace, node.text()).into_iter().filter(is_of_namespaces));
        }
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

    fn note(&mut self, trace: &Trace, text: &str) {
        for step in trace.steps().iter().filter(|step| step.outcome == Outcome::Matched) {
            let (rule, matched) = (step.production.rule(), &text[step.span.range()]);
            self.coverage.matched.insert(rule);
            let (first, others) = match rule {
                Rule::Name if self.has(Rule::NameStartChar) => {
                    (Rule::NameStartChar, Rule::NameChar)
                }
                Rule::Name => (Rule::Letter, Rule::NameChar),
                Rule::NcName => (Rule::NcNameStartChar, Rule::NcNameChar),
                Rule::Nmtoken => (Rule::NameChar, Rule::NameChar),
                Rule::PubidLiteral => (Rule::Char, Rule::PubidChar),
                _ => continue,
            };
            let classes = std::iter::once(first).chain(std::iter::repeat(others));
            self.characters.extend(classes.zip(matched.chars()));
        }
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

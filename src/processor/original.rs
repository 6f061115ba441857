//! A text as it was read, with all that is needed to check another in its place.

use std::sync::Arc;

use super::{EntityKind, ExternalEntity, ExternalSubset, Processor, Source, Tolerant, whole};
use crate::{
    constraints::{Context, Settings},
    diagnostic::{Report, Verdict},
    dtd::Dtd,
    infoset::{Texts, document::Document},
    pass::{Driver, ExternalEntities, Goal},
    productions::prolog,
    spec::Edition,
    syntax::{Node, Prolog},
    text::{Encoding, File},
};

/// The root of a document that is made up for a check. No DTD is likely to give it attributes.
pub(crate) const TRIAL: &str = "xmlgram-trial";

#[derive(Clone, Copy)]
pub(crate) struct Original<'a> {
    pub kind: EntityKind,
    pub texts: Texts<'a>,
    pub syntax: Node<'a>,
    pub dtd: Option<&'a Arc<Dtd>>,
    pub report: &'a Report,
    pub settings: &'a Arc<Settings>,
    pub file: &'a File,
    pub encoding: Encoding,
    pub has_byte_order_mark: bool,
    /// Some of its bytes are illegal, or its declaration is wrong about them.
    pub has_encoding_fault: bool,
    /// Its bytes, if encoding its text again might not give them back.
    pub bytes: Option<&'a [u8]>,
}

impl<'a> Original<'a> {
    pub(crate) fn text(&self) -> &'a str {
        self.texts.own.text
    }

    pub(crate) fn edition(&self) -> Edition {
        self.report.edition()
    }

    pub(crate) fn is_broken(&self) -> bool {
        self.report.verdict() == Verdict::NotWellFormed
    }

    /// Checks that another text is well-formed. The DTD is read only if it may have changed.
    pub(crate) fn check(&self, text: &str) -> Report {
        // The files of a DTD add to the budget only when they are read.
        let quick = self.check_with_same_dtd(text).filter(|it| it.verdict() != Verdict::Unchecked);
        quick.unwrap_or_else(|| self.check_afresh(text.into()))
    }

    pub(crate) fn check_afresh(&self, source: Source<'_>) -> Report {
        self.processor().check_as(self.kind, source.named(&self.file.path))
    }

    /// Checks a piece of content, in which any prefix may be declared. So may any entity, unless
    /// the text is a document and `has_same_dtd`.
    pub(crate) fn check_content(&self, content: &str, has_same_dtd: bool) -> Report {
        self.check_part(Goal::ExtParsedEnt, content, has_same_dtd)
    }

    /// Checks a piece of content as if it stood in this document, in an element with these namespace
    /// declarations. Each has a space before it.
    pub(crate) fn check_content_in(&self, declarations: &str, content: &str) -> Report {
        let trial = format!("{}<{TRIAL}{declarations}>{content}</{TRIAL}>", self.xml_decl());
        self.check_part(Goal::Document, &trial, true)
    }

    /// The XML declaration for a document that is made up in its place. XML 1.1 needs one, and an
    /// element that was read from a stream has none of its own.
    pub(crate) fn xml_decl(&self) -> &'a str {
        match self.prolog().and_then(|prolog| prolog.xml_decl) {
            Some(written) => written.text(),
            None if self.edition() == Edition::Xml11 => "<?xml version='1.1'?>",
            None => "",
        }
    }

    fn check_part(&self, goal: Goal, text: &str, has_same_dtd: bool) -> Report {
        let mut cx = Context::new(self.processor().settings, self.edition() == Edition::Xml11);
        let mut dtd = Arc::new(Dtd { has_optional_parts: true, ..Dtd::new(cx.matching) });
        if let Some(prolog) = self.prolog().filter(|_| has_same_dtd) {
            cx.standalone =
                prolog.xml_decl.and_then(|it| it.sd_decl).is_some_and(|it| it.standalone);
            dtd = self.dtd.map_or_else(|| Arc::new(Dtd::new(cx.matching)), Arc::clone);
        }
        let file = File::new(Source::from(text).path, cx.differences.line_ends);
        self.run(cx, goal, dtd, (text, &file))
    }

    fn check_with_same_dtd(&self, text: &str) -> Option<Report> {
        let (old, dtd) = (self.prolog().filter(|_| self.report.verdict().is_ok())?, self.dtd?);
        let settings = self.processor().settings;
        let loaded = Source::from(text).named(&self.file.path).load(&settings).ok()?;
        let (cx, file) = whole::start(&settings, &loaded);
        let (_, new) = prolog(cx.file_input(&loaded.text)).ok()?;
        let is_same = declarations(old) == declarations(&new);
        is_same.then(|| self.run(cx, Goal::Document, dtd.clone(), (&loaded.text, &file)))
    }

    fn run(
        &self,
        mut cx: Context,
        goal: Goal,
        dtd: Arc<Dtd>,
        (text, file): (&str, &File),
    ) -> Report {
        let mut entities = ExternalEntities::default();
        if text.contains('&') {
            entities.clone_from(self.texts.external_entities);
        }
        for entity in entities.values().flatten() {
            cx.expansion.budget.earn(entity.source.text().len() as u64);
        }
        cx.expansion.budget.document_reaches(text.len() as u64);
        let mut driver = Driver::new(cx, goal, None, ());
        driver.assume(dtd, entities);
        driver.check_whole(text, file, None);
        driver.report()
    }

    fn prolog(&self) -> Option<&'a Prolog<'a>> {
        if let Node::Document(document) = self.syntax { Some(&document.prolog) } else { None }
    }

    fn processor(&self) -> Processor {
        Processor { settings: self.settings.clone(), ..Processor::new() }.validate(false)
    }
}

/// All of a prolog that its DTD depends on.
fn declarations<'t>(prolog: &Prolog<'t>) -> [Option<&'t str>; 2] {
    [prolog.xml_decl.map(|it| it.text()), prolog.doctype_decl.as_ref().map(|it| it.text())]
}

impl<'a> From<&'a Document<'_>> for Original<'a> {
    fn from(document: &'a Document<'_>) -> Self {
        Self {
            kind: EntityKind::Document,
            texts: document.texts(),
            syntax: document.syntax().into(),
            dtd: document.dtd.as_ref(),
            report: &document.report,
            settings: &document.settings,
            file: &document.file,
            encoding: document.encoding,
            has_byte_order_mark: document.has_byte_order_mark,
            has_encoding_fault: false,
            bytes: document.original.as_deref(),
        }
    }
}

impl<'a> From<&'a Tolerant<'_>> for Original<'a> {
    fn from(parsed: &'a Tolerant<'_>) -> Self {
        let reading = &parsed.reading;
        Self {
            kind: reading.kind,
            texts: parsed.texts(),
            syntax: parsed.syntax(),
            dtd: parsed.dtd.as_ref(),
            report: parsed.report(),
            settings: &reading.settings,
            file: &parsed.file,
            encoding: reading.encoding,
            has_byte_order_mark: reading.has_byte_order_mark,
            has_encoding_fault: reading.has_encoding_fault,
            bytes: reading.original.as_deref(),
        }
    }
}

impl<'a> From<&'a ExternalSubset<'_>> for Original<'a> {
    fn from(subset: &'a ExternalSubset<'_>) -> Self {
        Self::from(&subset.0)
    }
}

impl<'a> From<&'a ExternalEntity<'_>> for Original<'a> {
    fn from(entity: &'a ExternalEntity<'_>) -> Self {
        Self::from(&entity.0)
    }
}

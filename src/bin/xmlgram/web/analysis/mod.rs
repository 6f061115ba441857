//! All that the panes show of a text, as JSON for their script.
//!
//! The explorer works it out once, and the playground after each key. The playground compiles this
//! folder into its own crate, so nothing here may use the rest of the command.

mod boxes;
pub(crate) mod derivation;
mod diagnostics;
pub(crate) mod files;
mod literals;
mod models;
pub(crate) mod outline;
mod places;
mod references;
pub(crate) mod tracks;
mod view;
pub(crate) mod watched;

use std::collections::BTreeSet;

use xmlgram::{
    Document, EntityKind, Limits, Processor, Report, Source, Verdict,
    spec::{Code, Rule, Specification},
};

use self::{
    files::{File, Role},
    outline::to_json,
    places::Places,
    view::View,
};

pub(crate) struct Analysis {
    /// The members of a JSON object.
    pub members: Vec<(&'static str, String)>,
    /// The productions that take part in any file.
    #[allow(dead_code, reason = "the playground has a card for every production")]
    pub rules: BTreeSet<Rule>,
}

/// Why there is no application's view.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Withheld {
    NotWellFormed,
    Unchecked,
    NotADocument,
    TooLarge,
}

impl Analysis {
    /// The first of `files` is the one that was checked.
    pub(crate) fn of(files: &[File<'_>], document: Result<&Document<'_>, Withheld>) -> Self {
        let checked = &files[0].tolerant;
        let (report, edition) = (checked.report(), checked.report().edition());
        let places = Places::new(files);
        let derivations: Vec<_> = files.iter().map(|file| file.derivation(report)).collect();
        let view = document.ok().map(|document| View::new(document, &places));

        let written = derivations.iter().flat_map(|derivation| derivation.references());
        let in_values = view.iter().flat_map(|view| view.literals.references.iter().copied());
        let meanings =
            references::meanings(written.chain(in_values), checked.dtd(), files, edition);
        let shown =
            files.iter().zip(&derivations).enumerate().map(|(index, (file, derivation))| {
                derivation.to_json(&file.path.to_string_lossy(), places.offsets(index))
            });
        let diagnostics = report.diagnostics().iter().map(|it| diagnostics::entry(it, &places));
        let members = vec![
            ("verdict", to_json(&report.verdict().to_string())),
            ("edition", to_json(&edition.id())),
            ("files", outline::array(shown)),
            ("view", view.as_ref().map_or_else(|| "null".to_owned(), View::to_json)),
            ("withheld", to_json(&document.err().map(Withheld::reason))),
            ("references", to_json(&meanings)),
            ("diagnostics", to_json(&diagnostics.collect::<Vec<_>>())),
            ("omitted", to_json(&report.omitted())),
        ];
        Self { members, rules: derivations.iter().flat_map(|it| it.rules()).collect() }
    }
}

/// Parses a well-formed document again, valid or not. It has kept the user's limits already, so
/// only the `largest` number of bytes that a page can hold may stop it.
pub(crate) fn application_view<'a>(
    processor: Processor,
    source: Source<'a>,
    checked: &File<'_>,
    largest: usize,
) -> Result<Document<'a>, Withheld> {
    match checked.tolerant.report().verdict() {
        Verdict::NotWellFormed => return Err(Withheld::NotWellFormed),
        Verdict::Unchecked => return Err(Withheld::Unchecked),
        _ if checked.role != Role::Whole(EntityKind::Document) => {
            return Err(Withheld::NotADocument);
        }
        _ => {}
    }
    let mut limits = Limits::default();
    (limits.size, limits.expansion, limits.amplification) = (largest, largest as u64, 0);
    (limits.entity_depth, limits.group_depth) = (usize::MAX, usize::MAX);
    processor.validate(false).limits(limits).parse(source).map_err(|error| {
        if is_too_large(error.report()) { Withheld::TooLarge } else { Withheld::Unchecked }
    })
}

pub(crate) fn is_too_large(report: &Report) -> bool {
    let mut codes = report.diagnostics().iter().map(|diagnostic| diagnostic.code());
    report.verdict() == Verdict::Unchecked
        && codes.any(|code| matches!(code, Code::ExpansionLimit | Code::SizeLimit))
}

/// A production's name in links. It is the same in every edition.
pub(crate) fn slug(rule: Rule) -> String {
    match rule.specification() {
        Specification::Namespaces => format!("ns-{}", rule.name()),
        _ => rule.name().to_owned(),
    }
}

impl Withheld {
    fn reason(self) -> &'static str {
        match self {
            Self::NotWellFormed => {
                "The text is not well-formed. After a fatal error, a processor must not pass on its \
                 data (§1.2)."
            }
            Self::Unchecked => "The check could not be finished. The diagnostics say why.",
            Self::NotADocument => "Only a whole document has one. This file is a part of one.",
            Self::TooLarge => "With its entities expanded, the document is too large to show.",
        }
    }
}

//! Checks a document, a DTD or an entity, as `xmlgram check` does.

use std::path::Path;

use serde_json::{Value, json};
use xmlgram::{Edition, EntityKind, Report, Source, diagnostic::Severity};

use crate::{
    Members,
    analysis::{
        self, Analysis,
        files::{File, Role},
        outline::{self, to_json},
        watched::Watched,
    },
    request::{LARGEST, Request},
    tabs::Tabs,
    typed_tree,
};

pub(crate) fn check(request: &Request, kind: EntityKind) -> Result<Members, String> {
    let (name, bytes) = (&request.files[0].0, request.bytes()?);
    let source = || Source::from(&bytes[..]).named(name);
    let tabs = Tabs::new(&request.files);
    let watched = Watched::new(tabs.clone());
    let mut processor = request.processor()?.edition(request.edition);
    if request.reads_other_files() {
        processor = processor.resolver(watched.clone());
    }

    let tolerant =
        processor.parse_tolerant_as(kind, source()).map_err(|error| error.to_string())?;
    let report = tolerant.report().clone();
    let mut files = vec![File::new(name.into(), kind, tolerant)];
    files.extend(watched.files(&files[0]));
    let (read, missing) = (files.len(), to_json(&*tabs.missing()));
    files.extend(unread(request, &files, report.edition()));

    let view = analysis::application_view(processor.clone(), source(), &files[0], LARGEST);
    let verdict_of = |&edition: &Edition| {
        if edition == request.edition {
            verdict(edition, &report)
        } else {
            verdict(edition, &processor.clone().edition(edition).check_as(kind, source()))
        }
    };
    let trees = files.iter().map(|file| typed_tree::to_json(&file.tolerant, report.edition()));
    let mut members = Analysis::of(&files, view.as_ref().map_err(|why| *why)).members;
    members.extend([
        ("read", to_json(&read)),
        ("missing", missing),
        ("trees", outline::array(trees)),
        ("verdicts", Edition::ALL.iter().map(verdict_of).collect::<Value>().to_string()),
    ]);
    Ok(members)
}

/// The tabs that the check did not lead to. Their names tell what they are.
fn unread(request: &Request, read: &[File<'_>], edition: Edition) -> Vec<File<'static>> {
    let is_read = |name: &str| read.iter().any(|file| file.path == Path::new(name));
    let file = |(name, text): &(String, String)| {
        let is_dtd = name.ends_with(".dtd") || name.ends_with(".mod");
        let kind = if is_dtd { EntityKind::ExtSubset } else { EntityKind::ExtParsedEnt };
        File::beside(name.into(), Role::Whole(kind), text.clone().into(), edition)
    };
    request.files.iter().filter(|(name, _)| !is_read(name)).filter_map(file).collect()
}

/// An edition's verdict, and the first error behind it.
fn verdict(edition: Edition, report: &Report) -> Value {
    let first = report.diagnostics().iter().find(|it| it.severity() != Severity::Warning);
    let read_as = (report.edition() != edition).then_some("read as XML 1.0: it does not say 1.1");
    json!({
        "edition": edition.id(),
        "verdict": report.verdict().to_string(),
        "reason": first.map(|diagnostic| diagnostic.message()).or(read_as),
    })
}

//! Keeps the editor's list of problems up to date.

use std::{cmp::Reverse, collections::BTreeMap, rc::Rc};

use foldhash::HashSet;
use lsp_types::{
    CodeDescription, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
    PublishDiagnosticsParams, Range, Uri,
};
use xmlgram::{
    diagnostic::{Diagnostic, Severity},
    spec::Code,
};

use super::places::{File, Places, offsets};
use crate::{
    commands::lsp::{
        capabilities::Client,
        error::Answer,
        workspace::{Analysis, FileId, Workspace},
    },
    shared::{reference::links, warnings::Level},
};

/// What the editor was last told of each file.
#[derive(Default)]
pub(crate) struct Published(BTreeMap<FileId, List>);

#[derive(PartialEq)]
struct List {
    params: PublishDiagnosticsParams,
    /// That of its buffer. An editor may wait for a list after each change, even for an equal one.
    revision: Option<u64>,
}

impl Published {
    /// The lists that have to be sent.
    pub(crate) fn update(
        &mut self,
        workspace: &mut Workspace<'_>,
        client: &Client,
    ) -> Answer<Vec<PublishDiagnosticsParams>> {
        let (roots, places) = (workspace.roots()?, Places::new(workspace, client.unit));
        let mut lists = BTreeMap::new();
        for (file, buffer) in workspace.files.buffers() {
            let params =
                PublishDiagnosticsParams::new(buffer.uri, Vec::new(), Some(buffer.version));
            lists.insert(file, List { params, revision: Some(buffer.revision) });
        }
        // Several documents may share the DTD that a diagnostic is in.
        let mut seen = HashSet::default();
        for (file, diagnostic) in roots.iter().flat_map(|root| of_root(root, &places)) {
            if seen.insert((file.id.clone(), diagnostic.range, diagnostic.message.clone())) {
                let list =
                    lists.entry(file.id.clone()).or_insert_with(|| List::empty(file.uri.clone()));
                list.params.diagnostics.push(diagnostic);
            }
        }
        for (file, list) in &mut lists {
            let root = roots.iter().find(|root| root.file == *file);
            let omitted = root.map_or(0, |root| root.report().omitted());
            keep_gravest(&mut list.params.diagnostics, workspace.options().max_errors(), omitted);
        }

        let old = std::mem::replace(&mut self.0, lists);
        let is_gone = |(file, list): &(&FileId, &List)| {
            self.0.get(file).is_none_or(|it| it.params.uri != list.params.uri)
        };
        let cleared =
            old.iter().filter(is_gone).map(|(_, list)| List::empty(list.params.uri.clone()).params);
        let changed = self.0.iter().filter(|(file, list)| old.get(file) != Some(list));
        Ok(cleared.chain(changed.map(|(_, list)| list.params.clone())).collect())
    }
}

impl List {
    fn empty(uri: Uri) -> Self {
        Self { params: PublishDiagnosticsParams::new(uri, Vec::new(), None), revision: None }
    }
}

/// The diagnostics that the configuration does not hide.
pub(super) fn shown(root: &Analysis) -> impl Iterator<Item = (&Diagnostic, Level)> {
    let all = root.report().diagnostics().iter();
    all.map(|it| (it, root.setup.settings.warnings.level(it))).filter(|it| it.1 != Level::Allow)
}

/// Each goes to the file that it is in. The root also gets one for each other file with errors.
fn of_root(root: &Analysis, places: &Places) -> Vec<(Rc<File>, lsp_types::Diagnostic)> {
    let (mut all, mut pointed_to) = (Vec::new(), HashSet::default());
    let Some(own) = places.file(&root.path) else { return all };
    for (diagnostic, level) in shown(root) {
        let Some(file) = places.file(diagnostic.location().file()) else { continue };
        let converted = convert(diagnostic, level, &file, places);
        if file.id != own.id && level != Level::Deny && !root.setup.access.is_own(&file.id) {
            // The user can do nothing about a warning in a DTD of the system.
            continue;
        }
        if file.id != own.id && level == Level::Deny && pointed_to.insert(file.id.clone()) {
            let mut related = diagnostic.related().iter().map(|it| it.location());
            let inclusion = related.rfind(|it| places.is_in(it, &own.id)).map(offsets);
            let doctype = root.doctype().map(|it| it.name.span().range());
            let range = own.text.range(inclusion.or(doctype).unwrap_or_default());
            all.push((own.clone(), pointer(range, &file, &converted)));
        }
        all.push((file, converted));
    }
    all
}

/// Says at `range` that there is an error in another file.
fn pointer(range: Range, file: &File, error: &lsp_types::Diagnostic) -> lsp_types::Diagnostic {
    let name = file.id.path().file_name().unwrap_or_default().display();
    let what = error.message.lines().next().unwrap_or_default();
    let location = lsp_types::Location::new(file.uri.clone(), error.range);
    lsp_types::Diagnostic {
        range,
        message: format!("in {name}, line {}: {what}", error.range.start.line + 1),
        related_information: Some(vec![DiagnosticRelatedInformation {
            location,
            message: what.to_owned(),
        }]),
        ..error.clone()
    }
}

/// `file` is the one that the diagnostic is in.
pub(super) fn convert(
    diagnostic: &Diagnostic,
    level: Level,
    file: &File,
    places: &Places,
) -> lsp_types::Diagnostic {
    let related = diagnostic.related().iter().filter_map(|it| {
        let (location, message) = (places.location(it.location())?, it.message().to_owned());
        Some(DiagnosticRelatedInformation { location, message })
    });
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    let is_warning = diagnostic.severity() == Severity::Warning && level != Level::Deny;
    lsp_types::Diagnostic {
        range: file.text.range(offsets(diagnostic.location())),
        severity: Some(if is_warning {
            DiagnosticSeverity::WARNING
        } else {
            DiagnosticSeverity::ERROR
        }),
        code: Some(NumberOrString::String(diagnostic.code().name().to_owned())),
        code_description: link(diagnostic).map(|href| CodeDescription { href }),
        source: Some(SOURCE.to_owned()),
        message: format!("{}{help}", diagnostic.message()),
        related_information: Some(related.collect()).filter(|it: &Vec<_>| !it.is_empty()),
        ..Default::default()
    }
}

const SOURCE: &str = "xmlgram";

/// Where the rule is stated. No specification states our limits.
fn link(diagnostic: &Diagnostic) -> Option<Uri> {
    let production = diagnostic.production().filter(|_| diagnostic.code() == Code::Syntax);
    let of_code = || links::to_code(diagnostic.code(), diagnostic.edition());
    production.map(links::to_production).or_else(of_code)?.parse().ok()
}

/// Cuts a list to so many, and then says how many there are besides, with those `omitted` before.
fn keep_gravest(list: &mut Vec<lsp_types::Diagnostic>, most: usize, omitted: usize) {
    let more = omitted + list.len().saturating_sub(most);
    if more > 0 {
        list.sort_by_key(|it| Reverse(it.severity == Some(DiagnosticSeverity::ERROR)));
        list.truncate(most);
        list.push(lsp_types::Diagnostic {
            range: list.last().map(|it| it.range).unwrap_or_default(),
            severity: Some(DiagnosticSeverity::INFORMATION),
            source: Some(SOURCE.to_owned()),
            message: format!("{more} more not shown; see `--max-errors`"),
            ..Default::default()
        });
    }
}

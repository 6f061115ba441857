//! The library's fixes, as code actions.

use std::ops::Range;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, TextEdit, Uri, WorkspaceEdit,
};
use xmlgram::diagnostic::{Edit, Fix};

use super::{
    View, diagnostics,
    places::{File, offsets},
};
use crate::commands::lsp::{capabilities::FIX_ALL, error::Answer};

pub(crate) fn code_actions(
    view: &View<'_>,
    params: CodeActionParams,
) -> Answer<Option<CodeActionResponse>> {
    // Kinds form a tree: `source` asks for `source.fixAll.xmlgram` too.
    let is_asked_for = |kind: &CodeActionKind| {
        let covers = |wanted: &CodeActionKind| {
            format!("{}.", kind.as_str()).starts_with(&format!("{}.", wanted.as_str()))
        };
        params.context.only.as_ref().map(|only| only.iter().any(covers))
    };
    let mut actions = Vec::new();
    if is_asked_for(&CodeActionKind::QUICKFIX) != Some(false) {
        actions = quick_fixes(
            view,
            view.text.offset(params.range.start)..view.text.offset(params.range.end),
        );
    }
    if is_asked_for(&FIX_ALL) == Some(true) {
        actions.extend(fix_all(view));
    }
    Ok(Some(actions.into_iter().map(Into::into).collect()))
}

fn quick_fixes(view: &View<'_>, selected: Range<usize>) -> Vec<CodeAction> {
    let actions = diagnostics::shown(&view.root).filter_map(|(diagnostic, level)| {
        let (fix, at) = (diagnostic.fix()?, offsets(diagnostic.location()));
        let is_touched = at.start <= selected.end && selected.start <= at.end;
        let here = view
            .places
            .file(diagnostic.location().file())
            .filter(|it| is_touched && it.id == view.own.file)?;
        let changed = view.places.file(fix.edits()[0].location().file())?;
        let may_change = changed.id == view.own.file || view.root.setup.access.is_own(&changed.id);
        may_change.then(|| CodeAction {
            title: fix.message().to_owned(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostics::convert(diagnostic, level, &here, &view.places)]),
            edit: Some(workspace_edit(&changed, fix.edits())),
            is_preferred: Some(fix.is_safe()),
            ..Default::default()
        })
    });
    actions.collect()
}

/// The safe fixes in the text. One that touches an earlier one is left for the next time.
fn fix_all(view: &View<'_>) -> Option<CodeAction> {
    let all = diagnostics::shown(&view.root).filter_map(|(diagnostic, _)| diagnostic.fix());
    let is_here = |fix: &Fix| view.places.is_in(fix.edits()[0].location(), &view.own.file);
    let mut fixes: Vec<_> =
        all.filter(|fix| fix.is_safe() && is_here(fix)).map(Fix::edits).collect();
    fixes.sort_by_key(|edits| edits[0].location().range().start);
    let mut edits: Vec<Edit> = Vec::new();
    for fix in fixes {
        if edits
            .last()
            .is_none_or(|last| last.location().range().end < fix[0].location().range().start)
        {
            edits.extend_from_slice(fix);
        }
    }
    let file = view.places.file(edits.first()?.location().file())?;
    Some(CodeAction {
        title: "apply all safe fixes".to_owned(),
        kind: Some(FIX_ALL),
        edit: Some(workspace_edit(&file, &edits)),
        ..Default::default()
    })
}

fn workspace_edit(file: &File, edits: &[Edit]) -> WorkspaceEdit {
    let convert = |edit: &Edit| {
        let text = edit.text().replace('\n', file.text.line_end());
        TextEdit::new(file.text.range(offsets(edit.location())), text)
    };
    let changes: (Uri, _) = (file.uri.clone(), edits.iter().map(convert).collect());
    WorkspaceEdit::new([changes].into())
}

//! Renames a pair of tags, or all the mentions of an ID, an entity or another declared name.

use std::ops::Range;

use lsp_types::{
    PrepareRenameResponse, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};
use xmlgram::{
    Edition, Processor, Verdict,
    diagnostic::Severity,
    dtd::{AttributeType, Dtd, Symbol},
    syntax::{ElementTags, ErrorKind, Node, TokenizedType},
};

use super::{View, navigation::occurrences, places::offsets, wording::PREDEFINED};
use crate::{
    commands::lsp::{
        error::{Answer, failed, invalid_params},
        workspace::Analysis,
    },
    shared::values::expanded,
};

enum Target<'t> {
    /// The names in the one or two tags of an element.
    Tags(Vec<Range<usize>>),
    Symbol(Symbol<'t>),
}

pub(crate) fn prepare(
    view: &View<'_>,
    params: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let target = target(view, view.text.offset(params.position))?;
    Ok(target.map(|(_, name)| PrepareRenameResponse::Range(view.text.range(name))))
}

pub(crate) fn rename(view: &View<'_>, params: RenameParams) -> Answer<Option<WorkspaceEdit>> {
    let (offset, new) = (view.text.offset(params.text_document_position.position), params.new_name);
    let (target, _) =
        target(view, offset)?.ok_or_else(|| failed("there is no name to rename here"))?;
    check_name(view, &target, &new)?;
    let mut edits = Vec::new();
    match target {
        Target::Tags(names) => {
            edits.extend(names.into_iter().map(|it| (view.uri.clone(), view.text.range(it))))
        }
        Target::Symbol(symbol) if symbol.name() == new => return Ok(None),
        Target::Symbol(symbol) => {
            let old = symbol.name();
            if view.is_part() {
                check_references(&view.own, view.dtd(), symbol, &new)?;
            }
            for found in occurrences(view, symbol, |analysis| check_safe(analysis, symbol, &new))? {
                let (file, path) = (&found.file, found.file.id.path().display());
                if file.id != view.root.file && !view.root.setup.access.is_own(&file.id) {
                    return Err(failed(format!(
                        "`{old}` is also in `{path}`, outside the workspace"
                    )));
                }
                if file.text.as_str().get(found.offsets.clone()) != Some(old) {
                    return Err(failed(format!("references put `{old}` together in `{path}`")));
                }
                edits.push((file.uri.clone(), file.text.range(found.offsets)));
            }
        }
    }
    let mut edit = WorkspaceEdit::default();
    for (uri, range) in edits {
        edit.changes
            .get_or_insert_default()
            .entry(uri)
            .or_default()
            .push(TextEdit::new(range, new.clone()));
    }
    Ok(Some(edit))
}

/// What a cursor would rename, and the name that it touches.
fn target<'v>(view: &'v View<'_>, offset: usize) -> Answer<Option<(Target<'v>, Range<usize>)>> {
    // A cursor at the end of the text touches only the byte before it.
    let path = view.parsed()?.syntax().path_to(offset.saturating_sub(1));
    let innermost = path.into_iter().rev().find_map(|node| match node {
        Node::Element(element) => Some(element),
        _ => None,
    });
    let names = match innermost.map(|element| (element.tags(), element.is_closed())) {
        Some((ElementTags::Pair(start, end), true)) => vec![start.name, end.name],
        Some((ElementTags::Pair(start, _), false)) => vec![start.name],
        Some((ElementTags::Empty(tag), _)) => vec![tag.name],
        None => Vec::new(),
    };
    let names: Vec<_> = names.iter().map(|name| name.span().range()).collect();
    if let Some(touched) = names.iter().find(|it| (it.start..=it.end).contains(&offset)).cloned() {
        return Ok(Some((Target::Tags(names), touched)));
    }
    let Some(mention) = view.mention_at(offset)? else { return Ok(None) };
    match mention.symbol() {
        // One definition may serve many element types, through a parameter entity.
        Symbol::Attribute { .. } => Ok(None),
        // An end-tag without a partner.
        Symbol::ElementType(_)
            if view.text.as_str()[..offsets(&mention.location()).start].ends_with("</") =>
        {
            Ok(None)
        }
        Symbol::GeneralEntity(name) if PREDEFINED.contains(&name) => {
            Err(failed(format!("`{name}` is predefined")))
        }
        symbol => Ok(Some((Target::Symbol(symbol), offsets(&mention.location())))),
    }
}

fn check_name(view: &View<'_>, target: &Target<'_>, new: &str) -> Answer<()> {
    let (edition, tag) = (view.root.report().edition(), format!("<{new}/>"));
    let parsed = Processor::new().edition(edition).namespaces(false).parse(&tag);
    if !parsed.is_ok_and(|it| it.syntax().element().name().text() == new) {
        return Err(invalid_params(format!("`{new}` is not an XML name")));
    }
    let has_namespaces =
        view.root.setup.settings.no_namespaces != Some(true) && edition != Edition::Draft1997;
    let may_have_prefix =
        matches!(target, Target::Tags(_) | Target::Symbol(Symbol::ElementType(_)));
    let is_allowed = new.split_once(':').is_none_or(|(prefix, local_part)| {
        may_have_prefix && !prefix.is_empty() && !local_part.is_empty() && !local_part.contains(':')
    });
    if has_namespaces && !is_allowed {
        return Err(invalid_params(format!(
            "Namespaces in XML does not allow the colon in `{new}`"
        )));
    }
    Ok(())
}

/// Fails if the new name is taken, or if a use of the old one might be missed.
fn check_safe(analysis: &Analysis, old: Symbol<'_>, new: &str) -> Answer<()> {
    let (parsed, path) = (analysis.parsed()?, analysis.path.display());
    let renamed = match old {
        Symbol::ElementType(_) => Symbol::ElementType(new),
        Symbol::GeneralEntity(_) => Symbol::GeneralEntity(new),
        Symbol::ParameterEntity(_) => Symbol::ParameterEntity(new),
        Symbol::Notation(_) => Symbol::Notation(new),
        _ => Symbol::Id(new),
    };
    let is_predefined =
        matches!(renamed, Symbol::GeneralEntity(name) if PREDEFINED.contains(&name));
    if is_predefined || parsed.mentions_of(renamed).iter().any(|it| it.is_declaration()) {
        return Err(failed(format!("`{new}` is taken in `{path}`")));
    }
    check_references(analysis, parsed.dtd(), old, new)?;
    let report = parsed.report();
    let hides_name = |node: Node<'_>| matches!(node, Node::Error(it) if it.kind() != ErrorKind::UnpairedStartTag && it.text().contains(old.name()));
    let is_fatal_elsewhere = |it: &xmlgram::diagnostic::Diagnostic| {
        it.severity() == Severity::Fatal && it.location().file() != analysis.path
    };
    let is_unsure = match report.verdict() {
        Verdict::NotWellFormed => {
            parsed.dtd().is_some_and(|dtd| !dtd.is_complete())
                || report.diagnostics().iter().any(is_fatal_elsewhere)
                || parsed.syntax().descendants().any(hides_name)
        }
        verdict => verdict == Verdict::Unchecked,
    };
    match is_unsure {
        true => Err(failed(format!(
            "an error in `{path}` may hide a use of `{}`; mend that first",
            old.name()
        ))),
        false => Ok(()),
    }
}

/// Fails if references spell the old or the new name in a value, as in `to="&first;"`. That is no
/// mention, so it would be neither renamed nor seen to be taken.
fn check_references(
    analysis: &Analysis,
    dtd: Option<&Dtd>,
    old: Symbol<'_>,
    new: &str,
) -> Answer<()> {
    use {AttributeType::Tokenized, TokenizedType::*};
    let may_name_it = |element, attribute| {
        let definition = dtd.and_then(|dtd| dtd.element_type(element)?.attribute(attribute));
        match (old, definition.map(|it| it.attribute_type())) {
            (Symbol::Id(_), _) if attribute == "xml:id" => true,
            (Symbol::Id(_), Some(Tokenized(Id | Idref | Idrefs)))
            | (Symbol::GeneralEntity(_), Some(Tokenized(Entity | Entities)))
            | (Symbol::Notation(_), Some(AttributeType::Notation(_))) => true,
            _ => false,
        }
    };
    for node in analysis.parsed()?.syntax().descendants() {
        let Node::Element(element) = node else { continue };
        let attributes = element.attributes();
        let values = attributes.filter(|it| may_name_it(element.name().text(), it.name.text()));
        let tokens = values.flat_map(|it| it.value.inner().text().split_ascii_whitespace());
        for token in tokens.filter(|it| it.contains('&')) {
            let value = expanded(token, dtd).unwrap_or_default();
            if let Some(name) =
                value.split_ascii_whitespace().find(|&it| it == old.name() || it == new)
            {
                let path = analysis.path.display();
                return Err(failed(format!("`{token}` stands for `{name}` in `{path}`")));
            }
        }
    }
    Ok(())
}

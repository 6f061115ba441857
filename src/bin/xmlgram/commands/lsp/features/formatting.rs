//! The layout of `xmlgram fmt`, as edits of a buffer.

use std::ops::Range;

use lsp_types::{DocumentFormattingParams, TextEdit};
use xmlgram::{EntityKind, Source, diagnostic::Severity};

use super::View;
use crate::{
    commands::lsp::{
        error::{Answer, failed},
        text::Text,
    },
    shared::layout::{Formatted, Indent, Layout, has_same_content},
};

/// Editors are slow to apply more.
const MOST_EDITS: usize = 1_000;

pub(crate) fn format(
    view: &View<'_>,
    params: DocumentFormattingParams,
) -> Answer<Option<Vec<TextEdit>>> {
    let (own, options) = (&view.own, params.options);
    if own.kind == EntityKind::ExtSubset {
        return Ok(Some(Vec::new()));
    }
    let parse = |text: &str| {
        own.setup
            .formatting
            .parse_tolerant_as(own.kind, Source::from(text.to_owned()).named(&own.path))
            .map_err(failed)
    };
    let parsed = parse(view.text.as_str())?;
    if let Some(error) =
        parsed.report().diagnostics().iter().find(|it| it.severity() != Severity::Warning)
    {
        let (line, what) = (error.location().line(), error.message());
        return Err(failed(format!(
            "it is not formatted, because of an error in line {line}: {what}"
        )));
    }
    let style = own.setup.settings.style.clone().or_editorconfig(&own.path).map_err(failed)?;
    let of_editor = match options.insert_spaces {
        true => Indent::spaces(options.tab_size as usize).unwrap_or_default(),
        false => Indent::Tab,
    };
    let formatted = Layout::new(&parsed, &style, of_editor).formatted().map_err(failed)?;
    if formatted.changes().len() > 0 && !has_same_content(&parsed, &parse(&formatted.text)?) {
        return Err(failed("its content would not be read the same once formatted"));
    }
    Ok(Some(edits(&view.text, &formatted)))
}

/// Small edits let the editor keep its cursors and marks. Of very many, neighbours are joined.
fn edits(old: &Text, formatted: &Formatted) -> Vec<TextEdit> {
    let changes: Vec<_> = formatted.changes().collect();
    let join = |group: &[(Range<usize>, &str)]| {
        let start = group[0].0.start;
        let (mut new, mut done) = (String::new(), start);
        for (replaced, space) in group {
            new.extend([&old.as_str()[done..replaced.start], space]);
            done = replaced.end;
        }
        TextEdit::new(old.range(start..done), new)
    };
    changes.chunks(changes.len().div_ceil(MOST_EDITS).max(1)).map(join).collect()
}

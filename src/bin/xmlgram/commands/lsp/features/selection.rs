//! The ever larger pieces of the tree around a cursor.

use std::ops::Range;

use lsp_types::{SelectionRange, SelectionRangeParams};
use xmlgram::syntax::{ElementTags, Node};

use super::View;
use crate::commands::lsp::error::{Answer, failed};

/// Each range is nested in the JSON of the one before, and editors refuse much more than this.
const MOST_STEPS: usize = 100;
/// Each cursor costs a way down the tree.
const MOST_CURSORS: usize = 1_000;

pub(crate) fn ranges(
    view: &View<'_>,
    params: SelectionRangeParams,
) -> Answer<Option<Vec<SelectionRange>>> {
    if params.positions.len() > MOST_CURSORS {
        return Err(failed(format!("there are more than {MOST_CURSORS} cursors")));
    }
    let root = view.parsed()?.syntax();
    let around = |&position| {
        let offset = view.text.offset(position);
        let pieces =
            root.path_to(offset).into_iter().flat_map(|it| [Some(it.span().range()), inside(it)]);
        let mut pieces: Vec<_> = pieces.flatten().filter(|it| it.contains(&offset)).collect();
        pieces.dedup();
        let whole = SelectionRange { range: view.text.range(root.span().range()), parent: None };
        let inner = pieces.into_iter().skip(1).rev().take(MOST_STEPS).rev();
        inner.fold(whole, |parent, piece| SelectionRange {
            range: view.text.range(piece),
            parent: Some(Box::new(parent)),
        })
    };
    Ok(Some(params.positions.iter().map(around).collect()))
}

/// What stands between the delimiters, where that is no node of its own.
fn inside(node: Node<'_>) -> Option<Range<usize>> {
    match node {
        Node::Element(element) => match element.tags() {
            ElementTags::Pair(start, end) => Some(start.span().end()..end.span().start()),
            ElementTags::Empty(_) => None,
        },
        Node::AttValue(value) => Some(value.inner().span().range()),
        Node::EntityValue(value) => Some(value.inner().span().range()),
        _ => None,
    }
}

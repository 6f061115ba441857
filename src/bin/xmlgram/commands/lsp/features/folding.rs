//! The parts of a text that can be folded away.

use std::ops::Range;

use lsp_types::{FoldingRange, FoldingRangeKind, FoldingRangeParams};
use xmlgram::syntax::{ElementTags, Node, WalkEvent};

use super::View;
use crate::commands::lsp::error::Answer;

/// For an editor that names no limit of its own.
const MOST_FOLDS: usize = 50_000;

pub(crate) fn folds(view: &View<'_>, _: FoldingRangeParams) -> Answer<Option<Vec<FoldingRange>>> {
    let (mut walk, mut folds, mut depth) = (view.parsed()?.syntax().walk(), Vec::new(), 0_usize);
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(child) = event else {
            depth -= 1;
            continue;
        };
        depth += 1;
        let whole = view.text.range(child.node.span().range());
        if whole.start.line == whole.end.line {
            walk.skip_children();
        } else if let Some(fold) = fold(view, child.node) {
            folds.push((depth, fold));
        }
    }
    // The deepest go first.
    folds.sort_by_key(|(depth, _)| *depth);
    folds.truncate(view.client.most_folds.unwrap_or(MOST_FOLDS));
    // An editor can show only one fold for a line, and the outermost is the most useful.
    folds.sort_by_key(|(_, fold)| fold.start_line);
    folds.dedup_by_key(|(_, fold)| fold.start_line);
    Ok(Some(folds.into_iter().map(|(_, fold)| fold).collect()))
}

fn fold(view: &View<'_>, node: Node<'_>) -> Option<FoldingRange> {
    let range = view.text.range(hidden(node)?);
    let kind = matches!(node, Node::Comment(_)).then_some(FoldingRangeKind::Comment);
    let mut fold = FoldingRange {
        start_line: range.start.line,
        end_line: range.end.line,
        kind,
        ..Default::default()
    };
    if view.client.folds_only_lines {
        // The line of the end-tag stays in sight. It may also start the next fold.
        fold.end_line = fold.end_line.checked_sub(1)?;
    } else {
        fold.end_character = Some(range.end.character);
    }
    (fold.start_line < fold.end_line).then_some(fold)
}

/// From the start of some markup up to what closes it.
fn hidden(node: Node<'_>) -> Option<Range<usize>> {
    let closer = match node {
        Node::Element(element) => match element.tags() {
            ElementTags::Pair(_, end) => return Some(node.span().start()..end.span().start()),
            ElementTags::Empty(_) => "/>",
        },
        Node::Comment(_) => "-->",
        Node::Pi(_) => "?>",
        Node::CdSect(_) | Node::IncludeSect(_) | Node::IgnoreSect(_) => "]]>",
        Node::DoctypeDecl(doctype) if doctype.int_subset.is_some() => "]>",
        Node::ElementDecl(_) | Node::AttlistDecl(_) | Node::GeDecl(_) | Node::PeDecl(_) => ">",
        Node::NotationDecl(_) | Node::UnexpandedDecl(_) => ">",
        _ => return None,
    };
    let start = node.span().start();
    Some(start..start + node.text().strip_suffix(closer).unwrap_or(node.text()).len())
}

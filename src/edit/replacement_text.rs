//! An element that a reader took from an internal entity. Its text is replacement text, in which a
//! CR comes from `&#13;` and is data. In a file it would be read as a line end (§2.11).

use super::{Outcome, Patch, error::unwritable};
use crate::{
    infoset::document::Document, processor::Original, spec::classes, syntax::Node, text::Span,
};

pub(super) fn is_text_of(document: &Document<'_>) -> bool {
    document.surroundings.as_ref().is_some_and(|it| it.derived.is_some())
}

/// Adds the patches that keep each such character. Those given are in order and apart, and stay so.
pub(super) fn keep_line_end_characters(
    original: &Original<'_>,
    patches: &mut Vec<Patch>,
) -> Outcome<()> {
    let has_nel = classes::is_written_space('\u{85}', original.edition().differences().line_ends);
    let is_line_end = |c| c == '\r' || (has_nel && matches!(c, '\u{85}' | '\u{2028}'));
    if !original.text().contains(is_line_end) {
        return Ok(());
    }
    let cannot_keep =
        |c| unwritable(format!("U+{:04X} from an entity would become a line end", c as u32));
    if let Some(c) = patches.iter().find_map(|it| it.text.chars().find(|&c| is_line_end(c))) {
        return cannot_keep(c);
    }
    let is_replaced = |at| {
        let next = patches.partition_point(|it| it.span.end() <= at);
        patches.get(next).is_some_and(|it| it.span.start() <= at)
    };
    let has_data = |node: &Node<'_>| {
        matches!(
            node,
            Node::CharData(_)
                | Node::AttValue(_)
                | Node::CdSect(_)
                | Node::Comment(_)
                | Node::Pi(_)
        )
    };
    let mut added = Vec::new();
    for node in original.syntax.descendants().filter(has_data) {
        let characters = node.text().char_indices().map(|(at, c)| (node.span().start() + at, c));
        for (at, c) in characters.filter(|&(at, c)| is_line_end(c) && !is_replaced(at)) {
            let reference = format!("&#x{:X};", c as u32);
            let text = match node {
                // A value has a space for it (§3.3.3).
                Node::AttValue(_) if c == '\r' => " ".to_owned(),
                Node::AttValue(_) | Node::CharData(_) => reference,
                Node::CdSect(_) => format!("]]>{reference}<![CDATA["),
                _ => return cannot_keep(c),
            };
            added.push(Patch::exact(Span::at(at, c.len_utf8()), text));
        }
    }
    patches.extend(added);
    patches.sort_by_key(|it| it.span);
    Ok(())
}

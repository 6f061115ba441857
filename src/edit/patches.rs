//! Changes that have not met their neighbours yet, and what happens when they do.

use std::cmp::Reverse;

use super::Lines;
use crate::text::Span;

/// How far out a new element is among those around the same place: the greater, the further.
type Nesting = (usize, Reverse<usize>);

/// The order of what is inserted at one offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The end-tag of an element that is put around what comes before.
    Closes(Nesting),
    /// It keeps close to what comes before.
    Early,
    /// It keeps close to what comes after.
    Late,
    /// The indentation of what comes after.
    Indent,
    /// The start-tag of an element that is put around what comes after.
    Opens(Reverse<Nesting>),
    /// The end-tag of an element that was an empty-element tag.
    EndTag,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Exact,
    /// It takes along a line that it leaves blank. Unless it is among text, it also takes the
    /// spaces that it leaves at either end of a line.
    Removal {
        is_among_text: bool,
    },
    /// It only changes indentation, and gives way to any other patch.
    Indentation,
}

#[derive(Clone)]
pub(super) struct Patch {
    pub span: Span,
    pub rank: Rank,
    pub text: String,
    pub is_content: bool,
    pub role: Role,
}

impl Patch {
    pub(super) fn exact(span: Span, text: String) -> Self {
        Self { span, rank: Rank::Early, text, is_content: false, role: Role::Exact }
    }
}

/// The patches in order and apart. The error is the span of one that overlaps another.
pub(super) fn arranged(mut patches: Vec<Patch>, lines: Lines<'_>) -> Result<Vec<Patch>, Span> {
    let order = |patch: &Patch| (patch.span, patch.rank);
    patches.sort_by_key(order);
    let (indents, mut patches): (Vec<_>, Vec<_>) =
        patches.into_iter().partition(|it| it.role == Role::Indentation);
    if let Some(pair) = patches.windows(2).find(|it| it[0].span.end() > it[1].span.start()) {
        return Err(pair[1].span);
    }
    join_removals(&mut patches, lines);
    for index in 0..patches.len() {
        if let Role::Removal { is_among_text } = patches[index].role {
            let from = index.checked_sub(1).map_or(0, |before| patches[before].span.end());
            let to = patches.get(index + 1).map_or(lines.0.len(), |after| after.span.start());
            let is_free = |it: &Span| from <= it.start() && it.end() <= to;
            let span = &mut patches[index].span;
            *span = lines.left_blank(*span, is_among_text).find(is_free).unwrap_or(*span);
        }
    }
    let (mut kept, mut done) = (Vec::new(), 0);
    for indent in indents {
        let (start, end) = (indent.span.start(), indent.span.end());
        let next = patches.get(patches.partition_point(|it| it.span.end() <= start));
        // Spaces before text that is removed would be left over.
        let is_taken = next.is_some_and(|it| {
            it.span.start() < end || it.span.start() == start && it.text.is_empty()
        });
        if !is_taken && next.is_none_or(|it| it.span.start() >= start) && done <= start {
            kept.push(indent);
            done = end;
        }
    }
    patches.append(&mut kept);
    patches.sort_by_key(order);
    Ok(patches)
}

/// Makes one removal of those that have only spaces between them, since together they may empty a line.
fn join_removals(patches: &mut Vec<Patch>, lines: Lines<'_>) {
    patches.dedup_by(|next, joined| {
        let between = Span::new(joined.span.end(), next.span.start());
        let is_joined = match (joined.role, next.role) {
            (Role::Removal { is_among_text }, Role::Removal { .. }) => {
                between.len() == 0 || !is_among_text && lines.has_only_spaces(between)
            }
            _ => false,
        };
        if is_joined {
            joined.span = Span::new(joined.span.start(), next.span.end());
        }
        is_joined
    });
}

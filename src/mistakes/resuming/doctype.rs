//! A document type declaration that may have broken parts.

use nom::Input as _;

use super::{
    Attempted, NEARBY, SecondLook, broken_subset_item,
    landmarks::{starts_declaration, starts_with_keyword},
};
use crate::productions::prelude::*;

pub(crate) struct TolerantDoctype<'a> {
    /// With an error node for each broken item. `None` if even its start is broken.
    pub node: Option<DoctypeDecl<'a>>,
    /// Where its `]` or `>` is missing.
    pub unclosed: Option<usize>,
    pub end: usize,
    /// The furthest that any failed attempt got.
    pub failure: Option<usize>,
}

pub(crate) fn tolerant_doctype(input: Plain<'_>) -> TolerantDoctype<'_> {
    if let Ok((rest, node)) = doctype_decl(input) {
        return TolerantDoctype { node: Some(node), unclosed: None, end: rest.at(), failure: None };
    }
    broken_doctype(input, usize::MAX)
}

/// Only its `end` and `failure`. A stream asks for these in each window until all of a long subset has
/// arrived, so no list of its items is made.
pub(crate) fn doctype_extent(input: Plain<'_>) -> (usize, Option<usize>) {
    let workspace = Workspace::streaming();
    match doctype_decl(input.with(&workspace)) {
        Ok((rest, _)) => (rest.at(), None),
        Err(_) => {
            let TolerantDoctype { end, failure, .. } = broken_doctype(input, 0);
            (end, failure)
        }
    }
}

fn broken_doctype(input: Plain<'_>, most_items: usize) -> TolerantDoctype<'_> {
    let mut head = delimited((tag("<!DOCTYPE"), s), (name, opt(preceded(s, external_id))), opt(s));
    // It is sound up to its subset, or up to where its `>` is missing.
    let head = head.parse(input).ok().filter(|(rest, _)| {
        matches!(rest.bytes(), [b'[' | b'<', ..] | []) && !starts_declaration(rest.rest())
    });
    let mut failure = head.map_or_else(
        || SecondLook::at(input, Attempted::DoctypeDecl).offset,
        |(rest, _)| rest.at(),
    );
    let mut rest = head.map_or_else(
        || {
            // A literal that lacks its closing quote has run into the markup after it.
            let matched = (failure - input.at()).max(1);
            let from =
                input.take_from(if input.rest()[1..matched].contains('<') { 1 } else { matched });
            from.take_from(from.rest().find(['[', '>', '<']).unwrap_or(from.input_len()))
        },
        |(rest, _)| rest,
    );

    let (mut int_subset, mut unclosed) = (None, None);
    let lacks_bracket = starts_declaration(rest.rest());
    if lacks_bracket || rest.rest().starts_with('[') {
        let inside = rest.take_from(usize::from(!lacks_bracket));
        let subset;
        (rest, subset) = tolerant_subset(inside, most_items, &mut failure);
        int_subset = Some(subset);
        match (tag("]"), opt(s)).parse(rest) {
            Ok((after, _)) => rest = after,
            Err(_) => unclosed = Some(rest.at()),
        }
    }
    match rest.bytes() {
        [b'>', ..] => rest = rest.take_from(1),
        _ => unclosed = unclosed.or(Some(rest.at())),
    }
    let token = rest.since(input.at());
    let node =
        head.map(|(_, (name, external_id))| DoctypeDecl { token, name, external_id, int_subset });
    TolerantDoctype { node, unclosed, end: rest.at(), failure: Some(failure) }
}

/// Whether a declaration, or the end of the subset, comes after what looks like a tag.
fn subset_goes_on(tag: Plain<'_>) -> bool {
    let near = &tag.rest()[..tag.rest().floor_char_boundary(NEARBY)];
    let after = near.split_once('>').map_or("", |(_, after)| after.trim_start());
    starts_declaration(after) || after.starts_with("]>")
}

/// Items up to the closing `]`, or up to what can only be the root element.
fn tolerant_subset<'a>(
    start: Plain<'a>,
    most_items: usize,
    failure: &mut usize,
) -> (Plain<'a>, Subset<'a>) {
    let (mut input, mut items) = (start, Vec::new());
    loop {
        if let Ok((rest, item)) = subset_item(markup_decl, decl_sep)(input) {
            items.extend((items.len() < most_items).then_some(item));
            input = rest;
            continue;
        }
        let is_declaration = input.rest().strip_prefix('<').is_some_and(starts_with_keyword);
        // The `>` may be that of the document type declaration, without its `]`.
        let mut root = (opt((tag(">"), opt(s))), tag("<"), name);
        let is_tag = !is_declaration && root.parse(input).is_ok() && !subset_goes_on(input);
        let is_end = match input.bytes() {
            [] => true,
            [b']', b']', ..] => false,
            [first, ..] => *first == b']',
        };
        if is_tag || is_end {
            return (input, Subset { token: input.since(start.at()), items });
        }
        let (end, failed_at) = broken_subset_item(input);
        let rest = input.take_from(end - input.at());
        let item = SubsetItem::Error(ErrorNode::new(rest.since(input.at())));
        items.extend((items.len() < most_items).then_some(item));
        (input, *failure) = (rest, failed_at.max(*failure));
    }
}

//! Makes a tree of an external subset as it is written, before its parameter entities are included.

use nom::{
    Input as _, Parser,
    branch::alt,
    bytes::complete::tag,
    combinator::{opt, value},
    multi::many0_count,
};

use crate::{
    mistakes::resuming::{Opener, broken_subset_item, section_start},
    productions::{
        Hooks, Input, Mismatch, Plain, decl_sep, ignore_sect_contents, markup_decl, pe_reference,
        s, subset_item, text_decl,
    },
    syntax::{
        ConditionalSect, ErrorNode, ExtSubset, IgnoreSect, IncludeSect, Node, Subset, SubsetItem,
        Token, UnexpandedDecl,
    },
    text::Span,
};

/// `is_included` tells whether the conditional section at an offset was.
pub(crate) fn written_subset(
    whole: Plain<'_>,
    is_included: impl Fn(usize) -> bool,
) -> ExtSubset<'_> {
    let (text, edition) = (whole.source(), whole.edition());
    let token = |start, end| Token::new(text, Span::new(start, end));
    let text_decl = text_decl(Opener::TextDecl.input(Plain::trusted(text, 0, edition)));
    let text_decl = text_decl.ok().map(|(_, node)| node);
    let mut start = text_decl.map_or(0, |node| node.span().end());
    let mut input = whole.moved_to(start);
    let (mut items, mut open) = (Vec::new(), Vec::new());
    loop {
        let (at, is_at_end) = (input.at(), input.rest().is_empty());
        if let Some((section_at, outer_start, outer_items)) =
            open.pop_if(|_| is_at_end || input.rest().starts_with("]]>"))
        {
            input = past("]]>", input);
            let declarations = Subset { token: token(start, at), items };
            let section = IncludeSect { token: token(section_at, input.at()), declarations };
            (start, items) = (outer_start, outer_items);
            items.push(SubsetItem::ConditionalSect(ConditionalSect::Include(section)));
        } else if is_at_end {
            let declarations = Subset { token: token(start, at), items };
            return ExtSubset { token: token(0, at), text_decl, declarations };
        } else if let Some(inside) = section_head(input) {
            if is_included(at) || section_start("INCLUDE").parse(input).is_ok() {
                open.push((at, start, std::mem::take(&mut items)));
                (start, input) = (inside.at(), inside);
            } else {
                let end = inside.take_from(inside.input_len());
                let rest = ignore_sect_contents(inside).map_or(end, |(rest, _)| rest);
                input = past("]]>", rest);
                let contents = token(inside.at(), rest.at());
                let section = IgnoreSect { token: token(at, input.at()), contents };
                items.push(SubsetItem::ConditionalSect(ConditionalSect::Ignore(section)));
            }
        } else {
            let (rest, item) =
                subset_item(markup_decl, decl_sep)(input).unwrap_or_else(|_| unmatched(input));
            items.push(item);
            input = rest;
        }
    }
}

fn past<'a>(delimiter: &str, input: Plain<'a>) -> Plain<'a> {
    input.take_from(if input.rest().starts_with(delimiter) { delimiter.len() } else { 0 })
}

/// Past the start of a conditional section, of which an entity may give the keyword and the `[`.
fn section_head(input: Plain<'_>) -> Option<Plain<'_>> {
    let keyword = alt((tag::<_, _, Mismatch>("INCLUDE"), tag("IGNORE")));
    let word = alt((value((), keyword), value((), pe_reference)));
    let mut head = (tag("<!["), many0_count((opt(s), word)), opt(s), opt(tag("[")));
    let (rest, (_, words, ..)) = head.parse(input).ok()?;
    (words > 0).then_some(rest)
}

/// Markup that does not match as it is written, maybe because of the references in it.
fn unmatched(input: Plain<'_>) -> (Plain<'_>, SubsetItem<'_>) {
    let token = |length| Token::new(input.source(), Span::at(input.at(), length));
    let declaration = declaration_length(input.rest())
        .map(|length| UnexpandedDecl { token: token(length) })
        .filter(|declaration| declaration.references().next().is_some());
    let item = declaration.map(SubsetItem::UnexpandedDecl).unwrap_or_else(|| {
        SubsetItem::Error(ErrorNode::new(token(broken_subset_item(input).0 - input.at())))
    });
    (input.take_from(Node::from(&item).span().len()), item)
}

/// Up to its `>`; or, as an entity may give that, up to the next markup.
fn declaration_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix("<!").filter(|rest| !rest.starts_with(['-', '[']))?;
    loop {
        rest = rest.trim_start_matches(|c| !"\"'<>]".contains(c));
        match rest.chars().next() {
            Some(quote @ ('"' | '\'')) => rest = rest[1..].split_once(quote)?.1,
            Some('>') => return Some(text.len() - rest.len() + 1),
            _ => return Some(text.len() - rest.len()),
        }
    }
}

//! Guesses where broken markup ends, so that one mistake gives one error.

use memchr::{memchr, memchr2, memmem};

use super::{
    Attempted, CommentsInTag, SecondLook, Trial,
    landmarks::{end_after_failure, follows_a_declaration, is_closed_like_a_tag, nearby, past},
    quotes_in_entity_value,
};
use crate::{
    productions::prelude::*,
    syntax::storage::{Kind, Record, Salvage},
    text::Span,
};

/// A record for the broken markup that `input` starts with, and the offset from which a guess about
/// it may look ahead.
pub(crate) fn broken_markup(input: Plain<'_>, attempted: Attempted) -> (Record, usize) {
    let (bytes, start) = (input.source().as_bytes(), input.at());
    let look = SecondLook::at(input, attempted);
    let end = || end_after_failure(bytes, start, &look);
    let mut reach = look.offset;
    let (salvage, end) = match input.bytes() {
        [b']', ..] => (Salvage::Nothing, start + "]]>".len()),
        [b'&', ..] if look.offset == bytes.len() => (Salvage::Nothing, bytes.len()),
        [b'&', b'&', ..] | [b'<', b'<', ..] => (Salvage::Nothing, operator_end(bytes, start)),
        [b'&', ..] => (Salvage::Nothing, start + 1),
        [b'<', b'!', b'-', b'-', ..] => (Salvage::Nothing, comment_end(bytes, start, look.offset)),
        [b'<', b'!' | b'[', ..] if is_meant_as_cdata(input.bytes()) => {
            (Salvage::Nothing, past(bytes, start, "]]>"))
        }
        [b'<', b'?', ..] if attempted != Attempted::Markup => {
            reach = Trial::reach(input, &look);
            (
                Salvage::Declaration,
                Trial::run(input, attempted, &look).map_or_else(end, |it| it.end),
            )
        }
        [b'<', b'!' | b'?', ..] => (Salvage::Nothing, end()),
        [b'<', b'/', ..] => (Salvage::ETag, end()),
        [b'<', b'\\', ..] if is_closed_like_a_tag(bytes, start) => (Salvage::ETag, end()),
        _ if look.offset == start + 1 && !is_closed_like_a_tag(bytes, start) => {
            (Salvage::Nothing, start + 1)
        }
        _ => {
            let comments = CommentsInTag::after(bytes, &look);
            reach = Trial::reach(input, &look).max(comments.end);
            let by_end = |end| (bytes[..end].ends_with(b"/>"), end);
            let (is_empty, end) = match comments.are_inside(bytes) {
                true => by_end(comments.end),
                false => Trial::run(input, attempted, &look)
                    .map_or_else(|| by_end(end()), |it| (it.is_empty_element, it.end)),
            };
            (if is_empty { Salvage::EmptyElemTag } else { Salvage::STag }, end)
        }
    };
    (Record::new(Kind::Error(salvage), Span::new(start, end)), reach)
}

/// Whether markup starts like a CDATA section, with at least one of its brackets.
pub(crate) fn is_meant_as_cdata(markup: &[u8]) -> bool {
    let at = markup.windows(5).take(7).position(|word| word.eq_ignore_ascii_case(b"cdata"));
    at.is_some_and(|at| markup.iter().take(at + "cdata[".len()).any(|&byte| byte == b'['))
}

/// Past `&&` or `<<`, however long, but not past the last character if it may start markup.
fn operator_end(bytes: &[u8], start: usize) -> usize {
    let end = start + bytes[start..].iter().take_while(|&&byte| byte == bytes[start]).count();
    let is_markup =
        |next: &u8| bytes[start] == b'<' && (next.is_ascii_alphabetic() || b"/!?".contains(next));
    end - usize::from(bytes.get(end).is_some_and(is_markup))
}

/// The end of a comment that has failed at a `--`, or at the end of the text.
pub(crate) fn comment_end(bytes: &[u8], start: usize, failure: usize) -> usize {
    let text = start + "<!--".len();
    match &bytes[failure..] {
        [b'-', b'-', b' ' | b'!', b'>', ..] => failure + 4,
        _ if comment_lacks_end(bytes, failure) => failure + "--".len(),
        // Whether it is left open or has another inside it, its markup is likely balanced.
        [b'-', b'-', ..] if bytes[text..failure].ends_with(b"<!") => {
            text + memchr(b'<', &bytes[text..]).unwrap_or(0)
        }
        [] => past(bytes, text, "->"),
        _ => past(bytes, text, "-->"),
    }
}

/// Whether the `--` at which a comment has failed is its `-->`, without the `>`.
pub(crate) fn comment_lacks_end(bytes: &[u8], failure: usize) -> bool {
    let Some(after) = nearby(bytes, failure).strip_prefix(b"--") else { return false };
    let own = &after[..memmem::find(after, b"<!--").unwrap_or(after.len())];
    let is_before_markup = matches!(after.trim_ascii_start(), [b'<' | b']' | b'%', ..] | []);
    is_before_markup && !bytes[..failure].ends_with(b"<!") && memmem::find(own, b"-->").is_none()
}

/// The end of the broken item of a subset that `input` starts with, and the offset where it failed.
pub(crate) fn broken_subset_item(input: Plain<'_>) -> (usize, usize) {
    let (bytes, start) = (input.source().as_bytes(), input.at());
    let look = SecondLook::at(input, Attempted::SubsetItem);
    let end = match input.bytes() {
        [b'<', b'!', b'-', b'-', ..] => subset_comment_end(bytes, start, look.offset),
        [b'<', b'!', b'[', ..] => match ignore_sect_contents(nom::Input::take_from(&input, 3)) {
            Ok((rest, _)) => past(bytes, rest.at(), "]]>"),
            Err(_) => bytes.len(),
        },
        [b'<', ..] => declaration_end(bytes, start, &look),
        _ => memchr2(b'<', b']', &bytes[start + 1..]).map_or(bytes.len(), |at| start + 1 + at),
    };
    (end, look.offset)
}

/// A comment that is left open must not take the end of the subset with it.
fn subset_comment_end(bytes: &[u8], start: usize, failure: usize) -> usize {
    let (text, end) = (start + "<!--".len(), comment_end(bytes, start, failure));
    let mut brackets = memchr::memchr_iter(b']', &bytes[text..end]).map(|at| text + at);
    let is_before_root = |&at: &usize| {
        let after = nearby(bytes, at + 1).trim_ascii_start().strip_prefix(b">");
        after.is_some_and(|after| after.trim_ascii_start().starts_with(b"<"))
    };
    brackets.find(is_before_root).unwrap_or(end)
}

/// The end of a declaration that failed as `look` says.
fn declaration_end(bytes: &[u8], start: usize, look: &SecondLook) -> usize {
    let failure = look.offset.max(start + 1);
    if let Some(value) = quotes_in_entity_value(bytes, start, failure.min(bytes.len())) {
        return past(bytes, value.end(), ">");
    }
    if look.literal().is_none() && failure < bytes.len() {
        // A literal without its closing quote has run on to the opening quote of another.
        if let quote @ (b'"' | b'\'') = bytes[failure - 1]
            && let Some(open) = memchr::memrchr(quote, &bytes[start..failure - 1])
        {
            let inside = start + open..failure;
            let mut ends = memchr::memchr_iter(b'>', &bytes[inside.clone()]);
            if let Some(at) = ends.find(|at| follows_a_declaration(&bytes[inside.start + at + 1..]))
            {
                return inside.start + at + 1;
            }
        }
        if follows_a_declaration(&bytes[failure..]) {
            return failure;
        }
    }
    end_after_failure(bytes, start, look)
}

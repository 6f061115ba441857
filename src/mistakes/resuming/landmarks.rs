//! What can still be recognized in broken markup: delimiters, whole literals and keywords.

use memchr::{memchr, memchr2, memmem};

use super::SecondLook;

/// No guess looks further than this past the failure or past the end that it settles on.
pub(crate) const LOOKAHEAD: usize = 2 * NEARBY;
pub(crate) const NEARBY: usize = 512;

pub(super) fn nearby(bytes: &[u8], from: usize) -> &[u8] {
    &bytes[from..bytes.len().min(from + NEARBY)]
}

/// Past the first `delimiter`, or else the end.
pub(super) fn past(bytes: &[u8], from: usize, delimiter: &str) -> usize {
    let found = memmem::find(&bytes[from..], delimiter.as_bytes());
    found.map_or(bytes.len(), |at| from + at + delimiter.len())
}

/// Past the next `>` or before the next `<`, stepping over the literals that are plainly whole.
pub(super) fn markup_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at) {
            None | Some(b'<') => return at,
            Some(b'>') => return at + 1,
            Some(_) => at = step(bytes, at),
        }
    }
}

/// Past one byte, or past the whole literal that starts there.
pub(super) fn step(bytes: &[u8], at: usize) -> usize {
    match bytes[at] {
        quote @ (b'"' | b'\'') => literal_end(bytes, at + 1, quote).unwrap_or(at + 1),
        _ => at + 1,
    }
}

/// Past the next `quote`, if it is near and stands as a closing quote would.
pub(crate) fn literal_end(bytes: &[u8], from: usize, quote: u8) -> Option<usize> {
    let at = from + memchr(quote, nearby(bytes, from))?;
    let closes = bytes.get(at + 1).is_some_and(|next| b" \t\r\n>/?".contains(next));
    (closes && (bytes[at - 1] != b'=' || memchr(b'<', &bytes[from..at]).is_none()))
        .then_some(at + 1)
}

/// The end of a tag or declaration that failed as `look` says.
pub(super) fn end_after_failure(bytes: &[u8], start: usize, look: &SecondLook) -> usize {
    let failure = look.offset.max(start + 1);
    match look.literal() {
        _ if failure >= bytes.len() => bytes.len(),
        Some(open) => match literal_end(bytes, failure, bytes[open]) {
            Some(closed) => markup_end(bytes, closed),
            // The closing quote is missing, and the literal ran over the end of the markup.
            None => markup_end(bytes, open + 1),
        },
        None => markup_end(bytes, failure),
    }
}

/// Whether a `>` comes soon after `start`, and before any `<`.
pub(crate) fn is_closed_like_a_tag(bytes: &[u8], start: usize) -> bool {
    let rest = nearby(bytes, start + 1);
    memchr2(b'<', b'>', rest).is_some_and(|at| rest[at] == b'>')
}

/// Whether `rest`, but for white space, starts a declaration or ends a subset or a section.
pub(super) fn follows_a_declaration(rest: &[u8]) -> bool {
    match nearby(rest, 0).trim_ascii_start() {
        [b'<', b'!', ..] | [b']', b']', b'>', ..] => true,
        [b']', after @ ..] => after.trim_ascii_start().starts_with(b">"),
        _ => false,
    }
}

/// Whether a text starts with the keyword of a markup declaration.
pub(crate) fn starts_declaration(text: &str) -> bool {
    text.strip_prefix("<!").is_some_and(starts_with_keyword)
}

pub(super) fn starts_with_keyword(text: &str) -> bool {
    let after = ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"].map(|it| text.strip_prefix(it));
    after.into_iter().flatten().any(|after| after.starts_with(char::is_whitespace))
}

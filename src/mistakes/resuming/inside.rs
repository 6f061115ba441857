//! Markup that is broken by what someone has put inside it.

use memchr::memmem;

use super::{
    SecondLook,
    landmarks::{follows_a_declaration, markup_end, nearby},
};
use crate::{spec::Rule, text::Span};

/// What follows the place where a start-tag has failed, if that is comments and more attributes.
pub(crate) struct CommentsInTag {
    pub comments: Vec<Span>,
    /// Where they end.
    pub end: usize,
}

impl CommentsInTag {
    pub(crate) fn after(bytes: &[u8], look: &SecondLook) -> Self {
        // A tag that has only lost its `>` may have any number of comments after it.
        const MOST: usize = 16;
        let (mut comments, mut end) = (Vec::new(), look.offset);
        let is_in_tag = look.is_in(Rule::STag) && look.literal().is_none();
        while is_in_tag
            && comments.len() < MOST
            && bytes[end..].starts_with(b"<!--")
            && let Some(length) = memmem::find(nearby(bytes, end), b"-->")
        {
            let comment = Span::at(end, length + "-->".len());
            comments.push(comment);
            end = markup_end(bytes, comment.end());
        }
        Self { comments, end }
    }

    /// Whether the tag has its `>` after them, so that they are inside it.
    pub(crate) fn are_inside(&self, bytes: &[u8]) -> bool {
        self.comments
            .last()
            .is_some_and(|last| self.end > last.end() && bytes[self.end - 1] == b'>')
    }
}

/// The inside of the value that the entity declaration at `start` was meant to have, if a quote in
/// that value has ended it before the `failure`.
pub(crate) fn quotes_in_entity_value(bytes: &[u8], start: usize, failure: usize) -> Option<Span> {
    let matched = bytes[start..failure].strip_prefix(b"<!ENTITY")?;
    let open = memchr::memchr2(b'"', b'\'', matched)?;
    let words =
        matched[..open].split(u8::is_ascii_whitespace).filter(|it| !matches!(**it, [] | [b'%']));
    let (quote, value) = (matched[open], &matched[open + 1..]);
    // Otherwise it has lost its closing quote, and run on into the next declaration.
    (words.count() == 1 && value.contains(&quote) && memmem::find(value, b"<!").is_none())
        .then_some(())?;
    let rest = nearby(bytes, failure);
    let rest = &rest[..memmem::find(rest, b"<!").unwrap_or(rest.len())];
    let close = memchr::memchr_iter(quote, rest).find(|&at| {
        rest[at + 1..].trim_ascii_start().strip_prefix(b">").is_some_and(|after| {
            let ends_line = after.starts_with(b"\n") || after.starts_with(b"\r");
            ends_line && !after.contains(&quote)
                || after.trim_ascii().is_empty()
                || follows_a_declaration(after)
        })
    })?;
    Some(Span::new(failure - value.len(), failure + close))
}

//! End-of-line handling (§2.11).

use std::borrow::Cow;

use crate::spec::LineEnds;

/// The length of the line end that `text` starts with, if it starts with one.
fn line_end_at(text: &[u8], line_ends: LineEnds) -> Option<usize> {
    let unicode = line_ends == LineEnds::Unicode;
    match text {
        [b'\r', b'\n', ..] => Some(2),
        [b'\r', 0xC2, 0x85, ..] if unicode => Some(3),
        [b'\r' | b'\n', ..] => Some(1),
        [0xC2, 0x85, ..] if unicode => Some(2),
        [0xE2, 0x80, 0xA8, ..] if unicode => Some(3),
        _ => None,
    }
}

/// Whether it is a line end, or a part of one.
#[inline]
pub(super) fn is_line_end(c: char, line_ends: LineEnds) -> bool {
    line_end_at(c.encode_utf8(&mut [0; 4]).as_bytes(), line_ends).is_some()
}

/// The offset and length of the first line end that is not a lone line feed.
#[inline]
pub(super) fn find_other_line_end(text: &str, line_ends: LineEnds) -> Option<(usize, usize)> {
    let bytes = text.as_bytes();
    let measure = |at| Some((at, line_end_at(&bytes[at..], line_ends)?));
    match line_ends {
        LineEnds::Ascii if bytes.len() < 64 => {
            measure(super::runs::until(bytes, |block| block.is(b'\r')))
        }
        LineEnds::Ascii => memchr::memchr(b'\r', bytes).and_then(measure),
        LineEnds::Unicode => memchr::memchr3_iter(b'\r', 0xC2, 0xE2, bytes).find_map(measure),
    }
}

/// The text with each line end as one line feed.
#[inline]
pub(crate) fn normalize_line_ends(text: &str, line_ends: LineEnds) -> Cow<'_, str> {
    match find_other_line_end(text, line_ends) {
        None => Cow::Borrowed(text),
        Some(_) => {
            let mut normalized = String::with_capacity(text.len());
            push_normalized(text, line_ends, &mut normalized);
            Cow::Owned(normalized)
        }
    }
}

/// Appends the text with each line end as one line feed.
pub(super) fn push_normalized(mut text: &str, line_ends: LineEnds, out: &mut String) {
    while let Some((at, length)) = find_other_line_end(text, line_ends) {
        out.extend([&text[..at], "\n"]);
        text = &text[at + length..];
    }
    out.push_str(text);
}

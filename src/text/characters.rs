//! Checks a whole text against `Char` (§2.2), so that no production has to.

use super::runs::is_ordinary;
use crate::spec::{Edition, classes};

const BLOCK: usize = 128;

/// The offset of the first character that is not a `Char`.
pub(crate) fn find_non_char(text: &str, edition: Edition) -> Option<usize> {
    find(text, is_ordinary, could_be_illegal, |c| !classes::is_char(c, edition))
}

/// The offset of the first character that may not be written literally.
pub(crate) fn find_illegal_character(text: &str, edition: Edition) -> Option<usize> {
    let illegal = |c| !classes::is_literal_char(c, edition);
    if edition.differences().restricted_characters {
        find(text, |_| false, |a, b| could_be_illegal(a, b) | (a == 0x7F) | (a == 0xC2), illegal)
    } else {
        find(text, is_ordinary, could_be_illegal, illegal)
    }
}

/// How much of a text is plainly legal in XML 1.0, and has no line end but line feeds. That is
/// mostly all of it, and one look then serves both questions.
pub(crate) fn ordinary_length(text: &str) -> usize {
    let (blocks, _) = text.as_bytes().as_chunks();
    let ordinary = blocks.iter().take_while(|block| is_ordinary(block)).count();
    // The last block may overlap the one before it.
    let is_all = ordinary == blocks.len() && text.as_bytes().last_chunk().is_some_and(is_ordinary);
    if is_all { text.len() } else { text.floor_char_boundary(ordinary * BLOCK) }
}

/// Whether two bytes could begin a control or U+FFFE or U+FFFF. It has no branches, to vectorize.
#[inline(always)]
fn could_be_illegal(byte: u8, next: u8) -> bool {
    let control = (byte < 0x20) & (byte != b'\t') & (byte != b'\n') & (byte != b'\r');
    control | ((byte == 0xEF) & (next == 0xBF))
}

#[inline(always)]
fn find(
    text: &str,
    is_plainly_legal: impl Fn(&[u8; BLOCK]) -> bool,
    suspect: impl Fn(u8, u8) -> bool,
    illegal: impl Fn(char) -> bool,
) -> Option<usize> {
    let bytes = text.as_bytes();
    let confirm = |at: &usize| text.get(*at..).is_some_and(|rest| rest.starts_with(&illegal));
    let is_suspect = |block: &[u8; BLOCK + 1]| {
        !block.first_chunk().is_some_and(&is_plainly_legal)
            && (0..BLOCK).fold(false, |any, i| any | suspect(block[i], block[i + 1]))
    };
    let mut start = 0;
    while let Some(block) = bytes[start..].first_chunk() {
        if is_suspect(block)
            && let Some(found) = (start..start + BLOCK).find(confirm)
        {
            return Some(found);
        }
        start += BLOCK;
    }
    let mut last = [b' '; BLOCK + 1];
    last[..bytes.len() - start].copy_from_slice(&bytes[start..]);
    is_suspect(&last).then(|| (start..bytes.len()).find(confirm))?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_scan_agrees_with_the_class_across_a_block_boundary() {
        let characters = ('\0'..'\u{300}').chain('\u{FFC0}'..'\u{10010}');
        for (c, before) in characters.flat_map(|c| (125..130).map(move |before| (c, before))) {
            let text = format!("{}{c}{}", "a".repeat(before), "b".repeat(200));
            for edition in [Edition::Fifth, Edition::Xml11] {
                let expected = (!classes::is_literal_char(c, edition)).then_some(before);
                assert_eq!(find_illegal_character(&text, edition), expected, "{c:?}");
            }
        }
    }
}

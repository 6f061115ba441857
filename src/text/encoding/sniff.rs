//! What some bytes look like. A guess may explain an error or give a warning, but never causes an
//! error.

use super::{Encoding, Scheme};

/// How many bytes a guess may look at.
pub(crate) const SAMPLE: usize = 1024;

/// So many characters of sound UTF-8 do not come about by chance in another encoding.
pub(crate) const ENOUGH: usize = 6;

/// The text, if the bytes are UTF-8. The end of a sample may cut its last character.
pub(super) fn as_utf8(sample: &[u8]) -> Option<&str> {
    match str::from_utf8(sample) {
        Ok(text) => Some(text),
        Err(cut) if cut.error_len().is_none() => str::from_utf8(&sample[..cut.valid_up_to()]).ok(),
        Err(_) => None,
    }
}

/// The first character of the sample, if it is much likelier to be UTF-8 than `declared`.
pub(super) fn utf8_in_disguise(sample: &[u8], declared: Encoding) -> Option<char> {
    let text = as_utf8(sample)?;
    // Many East Asian characters are sound UTF-8 by chance, but hardly anyone writes `Ã©` or `â€™`.
    let has_pairs = matches!(declared.0, Scheme::Web(web) if !web.is_single_byte());
    let weight = |c: char| match (c, has_pairs) {
        ('\0'..='\x7F', _) => 0,
        ('\u{A0}'..='\u{17F}' | '\u{800}'.., false) => ENOUGH,
        ('\u{800}'.., true) | (_, false) => ENOUGH / 2,
        (_, true) => 1,
    };
    text.chars().next().filter(|_| text.chars().map(weight).sum::<usize>() >= ENOUGH)
}

/// A control that no edition allows as it is. An escape is left out, because logs are full of them.
fn is_control(byte: u8) -> bool {
    byte < b' ' && !b"\t\n\r\x1B".contains(&byte)
}

/// Whether controls are spread through a sample, as they are in no text.
pub(crate) fn is_binary(sample: &[u8]) -> bool {
    let runs = sample.split(|&byte| !is_control(byte)).filter(|run| !run.is_empty());
    let (places, controls) = runs.fold((0, 0), |(places, sum), run| (places + 1, sum + run.len()));
    places >= 4 && controls >= sample.len() / 32 || controls >= 8 && controls > sample.len() * 3 / 4
}

/// A kind of file that is not XML.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Gzip,
    /// Another archive, or something that may hold XML in compressed form.
    Packed(&'static str),
    /// A binary form of XML's data, and a command that turns it into text.
    Compiled(&'static str, &'static str),
    /// Every other byte is zero.
    UnmarkedUtf16,
    Other(&'static str),
}

impl Format {
    /// The format whose magic number the bytes start with. Some of those are legal text too.
    pub(crate) fn by_magic_number(bytes: &[u8]) -> Option<Self> {
        use Format::*;
        const MAGIC: [(&[u8], Format); 11] = [
            (b"\x1F\x8B", Gzip),
            (b"PK\x03\x04", Packed("a zip archive")),
            (b"\xFD7zXZ\0", Packed("xz-compressed data")),
            (b"\x28\xB5\x2F\xFD", Packed("zstd-compressed data")),
            (b"BZh91AY", Packed("bzip2-compressed data")),
            (b"\x89PNG", Other("a PNG image")),
            (b"\xFF\xD8\xFF", Other("a JPEG image")),
            (b"%PDF-", Other("a PDF document")),
            (b"\xD0\xCF\x11\xE0", Other("a binary Office document")),
            (b"bplist00", Compiled("a binary property list", "plutil -convert xml1")),
            (b"\x03\0\x08\0", Compiled("a compiled binary resource of Android", "apktool decode")),
        ];
        MAGIC.iter().find(|(magic, _)| bytes.starts_with(magic)).map(|&(_, format)| format)
    }

    /// What an entity is, if the `sample` that it starts with has bytes that are sure to be an error.
    pub(crate) fn of(sample: &[u8], encoding: Encoding) -> Option<Self> {
        let has_error = sample.iter().any(|&byte| is_control(byte))
            || encoding == Encoding::UTF_8 && as_utf8(sample).is_none();
        let (units, _) = sample.as_chunks::<2>();
        let is_utf16 =
            |high: usize| units.iter().all(|unit| unit[high] == 0 && !is_control(unit[1 - high]));
        match Self::by_magic_number(sample) {
            _ if !has_error => None,
            Some(format) => Some(format),
            None if !is_binary(sample) => None,
            None if is_utf16(0) || is_utf16(1) => Some(Self::UnmarkedUtf16),
            None => Some(Self::Other("binary data")),
        }
    }
}

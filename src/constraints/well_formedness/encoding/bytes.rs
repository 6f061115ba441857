//! What bad bytes probably are, and what to do about them.
//!
//! To declare another encoding garbles a file that is UTF-8 but for one place. So that is advised
//! only when the bytes around say that it is not.

use crate::{
    diagnostic::{Finding, wording::code_point},
    text::{
        Encoding, Location,
        encoding::{
            IllegalBytes,
            sniff::{ENOUGH, Format},
        },
    },
};

/// The one error for a file of another format.
pub(crate) fn foreign_format(format: Format, at: Location) -> Finding {
    let (what, help) = match format {
        Format::Gzip => (
            "gzip-compressed data",
            "unpack it first: `gzip -dc FILE | xmlgram check -`".to_owned(),
        ),
        Format::Packed(what) => (what, "if there is XML inside it, unpack that first".to_owned()),
        Format::Compiled(what, command) => {
            (what, format!("turn it into text first, for example with `{command}`"))
        }
        Format::Other(what) => (what, "check that this is the right file".to_owned()),
        Format::UnmarkedUtf16 => {
            let finding = Finding::new(at, "this looks like UTF-16 without a byte order mark");
            return finding.help("add the mark, or save the file as UTF-8");
        }
    };
    Finding::new(at, format!("this is {what}, not XML")).help(help)
}

/// A character for a message: itself if it can be seen, else its number.
pub(crate) fn shown(c: char) -> String {
    if c.is_alphanumeric() { format!("`{c}`") } else { code_point(c) }
}

/// The help for bytes that are illegal in their encoding.
pub(crate) fn likely_cause(illegal: &IllegalBytes, encoding: Encoding) -> String {
    let help = match illegal.bytes[..] {
        _ if illegal.looks_like_utf8 => "the file looks like UTF-8: declare `encoding=\"UTF-8\"`",
        _ if illegal.is_cut_off => "the file ends in the middle of a character",
        _ if encoding == Encoding::UTF_8 => return in_utf8(illegal),
        [_, _] if encoding.name().starts_with("UTF-16") => {
            "they are half of a surrogate pair, without the other"
        }
        [_, _] if encoding.name().ends_with("UCS-2") => {
            "they are a surrogate, which only UTF-16 has: declare that"
        }
        _ => "check which encoding the file is in, and declare that",
    };
    help.to_owned()
}

fn in_utf8(illegal: &IllegalBytes) -> String {
    const CUT: &str =
        "a character has been cut in the middle, as by a limit on bytes: complete it or remove it";
    let sample = [&illegal.bytes[..], &illegal.following].concat();
    let sound = illegal.sound_before + sound_characters(&sample);
    let damaged = sample.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let is_utf8 = illegal.sound_before >= ENOUGH || sound >= damaged;
    let ends_word = illegal
        .following
        .first()
        .is_none_or(|next| next.is_ascii() && !next.is_ascii_alphanumeric());

    if let Some(help) = surrogates(&sample) {
        return help;
    }
    let help = match illegal.bytes[..] {
        _ if sample.starts_with(b"\xC0\x80") => {
            "they are how Java writes U+0000, which XML does not allow: remove them"
        }
        // These start punctuation and emoji, and mean nothing in an older encoding.
        [0xE2 | 0xE3, 0x80..=0x83] | [0xF0, 0x9F, ..] if damaged == 1 => CUT,
        [_, _, ..] if is_utf8 => CUT,
        [0xC2..=0xC5 | 0xCE..=0xD1] if is_utf8 && ends_word => CUT,
        _ if is_utf8 => {
            "other text in the file is sound UTF-8, so keep the encoding and retype this character"
        }
        [_, _, ..] | [0xC2 | 0xC3] if damaged == 1 && ends_word => {
            "either a character has been cut here, or the file is in another encoding"
        }
        _ => return older_encoding(&sample),
    };
    help.to_owned()
}

fn sound_characters(sample: &[u8]) -> usize {
    sample.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count()
}

/// Some programs encode each half of a UTF-16 pair as if it were a character (CESU-8).
fn surrogates(sample: &[u8]) -> Option<String> {
    let half = |at: usize| match *sample.get(at..)? {
        [0xED, second @ 0xA0..=0xBF, third @ 0x80..=0xBF, ..] => {
            Some(0xD000 | u16::from(second & 0x3F) << 6 | u16::from(third & 0x3F))
        }
        _ => None,
    };
    Some(match char::decode_utf16([half(0)?].into_iter().chain(half(3))).next()? {
        Ok(c) => format!(
            "the halves of a surrogate pair have been encoded one by one: write `&#x{:X};` for these six bytes",
            u32::from(c)
        ),
        Err(_) => {
            "this is half of a surrogate pair, without the other: remove its three bytes".to_owned()
        }
    })
}

/// Western text has few letters beyond ASCII, and seldom several in a row.
fn older_encoding(sample: &[u8]) -> String {
    const ADVICE: &str = "save the file as UTF-8, or declare the encoding that it is in";
    let (as_western, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(sample);
    let is_western = sample.split(u8::is_ascii).all(|run| run.len() <= 3)
        && !as_western.contains(|c: char| c.is_control() && !c.is_ascii());
    match as_western.chars().next().filter(|_| is_western) {
        Some(c) => format!(
            "it looks like an older encoding such as windows-1252 or ISO-8859-1, where this is {}; {ADVICE}",
            shown(c)
        ),
        None => format!("it looks like an older encoding: {ADVICE}"),
    }
}

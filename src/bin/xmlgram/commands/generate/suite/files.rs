//! The files of a case, and how their text becomes bytes.

use xmlgram::{EntityKind, ebnf::Random};

use crate::commands::conform::listing::Entities;

/// Stands for the case's ID, with which the name of each of its files starts.
pub(super) const STEM: char = '§';
/// `‹` and two hexadecimal digits stand for that byte, in UTF-8.
const RAW_BYTE: char = '‹';

#[derive(Clone)]
pub(super) struct File {
    /// What follows the ID in its name.
    pub suffix: String,
    /// What it must match. `None` if a pattern has written it, and it need not be whole or be used.
    pub kind: Option<EntityKind>,
    /// With line feeds for line ends. `«right¦wrong»` is where a family's two sides differ.
    pub text: String,
    pub encoding: Encoding,
    pub line_end: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16Little,
    Utf16Big,
    Latin1,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Right,
    Wrong,
}

impl Encoding {
    /// One that every processor must read (§4.3.3).
    pub(super) fn required(random: &mut Random) -> Self {
        match random.one_in(5) {
            true => random.one_of([Self::Utf8WithMark, Self::Utf16Little, Self::Utf16Big]),
            false => Self::Utf8,
        }
    }

    pub(super) fn name(self, random: &mut Random) -> &'static str {
        random.one_of(match self {
            Self::Utf8 | Self::Utf8WithMark => ["UTF-8", "utf-8"],
            Self::Utf16Little | Self::Utf16Big => ["UTF-16", "utf-16"],
            Self::Latin1 => ["ISO-8859-1", "iso-8859-1"],
        })
    }
}

impl Side {
    /// Marks a place where the two sides differ.
    pub(super) fn either(right: &str, wrong: &str) -> String {
        format!("«{right}¦{wrong}»")
    }

    pub(super) fn of(self, text: &str) -> String {
        let mut inside = None;
        let is_kept = |&c: &char| {
            inside = match c {
                '«' => Some(Self::Right),
                '¦' => Some(Self::Wrong),
                '»' => None,
                _ => return inside.is_none_or(|side| side == self),
            };
            false
        };
        text.chars().filter(is_kept).collect()
    }
}

pub(super) fn side(files: &[File], side: Side) -> Vec<File> {
    files.iter().map(|file| File { text: side.of(&file.text), ..file.clone() }).collect()
}

pub(super) fn entities(files: &[File]) -> Entities {
    let has = |extension| files.iter().any(|file| file.suffix.ends_with(extension));
    Entities { general: has(".ent"), parameter: has(".dtd") }
}

impl File {
    pub(super) fn name(&self, id: &str) -> String {
        format!("{id}{}", self.suffix)
    }

    pub(super) fn bytes(&self, id: &str) -> Vec<u8> {
        let text = self.text.replace(STEM, id).replace('\n', self.line_end);
        let units = || "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            Encoding::Utf8 => with_raw_bytes(&text),
            Encoding::Utf8WithMark => format!("\u{FEFF}{text}").into_bytes(),
            Encoding::Utf16Little => units().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => units().flat_map(u16::to_be_bytes).collect(),
            Encoding::Latin1 => text.chars().flat_map(u8::try_from).collect(),
        }
    }
}

fn with_raw_bytes(text: &str) -> Vec<u8> {
    let mut parts = text.split(RAW_BYTE);
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for (digits, rest) in parts.filter_map(|part| part.split_at_checked(2)) {
        bytes.extend(u8::from_str_radix(digits, 16));
        bytes.extend(rest.bytes());
    }
    bytes
}

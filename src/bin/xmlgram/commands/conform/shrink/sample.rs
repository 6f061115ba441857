//! A document and its external files, as text that can be changed and written again.

use std::{
    fs, io,
    path::{Component, Path},
};

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::commands::conform::{listing::Folder, peer::Question, watcher::Watcher};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sample {
    /// The document is the first.
    pub files: Vec<File>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct File {
    pub encoding: Encoding,
    /// With its byte order mark, if it has one.
    pub text: String,
    /// From the folder that holds them all.
    pub name: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    /// Any other, or none: each character stands for the byte of that number.
    Bytes,
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Little => "UTF-16LE",
            Self::Utf16Big => "UTF-16BE",
            Self::Bytes => "bytes",
        }
    }
}

impl Sample {
    pub(super) fn read(question: Question<'_>) -> io::Result<Self> {
        let watcher = Watcher::default();
        question.reading().resolver(watcher.clone()).check(question.file);
        let mut paths = vec![fs::canonicalize(question.file)?];
        for (_, path) in watcher.located() {
            let path = fs::canonicalize(path)?;
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
        let top = paths[0]
            .ancestors()
            .skip(1)
            .find(|folder| paths.iter().all(|it| it.starts_with(folder)));
        let files = paths.iter().map(|path| {
            let inside =
                top.and_then(|top| path.strip_prefix(top).ok()).unwrap_or(path).components();
            let parts = inside.filter(|part| matches!(part, Component::Normal(_)));
            let name =
                parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/");
            Ok(File::decode(name, fs::read(path)?))
        });
        Ok(Self { files: files.collect::<io::Result<_>>()? })
    }

    pub(super) fn save(&self, folder: &Path) -> io::Result<()> {
        let folder = Folder::new(folder)?;
        self.files.iter().try_for_each(|file| folder.save(&file.name, &file.bytes()))
    }

    /// Fewer files count for most, then plain encodings, then fewer bytes.
    pub(super) fn size(&self) -> (usize, usize, usize) {
        let encoded = self.files.iter().filter(|file| file.encoding != Encoding::Utf8).count();
        let length: usize = self.files.iter().map(|file| file.text.len() + file.name.len()).sum();
        (self.files.len(), encoded, length)
    }
}

impl File {
    fn decode(name: String, bytes: Vec<u8>) -> Self {
        let as_utf_16 = |decoder: &'static encoding_rs::Encoding, encoding| {
            let text = decoder.decode_without_bom_handling_and_without_replacement(&bytes)?;
            Some((text.into_owned(), encoding))
        };
        let decoded = match bytes[..] {
            [0xFF, 0xFE, ..] => as_utf_16(UTF_16LE, Encoding::Utf16Little),
            [0xFE, 0xFF, ..] => as_utf_16(UTF_16BE, Encoding::Utf16Big),
            _ => str::from_utf8(&bytes).ok().map(|text| (text.to_owned(), Encoding::Utf8)),
        };
        let (text, encoding) = decoded
            .unwrap_or_else(|| (bytes.iter().copied().map(char::from).collect(), Encoding::Bytes));
        Self { encoding, text, name }
    }

    fn bytes(&self) -> Vec<u8> {
        match self.encoding {
            Encoding::Utf8 => self.text.clone().into_bytes(),
            Encoding::Utf16Little => self.text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => self.text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Bytes => self.text.chars().flat_map(u8::try_from).collect(),
        }
    }
}

//! A file, an archive or standard input, whose start can be looked at before it is read.

mod gzip;
pub(crate) mod kind;

use std::{
    fs::File,
    io::{self, Cursor, Read},
    path::Path,
};

use xmlgram::{Limits, Source, edit::FileText, text::Encoding};

use gzip::Archive;

pub(crate) struct Input<'p> {
    path: &'p Path,
    limits: Limits,
    archive: Option<Archive>,
    /// What has been looked at. It is kept because a pipe cannot be read again.
    head: Vec<u8>,
    rest: Rest,
}

/// What follows the head.
enum Rest {
    Unopened,
    Open(Box<dyn Read>),
    Ended,
    Failed(io::Error),
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl<'p> Input<'p> {
    /// Nothing is opened yet. If that fails, the report on the source will say so.
    pub(crate) fn new(path: &'p Path, limits: Limits) -> Self {
        let archive = Archive::at(path, &limits);
        let limits = archive.map_or(limits, |archive| archive.limits(limits));
        Self { path, limits, archive, head: Vec::new(), rest: Rest::Unopened }
    }

    /// The same file, as if it held these bytes.
    pub(crate) fn holding(self, bytes: Vec<u8>) -> Self {
        Self { head: bytes, rest: Rest::Ended, ..self }
    }

    pub(crate) fn path(&self) -> &'p Path {
        self.path
    }

    pub(crate) fn is_archive(&self) -> bool {
        self.archive.is_some()
    }

    /// The limits to read it under. They are tighter for an archive.
    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    /// Its first bytes: at least so many, unless it ends or fails before.
    fn head(&mut self, length: usize) -> &[u8] {
        if let Rest::Unopened = self.rest {
            self.rest = self.open().map_or_else(Rest::Failed, Rest::Open);
        }
        let wanted = length.saturating_sub(self.head.len());
        if let Rest::Open(reader) = &mut self.rest {
            match reader.take(wanted as u64).read_to_end(&mut self.head) {
                Ok(read) if read < wanted => self.rest = Rest::Ended,
                Ok(_) => {}
                Err(error) => self.rest = Rest::Failed(error),
            }
        }
        &self.head
    }

    /// All of its bytes, unless they cannot be read or pass the limit on size.
    pub(crate) fn whole(&mut self) -> Option<&[u8]> {
        self.head(self.limits.size.saturating_add(1));
        matches!(self.rest, Rest::Ended).then_some(&self.head)
    }

    /// As [`whole`](Self::whole), but it says what is wrong.
    pub(crate) fn into_whole(self) -> io::Result<Vec<u8>> {
        let most = self.limits.size;
        let bytes = Some(self.into_bytes(most)?).filter(|bytes| bytes.len() <= most);
        bytes.ok_or_else(|| io::Error::other("it is larger than `--max-size`"))
    }

    /// A reader from its start, which uses nothing up.
    pub(crate) fn peek(&mut self) -> impl Read {
        Peek { input: self, offset: 0 }
    }

    /// All of its bytes, or one more than `most` if it has more.
    pub(crate) fn into_bytes(mut self, most: usize) -> io::Result<Vec<u8>> {
        self.head(most.saturating_add(1));
        match self.rest {
            Rest::Failed(error) => Err(error),
            _ => Ok(self.head),
        }
    }

    /// Shows `decide` more and more of the text, until it answers or there is no more.
    fn sniff<T>(&mut self, given: Option<Encoding>, decide: fn(&str) -> Option<T>) -> Option<T> {
        let mut length = 512;
        loop {
            let answer = decide(FileText::new(self.head(length), given).text());
            if answer.is_some() || self.head.len() < length || length > self.limits.size / 2 {
                return answer;
            }
            length *= 2;
        }
    }

    fn open(&self) -> io::Result<Box<dyn Read>> {
        match self.archive {
            Some(archive) => archive.unpack(File::open(self.path)?),
            None if is_standard_input(self.path) => Ok(Box::new(io::stdin().lock())),
            None => Ok(Box::new(File::open(self.path)?)),
        }
    }

    pub(crate) fn into_source(mut self) -> Source<'static> {
        let is_plain = self.archive.is_none() && !is_standard_input(self.path);
        match self.rest {
            Rest::Unopened if is_plain => return Source::file(self.path),
            // The limits on expansion go by a file's length, which a reader would not tell.
            Rest::Open(_) if is_plain && self.path.is_file() => return Source::file(self.path),
            Rest::Ended => return Source::from(self.head).named(self.path),
            _ => self.head(0),
        };
        Source::reader(Cursor::new(self.head).chain(self.rest)).named(self.path)
    }
}

impl Read for Rest {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Open(reader) => reader.read(buffer),
            Self::Failed(error) => Err(io::Error::new(error.kind(), error.to_string())),
            Self::Unopened | Self::Ended => Ok(0),
        }
    }
}

struct Peek<'i, 'p> {
    input: &'i mut Input<'p>,
    offset: usize,
}

impl Read for Peek<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Most prologs are short, and what is read here is scanned again.
        const STEP: usize = 4 << 10;
        let end = (self.offset + buffer.len().min(STEP)).min(self.input.limits.size);
        let read = (&self.input.head(end)[self.offset..]).read(buffer)?;
        self.offset += read;
        Ok(read)
    }
}

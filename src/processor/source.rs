//! Where a document comes from.

use std::{
    borrow::Cow,
    fmt, fs,
    io::{self, Cursor, Read},
    path::{Path, PathBuf},
    sync::{Arc, LazyLock},
};

use crate::{
    constraints::{Context, Settings},
    diagnostic::Finding,
    entities::{Decoded, Opening, read_bounded},
    spec::{Code, LineEnds},
    text::{
        File, Location,
        encoding::{BadBytes, Scheme},
    },
};

/// Something to parse, with the name that diagnostics give it.
///
/// A `&str` or `String` converts to decoded text, a `&[u8]` or `Vec<u8>` to bytes whose encoding is
/// to be detected, and a `&Path` or `PathBuf` to that file.
///
/// ```
/// use xmlgram::{Processor, Source};
///
/// let report = Processor::new().check(Source::from("<a>").named("draft.xml"));
/// assert_eq!(report.diagnostics()[0].location().to_string(), "draft.xml:1:1");
/// ```
pub struct Source<'a> {
    pub(super) path: Arc<Path>,
    content: Content<'a>,
}

enum Content<'a> {
    Text(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    File(Arc<Path>),
    Reader(Box<dyn Read + 'a>),
}

/// A source that is being read.
pub(super) struct Opened<R> {
    pub reader: R,
    pub size: Option<u64>,
    /// For text, which needs no detection.
    pub opening: Option<Opening>,
}

/// The whole of a source, decoded.
pub(super) struct Loaded<'a> {
    pub path: Arc<Path>,
    pub text: Cow<'a, str>,
    pub opening: Opening,
    pub bad_bytes: Option<BadBytes>,
    /// The bytes, if encoding the text again might not give them back.
    pub original: Option<Box<[u8]>>,
}

impl Loaded<'_> {
    /// Whether some of its bytes are illegal, or its declaration is wrong about them.
    pub(super) fn has_encoding_fault(&self) -> bool {
        self.opening.fault.is_some() || self.bad_bytes.as_ref().is_some_and(BadBytes::are_illegal)
    }
}

impl<'a> Source<'a> {
    fn unnamed(content: Content<'a>) -> Self {
        static UNNAMED: LazyLock<Arc<Path>> = LazyLock::new(|| Path::new("-").into());
        Self { path: UNNAMED.clone(), content }
    }

    /// A file. If it cannot be read, the report says so.
    pub fn file(path: impl AsRef<Path>) -> Self {
        let path: Arc<Path> = path.as_ref().into();
        Self { content: Content::File(path.clone()), path }
    }

    /// Bytes from a reader, which need not be buffered.
    pub fn reader(reader: impl Read + 'a) -> Self {
        Self::unnamed(Content::Reader(Box::new(reader)))
    }

    /// Gives it a path, which relative system identifiers are also resolved against. Without one it
    /// is called `-`, and they are resolved against the current folder.
    #[must_use]
    pub fn named(self, path: impl AsRef<Path>) -> Self {
        Self { path: path.as_ref().into(), ..self }
    }

    pub(super) fn open(self) -> io::Result<Opened<Box<dyn Read + 'a>>> {
        let in_memory = |bytes: Cow<'a, [u8]>, opening| Opened {
            size: Some(bytes.len() as u64),
            reader: Box::new(Cursor::new(bytes)) as Box<dyn Read>,
            opening,
        };
        Ok(match self.content {
            Content::Text(text) => {
                let opening = Some(Opening::of_text(&text));
                match text {
                    Cow::Borrowed(text) => in_memory(text.as_bytes().into(), opening),
                    Cow::Owned(text) => in_memory(text.into_bytes().into(), opening),
                }
            }
            Content::Bytes(bytes) => in_memory(bytes, None),
            Content::File(path) => {
                let Opened { reader, size, opening } = open_file(&path)?;
                Opened { reader: Box::new(reader), size, opening }
            }
            Content::Reader(reader) => Opened { reader, size: None, opening: None },
        })
    }

    /// Reads all of it. The error is a context that has been told why that cannot be done.
    #[inline(always)]
    pub(super) fn load(self, settings: &Arc<Settings>) -> Result<Loaded<'a>, Box<Context>> {
        self.load_keeping(settings, false)
    }

    /// The same for a text that may be broken. Only its own bytes can give back those that are illegal.
    pub(super) fn load_broken(self, settings: &Arc<Settings>) -> Result<Loaded<'a>, Box<Context>> {
        let mut loaded = self.load_keeping(settings, true)?;
        let is_exact = !matches!(loaded.opening.encoding.0, Scheme::Web(_));
        let has_fault = loaded.has_encoding_fault();
        loaded.original.take_if(|_| is_exact && !has_fault);
        Ok(loaded)
    }

    #[inline(always)]
    fn load_keeping(
        self,
        settings: &Arc<Settings>,
        keeps_bytes: bool,
    ) -> Result<Loaded<'a>, Box<Context>> {
        let Content::Text(mut text) = self.content else {
            return self.load_bytes(settings, keeps_bytes);
        };
        fits(settings, &self.path, text.len())?;
        let opening = Opening::of_text(&text);
        match &mut text {
            Cow::Borrowed(text) => *text = &text[opening.mark..],
            Cow::Owned(text) => drop(text.drain(..opening.mark)),
        }
        Ok(Loaded { path: self.path, text, opening, bad_bytes: None, original: None })
    }

    fn load_bytes(
        self,
        settings: &Arc<Settings>,
        keeps_bytes: bool,
    ) -> Result<Loaded<'a>, Box<Context>> {
        let path = self.path.clone();
        let failed = |error| Box::new(unreadable(settings, &path, error));
        let bytes = match self.content {
            Content::Bytes(bytes) => bytes.into_owned(),
            _ => {
                let Opened { reader, size, .. } = self.open().map_err(failed)?;
                let size = size.map_or(0, |size| size.try_into().unwrap_or(usize::MAX));
                fits(settings, &path, size)?;
                read_bounded(reader, size, settings.limits.text_size()).map_err(failed)?
            }
        };
        fits(settings, &path, bytes.len())?;
        let encoding = Opening::of_bytes(&bytes, settings.encoding).encoding;
        let original =
            (keeps_bytes || matches!(encoding.0, Scheme::Web(_))).then(|| bytes.as_slice().into());
        let Decoded { text, opening, bad_bytes } = Decoded::new(bytes, settings.encoding);
        fits(settings, &path, text.len())?;
        Ok(Loaded { path, text: text.into(), opening, bad_bytes, original })
    }
}

/// Whether a text of `length` bytes may be held whole.
#[inline]
fn fits(settings: &Arc<Settings>, path: &Arc<Path>, length: usize) -> Result<(), Box<Context>> {
    #[cold]
    fn too_long(settings: &Arc<Settings>, path: &Arc<Path>, length: usize) -> Box<Context> {
        let mut cx = Box::new(Context::new(settings.clone(), false));
        cx.can_hold(length, "a text that is parsed whole", || start_of(path));
        cx
    }
    if length <= settings.limits.text_size() {
        Ok(())
    } else {
        Err(too_long(settings, path, length))
    }
}

pub(super) fn open_file(path: &Path) -> io::Result<Opened<fs::File>> {
    let file = fs::File::open(path)?;
    let size = file.metadata().ok().filter(fs::Metadata::is_file).map(|about| about.len());
    Ok(Opened { reader: file, size, opening: None })
}

pub(super) fn start_of(path: &Arc<Path>) -> Location {
    File::new(path.clone(), LineEnds::Ascii).start()
}

/// A context that has halted because the source cannot be read.
pub(super) fn unreadable(settings: &Arc<Settings>, path: &Arc<Path>, error: io::Error) -> Context {
    let mut cx = Context::new(settings.clone(), false);
    halt_unreadable(&mut cx, start_of(path), error);
    cx
}

pub(super) fn halt_unreadable(cx: &mut Context, at: Location, error: io::Error) {
    let message = format!("cannot read `{}`: {error}", at.file().display());
    cx.log.halt(Code::Unreadable, || Finding::new(at, message).caused_by(error));
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.path).finish()
    }
}

macro_rules! conversions {
    ($($from:ty => |$value:ident| $source:expr,)*) => {$(
        impl<'a> From<$from> for Source<'a> {
            fn from($value: $from) -> Self {
                $source
            }
        }
    )*};
}

conversions! {
    &'a str => |text| Self::unnamed(Content::Text(text.into())),
    &'a String => |text| Self::unnamed(Content::Text(text.into())),
    String => |text| Self::unnamed(Content::Text(text.into())),
    &'a [u8] => |bytes| Self::unnamed(Content::Bytes(bytes.into())),
    &'a Vec<u8> => |bytes| Self::unnamed(Content::Bytes(bytes.into())),
    Vec<u8> => |bytes| Self::unnamed(Content::Bytes(bytes.into())),
    &Path => |path| Self::file(path),
    &PathBuf => |path| Self::file(path),
    PathBuf => |path| Self::file(path),
}

impl<'a, const N: usize> From<&'a [u8; N]> for Source<'a> {
    fn from(bytes: &'a [u8; N]) -> Self {
        bytes.as_slice().into()
    }
}

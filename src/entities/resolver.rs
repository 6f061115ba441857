//! How the processor gets at other files.

use std::{
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    time::SystemTime,
};

use crate::text::Encoding;

/// An external entity or subset that a document needs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'r> {
    /// Its public identifier, with white space normalized.
    pub public_id: Option<&'r str>,
    /// Its system identifier, as written.
    pub system_id: &'r str,
    /// The file that declares it, which a relative identifier is relative to (§4.2.2).
    pub base: &'r Path,
}

impl<'r> Request<'r> {
    /// A request, for a resolver that passes work on to another.
    pub fn new(public_id: Option<&'r str>, system_id: &'r str, base: &'r Path) -> Self {
        Self { public_id, system_id, base }
    }
}

/// Finds and opens external entities. A processor that has no resolver reads none.
///
/// The text of an error is shown to the user, so it should say what was tried.
///
/// ```
/// use std::{io, path::{Path, PathBuf}};
/// use xmlgram::{Processor, Request, Resolver};
///
/// struct BuiltIn;
///
/// impl Resolver for BuiltIn {
///     fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
///         match request.system_id {
///             "note.dtd" => Ok("note.dtd".into()),
///             _ => Err(io::Error::other("only note.dtd is built in")),
///         }
///     }
///
///     fn open(&self, _: &Path) -> io::Result<Box<dyn io::Read + '_>> {
///         Ok(Box::new("<!ELEMENT note EMPTY>".as_bytes()))
///     }
/// }
///
/// let processor = Processor::new().validate(true).resolver(BuiltIn);
/// assert!(processor.check("<!DOCTYPE note SYSTEM 'note.dtd'><note/>").verdict().is_ok());
/// ```
pub trait Resolver: Send + Sync {
    /// Says where an entity is. The path names it in diagnostics, and is the base of the entities
    /// that it declares; it need not exist in any file system.
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf>;

    /// Opens what [`locate`](Self::locate) found.
    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>>;

    /// Says why [`locate`](Self::locate) gives the file that it does, if the system identifier alone
    /// does not explain it. The words go with each diagnostic in that file.
    fn how_located(&self, request: Request<'_>) -> Option<String> {
        let _ = request;
        None
    }

    /// The encoding of what [`open`](Self::open) gives, if that is known from outside the text
    /// (Appendix F). It overrides the text declaration, but not a byte order mark.
    ///
    /// An editor's unsaved buffer is UTF-8, whatever encoding it declares for its file.
    fn encoding(&self, location: &Path) -> Option<Encoding> {
        let _ = location;
        None
    }

    /// When what [`open`](Self::open) gives was last changed, or `None` if that is not known. A
    /// [shared DTD](crate::Processor::share_dtds) is compiled again once the answer for one of its
    /// files is different.
    ///
    /// By default the file system is asked. A resolver that has texts of its own, such as an
    /// editor's unsaved buffers, should answer for those.
    fn modified(&self, location: &Path) -> Option<SystemTime> {
        fs::metadata(location).and_then(|file| file.modified()).ok()
    }
}

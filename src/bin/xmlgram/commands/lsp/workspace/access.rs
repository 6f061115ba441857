//! The resolver of the server. It gives unsaved buffers in place of files, and notes what a parse
//! has depended on.

use std::{
    io::{self, Cursor, ErrorKind, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::SystemTime,
};

use foldhash::{HashMap, HashSet};
use percent_encoding::percent_decode_str;
use xmlgram::{Request, Resolver, text::Encoding};

use super::files::{FileId, Files};
use crate::shared::{config::Confined, files::without_parent_steps, project::RunCatalogs};

/// What one parse has asked for.
#[derive(Default)]
pub(super) struct Dependencies {
    /// Each file, and when it had last been changed.
    pub files: HashMap<FileId, Option<SystemTime>>,
    /// The public identifier, system identifier and base of each entity that was not found.
    missing: HashSet<(Option<String>, String, PathBuf)>,
}

#[derive(Clone)]
pub(crate) struct Access {
    files: Files,
    confined: Arc<Confined>,
    noted: Arc<Mutex<Dependencies>>,
}

impl Access {
    /// It reads only what is in `folders`, or what a catalog maps.
    pub(super) fn new(files: &Files, folders: Vec<PathBuf>, catalogs: &RunCatalogs) -> Self {
        let refusal = "is neither in the workspace nor beside the document; add its folder to the \
                       workspace, or map it in a catalog";
        let confined = Confined::within(folders, refusal, &catalogs.all, &catalogs.trusted);
        Self { files: files.clone(), confined: Arc::new(confined), noted: Arc::default() }
    }

    /// Whether the file is the user's own, as against one of the system that a catalog maps.
    pub(crate) fn is_own(&self, file: &FileId) -> bool {
        self.confined.holds(file.path())
    }

    /// What has been asked for since the last call.
    pub(super) fn take_dependencies(&self) -> Dependencies {
        std::mem::take(&mut self.noted())
    }

    pub(super) fn has_changed(&self, old: &Dependencies) -> bool {
        old.files.iter().any(|(file, time)| self.files.modified(file) != *time)
            || old.missing.iter().any(|(public_id, system_id, base)| {
                self.locate(Request::new(public_id.as_deref(), system_id, base)).is_ok()
            })
    }

    fn noted(&self) -> MutexGuard<'_, Dependencies> {
        self.noted.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A buffer that has not been saved yet.
    fn locate_buffer(&self, request: Request<'_>) -> Option<PathBuf> {
        let name = percent_decode_str(request.system_id).decode_utf8().ok()?;
        let path = without_parent_steps(&request.base.parent()?.join(&*name));
        let file = FileId::of(&path);
        (self.is_own(&file) && self.files.buffer(&file).is_some()).then_some(path)
    }
}

impl Resolver for Access {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        self.confined.locate(request).or_else(|error| {
            let unsaved =
                self.locate_buffer(request).filter(|_| error.kind() == ErrorKind::NotFound);
            unsaved.ok_or_else(|| {
                let Request { public_id, system_id, base, .. } = request;
                let missing = (public_id.map(str::to_owned), system_id.to_owned(), base.to_owned());
                self.noted().missing.insert(missing);
                error
            })
        })
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.modified(location);
        match self.files.buffer(&FileId::of(location)) {
            Some(buffer) => Ok(Box::new(Cursor::new(buffer.text.whole().to_owned()))),
            None => self.confined.open(location),
        }
    }

    fn encoding(&self, location: &Path) -> Option<Encoding> {
        self.files.buffer(&FileId::of(location)).and_then(|_| "UTF-8".parse().ok())
    }

    fn how_located(&self, request: Request<'_>) -> Option<String> {
        self.confined.how_located(request)
    }

    /// A shared DTD is not opened again, but this is asked of each of its files.
    fn modified(&self, location: &Path) -> Option<SystemTime> {
        let file = FileId::of(location);
        let time = self.files.modified(&file);
        self.noted().files.entry(file).or_insert(time);
        time
    }
}

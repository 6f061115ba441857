//! The files as the user sees them: the editor's buffers, and behind those the disk.

use std::{
    collections::BTreeMap,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, SystemTime},
};

use lsp_types::Uri;
use xmlgram::{LocalFiles, Resolver};

use crate::commands::lsp::{text::Text, uri};

/// What a file is known by, however many paths lead to it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(PathBuf);

impl FileId {
    /// The file need not exist: a buffer may never have been saved.
    pub(crate) fn of(path: &Path) -> Self {
        let in_real_folder = |folder: &Path| {
            let rest = path.strip_prefix(folder).ok()?;
            Some(folder.canonicalize().ok()?.components().chain(rest.components()).collect())
        };
        Self(path.ancestors().find_map(in_real_folder).unwrap_or_else(|| path.to_owned()))
    }

    /// Its path without links.
    pub(crate) fn path(&self) -> &Path {
        &self.0
    }
}

/// The path under which the text at a URI is parsed. One that is no file has only a name.
pub(super) fn path_of(uri: &Uri) -> PathBuf {
    uri::to_path(uri).unwrap_or_else(|| uri.as_str().replace('/', "%2F").into())
}

/// A text that is open in the editor.
#[derive(Clone)]
pub(crate) struct Buffer {
    pub uri: Uri,
    pub path: PathBuf,
    pub version: i32,
    pub text: Arc<Text>,
    /// The editor says that it is a DTD.
    pub is_dtd: bool,
    /// Grows with each change of any buffer. The editor's versions start anew when it opens one.
    pub revision: u64,
}

/// Its clones share their buffers.
#[derive(Clone, Default)]
pub(crate) struct Files(Arc<Mutex<BTreeMap<FileId, Buffer>>>);

impl Files {
    pub(super) fn lock(&self) -> MutexGuard<'_, BTreeMap<FileId, Buffer>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn buffer(&self, file: &FileId) -> Option<Buffer> {
        self.lock().get(file).cloned()
    }

    pub(crate) fn buffers(&self) -> BTreeMap<FileId, Buffer> {
        self.lock().clone()
    }

    /// A time that is different after each change of the file.
    pub(super) fn modified(&self, file: &FileId) -> Option<SystemTime> {
        let revision = self.lock().get(file).map(|buffer| buffer.revision);
        let of_buffer = revision.map(|it| SystemTime::UNIX_EPOCH + Duration::from_secs(it));
        of_buffer.or_else(|| saved_at(file.path()))
    }

    /// The first bytes of a file, up to `most`.
    pub(crate) fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        if let Some(buffer) = self.buffer(&FileId::of(path)) {
            let bytes = buffer.text.whole().as_bytes();
            return Ok(bytes[..bytes.len().min(most)].to_vec());
        }
        let mut bytes = Vec::new();
        LocalFiles::new().open(path)?.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

pub(super) fn saved_at(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|file| file.modified()).ok()
}

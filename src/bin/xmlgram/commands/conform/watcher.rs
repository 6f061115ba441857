//! Finds out which external files a document uses.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use xmlgram::{LocalFiles, Request, Resolver};

/// Reads local files, and remembers the system identifier and the path of each.
#[derive(Clone, Default)]
pub(super) struct Watcher {
    files: LocalFiles,
    located: Arc<Mutex<Vec<(String, PathBuf)>>>,
}

impl Watcher {
    pub(super) fn located(&self) -> Vec<(String, PathBuf)> {
        std::mem::take(&mut self.located.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Resolver for Watcher {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        let path = self.files.locate(request)?;
        let found = (request.system_id.to_owned(), path.clone());
        let mut located = self.located.lock().unwrap_or_else(PoisonError::into_inner);
        if path.is_file() && !located.contains(&found) {
            located.push(found);
        }
        Ok(path)
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.files.open(location)
    }
}

//! Keeps the catalogs that have been read. A modular DTD asks each of them dozens of times.

use std::{
    ffi::{OsStr, OsString},
    path::Path,
    sync::{Arc, Mutex, PoisonError},
};

use foldhash::HashMap;

use super::entry_file::EntryFile;
use crate::entities::{LocalFiles, system_id};

/// A catalog's entries, or why it has none.
type Loaded = Result<Arc<EntryFile>, Arc<str>>;

/// Paths are kept as strings, which are far quicker to hash.
type ByPath<T> = Mutex<HashMap<OsString, T>>;

#[derive(Debug, Default)]
pub(super) struct Cache {
    identities: ByPath<Arc<OsStr>>,
    files: ByPath<Loaded>,
}

impl Cache {
    /// What is the same for all the paths that lead to one file.
    pub(super) fn identity(&self, path: &Path) -> Arc<OsStr> {
        known_or(&self.identities, path, || {
            path.canonicalize().as_deref().unwrap_or(path).as_os_str().into()
        })
    }

    pub(super) fn load(&self, path: &Path) -> Loaded {
        let read = || match path.to_str().and_then(system_id::scheme) {
            Some(_) if !path.exists() => Err(LocalFiles::not_local()),
            _ => EntryFile::read(path),
        };
        known_or(&self.files, path, || read().map(Arc::new).map_err(|why| why.to_string().into()))
    }
}

fn known_or<T: Clone>(known: &ByPath<T>, path: &Path, find: impl FnOnce() -> T) -> T {
    let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
    known.entry(path.into()).or_insert_with(find).clone()
}

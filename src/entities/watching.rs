//! Remembers what was read for a DTD, to tell later whether reading it again would give the same.

use std::{
    hash::BuildHasher,
    io::Read,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, SystemTime},
};

use foldhash::quality::FixedState;

use super::{Identifiers, Resolver};

#[derive(Default)]
pub(crate) struct Watched {
    files: Vec<WatchedFile>,
    /// The entities that could not be found. They may be there now.
    missing: Vec<Identifiers>,
}

pub(super) struct WatchedFile {
    path: PathBuf,
    modified: Option<SystemTime>,
    /// The length and a hash of its bytes, if it could be read.
    content: Option<(usize, u64)>,
    /// It was read so soon after a change that another change could have left its time as it was.
    is_racy: AtomicBool,
}

impl Watched {
    pub(super) fn add(&mut self, file: WatchedFile, bytes: Option<&[u8]>) {
        self.files.push(WatchedFile { content: bytes.map(digest), ..file });
    }

    pub(super) fn add_missing(&mut self, id: &Identifiers) {
        self.missing.push(id.clone());
    }

    pub(crate) fn has_changed(&self, resolver: &dyn Resolver) -> bool {
        self.files.iter().any(|file| file.has_changed(resolver))
            || self.missing.iter().any(|id| resolver.locate(id.request()).is_ok())
    }
}

impl WatchedFile {
    /// For a file that is about to be read. Asking first means that no change is missed.
    pub(super) fn new(resolver: &dyn Resolver, path: &Path) -> Self {
        let modified = resolver.modified(path);
        Self { path: path.into(), modified, content: None, is_racy: is_recent(modified).into() }
    }

    fn has_changed(&self, resolver: &dyn Resolver) -> bool {
        if resolver.modified(&self.path) != self.modified {
            return true;
        }
        let Some((length, _)) = self.content else { return resolver.open(&self.path).is_ok() };
        if !self.is_racy.load(Ordering::Relaxed) {
            return false;
        }
        let (is_still_racy, mut bytes) = (is_recent(self.modified), Vec::new());
        let read = resolver
            .open(&self.path)
            .and_then(|file| file.take(length as u64 + 1).read_to_end(&mut bytes));
        let has_changed = read.is_err() || Some(digest(&bytes)) != self.content;
        self.is_racy.store(is_still_racy || has_changed, Ordering::Relaxed);
        has_changed
    }
}

fn digest(bytes: &[u8]) -> (usize, u64) {
    (bytes.len(), FixedState::default().hash_one(bytes))
}

/// Whether the clock of a file system may not have moved on since this time.
fn is_recent(time: Option<SystemTime>) -> bool {
    time.is_some_and(|time| {
        // Some count in steps of two seconds, and the others in a few milliseconds.
        let is_coarse =
            time.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|it| it.subsec_nanos() == 0);
        let step = Duration::from_millis(if is_coarse { 2_000 } else { 20 });
        time.elapsed().unwrap_or_else(|ahead| ahead.duration()) <= step
    })
}

//! Finds out which external files a check reads.

use std::{
    collections::{HashMap, HashSet},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use xmlgram::{EntityKind, Request, Resolver, dtd::Dtd, text::Encoding};

use super::files::{File, Role, is_requested};

/// A page shows this many external files at most, with this many bytes in all.
const MOST_FILES: usize = 100;
const MOST_BYTES: usize = 2 << 20;

/// A resolver that notes what it is asked. Its clones share their notes.
#[derive(Clone)]
pub(crate) struct Watched {
    resolver: Arc<dyn Resolver>,
    notes: Arc<Mutex<Notes>>,
}

#[derive(Default)]
struct Notes {
    /// For each file, the system identifiers that led to it, with their bases.
    requests: HashMap<PathBuf, HashSet<(String, PathBuf)>>,
    opened: Vec<PathBuf>,
}

impl Watched {
    pub(crate) fn new(resolver: impl Resolver + 'static) -> Self {
        Self { resolver: Arc::new(resolver), notes: Arc::default() }
    }

    /// The files that were read while `checked` was, in that order. If a page has no room for all
    /// of them, those with a diagnostic come first.
    pub(crate) fn files(&self, checked: &File<'_>) -> Vec<File<'static>> {
        let Notes { mut requests, opened } = std::mem::take(&mut *self.notes());
        let report = checked.tolerant.report();
        let blamed: HashSet<_> =
            report.diagnostics().iter().map(|it| it.location().file()).collect();
        let mut seen = HashSet::from([&checked.path]);
        let mut paths: Vec<_> =
            opened.iter().filter(|&path| seen.insert(path)).enumerate().collect();
        paths.sort_by_key(|(_, path)| !blamed.contains(path.as_path()));

        let (mut files, mut room) = (Vec::new(), MOST_BYTES);
        for (rank, path) in paths.into_iter().take(MOST_FILES) {
            let Some(bytes) = self.read(path, room) else { continue };
            room -= bytes.len();
            let requests = Vec::from_iter(requests.remove(path).unwrap_or_default());
            let role = role(&requests, checked.tolerant.dtd());
            let file = File::beside(path.clone(), role, bytes, report.edition());
            files.extend(file.map(|file| (rank, File { requests, ..file })));
        }
        files.sort_by_key(|&(rank, _)| rank);
        files.into_iter().map(|(_, file)| file).collect()
    }

    /// `None` if it has more than `most` bytes.
    fn read(&self, path: &Path, most: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.resolver.open(path).ok()?.take(most as u64 + 1).read_to_end(&mut bytes).ok()?;
        (bytes.len() <= most).then_some(bytes)
    }

    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn role(requests: &[(String, PathBuf)], dtd: Option<&Dtd>) -> Role {
    let is_here = |entity| is_requested(requests, entity);
    match dtd {
        Some(dtd) if dtd.general_entities().any(is_here) => Role::Whole(EntityKind::ExtParsedEnt),
        Some(dtd) if dtd.parameter_entities().any(is_here) => Role::ParameterEntity,
        _ => Role::Whole(EntityKind::ExtSubset),
    }
}

impl Resolver for Watched {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        self.resolver.locate(request).inspect(|path| {
            let asked = (request.system_id.to_owned(), request.base.to_owned());
            self.notes().requests.entry(path.clone()).or_default().insert(asked);
        })
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.resolver.open(location).inspect(|_| self.notes().opened.push(location.to_owned()))
    }

    fn how_located(&self, request: Request<'_>) -> Option<String> {
        self.resolver.how_located(request)
    }

    fn encoding(&self, location: &Path) -> Option<Encoding> {
        self.resolver.encoding(location)
    }
}

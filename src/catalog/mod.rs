//! OASIS XML Catalogs 1.1: maps public and system identifiers to local files.
//!
//! Section numbers in this module are those of that standard.

mod entry_file;
mod identifiers;
mod resolution;

use std::{
    env,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use foldhash::HashMap;

use self::{entry_file::EntryFile, identifiers::ExternalId, resolution::Resolution};
use crate::entities::{LocalFiles, Request, Resolver, system_id};

/// A resolver that looks identifiers up in catalogs. What no catalog maps is taken as written.
///
/// A catalog is read when a look-up first reaches it, and is then kept. One that is missing or
/// broken is passed over (§8), and named in the error if the entity is not found.
///
/// ```
/// use xmlgram::{LocalFiles, Processor, catalog::Catalogs};
///
/// let catalogs = Catalogs::new(LocalFiles::new()).with("examples/catalog/catalog.xml");
/// let processor = Processor::new().validate(true).resolver(catalogs);
/// let memo = "<!DOCTYPE memo SYSTEM 'https://dtd.example/memo.dtd'><memo>Hello</memo>";
/// assert!(processor.check(memo).verdict().is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct Catalogs {
    files: LocalFiles,
    list: Vec<PathBuf>,
    loaded: Arc<Mutex<HashMap<PathBuf, Loaded>>>,
}

/// A catalog's entries, or why it has none.
type Loaded = Result<Arc<EntryFile>, Arc<str>>;

impl Catalogs {
    /// No catalogs yet. Entities are opened by `files`, whose root also confines those that a
    /// catalog maps; the catalogs themselves may be anywhere.
    pub fn new(files: LocalFiles) -> Self {
        Self { files, list: Vec::new(), loaded: Arc::default() }
    }

    /// Adds a catalog, to be consulted after those added before.
    #[must_use]
    pub fn with(mut self, catalog: impl AsRef<Path>) -> Self {
        let path = catalog.as_ref();
        let uri = path.to_str().filter(|name| name.starts_with("file:"));
        let named = uri.and_then(|uri| system_id::local_paths(uri, path).into_iter().next());
        self.list.push(named.unwrap_or_else(|| path.to_owned()));
        self
    }

    /// Adds the paths or `file:` URIs in `XML_CATALOG_FILES`, which white space separates. If that
    /// is not set, it adds `/etc/xml/catalog` where that exists.
    #[must_use]
    pub fn with_system_catalogs(self) -> Self {
        const DEFAULT: &str = "/etc/xml/catalog";
        match env::var_os("XML_CATALOG_FILES") {
            Some(one) if Path::new(&one).is_file() => self.with(one),
            Some(list) => list.to_string_lossy().split_whitespace().fold(self, Self::with),
            None if Path::new(DEFAULT).exists() => self.with(DEFAULT),
            None => self,
        }
    }

    /// Reads the catalogs added so far, and gives those that will be passed over, with the reason.
    pub fn unusable(&self) -> impl Iterator<Item = (&Path, String)> {
        self.list.iter().filter_map(|path| Some((&**path, self.load(path).err()?.to_string())))
    }

    fn load(&self, path: &Path) -> Loaded {
        let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || EntryFile::read(path).map(Arc::new).map_err(|why| why.to_string().into());
        loaded.entry(path.to_owned()).or_insert_with(read).clone()
    }
}

impl Resolver for Catalogs {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        let id = ExternalId::new(request.public_id, request.system_id);
        let Resolution { found, ignored } = Resolution::of(id, &self.list, |path| self.load(path));
        if let Some((catalog, target)) = found {
            let located = target.request().and_then(|request| self.files.locate(request));
            return located.map_err(|error| {
                let (catalog, uri) = (catalog.display(), target.uri);
                let why = format!("the catalog `{catalog}` maps it to `{uri}`, but {error}");
                io::Error::new(error.kind(), why)
            });
        }
        self.files.locate(request).map_err(|error| {
            let mut tried = vec![error.to_string()];
            let list: Vec<_> = self.list.iter().map(|it| format!("`{}`", it.display())).collect();
            if !list.is_empty() && error.kind() != io::ErrorKind::PermissionDenied {
                let public = request.public_id.map(|id| format!(" or `{id}`")).unwrap_or_default();
                tried.push(format!("no catalog maps it{public} (tried {})", list.join(", ")));
            }
            let passed_over = |(path, why): &(PathBuf, Arc<str>)| {
                format!("the catalog `{}` is ignored: {why}", path.display())
            };
            tried.extend(ignored.iter().take(3).map(passed_over));
            io::Error::new(error.kind(), tried.join("; "))
        })
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.files.open(location)
    }
}

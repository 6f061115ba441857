//! OASIS XML Catalogs 1.1: maps public and system identifiers to local files.
//!
//! Section numbers in this module are those of that standard.

mod cache;
mod entry_file;
mod identifiers;
mod resolution;
mod target;

use std::{
    env,
    fs::FileType,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

pub use self::entry_file::Prefer;
use self::{
    cache::Cache,
    identifiers::ExternalId,
    resolution::{Found, Resolution},
};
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
    list: Vec<(PathBuf, Origin)>,
    prefer: Prefer,
    cache: Arc<Cache>,
}

/// How a catalog came to be in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Named,
    /// It comes with the machine, and may map an identifier to another version of a module than the
    /// one that a DTD was written for.
    System,
}

impl Catalogs {
    /// No catalogs yet. Entities are opened by `files`, whose root also confines those that a
    /// catalog maps; the catalogs themselves may be anywhere.
    pub fn new(files: LocalFiles) -> Self {
        Self { files, list: Vec::new(), prefer: Prefer::default(), cache: Arc::default() }
    }

    /// Adds a catalog, by its path or `file:` URI, to be consulted after those added before.
    #[must_use]
    pub fn with(mut self, catalog: impl AsRef<Path>) -> Self {
        self.list.push((catalog_path(catalog.as_ref()), Origin::Named));
        self
    }

    /// Adds the paths or `file:` URIs in `XML_CATALOG_FILES`, which white space separates. If that
    /// is not set, it adds `/etc/xml/catalog` where that exists.
    ///
    /// These catalogs are not consulted when the system identifier names a file that exists.
    #[must_use]
    pub fn with_system_catalogs(mut self) -> Self {
        const DEFAULT: &str = "/etc/xml/catalog";
        let names: Vec<PathBuf> = match env::var_os("XML_CATALOG_FILES") {
            Some(one) if Path::new(&one).is_file() => vec![one.into()],
            Some(list) => (list.as_encoded_bytes().split(u8::is_ascii_whitespace))
                .filter(|name| !name.is_empty())
                .filter_map(|name| system_id::path_of_bytes(name.to_vec()))
                .collect(),
            None if Path::new(DEFAULT).exists() => vec![DEFAULT.into()],
            None => Vec::new(),
        };
        self.list.extend(names.iter().map(|name| (catalog_path(name), Origin::System)));
        self
    }

    /// Sets `prefer` for the entries whose catalog does not say. It is [`Prefer::Public`] at first.
    #[must_use]
    pub fn prefer(self, prefer: Prefer) -> Self {
        Self { prefer, ..self }
    }

    /// Reads the catalogs added so far, and gives those that will be passed over, with the reason.
    pub fn unusable(&self) -> impl Iterator<Item = (&Path, String)> {
        self.list
            .iter()
            .filter_map(|(path, _)| Some((&**path, self.cache.load(path).err()?.to_string())))
    }

    fn resolve(
        &self,
        request: Request<'_>,
        as_written: &io::Result<(PathBuf, FileType)>,
    ) -> Resolution {
        let exists = as_written.as_ref().is_ok_and(|(_, file_type)| file_type.is_file());
        let consulted = self.list.iter().filter(|(_, origin)| *origin == Origin::Named || !exists);
        let list: Vec<_> = consulted.map(|(path, _)| path.as_path()).collect();
        if list.is_empty() {
            return Resolution::default();
        }
        let look_up = |id| Resolution::of(id, &list, self.prefer, &self.cache);

        let mut resolution = look_up(ExternalId::new(request.public_id, request.system_id));
        if resolution.found.is_none() && !exists {
            let absolute = ExternalId::absolute(request.system_id, request.base);
            resolution.found = absolute.and_then(|id| look_up(id).found);
        }
        resolution
    }

    /// Adds the catalogs to the error for an identifier that none of them maps.
    fn unmapped(&self, request: Request<'_>, error: io::Error) -> io::Error {
        if self.list.is_empty() || error.kind() == io::ErrorKind::PermissionDenied {
            return error;
        }
        let list: Vec<_> = self.list.iter().map(|(it, _)| format!("`{}`", it.display())).collect();
        let public = request.public_id.map(|id| format!(" or `{id}`")).unwrap_or_default();
        let why = format!("{error}; no catalog maps it{public} (tried {})", list.join(", "));
        io::Error::new(error.kind(), why)
    }
}

impl Resolver for Catalogs {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        let as_written = self.files.find(request);
        let Resolution { found, passed_over } = self.resolve(request, &as_written);
        let located = match found {
            Some(found) => found.target.locate(&self.files).map_err(|error| {
                io::Error::new(error.kind(), format!("{}, but {error}", mapping(&found)))
            }),
            None => as_written.map(|(path, _)| path).map_err(|error| self.unmapped(request, error)),
        };
        located.map_err(|error| with_passed_over(error, &passed_over))
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.files.open(location)
    }

    fn how_located(&self, request: Request<'_>) -> Option<String> {
        self.resolve(request, &self.files.find(request)).found.as_ref().map(mapping)
    }
}

/// A catalog's name is a path, a path with percent escapes, or a `file:` URI.
fn catalog_path(name: &Path) -> PathBuf {
    let Some(uri) = name.to_str().filter(|_| !name.exists()) else { return name.to_owned() };
    let paths = system_id::local_paths(uri, Path::new(""));
    let missing = system_id::scheme(uri).and(paths.first());
    paths.iter().find(|path| path.exists()).or(missing).map_or(name, PathBuf::as_path).to_owned()
}

fn mapping(Found { target, catalog, reached_from }: &Found) -> String {
    let route = reached_from.as_ref().map(|first| format!(", reached from `{}`,", first.display()));
    let (catalog, route) = (catalog.display(), route.unwrap_or_default());
    format!("the catalog `{catalog}`{route} maps it to `{}`", target.address())
}

/// Any catalog that was passed over may be the one that has the right entry.
fn with_passed_over(error: io::Error, passed_over: &[(String, Arc<str>)]) -> io::Error {
    const MOST_NAMED: usize = 10;
    let mut message = error.to_string();
    for (name, why) in passed_over.iter().take(MOST_NAMED) {
        message += &format!("; the catalog `{name}` is ignored: {why}");
    }
    if passed_over.len() > MOST_NAMED {
        message += &format!("; so are {} more", passed_over.len() - MOST_NAMED);
    }
    io::Error::new(error.kind(), message)
}

//! The resolver for the local file system.

use std::{
    ffi::OsString,
    fs::{self, File, FileType},
    io::{self, ErrorKind, Read},
    path::{Path, PathBuf},
};

use super::{Request, Resolver, system_id};

/// Reads external entities from regular local files. It refuses devices, pipes, and every address
/// on a network.
#[derive(Clone, Debug, Default)]
pub struct LocalFiles {
    root: Option<PathBuf>,
}

impl LocalFiles {
    pub(super) const ANY: Self = Self { root: None };

    /// A resolver for any file that the process may read.
    pub fn new() -> Self {
        Self::default()
    }

    /// A resolver for the files in `root`, after links are resolved. Fails if there is no such
    /// folder.
    pub fn within(root: impl AsRef<Path>) -> io::Result<Self> {
        let root = root.as_ref().canonicalize()?;
        match root.is_dir() {
            true => Ok(Self { root: Some(root) }),
            false => Err(ErrorKind::NotADirectory.into()),
        }
    }

    pub(crate) fn not_local() -> io::Error {
        let why = "it is not a local file, and nothing is fetched from a network";
        io::Error::new(ErrorKind::Unsupported, why)
    }

    /// Where an entity is, and what kind of file that is.
    pub(crate) fn find(&self, request: Request<'_>) -> io::Result<(PathBuf, FileType)> {
        let paths = system_id::local_paths(request.system_id, request.base);
        let Some(likeliest) = paths.first() else {
            return Err(Self::not_local());
        };
        let found = paths.iter().find_map(|path| Some((path, path.metadata().ok()?.file_type())));
        let Some((path, file_type)) = found else {
            let mut why = format!("there is no file `{}`", likeliest.display());
            // Under a root, the names in other folders are not the document's to learn.
            if let Some(other) = self.root.is_none().then(|| in_other_case(likeliest)).flatten() {
                why += &format!(", but there is `{}`, in another letter case", other.display());
            }
            return Err(io::Error::new(ErrorKind::NotFound, why));
        };
        match &self.root {
            Some(root) if !path.canonicalize()?.starts_with(root) => {
                let why = format!("`{}` is outside the root `{}`", path.display(), root.display());
                Err(io::Error::new(ErrorKind::PermissionDenied, why))
            }
            _ => Ok((path.clone(), file_type)),
        }
    }
}

impl Resolver for LocalFiles {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        self.find(request).map(|(path, _)| path)
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        // Opening a pipe would wait for a writer, so ask first.
        let metadata = fs::metadata(location)?;
        if !metadata.is_file() {
            let why = format!("`{}` is not a regular file", location.display());
            return Err(io::Error::new(ErrorKind::InvalidInput, why));
        }
        // The kernel's pseudo-files pass for regular ones of length 0, and some never end.
        Ok(Box::new(File::open(location)?.take(metadata.len())))
    }
}

/// The name in the same folder that Windows and macOS would take `path` for.
fn in_other_case(path: &Path) -> Option<OsString> {
    const MOST: usize = 200;
    let (name, folder) = (path.file_name()?, Path::new(".").join(path.parent()?));
    let mut names = fs::read_dir(folder).ok()?.take(MOST).flatten().map(|entry| entry.file_name());
    names.find(|other| other != name && other.eq_ignore_ascii_case(name))
}

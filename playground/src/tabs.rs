//! The page's tabs, as the only files that there are.

use std::{
    collections::BTreeSet,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use percent_encoding::percent_decode_str;
use xmlgram::{Request, Resolver};

/// Its clones share what they find missing.
#[derive(Clone)]
pub(crate) struct Tabs {
    files: Arc<[(String, String)]>,
    missing: Arc<Mutex<BTreeSet<String>>>,
}

impl Tabs {
    /// From the name and the text of each.
    pub(crate) fn new(files: &[(String, String)]) -> Self {
        Self { files: files.into(), missing: Arc::default() }
    }

    /// The names that were asked for, and that no tab has.
    pub(crate) fn missing(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.missing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn text(&self, name: &Path) -> Option<&str> {
        self.files.iter().find(|(own, _)| Path::new(own) == name).map(|(_, text)| &**text)
    }
}

impl Resolver for Tabs {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        let name = resolved(request.system_id, &request.base.to_string_lossy());
        if self.text(Path::new(&name)).is_some() {
            return Ok(name.into());
        }
        let why = format!("there is no tab named `{name}`");
        self.missing().insert(name);
        Err(io::Error::other(why))
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(self.text(location).ok_or(io::ErrorKind::NotFound)?.as_bytes()))
    }
}

/// The name that a system identifier means in the file `base` (§4.2.2). A tab may be named by a
/// whole address, and then stands in for it.
fn resolved(system_id: &str, base: &str) -> String {
    let reference = system_id.split('#').next().unwrap_or_default();
    let reference = percent_decode_str(reference).decode_utf8_lossy();
    if reference.starts_with('/') || reference.split('/').next().is_some_and(|it| it.contains(':'))
    {
        return reference.into_owned();
    }
    let mut segments: Vec<_> = base.split('/').collect();
    segments.pop();
    for segment in reference.split('/') {
        match segment {
            "." => {}
            ".." if segments.pop_if(|last| *last != "..").is_some() => {}
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

//! Finds and reads the files of external entities and subsets.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Identifiers, LocalFiles, Resolver,
    watching::{Watched, WatchedFile},
};
use crate::{
    diagnostic::{Finding, Log, wording::quoted},
    spec::Code,
    text::{Location, SourceText, hashing::HashSet},
};

/// An external entity's text, and the offset after its text declaration.
pub(crate) type ExternalText = (Arc<SourceText>, usize);

/// What a file is wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'w> {
    pub role: Role<'w>,
    /// Where it is asked for.
    pub at: &'w dyn Fn() -> Location,
}

#[derive(Clone, Copy)]
pub(crate) enum Role<'w> {
    /// The external subset that a document names.
    Subset,
    /// The one that the user names in its place.
    GivenSubset,
    /// An entity, by the reference to it.
    Entity(&'w str),
}

impl Wanted<'_> {
    pub(crate) fn what(self) -> String {
        match self.role {
            Role::Subset | Role::GivenSubset => "the DTD".to_owned(),
            Role::Entity(reference) => quoted(reference),
        }
    }
}

/// Reads up to one byte more than `limit`, so that the caller can tell if there are too many.
pub(crate) fn read_bounded(
    reader: impl Read,
    expected: usize,
    limit: usize,
) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Gets at files for one document, and reports each that it cannot get at once.
pub(crate) struct Loader {
    pub resolver: Option<Arc<dyn Resolver>>,
    unreadable: HashSet<Box<str>>,
    /// What has been asked for, if that is to be remembered.
    pub watched: Option<Box<Watched>>,
}

impl Loader {
    pub(crate) fn new(resolver: Option<Arc<dyn Resolver>>) -> Self {
        Self { resolver, unreadable: HashSet::default(), watched: None }
    }

    /// Without a resolver, the only file that is asked for is one that the user has named.
    pub(crate) fn files(&self) -> &dyn Resolver {
        static ANY_FILE: LocalFiles = LocalFiles::ANY;
        self.resolver.as_deref().unwrap_or(&ANY_FILE)
    }

    pub(crate) fn locate(
        &mut self,
        log: &mut Log,
        id: &Identifiers,
        wanted: Wanted<'_>,
    ) -> Option<PathBuf> {
        let system_id = id.system_id().unwrap_or_default();
        let located = match &self.resolver {
            Some(resolver) => resolver.locate(id.request()).inspect(|path| {
                let (resolver, id) = (resolver.clone(), id.clone());
                log.note_file(path, move || {
                    let how = resolver.how_located(id.request())?;
                    Some(format!("this file stands for `{}`: {how}", id.request().system_id))
                });
            }),
            None => Err(io::Error::other("the processor has no resolver")),
        };
        if let (Err(_), Some(watched), Some(_)) = (&located, &mut self.watched, &self.resolver) {
            watched.add_missing(id);
        }
        located.map_err(|error| self.report(log, system_id, error, wanted)).ok()
    }

    /// The bytes of a file, up to one more than `limit`.
    pub(crate) fn read(
        &mut self,
        log: &mut Log,
        path: &Path,
        limit: usize,
        wanted: Wanted<'_>,
    ) -> Option<Vec<u8>> {
        let file = self.watched.is_some().then(|| WatchedFile::new(self.files(), path));
        let opened = self.files().open(path);
        // The size is not known, and most files fit this guess. What is left over is given back.
        let bytes = opened.and_then(|file| read_bounded(file, 32 << 10, limit));
        let bytes = bytes.map(|bytes| bytes.into_boxed_slice().into_vec());
        if let Some((watched, file)) = self.watched.as_mut().zip(file) {
            watched.add(file, bytes.as_deref().ok());
        }
        bytes.map_err(|error| self.report(log, &path.to_string_lossy(), error, wanted)).ok()
    }

    fn report(&mut self, log: &mut Log, name: &str, error: io::Error, wanted: Wanted<'_>) {
        if !self.unreadable.insert(name.into()) {
            return;
        }
        log.report(Code::Unreadable, || {
            const MAP: &str = "map the identifier to a local file in a catalog (`--catalog`)";
            let help = match (wanted.role, error.kind()) {
                (Role::GivenSubset, _) => Some("correct the path after `--dtd`".to_owned()),
                (_, io::ErrorKind::NotFound) => Some(format!("put the file there, or {MAP}")),
                (_, io::ErrorKind::Unsupported) => Some(format!("get a copy, and {MAP}")),
                _ => None,
            };
            let can_be_given = help.is_some() && matches!(wanted.role, Role::Subset);
            Finding::new(
                (wanted.at)(),
                format!("cannot read {} from `{name}`: {error}", wanted.what()),
            )
            .maybe_help(help)
            .maybe_help(can_be_given.then_some("a DTD can also be named with `--dtd`"))
            .caused_by(error)
        });
    }
}

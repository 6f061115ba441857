//! Walks a folder, and takes the files that are wanted.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::{Arc, mpsc},
};

use ignore::{DirEntry, WalkBuilder};
use xmlgram::Limits;

use super::{ChosenFile, Filter, Reach};
use crate::shared::{
    exit::Failure,
    input::{Input, kind::has_extension},
    terminal::printable,
};

/// A folder that the user has named.
pub(super) struct Folder {
    pub path: PathBuf,
    /// Its path without links.
    pub real: PathBuf,
    pub reach: Reach,
    /// The strongest first, each with the paths by which its globs may know this folder.
    pub filters: Vec<(Filter, Vec<PathBuf>)>,
}

impl Folder {
    pub(super) fn files(self: Arc<Self>) -> Result<Vec<ChosenFile>, Failure> {
        let mut walk = WalkBuilder::new(&self.path);
        walk.standard_filters(false).sort_by_file_name(Ord::cmp);
        if self.reach == Reach::All {
            self.real.ancestors().try_for_each(has_sound_gitignore)?;
            // An unpacked copy of a repository has no `.git`, but its `.gitignore` still counts.
            let in_git = self.real.ancestors().any(|folder| folder.join(".git").exists());
            walk.git_ignore(true).git_exclude(true).require_git(in_git);
            walk.git_global(in_git).parents(in_git);
        }
        let (folder, (refuse, refusals)) = (self.clone(), mpsc::channel());
        walk.filter_entry(move |entry| {
            folder.enters(entry).unwrap_or_else(|failure| {
                let _ = refuse.send(failure);
                false
            })
        });
        let files = walk.build().filter_map(|entry| match entry {
            Ok(entry) => self.choose(entry),
            Err(error) => Some(ChosenFile { path: unlisted(error)?, is_outside: false }),
        });
        let files = files.collect();
        refusals.try_recv().map_or(Ok(files), Err)
    }

    /// Whether the walk goes on to this file, or into this folder.
    fn enters(&self, entry: &DirEntry) -> Result<bool, Failure> {
        let (name, is_folder) =
            (entry.file_name(), entry.file_type().is_some_and(|it| it.is_dir()));
        let is_skipped = name.as_encoded_bytes().starts_with(b".") || name == "node_modules";
        if (self.reach == Reach::All && is_skipped) || self.wanted(entry, is_folder) == Some(false)
        {
            return Ok(false);
        }
        if self.reach == Reach::All && is_folder {
            has_sound_gitignore(entry.path())?;
        }
        Ok(true)
    }

    /// What the strongest glob says, if any speaks of the entry.
    fn wanted(&self, entry: &DirEntry, is_folder: bool) -> Option<bool> {
        let inside = entry.path().strip_prefix(&self.path).ok()?;
        self.filters.iter().find_map(|(Filter { include, exclude }, prefixes)| {
            let mut paths = prefixes.iter().map(|prefix| prefix.join(inside));
            if paths.clone().any(|path| exclude.name(&path, is_folder)) {
                return Some(false);
            }
            let includes = |path: PathBuf| {
                if is_folder { include.name(&path, true) } else { include.cover(&path) }
            };
            paths.any(includes).then_some(true)
        })
    }

    fn choose(&self, entry: DirEntry) -> Option<ChosenFile> {
        let path = entry.path();
        // A link counts if it leads to a file or nowhere; a pipe would never end.
        let is_file = entry.file_type().is_some_and(|it| it.is_file());
        if !(is_file || path.is_file() || !path.exists()) {
            return None;
        }
        let is_outside =
            !is_file && path.canonicalize().is_ok_and(|real| !real.starts_with(&self.real));
        let is_named_xml = has_extension(path, &["xml"]);
        let is_taken = match self.reach {
            Reach::ByName if is_named_xml => true,
            // A repository must not be able to have other files shown.
            _ if is_outside => false,
            _ if self.wanted(&entry, false) == Some(true) => true,
            Reach::ByName => false,
            Reach::All => Input::new(path, Limits::default()).is_xml(),
        };
        is_taken.then(|| ChosenFile { path: entry.into_path(), is_outside })
    }
}

/// The walk would read a device or a pipe of that name for ever.
fn has_sound_gitignore(folder: &Path) -> Result<(), Failure> {
    let path = folder.join(".gitignore");
    if fs::metadata(&path).is_ok_and(|about| !about.is_file() && !about.is_dir()) {
        let why = format!("{} is not a regular file", printable(&path));
        return Err(io::Error::other(why).into());
    }
    Ok(())
}

/// The folder that could not be listed. A flaw in a `.gitignore` is passed over, as git does.
fn unlisted(error: ignore::Error) -> Option<PathBuf> {
    match error {
        ignore::Error::WithPath { path, err } if err.is_io() && !path.is_file() => Some(path),
        ignore::Error::WithDepth { err, .. } => unlisted(*err),
        _ => None,
    }
}

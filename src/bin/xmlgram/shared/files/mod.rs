//! Turns the paths on a command line into files.

mod folder;
mod globs;

use std::{
    env,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use folder::Folder;
pub(crate) use globs::Globs;

use super::{config::Config, exit::Failure, input::is_standard_input};

// The paths, and the options that choose among a folder's files.
#[derive(clap::Args)]
pub(crate) struct Choosing {
    /// Files, folders (their *.xml files, recursively), or - for standard input [default: --all .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// In a folder take every kind of XML file, but nothing hidden or ignored by git
    #[arg(long)]
    all: bool,
    /// Also take a folder's files that match this; repeatable
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Leave out a folder's files and folders that match this; repeatable
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
}

/// What `include` and `exclude` say, on the command line or in a configuration.
#[derive(Clone, Default)]
pub(crate) struct Filter {
    pub include: Globs,
    pub exclude: Globs,
}

pub(crate) struct ChosenFile {
    pub path: PathBuf,
    /// It was found in a named folder, but is a link that leads out of it.
    pub is_outside: bool,
}

/// How much of a folder is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// Every `*.xml` file.
    ByName,
    /// Every XML file of any name, unless it is hidden or ignored.
    All,
}

pub(crate) struct Selection<'a> {
    paths: Vec<&'a Path>,
    reach: Reach,
    given: Filter,
    config: Option<&'a Config>,
}

impl Choosing {
    pub(crate) fn selection<'a>(
        &'a self,
        config: Option<&'a Config>,
    ) -> Result<Selection<'a>, Failure> {
        if self.paths.iter().filter(|path| is_standard_input(path)).count() > 1 {
            return Err(Failure::Usage("standard input (-) can be read only once".to_owned()));
        }
        let globs = |option, patterns| {
            Globs::new(patterns).map_err(|error| Failure::Usage(format!("{option}: {error}")))
        };
        let (include, exclude) =
            (globs("--include", &self.include)?, globs("--exclude", &self.exclude)?);
        let all = self.all || self.paths.is_empty() || config.is_some_and(|config| config.all);
        let mut paths: Vec<_> = self.paths.iter().map(PathBuf::as_path).collect();
        if paths.is_empty() {
            paths.push(Path::new("."));
        }
        let reach = if all { Reach::All } else { Reach::ByName };
        Ok(Selection { paths, reach, given: Filter { include, exclude }, config })
    }
}

impl Selection<'_> {
    pub(crate) fn takes_all(&self) -> bool {
        self.reach == Reach::All
    }

    /// The files that are named, and those of each folder in order of name.
    ///
    /// What cannot be listed is kept, so that reading it says why.
    pub(crate) fn files(&self) -> Result<Vec<ChosenFile>, Failure> {
        let mut files = Vec::new();
        for &path in &self.paths {
            match is_folder(path) {
                true => files.extend(self.folder(path, self.reach).files()?),
                false => files.push(ChosenFile { path: path.to_owned(), is_outside: false }),
            }
        }
        Ok(files)
    }

    /// How many more files than these `--all` would take.
    pub(crate) fn left_out(&self, chosen: &[ChosenFile]) -> usize {
        let folders = self.paths.iter().filter(|path| !self.takes_all() && is_folder(path));
        let all =
            folders.flat_map(|path| self.folder(path, Reach::All).files().unwrap_or_default());
        let mut others: foldhash::HashSet<_> = all.map(|file| file.path).collect();
        for file in chosen {
            others.remove(&file.path);
        }
        others.len()
    }

    fn folder(&self, path: &Path, reach: Reach) -> Arc<Folder> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let seen_from = |base: &Path| real.strip_prefix(base).ok().map(Path::to_owned);
        // A glob on the command line may start at the current folder or at the named one.
        let here = env::current_dir().ok().and_then(|here| seen_from(&here));
        let given = here.into_iter().chain([PathBuf::new()]).collect();
        let configured = self
            .config
            .map(|config| (config.filter.clone(), seen_from(&config.folder).into_iter().collect()));
        let mut filters: Vec<_> =
            [(self.given.clone(), given)].into_iter().chain(configured).collect();
        filters.retain(|(filter, _)| !(filter.include.is_empty() && filter.exclude.is_empty()));
        Arc::new(Folder { path: path.to_owned(), real, reach, filters })
    }
}

/// The files that `check --all` takes in a folder, if no glob is given.
pub(crate) fn xml_files_in(folder: &Path) -> Result<Vec<ChosenFile>, Failure> {
    Selection { paths: vec![folder], reach: Reach::All, given: Filter::default(), config: None }
        .files()
}

/// With `..` in it, a path would have ancestors that the file is not in.
pub(crate) fn without_parent_steps(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut plain, part| {
        match part {
            Component::ParentDir => drop(plain.pop()),
            _ => plain.push(part),
        }
        plain
    })
}

fn is_folder(path: &Path) -> bool {
    !is_standard_input(path) && path.is_dir()
}

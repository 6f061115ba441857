//! `xmlgram.toml`. It may come with a repository that the user does not trust.

mod confinement;
mod keys;

use std::{
    env, fs,
    io::{self, Read},
    path::{Path, PathBuf},
};

pub(crate) use confinement::{Confined, Trust};
use xmlgram::{LocalFiles, Resolver};

use super::{
    exit::Failure,
    files::{Filter, Globs},
    input::is_standard_input,
    reading::Preference,
    report::Format,
    settings::Settings,
    terminal::printable,
};

const NAME: &str = "xmlgram.toml";
const LARGEST: u64 = 1 << 20;

#[derive(clap::Args)]
pub(crate) struct Configuring {
    /// The configuration [default: the nearest xmlgram.toml, from the current folder up]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Use no xmlgram.toml
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
}

#[derive(Default)]
pub(crate) struct Config {
    /// The folder that it is in, without links.
    pub folder: PathBuf,
    pub all: bool,
    pub filter: Filter,
    pub format: Option<Format>,
    pub quiet: bool,
    pub catalog_prefer: Option<Preference>,
    catalogs: Vec<PathBuf>,
    settings: Settings,
    overrides: Vec<(Globs, Settings)>,
}

impl Configuring {
    pub(crate) fn config(&self) -> Result<Option<Config>, Failure> {
        self.config_in(env::current_dir().ok().as_deref())
    }

    /// The configuration for work in a folder.
    pub(crate) fn config_in(&self, here: Option<&Path>) -> Result<Option<Config>, Failure> {
        let Some(file) = self.file_in(here) else { return Ok(None) };
        let real = match self.config {
            Some(_) => file.canonicalize().map_err(|error| unreadable(&file, &error))?,
            // One that is only found must not be a link to some other folder.
            None => file.clone(),
        };
        Config::read(&file, real.parent().unwrap_or(&real)).map(Some)
    }

    /// The file that this is read from.
    pub(crate) fn file_in(&self, here: Option<&Path>) -> Option<PathBuf> {
        self.config.clone().or_else(|| {
            let mut files = here.filter(|_| !self.no_config)?.ancestors().map(|it| it.join(NAME));
            files.find(|file| fs::symlink_metadata(file).is_ok())
        })
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot read {}: {error}", printable(path)))
}

impl Config {
    fn read(path: &Path, folder: &Path) -> Result<Self, Failure> {
        let read = || {
            let (folder, mut text) = (folder.canonicalize()?, String::new());
            if !path.canonicalize()?.starts_with(&folder) {
                return Err(io::Error::other("it is a link that leads out of its folder"));
            }
            if LocalFiles::new().open(path)?.take(LARGEST).read_to_string(&mut text)? as u64
                == LARGEST
            {
                return Err(io::Error::other("it must be smaller than 1 MiB"));
            }
            Ok((folder, text))
        };
        let (folder, text) = read().map_err(|error| unreadable(path, &error))?;
        keys::parse(&text, folder).map_err(|mistake| {
            let line = text.bytes().take(mistake.offset).filter(|&byte| byte == b'\n').count() + 1;
            Failure::Usage(format!("{}:{line}: {}", printable(path), mistake.message))
        })
    }

    /// What it says of a file, the strongest first.
    pub(crate) fn settings_for(&self, file: &Path) -> impl Iterator<Item = &Settings> {
        let inside = (!self.overrides.is_empty()).then(|| self.path_inside(file)).flatten();
        let overrides = self.overrides.iter().rev();
        let fitting =
            overrides.filter(move |(files, _)| inside.as_ref().is_some_and(|it| files.cover(it)));
        fitting.map(|(_, settings)| settings).chain([&self.settings])
    }

    /// The path from the configuration's folder to a file, if that is in it.
    fn path_inside(&self, file: &Path) -> Option<PathBuf> {
        let file = std::path::absolute(file).ok().filter(|_| !is_standard_input(file))?;
        let real = file.parent()?.canonicalize().ok()?.join(file.file_name()?);
        Some(real.strip_prefix(&self.folder).ok()?.to_owned())
    }

    pub(crate) fn reads_other_files(&self) -> bool {
        let overrides = self.overrides.iter().map(|(_, settings)| settings);
        overrides.chain([&self.settings]).any(Settings::reads_other_files)
    }

    pub(crate) fn has_catalogs(&self) -> bool {
        !self.catalogs.is_empty()
    }

    /// Its catalogs, unless they lead on to one outside its folder.
    pub(crate) fn catalogs(&self) -> Result<&[PathBuf], Failure> {
        confinement::catalogs_stay_in(&self.folder, &self.catalogs).map_err(Failure::Usage)?;
        Ok(&self.catalogs)
    }
}

//! How each file is read, by the command line and the nearest `xmlgram.toml`.

use std::{
    cell::RefCell,
    path::{Path, PathBuf},
    rc::Rc,
    time::SystemTime,
};

use foldhash::HashMap;
use xmlgram::{Limits, Processor};

use super::{
    access::Access,
    files::{FileId, Files, saved_at},
};
use crate::shared::{
    config::{Config, Configuring},
    exit::Failure,
    project::{RunCatalogs, settings_for},
    reading::Reading,
    settings::{Settings, Validation},
};

/// How many diagnostics a parse keeps at least. They may be spread over many files, or be hidden.
const KEPT: usize = 1_000;

/// What the command line says.
#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    reading: &'a Reading,
    configuring: &'a Configuring,
    pub limits: Limits,
}

impl<'a> Options<'a> {
    /// Fails if the options could never be used.
    pub(crate) fn new(
        reading: &'a Reading,
        configuring: &'a Configuring,
        limits: Limits,
    ) -> Result<Self, Failure> {
        RunCatalogs::new(reading, configuring.config_in(None)?.as_ref())?;
        Ok(Self { reading, configuring, limits })
    }

    pub(crate) fn max_errors(&self) -> usize {
        self.reading.max_errors()
    }
}

/// One `xmlgram.toml`, or the lack of one.
struct Configured {
    config: Option<Config>,
    catalogs: RunCatalogs,
    /// The file and its catalogs, and when each was saved.
    sources: Vec<(PathBuf, Option<SystemTime>)>,
}

/// All that a file is parsed with. Files that share one also share their compiled DTDs.
pub(crate) struct Setup {
    configured: Rc<Configured>,
    /// The folder of the file, if that is outside the workspace.
    home: Option<PathBuf>,
    pub settings: Settings,
    pub access: Access,
    pub validating: Processor,
    pub not_validating: Processor,
    /// It reads what `xmlgram fmt` would, so that both give one layout.
    pub formatting: Processor,
}

impl Setup {
    /// An editor validates wherever it can, unless it is told not to.
    pub(super) fn validation(&self) -> Validation {
        match self.settings {
            Settings { validation: None, dtd: None, external: None | Some(true), .. } => {
                Validation::IfDtd
            }
            _ => self.settings.validation(),
        }
    }
}

pub(super) struct Setups<'a> {
    pub options: Options<'a>,
    files: Files,
    /// The folders of the workspace, without links.
    pub folders: Vec<PathBuf>,
    configured: RefCell<HashMap<Option<PathBuf>, Rc<Configured>>>,
    made: RefCell<Vec<Rc<Setup>>>,
    /// What the user has yet to be told about configurations.
    pub complaints: RefCell<Vec<String>>,
}

impl<'a> Setups<'a> {
    pub(super) fn new(options: Options<'a>, files: Files) -> Self {
        let (folders, configured, made, complaints) = Default::default();
        Self { options, files, folders, configured, made, complaints }
    }

    /// It is the same one as before, unless something that bears on it has changed.
    pub(super) fn for_file(&self, path: &Path) -> Result<Rc<Setup>, Failure> {
        let folder = path.parent().filter(|it| it.is_absolute());
        // A text that is no file yet is treated as one in the first folder.
        let configured = self.configured(folder.or(self.folders.first().map(PathBuf::as_path)))?;
        let given = self.options.reading.settings();
        let settings = settings_for(path, &given, configured.config.as_ref());
        let home = folder.map(|it| FileId::of(it).path().to_owned()).filter(|it| !self.holds(it));
        let mut made = self.made.borrow_mut();
        let is_it = |it: &&Rc<Setup>| {
            Rc::ptr_eq(&it.configured, &configured) && it.home == home && it.settings == settings
        };
        if let Some(known) = made.iter().find(is_it) {
            return Ok(known.clone());
        }
        let setup = Rc::new(self.make(configured, home, settings));
        made.push(setup.clone());
        Ok(setup)
    }

    /// Whether a path without links is in the workspace.
    pub(super) fn holds(&self, real: &Path) -> bool {
        self.folders.iter().any(|folder| real.starts_with(folder))
    }

    /// Lets go of the DTDs that no analysis needs any more.
    pub(super) fn forget_unused(&mut self) {
        self.made.get_mut().retain(|setup| Rc::strong_count(setup) > 1);
    }

    pub(super) fn forget_all(&mut self) {
        (self.configured, self.made) = Default::default();
    }

    fn configured(&self, folder: Option<&Path>) -> Result<Rc<Configured>, Failure> {
        let Options { reading, configuring, .. } = self.options;
        let (file, mut known) = (configuring.file_in(folder), self.configured.borrow_mut());
        let is_current =
            |it: &&Rc<Configured>| it.sources.iter().all(|(path, time)| saved_at(path) == *time);
        if let Some(configured) = known.get(&file).filter(is_current) {
            return Ok(configured.clone());
        }
        let with_time = |path: &PathBuf| (path.clone(), saved_at(path));
        let mut sources: Vec<_> = file.iter().map(with_time).collect();
        let read =
            |config: Option<Config>| Ok((RunCatalogs::new(reading, config.as_ref())?, config));
        let (catalogs, config) =
            configuring.config_in(folder).and_then(read).or_else(|why: Failure| {
                self.complaints.borrow_mut().push(format!("the configuration is not used: {why}"));
                read(None)
            })?;
        sources
            .extend(config.iter().flat_map(|it| it.catalogs().unwrap_or_default()).map(with_time));
        let configured = Rc::new(Configured { config, catalogs, sources });
        known.insert(file, configured.clone());
        Ok(configured)
    }

    fn make(&self, configured: Rc<Configured>, home: Option<PathBuf>, settings: Settings) -> Setup {
        // What a configuration's catalogs map, and the modules of a named DTD, may be read too.
        let of_catalogs =
            configured.config.iter().filter(|it| it.has_catalogs()).map(|it| it.folder.clone());
        let of_dtd =
            settings.dtd.iter().filter_map(|it| Some(FileId::of(it).path().parent()?.to_owned()));
        let folders = self.folders.iter().chain(&home).cloned().chain(of_catalogs).chain(of_dtd);
        let access = Access::new(&self.files, folders.collect(), &configured.catalogs);

        let most = self.options.max_errors().max(KEPT);
        let alone =
            settings.processor().limits(self.options.limits).max_errors(most).validate(false);
        let reading = alone.clone().resolver(access.clone());
        let is_alone = settings.external == Some(false) && !settings.reads_other_files();
        let not_validating =
            if is_alone { alone.clone() } else { reading.clone().share_dtds(true) };
        let formatting = if settings.reads_other_files() { not_validating.clone() } else { alone };
        let validating = reading.validate(true).validate_sound_parts(true).share_dtds(true);
        Setup { configured, home, settings, access, validating, not_validating, formatting }
    }
}

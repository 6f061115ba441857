//! Checks each file of a run as the command line and the configuration say for it.

use std::{
    path::Path,
    sync::{Mutex, PoisonError},
};

use xmlgram::{
    EntityKind, Limits, Processor, Report, Source, catalog::Catalogs, dtd::Dtd, infoset::Event,
    text::Encoding,
};

use super::{
    config::{Config, Confined, Trust},
    exit::Failure,
    input::Input,
    reading::Reading,
    settings::{Settings, Validation},
    warnings::{Level, Policy},
};

/// How many diagnostics are looked through for the ones to show, if warnings are treated unalike.
const SIFTED: usize = 10_000;

pub(crate) struct Project<'a> {
    reading: &'a Reading,
    given: Settings,
    config: Option<&'a Config>,
    /// `None` if no file of the run may refer to another.
    catalogs: Option<RunCatalogs>,
    shares_dtds: bool,
    /// Files that are read alike share a processor, and so its DTDs.
    processors: Mutex<Vec<(Recipe, Processor)>>,
}

pub(crate) struct RunCatalogs {
    pub all: Catalogs,
    /// The command line's and the system's.
    pub trusted: Catalogs,
}

impl RunCatalogs {
    pub(crate) fn new(reading: &Reading, config: Option<&Config>) -> Result<Self, Failure> {
        let configured = config.map(Config::catalogs).transpose()?.unwrap_or_default();
        let prefer = config.and_then(|it| it.catalog_prefer);
        let named = reading.named_catalogs(reading.local_files()?, prefer);
        let all = configured.iter().fold(named.clone(), Catalogs::with);
        Reading::warn_of_unusable(&all)?;
        Ok(Self { all: all.with_system_catalogs(), trusted: named.with_system_catalogs() })
    }
}

/// All that makes one processor of a run differ from another.
#[derive(Clone, PartialEq)]
struct Recipe {
    settings: Settings,
    limits: Limits,
    max_errors: usize,
    may_validate: bool,
}

/// A report, and how its file was to be treated.
pub(crate) struct Checked {
    pub report: Report,
    pub warnings: Policy,
    pub encoding: Option<Encoding>,
}

/// How one file is to be read.
pub(crate) struct Treatment {
    pub processor: Processor,
    pub kind: EntityKind,
    pub settings: Settings,
}

impl<'a> Project<'a> {
    /// `given` is what the command line says.
    pub(crate) fn new(
        reading: &'a Reading,
        given: Settings,
        config: Option<&'a Config>,
        shares_dtds: bool,
    ) -> Result<Self, Failure> {
        // A wrong `--root` is an error even if no file needs it.
        reading.local_files()?;
        let is_needed = given.reads_other_files() || config.is_some_and(Config::reads_other_files);
        let catalogs = is_needed.then(|| RunCatalogs::new(reading, config)).transpose()?;
        Ok(Self { reading, given, config, catalogs, shares_dtds, processors: Mutex::default() })
    }

    pub(crate) fn input<'p>(&self, path: &'p Path) -> Input<'p> {
        Input::new(path, self.reading.limits())
    }

    /// The report keeps at least `max_errors` diagnostics.
    pub(crate) fn check(&self, mut input: Input<'_>, max_errors: usize) -> Checked {
        let mut settings = self.settings(input.path());
        let warnings = std::mem::take(&mut settings.warnings);
        let (kind, encoding) = (settings.kind_of(&mut input), settings.encoding);
        // Warnings that will be hidden must not crowd out the others.
        let weakest = warnings.levels().min().unwrap_or(Level::Warn);
        let is_mixed = warnings.levels().any(|level| level != weakest);
        let max_errors = if is_mixed { max_errors.max(SIFTED) } else { max_errors };

        let mut recipe =
            Recipe { settings, limits: input.limits(), max_errors, may_validate: true };
        if recipe.settings.validation() == Validation::IfDtd
            && !has_dtd(&self.processor(&recipe), kind, &mut input)
        {
            (recipe.settings.validation, recipe.settings.external) = (None, Some(true));
        }
        let report = self.processor(&recipe).check_as(kind, input.into_source());
        Checked { report, warnings, encoding }
    }

    /// It reads the files that `check` would read for this input, but does not validate.
    pub(crate) fn without_validation(&self, input: &mut Input<'_>) -> Treatment {
        let settings = self.settings(input.path());
        let (limits, max_errors) = (input.limits(), self.reading.max_errors());
        let recipe = Recipe { settings: settings.clone(), limits, max_errors, may_validate: false };
        Treatment { processor: self.processor(&recipe), kind: settings.kind_of(input), settings }
    }

    /// Files have been changed, so the DTDs that were read may be out of date.
    pub(crate) fn forget_dtds(&mut self) {
        self.processors = Mutex::default();
    }

    fn settings(&self, path: &Path) -> Settings {
        settings_for(path, &self.given, self.config)
    }

    fn processor(&self, recipe: &Recipe) -> Processor {
        let mut known = self.processors.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, processor)) = known.iter().find(|(other, _)| other == recipe) {
            return processor.clone();
        }
        let Recipe { settings, limits, max_errors, may_validate } = recipe;
        let processor = settings.processor().limits(*limits).max_errors(*max_errors);
        let processor = if *may_validate { processor } else { processor.validate(false) };
        // To tell whether a document has a DTD is to read that, which should happen once.
        let shares = self.shares_dtds || settings.validation() == Validation::IfDtd;
        let processor =
            self.with_resolver(processor, settings).share_dtds(shares).watch_dtds(false);
        // A large archive has limits that no other file has.
        if limits.expansion == self.reading.limits().expansion {
            known.push((recipe.clone(), processor.clone()));
        }
        processor
    }

    fn with_resolver(&self, processor: Processor, settings: &Settings) -> Processor {
        let catalogs = self.catalogs.as_ref().filter(|_| settings.reads_other_files());
        let Some(RunCatalogs { all, trusted }) = catalogs else { return processor };
        let is_users_wish = self.given.reads_other_files() && settings.dtd == self.given.dtd;
        let trust = if is_users_wish { Trust::Documents } else { Trust::Catalogs };
        match self.config.filter(|config| !is_users_wish || config.has_catalogs()) {
            Some(config) => processor.resolver(Confined::new(config, all, trusted, trust)),
            None => processor.resolver(all.clone()),
        }
    }
}

/// What the command line, which has `given`, and the configuration say together of one file.
pub(crate) fn settings_for(path: &Path, given: &Settings, config: Option<&Config>) -> Settings {
    let configured = config.into_iter().flat_map(|config| config.settings_for(path));
    let mut settings = configured.fold(given.clone(), Settings::or);
    if settings.pedantic != Some(true)
        && let Some(picking) = settings.warnings.picking_pedantic()
    {
        (settings.pedantic, settings.warnings) = (Some(true), picking);
    }
    settings
}

/// A bare `<!DOCTYPE html>`, or one that only declares entities, says nothing of the elements.
pub(crate) fn may_declare_elements(dtd: &Dtd) -> bool {
    !dtd.is_complete() || dtd.element_types().next().is_some()
}

/// Whether there is a DTD to be valid against. In doubt there is, and validating shows the trouble.
fn has_dtd(validating: &Processor, kind: EntityKind, input: &mut Input<'_>) -> bool {
    if kind != EntityKind::Document {
        return kind == EntityKind::ExtSubset;
    }
    let path = input.path();
    let mut prolog = validating.reader(Source::reader(input.peek()).named(path));
    loop {
        match prolog.next_event() {
            Ok(Some(Event::Dtd(dtd))) => return may_declare_elements(dtd),
            Ok(Some(Event::Start(_))) => return false,
            Ok(Some(_)) => {}
            Ok(None) | Err(_) => return true,
        }
    }
}

//! `xmlgram check`

mod fixing;
mod mending;
mod printer;

use std::{
    io,
    num::NonZeroUsize,
    sync::{Mutex, PoisonError},
};

use rayon::prelude::*;

use self::{fixing::Fixing, printer::Printer};
use crate::shared::{
    config::{Config, Configuring},
    exit::{Failure, Outcome},
    files::{Choosing, ChosenFile, Selection},
    project::Project,
    reading::Reading,
    report::Format,
    settings::{Settings, Validation},
    warnings::{Policy, Warnings},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    choosing: Choosing,
    /// Validate the documents that have a DTD, and check the others for well-formedness
    #[arg(long, conflicts_with = "valid")]
    valid_if_dtd: bool,
    /// Hide this warning, or with `warnings` all; repeatable
    #[arg(long, value_name = "CODE", value_parser = Warnings::allowable, value_delimiter = ',')]
    allow: Vec<Warnings>,
    /// Fail on this warning, or with `warnings` on any; repeatable
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<Warnings>,
    /// Print only errors and denied warnings
    #[arg(short, long)]
    quiet: bool,
    /// How to write diagnostics [default: human]
    #[arg(long, value_enum, conflicts_with = "diff")]
    format: Option<Format>,
    #[command(flatten)]
    fixing: Fixing,
    #[command(flatten)]
    configuring: Configuring,
    /// How many files to check at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let config = args.configuring.config()?;
    let selection = args.choosing.selection(config.as_ref())?;
    let files = selection.files()?;
    if files.is_empty() {
        return Err(nothing_to_check(&selection));
    }
    let mut project =
        Project::new(&args.reading, args.settings(), config.as_ref(), files.len() > 1)?;
    let printer = Mutex::new(args.printer(&files, config.as_ref()));
    let lock = || printer.lock().unwrap_or_else(PoisonError::into_inner);

    // All are fixed before any is reported on, since one may be the DTD of another.
    if args.fixing.writes() {
        args.for_each(&fixing::distinct(&files)?, |_, file| {
            let fixed = args.fixing.write(&project, file);
            lock().take_fixed(file, fixed)
        })?;
        project.forget_dtds();
    }
    args.for_each(&files, |index, file| {
        let done = args.fixing.check(&project, file, args.reading.max_errors());
        lock().take(index, done)
    })?;
    let printer = printer.into_inner().unwrap_or_else(PoisonError::into_inner);
    printer.finish(|| selection.left_out(&files))
}

fn nothing_to_check(selection: &Selection<'_>) -> Failure {
    let why = match selection.left_out(&[]) {
        _ if selection.takes_all() => "there is no XML file to check".to_owned(),
        0 => "there is no *.xml file to check".to_owned(),
        others => format!("there is no *.xml file to check; {}", printer::left_out(others)),
    };
    io::Error::other(why).into()
}

impl Args {
    fn settings(&self) -> Settings {
        let settings = self.reading.settings();
        Settings {
            validation: self.valid_if_dtd.then_some(Validation::IfDtd).or(settings.validation),
            warnings: Policy::new(&self.allow, &self.deny),
            ..settings
        }
    }

    fn printer<'f>(&'f self, files: &'f [ChosenFile], config: Option<&Config>) -> Printer<'f> {
        // A diff has standard output to itself.
        let configured = config.and_then(|config| config.format).filter(|_| !self.fixing.diff);
        let options = printer::Options {
            format: self.format.or(configured).unwrap_or(Format::Human),
            is_quiet: self.quiet || config.is_some_and(|config| config.quiet),
            max_errors: self.reading.max_errors(),
            fixing: &self.fixing,
        };
        Printer::new(files, options)
    }

    /// Does the work for each item with its index, on as many threads as are wanted.
    fn for_each<T: Sync>(
        &self,
        items: &[T],
        work: impl Fn(usize, &T) -> io::Result<()> + Sync,
    ) -> Result<(), Failure> {
        let work = |(index, item)| work(index, item);
        let jobs = self.jobs.map_or(0, |jobs| jobs.get().min(items.len()));
        if items.len() <= 1 || jobs == 1 {
            return Ok(items.iter().enumerate().try_for_each(work)?);
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
        let pool = pool.map_err(|error| Failure::Usage(format!("--jobs: {error}")))?;
        // The bridge hands items out in order, so few reports wait for an earlier one.
        Ok(pool.install(|| items.iter().enumerate().par_bridge().try_for_each(work))?)
    }
}

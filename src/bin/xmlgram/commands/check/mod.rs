//! `xmlgram check`

mod fixing;
mod mending;
mod printer;

use std::{
    io,
    num::NonZeroUsize,
    sync::{Mutex, PoisonError},
};

use self::{fixing::Fixing, printer::Printer};
use crate::shared::{
    config::{Config, Configuring},
    exit::{Failure, Outcome},
    files::{Choosing, ChosenFile, Selection},
    jobs,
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
    // Even one file shares its DTD: the project then holds that, and it need not be freed.
    let mut project = Project::new(&args.reading, args.settings(), config.as_ref(), true)?;
    let printer = Mutex::new(args.printer(&files, config.as_ref()));
    let lock = || printer.lock().unwrap_or_else(PoisonError::into_inner);

    // All are fixed before any is reported on, since one may be the DTD of another.
    if args.fixing.writes() {
        jobs::for_each(args.jobs, &fixing::distinct(&files)?, |_, file| {
            let fixed = args.fixing.write(&project, file);
            lock().take_fixed(file, fixed)
        })?;
        project.forget_dtds();
    }
    jobs::for_each(args.jobs, &files, |index, file| {
        let done = args.fixing.check(&project, file, args.reading.max_errors());
        lock().take(index, done)
    })?;
    // The process is about to end, and freeing large DTDs piece by piece would only delay that.
    std::mem::forget(project);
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
}

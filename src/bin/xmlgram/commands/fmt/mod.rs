//! `xmlgram fmt`

mod file;
mod printer;

use std::{
    io,
    num::NonZeroUsize,
    sync::{Mutex, PoisonError},
};

use foldhash::HashSet;

use self::{file::Mode, printer::Printer};
use crate::shared::{
    config::Configuring,
    exit::{Failure, Outcome},
    files::{Choosing, ChosenFile},
    input::is_standard_input,
    jobs,
    layout::Style,
    project::Project,
    reading::Reading,
    settings::Settings,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    choosing: Choosing,
    /// Write nothing, name the files that would change, and exit with 5 if there are any
    #[arg(long)]
    check: bool,
    /// As --check, but print the changes as a unified diff
    #[arg(long)]
    diff: bool,
    /// Print no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    configuring: Configuring,
    /// How many files to format at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let config = args.configuring.config()?;
    let files = distinct(args.choosing.selection(config.as_ref())?.files()?);
    if files.is_empty() {
        return Err(Failure::Io(io::Error::other("there is no XML file to format")));
    }
    let given = Settings { style: args.style.clone(), ..args.reading.settings() };
    let project = Project::new(&args.reading, given, config.as_ref(), files.len() > 1)?;
    let mode = match (args.diff, args.check) {
        (true, _) => Mode::Diff,
        (false, true) => Mode::Check,
        (false, false) => Mode::Write,
    };
    let is_filter = matches!(&files[..], [only] if is_standard_input(&only.path));
    let is_quiet = args.quiet || is_filter || config.as_ref().is_some_and(|config| config.quiet);
    let printer = Mutex::new(Printer::new(&files, mode));
    jobs::for_each(args.jobs, &files, |index, file| {
        let done = file::format(&project, file, mode);
        printer.lock().unwrap_or_else(PoisonError::into_inner).take(index, done)
    })?;
    printer.into_inner().unwrap_or_else(PoisonError::into_inner).finish(is_quiet)
}

/// Each file once, however many paths lead to it. A path that is no link comes first, since the
/// settings that are meant for the file go by that.
fn distinct(files: Vec<ChosenFile>) -> Vec<ChosenFile> {
    if files.len() < 2 {
        return files;
    }
    let mut files: Vec<_> = files.into_iter().enumerate().collect();
    files.sort_by_cached_key(|(_, file)| file.path.is_symlink());
    let mut seen = HashSet::default();
    files.retain(|(_, file)| {
        file.is_outside || file.path.canonicalize().map_or(true, |real| seen.insert(real))
    });
    files.sort_by_key(|&(index, _)| index);
    files.into_iter().map(|(_, file)| file).collect()
}

//! `xmlgram check`

use std::{
    collections::BTreeMap,
    io::{self, Write},
    num::NonZeroUsize,
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use indicatif::ProgressBar;
use rayon::prelude::*;
use xmlgram::{Report, Verdict};

use crate::shared::{
    exit::{Failure, Outcome, Status, unless_closed},
    files,
    reading::Reading,
    report::{Format, Writer},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Files, folders (their *.xml files, recursively), or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to write diagnostics
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// How many files to check at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let files: Vec<_> = args.paths.iter().flat_map(|path| files::under(path)).collect();
    if files.is_empty() {
        return Err(io::Error::other("there is no *.xml file to check").into());
    }
    if files.iter().filter(|file| file.as_os_str() == "-").count() > 1 {
        return Err(Failure::Usage("standard input (-) can be read only once".to_owned()));
    }
    let processor = args.reading.processor()?.share_dtds(files.len() > 1);
    let printer = Mutex::new(Printer::new(&files, args.format));
    let check = |(index, path): (usize, &PathBuf)| {
        let (input, kind) = args.reading.input(path);
        let report = match input.limits() == args.reading.limits() {
            true => processor.check_as(kind, input.into_source()),
            false => processor.clone().limits(input.limits()).check_as(kind, input.into_source()),
        };
        printer.lock().unwrap_or_else(PoisonError::into_inner).take(index, report)
    };
    let jobs = args.jobs.map_or(0, |jobs| jobs.get().min(files.len()));
    if files.len() == 1 || jobs == 1 {
        files.iter().enumerate().try_for_each(check)?;
    } else {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
        let pool = pool.map_err(|error| Failure::Usage(format!("--jobs: {error}")))?;
        // The bridge hands files out in order, so few reports wait for an earlier one.
        pool.install(|| files.iter().enumerate().par_bridge().try_for_each(check))?;
    }
    printer.into_inner().unwrap_or_else(PoisonError::into_inner).finish()
}

/// Prints reports in the order of their files, whatever order they come in.
struct Printer<'f> {
    files: &'f [PathBuf],
    format: Format,
    writer: Writer,
    waiting: BTreeMap<usize, Report>,
    verdicts: Vec<Verdict>,
    progress: ProgressBar,
}

impl<'f> Printer<'f> {
    fn new(files: &'f [PathBuf], format: Format) -> Self {
        // The bar hides itself when standard error is not a terminal.
        let progress = if files.len() > 1 {
            ProgressBar::new(files.len() as u64)
        } else {
            ProgressBar::hidden()
        };
        Self {
            files,
            format,
            writer: Writer::new(format),
            waiting: BTreeMap::new(),
            verdicts: Vec::new(),
            progress,
        }
    }

    fn take(&mut self, index: usize, report: Report) -> io::Result<()> {
        self.progress.inc(1);
        self.waiting.insert(index, report);
        while let Some(report) = self.waiting.remove(&self.verdicts.len()) {
            let file = &self.files[self.verdicts.len()];
            if self.format == Format::Json || !report.diagnostics().is_empty() {
                // After a closed pipe the exit code is still wanted, so checking goes on.
                self.progress.suspend(|| self.writer.print(file, (&report).into()))?;
            }
            self.verdicts.push(report.verdict());
        }
        Ok(())
    }

    fn finish(self) -> Outcome {
        self.progress.finish_and_clear();
        if self.format == Format::Human {
            unless_closed(writeln!(io::stderr(), "{}", self.summary()))?;
        }
        Ok(self.verdicts.into_iter().map(Status::from).max().unwrap_or(Status::Success))
    }

    fn summary(&self) -> String {
        use Verdict::*;
        let words = |verdict: Verdict| {
            if verdict == NotWellFormed {
                "not well-formed".to_owned()
            } else {
                verdict.to_string()
            }
        };
        if let ([file], &[verdict]) = (self.files, self.verdicts.as_slice()) {
            return format!("{}: {}", crate::shared::report::printable(file), words(verdict));
        }
        let counts = [Valid, WellFormed, Invalid, NotWellFormed, Unchecked].into_iter().filter_map(
            |verdict| {
                let count = self.verdicts.iter().filter(|&&found| found == verdict).count();
                (count > 0).then(|| format!("{count} {}", words(verdict)))
            },
        );
        format!("{} files: {}", self.files.len(), counts.collect::<Vec<_>>().join(", "))
    }
}

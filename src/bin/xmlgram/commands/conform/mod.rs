//! `xmlgram conform`

mod case;
mod citation;
mod coverage;
mod filter;
mod index;
mod peer;
mod process_group;
mod report;
mod results;
mod trial;

use std::{
    io::{self, BufWriter, Write},
    num::NonZeroUsize,
    path::PathBuf,
};

use indicatif::{ProgressBar, ProgressFinish};
use rayon::prelude::*;

use crate::shared::exit::{Failure, Outcome, Status, unless_closed};
use {filter::Filter, index::Suite, report::Format, results::Results, trial::Extras};

const EXIT_CODES: &str = "\
Exit codes, which no peer affects:
  0  every scored case passed
  1  a verdict or a canonical output was wrong
  2  wrong usage
  4  the index could not be read, or a scored case got no verdict";

#[derive(clap::Args)]
#[command(after_help = EXIT_CODES)]
pub(crate) struct Args {
    /// The suite's index, such as xmlconf/xmlconf.xml
    index: PathBuf,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// List every case in the text report, not only those that fail
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    extras: Extras,
    /// How many cases to run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    peers: peer::Args,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let peers = args.peers.peers()?;
    let Some(mut suite) = Suite::read(&args.index)? else { return Ok(Status::NoVerdict) };
    suite.cases.retain(|case| args.filter.admits(case));
    if suite.cases.is_empty() {
        return Err(Failure::Usage("no case of the suite matches the filters".to_owned()));
    }

    let jobs = args.jobs.map_or(0, |jobs| jobs.get().min(suite.cases.len()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
    let pool = pool.map_err(|error| Failure::Usage(format!("--jobs: {error}")))?;
    // The bar hides itself when standard error is not a terminal.
    let progress = ProgressBar::new(suite.cases.len() as u64).with_finish(ProgressFinish::AndClear);
    let trials = pool.install(|| {
        let trials = suite.cases.par_iter().map(|case| trial::run(case, args.extras, &peers));
        trials.inspect(|_| progress.inc(1)).collect::<Result<_, _>>()
    });
    drop(progress);

    let results = Results { suite: &suite, peers: &peers, extras: args.extras, trials: trials? };
    let mut out = BufWriter::new(io::stdout().lock());
    unless_closed(args.format.write(&mut out, &results, args.list).and_then(|()| out.flush()))?;
    Ok(results.status())
}

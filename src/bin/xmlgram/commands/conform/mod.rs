//! `xmlgram conform`

mod blame;
pub(crate) mod case;
mod citation;
pub(crate) mod contested;
pub(crate) mod coverage;
mod disagreement;
mod filter;
mod index;
pub(crate) mod listing;
mod peer;
mod report;
mod response;
mod results;
mod shrink;
mod trial;
mod watcher;

use std::{
    io::{self, BufWriter, Write},
    num::NonZeroUsize,
    path::PathBuf,
};

use indicatif::{ProgressBar, ProgressFinish};
use rayon::prelude::*;

use crate::shared::exit::{Failure, Outcome, Status, unless_closed};
use {
    filter::Filter,
    index::Suite,
    listing::{Folder, INDEX},
    report::Format,
    results::Results,
    trial::Extras,
};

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
    /// Write a smallest document for each kind of disagreement with a peer to this folder
    #[arg(long, value_name = "DIR")]
    shrink: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let peers = args.peers.peers()?;
    if args.shrink.is_some() && peers.is_empty() {
        return Err(Failure::Usage("--shrink needs a --peer, a --driver or --peers".to_owned()));
    }
    let shrunk = args.shrink.as_deref().map(Folder::new).transpose()?;
    shrunk.iter().try_for_each(|folder| folder.refuse_to_replace(INDEX))?;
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

    let trials: Vec<_> = trials?;
    let findings =
        shrunk.map(|folder| pool.install(|| shrink::run(&trials, &peers, &folder))).transpose()?;
    let results = Results { suite: &suite, peers: &peers, extras: args.extras, trials, findings };
    let mut out = BufWriter::new(io::stdout().lock());
    unless_closed(args.format.write(&mut out, &results, args.list).and_then(|()| out.flush()))?;
    Ok(results.status())
}

//! `xmlgram man`

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use clap::CommandFactory;
use clap_mangen::Man;

use crate::{
    Cli,
    shared::exit::{Failure, Outcome, Status},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print the page of this subcommand
    #[arg(value_name = "COMMAND")]
    subcommand: Option<String>,
    /// Write all the pages into this folder instead
    #[arg(short, long, value_name = "DIR", conflicts_with = "subcommand")]
    output: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    if let Some(folder) = &args.output {
        let mut all = [&command].into_iter().chain(command.get_subcommands());
        fs::create_dir_all(folder)
            .and_then(|()| all.try_for_each(|it| page(it.clone()).generate_to(folder).map(drop)))
            .map_err(|error| io::Error::other(format!("{}: {error}", folder.display())))?;
        return Ok(Status::Success);
    }
    if let Some(name) = &args.subcommand {
        let unknown = || Failure::Usage(format!("{name:?} is not a subcommand; see --help"));
        command = command.find_subcommand(name).ok_or_else(unknown)?.clone();
    }
    let mut out = io::stdout().lock();
    page(command).render(&mut out)?;
    out.flush()?;
    Ok(Status::Success)
}

/// Every page names the whole program in its header, and not its own subcommand.
fn page(command: clap::Command) -> Man {
    // An empty date would be left out, and the fields after it would move up.
    const NO_DATE: &str = r"\&";
    let source = concat!("xmlgram ", env!("CARGO_PKG_VERSION"));
    Man::new(command).date(NO_DATE).source(source).manual("xmlgram Manual")
}

//! `xmlgram man`

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use clap::CommandFactory;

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
    if let Some(folder) = &args.output {
        fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(command, folder))
            .map_err(|error| io::Error::other(format!("{}: {error}", folder.display())))?;
        return Ok(Status::Success);
    }
    command.build();
    if let Some(name) = &args.subcommand {
        let unknown = || Failure::Usage(format!("{name:?} is not a subcommand; see --help"));
        command = command.find_subcommand(name).ok_or_else(unknown)?.clone();
    }
    let mut out = io::stdout().lock();
    clap_mangen::Man::new(command).render(&mut out)?;
    out.flush()?;
    Ok(Status::Success)
}

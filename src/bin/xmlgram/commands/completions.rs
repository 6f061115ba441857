//! `xmlgram completions`

use std::io::{self, Write};

use clap::CommandFactory;

use crate::{
    Cli,
    shared::exit::{Outcome, Status},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell that the script is for
    shell: clap_complete::Shell,
}

pub(crate) fn run(args: &Args) -> Outcome {
    // The generator panics if it cannot write, so it does not get the pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "xmlgram", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}

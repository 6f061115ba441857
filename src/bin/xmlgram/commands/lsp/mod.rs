//! `xmlgram lsp`, a server for version 3.17 of the Language Server Protocol.
//!
//! `server` takes the messages in turn. `workspace` keeps the editor's texts and parses them, and
//! each file of `features` answers one kind of question. A changed text is parsed again as a whole,
//! and only its compiled DTD is kept.

mod capabilities;
mod error;
mod features;
mod server;
mod text;
mod transport;
mod uri;
mod workspace;

use xmlgram::Limits;

use self::{server::Server, transport::Inbox, workspace::Options};
use crate::shared::{config::Configuring, exit::Outcome, reading::Reading};

/// Takes the place of the default `--max-size`, since every key that is typed has the text parsed.
const USUAL_SIZE: usize = 64 << 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Does nothing. Some editors add it to ask for standard input and output
    #[arg(long)]
    stdio: bool,
    // VS Code adds this. The server needs no watch on that process: it ends when its input does.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
    #[command(flatten)]
    configuring: Configuring,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut limits = args.reading.limits();
    if limits.size == Limits::default().size {
        limits.size = USUAL_SIZE;
    }
    let options = Options::new(&args.reading, &args.configuring, limits)?;
    // JSON's escapes make a text longer.
    let largest_message = limits.size.max(USUAL_SIZE).saturating_mul(2);
    Ok(Server::new(options).serve(Inbox::of_standard_input(largest_message))?)
}

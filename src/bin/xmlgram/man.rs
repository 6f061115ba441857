//! `xmlgram man`

use crate::exit::{Failure, Outcome};

#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Outcome {
    Err(Failure::Usage("`man` is not built yet".to_owned()))
}

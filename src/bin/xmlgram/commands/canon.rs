//! `xmlgram canon`

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use xmlgram::EntityKind;

use crate::shared::{
    exit::{Failure, Outcome, unless_closed},
    reading::{Reading, source},
    report::Format,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The document, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if args.reading.kind_of(&args.file) != EntityKind::Document {
        return Err(Failure::Usage("only a document has a canonical form".to_owned()));
    }
    let parsed = args.reading.processor()?.parse(source(&args.file));
    let report = parsed.as_ref().map_or_else(|error| error.report(), |document| document.report());
    Format::Human.print(&args.file, report)?;
    if let Ok(document) = &parsed {
        let mut out = BufWriter::new(io::stdout().lock());
        unless_closed(write!(out, "{}", document.canonical()).and_then(|()| out.flush()))?;
    }
    Ok(report.verdict().into())
}

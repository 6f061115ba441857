//! `xmlgram tree`

mod json;
mod text;

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use xmlgram::{Tolerant, Verdict};

use crate::shared::{
    exit::{Outcome, unless_closed},
    reading::Reading,
    report,
    terminal::is_unsafe,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The document, DTD or entity, or - for standard input
    file: PathBuf,
    /// How to write the tree
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print a tree even if the file is not well-formed, with error nodes for its broken parts
    #[arg(long)]
    tolerant: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// An indented outline
    Text,
    /// A versioned list of nodes
    Json,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let (processor, (input, kind)) = (args.reading.processor()?, args.reading.input(&args.file));
    let parsed = processor.limits(input.limits()).parse_tolerant_as(kind, input.into_source());
    let report = parsed.as_ref().map_or_else(|error| error.report(), Tolerant::report);
    report::Format::Human.print(&args.file, report)?;
    let is_well_formed = report.verdict().is_ok() || report.verdict() == Verdict::Invalid;
    if let Some(parsed) = parsed.as_ref().ok().filter(|_| is_well_formed || args.tolerant) {
        unless_closed(print(parsed, args.format))?;
    }
    Ok(report.verdict().into())
}

fn print(parsed: &Tolerant<'_>, format: Format) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match format {
        Format::Text => text::write(&mut out, parsed)?,
        Format::Json => json::write(&mut out, parsed)?,
    }
    out.flush()
}

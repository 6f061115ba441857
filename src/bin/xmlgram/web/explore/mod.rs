//! `xmlgram explore`: one page that holds a document, its derivation and the application's view.
//!
//! Everything about the document is worked out here. The page's script only shows it.

mod boxes;
mod derivation;
mod diagnostics;
mod models;
mod outline;
mod page;
mod references;
mod view;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use xmlgram::{Document, EntityKind, Limits, Processor, Report, Source, Verdict, spec::Code};

#[allow(unused_imports)]
pub(crate) use self::page::write_for_playground;
use super::pages;
use crate::shared::{
    exit::{Failure, Outcome},
    reading::Reading,
    report::{Format, printable},
};

/// The most bytes that a file may have. Its page is some ten times as large.
const LARGEST_FILE: usize = 4 << 20;
/// The most that it may have with its entities expanded and its defaults added.
const LARGEST_VIEW: usize = 8 << 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The document; - is standard input
    file: PathBuf,
    /// Where to write the page
    #[arg(short, long, value_name = "PAGE")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

/// Why there is no application's view.
#[derive(Clone, Copy)]
enum Withheld {
    NotWellFormed,
    Unchecked,
    NotADocument,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let (processor, (input, kind)) = (args.reading.processor()?, args.reading.input(&args.file));
    let processor = processor.limits(input.limits());
    if fs::canonicalize(&args.output)
        .is_ok_and(|page| fs::canonicalize(&args.file).ok() == Some(page))
    {
        return Err(Failure::Usage("the page would overwrite the document".to_owned()));
    }
    let name = &*args.file;
    let bytes =
        input.into_bytes(LARGEST_FILE).map_err(|error| pages::cannot("read", name, &error))?;
    if bytes.len() > LARGEST_FILE {
        return Err(too_large(name, &format!("has more than {} MiB", LARGEST_FILE >> 20)));
    }
    let source = || Source::from(&bytes[..]).named(name);
    let tolerant = match processor.parse_tolerant_as(kind, source()) {
        Ok(tolerant) => tolerant,
        Err(error) => {
            Format::Human.print(name, error.report())?;
            return Ok(error.report().verdict().into());
        }
    };
    let report = tolerant.report();
    if is_too_large(report) {
        Format::Human.print(name, report)?;
        return Err(too_large(name, "passes a limit on its size"));
    }
    let view = match report.verdict() {
        Verdict::NotWellFormed => Err(Withheld::NotWellFormed),
        Verdict::Unchecked => Err(Withheld::Unchecked),
        _ if kind != EntityKind::Document => Err(Withheld::NotADocument),
        _ => Ok(application_view(processor, source(), name)?),
    };
    page::write(&args.output, name, kind, &tolerant, view.as_ref().map_err(|why| *why))?;
    Ok(report.verdict().into())
}

/// Parses a well-formed document again, valid or not. It has kept the user's limits already, so
/// only what a page can hold may stop it.
fn application_view<'a>(
    processor: Processor,
    source: Source<'a>,
    name: &Path,
) -> Result<Document<'a>, Failure> {
    let mut limits = Limits::default();
    (limits.size, limits.expansion, limits.amplification) = (LARGEST_VIEW, LARGEST_VIEW as u64, 0);
    (limits.entity_depth, limits.group_depth) = (usize::MAX, usize::MAX);
    processor.validate(false).limits(limits).parse(source).map_err(|error| {
        if is_too_large(error.report()) {
            too_large(name, &format!("expands to more than {} MiB", LARGEST_VIEW >> 20))
        } else {
            io::Error::other(error).into()
        }
    })
}

fn is_too_large(report: &Report) -> bool {
    let mut codes = report.diagnostics().iter().map(|diagnostic| diagnostic.code());
    report.verdict() == Verdict::Unchecked
        && codes.any(|code| matches!(code, Code::ExpansionLimit | Code::SizeLimit))
}

fn too_large(name: &Path, reason: &str) -> Failure {
    let message = format!(
        "{} is too large to explore: it {reason}\n\
         help: copy the part that you want to study into a small document, or use `xmlgram check`, \
         which needs no page",
        printable(name)
    );
    io::Error::new(io::ErrorKind::FileTooLarge, message).into()
}

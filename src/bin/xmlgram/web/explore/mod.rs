//! `xmlgram explore`: one page that holds a document, its derivation and the application's view.
//!
//! Everything about the document is worked out in [`analysis`]. The page's script only shows it.

mod page;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use xmlgram::{Processor, Source};

pub(crate) use self::page::write_for_playground;
use super::{
    analysis::{self, Analysis, Withheld, files::File, watched::Watched},
    pages,
};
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

pub(crate) fn run(args: &Args) -> Outcome {
    let (processor, (input, kind)) =
        (args.reading.processor_without_resolver(), args.reading.input(&args.file));
    let watched = args.reading.resolver()?.map(Watched::new);
    let processor =
        watched.iter().cloned().fold(processor.limits(input.limits()), Processor::resolver);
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
    let verdict = tolerant.report().verdict();
    if analysis::is_too_large(tolerant.report()) {
        Format::Human.print(name, tolerant.report())?;
        return Err(too_large(name, "passes a limit on its size"));
    }
    let checked = File::new(name.to_owned(), kind, tolerant);
    let external = watched.map(|watched| watched.files(&checked)).unwrap_or_default();
    let view = analysis::application_view(processor, source(), &checked, LARGEST_VIEW);
    if matches!(view, Err(Withheld::TooLarge)) {
        return Err(too_large(name, &format!("expands to more than {} MiB", LARGEST_VIEW >> 20)));
    }
    let files: Vec<_> = std::iter::once(checked).chain(external).collect();
    let analysis = Analysis::of(&files, view.as_ref().map_err(|why| *why));
    page::write(&args.output, &files[0], analysis)?;
    Ok(verdict.into())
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

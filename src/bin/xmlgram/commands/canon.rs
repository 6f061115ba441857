//! `xmlgram canon`

use std::{
    fmt::Display,
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use xmlgram::{Document, EntityKind, infoset::CanonicalXmlError};

use crate::shared::{
    exit::{Failure, Outcome, unless_closed},
    reading::Reading,
    report::Format,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The document, or - for standard input
    file: PathBuf,
    /// Which canonical form to print
    #[arg(long, value_enum, default_value_t = Form::Suite)]
    form: Form,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Form {
    /// The second canonical form of the W3C conformance suite
    Suite,
    /// W3C Canonical XML 1.0
    C14n,
    /// W3C Canonical XML 1.0 with comments
    C14nComments,
}

impl Form {
    pub(crate) fn of<'d>(
        self,
        document: &'d Document<'_>,
    ) -> Result<Box<dyn Display + 'd>, CanonicalXmlError> {
        Ok(match self {
            Self::Suite => Box::new(document.canonical()),
            Self::C14n => Box::new(document.canonical_xml()?),
            Self::C14nComments => Box::new(document.canonical_xml()?.with_comments()),
        })
    }
}

pub(crate) fn run(args: &Args) -> Outcome {
    let (input, kind) = args.reading.input(&args.file);
    if kind != EntityKind::Document {
        return Err(Failure::Usage("only a document has a canonical form".to_owned()));
    }
    let parsed = args.reading.processor()?.limits(input.limits()).parse(input.into_source());
    let report = parsed.as_ref().map_or_else(|error| error.report(), |document| document.report());
    Format::Human.print(&args.file, report)?;
    if let Ok(document) = &parsed {
        let form = args.form.of(document).map_err(io::Error::other)?;
        let mut out = BufWriter::new(io::stdout().lock());
        unless_closed(write!(out, "{form}").and_then(|()| out.flush()))?;
    }
    Ok(report.verdict().into())
}

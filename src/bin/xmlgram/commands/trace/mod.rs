//! `xmlgram trace`

mod failure;
mod json;
mod text;

use std::path::{Path, PathBuf};

use xmlgram::{
    Edition, EntityKind, Limits, Processor, Source,
    productions::trace::{Outcome as Ending, Step, Trace},
    spec::Production,
    text::Encoding,
};

use crate::shared::{
    exit::{Outcome, Status},
    input::Input,
    reading::{Kind, goal},
    reference::{
        lookup,
        output::{self, Format},
    },
    report,
};

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("input").required(true),
    after_help = "Only the grammar counts, no constraint. The exit code is 0 if the whole input \
                  matches, and 1 if not."
)]
pub(crate) struct Args {
    /// A file in any encoding, or - for standard input
    #[arg(group = "input")]
    file: Option<PathBuf>,
    /// Trace this string instead of a file
    #[arg(long, group = "input", value_name = "STRING", allow_hyphen_values = true)]
    text: Option<String>,
    /// The production to start from, by name or number; ns:STag is that of Namespaces in XML
    #[arg(long, value_name = "NAME", conflicts_with = "kind")]
    production: Option<String>,
    /// What the file is [default: extSubset for .dtd and .mod, by content for .ent, else document]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    kind: Option<Kind>,
    /// 1997, 4, 5 or 1.1 [default: 5 with --production, else by the version that is declared]
    #[arg(long)]
    edition: Option<Edition>,
    /// Also show the attempts that failed or were given up
    #[arg(long)]
    backtracking: bool,
    /// Show only this many levels below the first production
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// How to write the derivation
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The file's encoding as a transport protocol gave it
    #[arg(long, value_name = "NAME", conflicts_with = "text")]
    encoding: Option<Encoding>,
    /// How long the file may be; a trace takes many times its size in memory
    #[arg(long, value_name = "BYTES", default_value_t = 16 << 20)]
    max_size: usize,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let named = args.production.as_deref();
    let named = named.map(|name| lookup::production(name, args.edition.unwrap_or(Edition::Fifth)));
    let named = named.transpose()?;
    let (source, kind) = match (&args.file, &args.text, named) {
        (Some(file), ..) => {
            let mut input = Input::new(file, args.limits());
            let kind = input.kind(args.encoding);
            (input.into_source(), kind)
        }
        (None, Some(text), Some(production)) => return args.show(production, text),
        (None, text, _) => {
            (Source::from(text.as_deref().unwrap_or_default()), EntityKind::Document)
        }
    };
    let (text, edition) = match args.processor().decode(source) {
        Ok(decoded) => decoded,
        Err(undecoded) => {
            report::Format::Human.print(Path::new("-"), undecoded.report())?;
            return Ok(undecoded.report().verdict().into());
        }
    };
    let production =
        named.or_else(|| goal(args.kind.map_or(kind, EntityKind::from)).production(edition));
    args.show(production.expect("every edition has the three kinds of entity"), &text)
}

impl Args {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        // No entity is expanded, and the size alone bounds what an archive unpacks to.
        (limits.size, limits.expansion) = (self.max_size, u64::MAX);
        limits
    }

    /// It serves only to decode the input and to find its edition.
    fn processor(&self) -> Processor {
        let processor = Processor::new().edition(self.edition.unwrap_or(Edition::Xml11));
        self.encoding.into_iter().fold(processor.limits(self.limits()), Processor::encoding)
    }

    fn show(&self, production: &'static Production, text: &str) -> Outcome {
        let trace = Trace::new(production.rule(), production.edition(), text);
        let view = View { production, text, trace: &trace, args: self };
        output::print(|out| match self.format {
            Format::Text => text::write(out, &view),
            Format::Json => json::write(out, &view),
        })?;
        Ok(if trace.failure().is_none() { Status::Success } else { Status::Rejected })
    }
}

/// A trace, and how much of it is wanted.
struct View<'v> {
    production: &'static Production,
    text: &'v str,
    trace: &'v Trace,
    args: &'v Args,
}

impl View<'_> {
    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.trace.steps().iter().filter(|step| {
            (self.args.backtracking || matches!(step.outcome, Ending::Matched | Ending::Open))
                && self.args.depth.is_none_or(|most| step.depth <= most)
        })
    }

    /// The productions that were under way where matching failed, the innermost first.
    fn open(&self) -> impl Iterator<Item = &Step> {
        self.trace.steps().iter().rev().filter(|step| step.outcome == Ending::Open)
    }

    /// The start of what a step matched, and whether there is more. All of it at every level would
    /// make the output quadratic.
    fn excerpt(&self, step: &Step) -> (&str, bool) {
        const LONGEST: usize = 60;
        let matched = &self.text[step.span.range()];
        let cut = matched.char_indices().nth(LONGEST);
        cut.map_or((matched, false), |(cut, _)| (&matched[..cut], true))
    }
}

//! `xmlgram generate`

mod documents;
mod frame;
mod framed;
mod schema;
mod seen;
mod suite;

use std::path::PathBuf;

use serde_json::{Value, json};
use xmlgram::{
    ebnf::{Generator, NearMisses},
    spec::{Edition, Production},
};

use crate::shared::{
    exit::{Outcome, Status},
    reference::{
        lookup,
        output::{self, escaped, production_json, versioned},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The production, by name or number (ns:STag is that of Namespaces in XML); with --dtd, the
    /// root element
    #[arg(required_unless_present = "suite")]
    name: Option<String>,
    /// Make valid documents for this DTD
    #[arg(long, value_name = "FILE", conflicts_with_all = ["near_miss", "format"])]
    dtd: Option<PathBuf>,
    /// Make a whole test suite in this folder: valid documents, and twins that each break one rule
    #[arg(long, value_name = "DIR", conflicts_with_all = ["name", "dtd", "near_miss", "format", "out"])]
    suite: Option<PathBuf>,
    /// 1997, 4, 5 or 1.1
    #[arg(long, default_value = "5")]
    edition: Edition,
    /// How many to make
    #[arg(long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same output
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Make strings that just fail to match
    #[arg(long)]
    near_miss: bool,
    /// How to write the strings
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with = "out")]
    format: Format,
    /// Write documents to this folder; those for a production get an index.xml for `xmlgram conform`
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One to a line, with \\, \t, \n, \r and \u{1b} for backslashes and controls
    Text,
    /// One object, with a version number
    Json,
    /// As they are, each followed by a NUL, for `xargs -0`; none holds a NUL itself
    Nul,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if let Some(folder) = &args.suite {
        return suite::write(folder, args);
    }
    let name = args.name.as_deref().unwrap_or_default();
    if let Some(dtd) = &args.dtd {
        return documents::write(dtd, name, args);
    }
    let production = lookup::production(name, args.edition)?;
    let strings = args.strings(production);
    if let Some(folder) = &args.out {
        return framed::write(folder, production, strings, args);
    }
    output::print(|out| match args.format {
        Format::Text => {
            strings.take(args.count).try_for_each(|it| writeln!(out, "{}", escaped(&it)))
        }
        Format::Nul => {
            let mut strings = strings.filter(|it| !it.contains('\0')).take(args.count);
            strings.try_for_each(|it| write!(out, "{it}\0"))
        }
        Format::Json => {
            let head = json!({
                "production": production_json(production),
                "seed": args.seed,
                "near_miss": args.near_miss,
            });
            let strings = strings.take(args.count).map(Value::from);
            output::write_json_list(out, &versioned(args.edition, head), "strings", strings)
        }
    })?;
    Ok(Status::Success)
}

impl Args {
    fn strings(&self, production: &Production) -> Box<dyn Iterator<Item = String>> {
        let generator = Generator::new(self.edition, production.rule(), self.seed);
        let generator = generator.expect("the production is the edition's");
        let generator = if self.out.is_some() { generator.plausible() } else { generator };
        if !self.near_miss {
            return Box::new(generator);
        }
        // XML 1.1 turns these into line feeds first (§2.11), which could make the string a match.
        let line_ends: &[char] =
            if self.edition == Edition::Xml11 { &['\u{85}', '\u{2028}'] } else { &[] };
        Box::new(NearMisses::of(generator).filter(move |it| !it.contains(line_ends)))
    }
}

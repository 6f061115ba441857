//! `xmlgram explain`

mod code;
mod production;
pub(super) mod requirement;
mod section;

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::{Edition, spec::Code};

use crate::shared::{
    exit::{Outcome, Status},
    reference::{
        functions::Function,
        lookup::{Among, Topic},
        output::{self, Format, citation, json_text, versioned, wrapped},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A production's name or number (ns:12 for Namespaces in XML), a constraint's name, a
    /// diagnostic code, a section (3.3.3, "section 3", ns:6.3) or a requirement's id. Without one,
    /// every code is listed
    what: Vec<String>,
    /// 1997, 4, 5 or 1.1 [default: 5, or else the latest that has it]
    #[arg(long)]
    edition: Option<Edition>,
    /// How to write the explanation
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if args.what.is_empty() {
        output::print(|out| list_codes(out, args))?;
        return Ok(Status::Success);
    }
    let (what, among) = (args.what.join(" "), Among::Everything);
    let edition = args.edition.unwrap_or(Edition::Fifth);
    let mut found = among.find(&what, edition);
    if found.is_empty() && args.edition.is_none() {
        found.extend(among.find_anywhere(&what));
    }
    let (&topic, others) = found.split_first().ok_or_else(|| among.unknown(&what, edition))?;
    output::print(|out| {
        if args.format == Format::Json {
            let json = match topic {
                Topic::Production(it) => production::json(it),
                Topic::Code(it, edition) => code::json(it, edition),
                Topic::Section(it) => section::json(it),
                Topic::Requirement(it) => requirement::json(it),
            };
            return writeln!(out, "{}", json_text(&json));
        }
        match topic {
            Topic::Production(it) => production::write(out, it)?,
            Topic::Code(it, edition) => code::write(out, it, edition)?,
            Topic::Section(it) => section::write(out, it)?,
            Topic::Requirement(it) => requirement::write(out, it)?,
        }
        field(out, "See also", others.iter().map(|it| format!("xmlgram explain {}", it.argument())))
    })?;
    Ok(Status::Success)
}

fn list_codes(out: &mut dyn Write, args: &Args) -> io::Result<()> {
    let edition = args.edition.unwrap_or(Edition::Fifth);
    let codes = Code::ALL.iter().filter_map(|&code| {
        let fallbacks = Edition::ALL.iter().rev().filter(|_| args.edition.is_none());
        let mut editions = [&edition].into_iter().chain(fallbacks);
        editions.find(|&&it| code.constraint(it).is_some()).map(|&edition| (code, edition))
    });
    if args.format == Format::Json {
        let codes = codes.map(|(code, edition)| code::summary(code, edition));
        return output::write_json_list(out, &versioned(edition, json!({})), "codes", codes);
    }
    let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or(0);
    for (code, edition) in codes {
        writeln!(out, "{:width$}  {}", code.name(), citation(code, edition))?;
    }
    Ok(())
}

fn function_json(name: &str, function: &Function) -> Value {
    let Function { file, comment, source, .. } = function;
    json!({ "name": name, "file": file, "comment": comment, "source": source })
}

/// Where the values of fields start.
const MARGIN: usize = 13;

/// A name with its lines beside it, or nothing if there are none.
fn field(
    out: &mut dyn Write,
    name: &str,
    lines: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    for (index, line) in lines.into_iter().enumerate() {
        let line = format!("{:MARGIN$}{line}", if index == 0 { name } else { "" });
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// A field whose items are joined by commas, and kept whole where lines break.
fn list(out: &mut dyn Write, name: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
    const TIE: &str = "\u{A0}";
    let items: Vec<_> = items.map(|item| item.replace(' ', TIE)).collect();
    let lines = wrapped(&items.join(", "), MARGIN).into_iter().filter(|line| !line.is_empty());
    field(out, name, lines.map(|line| line.replace(TIE, " ")))
}

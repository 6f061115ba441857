//! `xmlgram grammar`

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::{
    ebnf::{Change, Diff},
    spec::{Edition, Production, Specification},
};

use super::explain::requirement;
use crate::shared::{
    exit::{Failure, Outcome, Status},
    reference::{
        output::{
            self, Format, citation, json_text, label, rule_json, rule_lines, versioned, wrapped,
        },
        requirements::{self, Requirement},
    },
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// 1997, 4, 5 or 1.1
    #[arg(long, default_value = "5")]
    edition: Edition,
    /// Show what changes on the way from --edition to this edition
    #[arg(long, value_name = "EDITION")]
    diff: Option<Edition>,
    /// List the edition's requirements, with what xmlgram does about each, instead of its productions
    #[arg(long, conflicts_with = "diff")]
    requirements: bool,
    /// Show those of Namespaces in XML, as it goes with the edition, instead of the edition's own
    #[arg(long)]
    namespaces: bool,
    /// How to write the grammar
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let specification =
        if args.namespaces { Specification::Namespaces } else { Specification::Xml };
    let is_wanted = |production: &&Production| production.rule().specification() == specification;
    let edition = args.edition;
    if let Some(other) = args.diff {
        let mut diff = Diff::between(edition, other);
        diff.added.retain(is_wanted);
        diff.removed.retain(is_wanted);
        diff.changed.retain(|change| is_wanted(&change.new));
        output::print(|out| match args.format {
            Format::Text => write_diff(out, &diff, edition, other),
            Format::Json => writeln!(out, "{}", json_text(&diff_json(&diff, edition, other))),
        })?;
        return Ok(Status::Success);
    }
    let productions: Vec<_> = edition.productions().iter().filter(is_wanted).collect();
    if productions.is_empty() {
        return Err(Failure::Usage(format!("Namespaces in XML does not apply to {edition}")));
    }
    if args.requirements {
        let all = requirements::of(edition).iter();
        let wanted: Vec<_> = all.filter(|it| it.section.specification == specification).collect();
        output::print(|out| match args.format {
            Format::Text => write_requirements(out, &wanted),
            Format::Json => {
                let items = wanted.iter().map(|it| requirement::summary(it));
                output::write_json_list(out, &versioned(edition, json!({})), "requirements", items)
            }
        })?;
        return Ok(Status::Success);
    }
    output::print(|out| match args.format {
        Format::Text => {
            let of = if args.namespaces { "Namespaces in XML, as it goes with " } else { "" };
            writeln!(out, "/* {of}{edition} */")?;
            write_grammar(out, &productions)
        }
        Format::Json => {
            let rules = productions.iter().map(|production| rule_json(production));
            output::write_json_list(out, &versioned(edition, json!({})), "productions", rules)
        }
    })?;
    Ok(Status::Success)
}

fn write_requirements(out: &mut dyn Write, all: &[&Requirement]) -> io::Result<()> {
    for of_section in all.chunk_by(|a, b| a.section == b.section) {
        writeln!(out, "§{} {}", of_section[0].section.number, of_section[0].section.title)?;
        for it in of_section {
            writeln!(out, "  {}", requirement::heading(it))?;
            wrapped(it.summary, 6).iter().try_for_each(|line| writeln!(out, "      {line}"))?;
        }
        writeln!(out)?;
    }
    let counts = requirements::Status::ALL.map(|status| {
        format!("{} {}", all.iter().filter(|it| it.status == status).count(), status.name())
    });
    writeln!(out, "{} requirements: {}", all.len(), counts.join(", "))
}

fn write_grammar(out: &mut dyn Write, productions: &[&Production]) -> io::Result<()> {
    for section in productions.chunk_by(|a, b| a.section() == b.section()) {
        writeln!(out, "\n/* §{} {} */", section[0].section(), section[0].section_title())?;
        section.iter().try_for_each(|production| write_rule(out, "", production))?;
    }
    Ok(())
}

fn write_rule(out: &mut dyn Write, margin: &str, production: &Production) -> io::Result<()> {
    let cite = |code| format!("    [{}]", citation(code, production.edition()));
    let mut lines = rule_lines(production).into_iter().chain(production.constraints().map(cite));
    lines.try_for_each(|line| writeln!(out, "{margin}{line}"))
}

fn write_diff(out: &mut dyn Write, diff: &Diff, old: Edition, new: Edition) -> io::Result<()> {
    writeln!(out, "--- {old}\n+++ {new}")?;
    if diff.is_empty() {
        return writeln!(out, "\nNo production differs.");
    }
    for (heading, margin, productions) in
        [("Removed", "- ", &diff.removed), ("Added", "+ ", &diff.added)]
    {
        if !productions.is_empty() {
            writeln!(out, "\n{heading}:")?;
        }
        productions.iter().try_for_each(|production| write_rule(out, margin, production))?;
    }
    let (changed, relabelled): (Vec<&Change>, Vec<&Change>) =
        diff.changed.iter().partition(|change| change.reworded() || change.reconstrained());
    for (index, change) in changed.iter().enumerate() {
        writeln!(out, "{}", if index == 0 { "\nChanged:" } else { "" })?;
        write_rule(out, "- ", change.old)?;
        write_rule(out, "+ ", change.new)?;
    }
    if !relabelled.is_empty() {
        writeln!(out, "\nOnly renumbered or renamed:")?;
    }
    relabelled.iter().try_for_each(|it| writeln!(out, "  {} -> {}", label(it.old), label(it.new)))
}

fn diff_json(diff: &Diff, old: Edition, new: Edition) -> Value {
    let rules =
        |productions: &[&Production]| Value::from_iter(productions.iter().map(|it| rule_json(it)));
    let change = |change: &Change| {
        json!({
            "old": rule_json(change.old),
            "new": rule_json(change.new),
            "renumbered": change.renumbered(),
            "renamed": change.renamed(),
            "reworded": change.reworded(),
            "reconstrained": change.reconstrained(),
        })
    };
    let diff = json!({
        "diff": new.id(),
        "removed": rules(&diff.removed),
        "added": rules(&diff.added),
        "changed": Value::from_iter(diff.changed.iter().map(change)),
    });
    versioned(old, diff)
}

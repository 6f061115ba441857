//! Explains a section: its productions, constraints and requirements.

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::spec::{Edition, Specification};

use super::{code, field, list, requirement};
use crate::shared::reference::{
    cases, links,
    output::{citation, rule_json, rule_lines, specification_json, versioned, wrapped},
    requirements,
    sections::Section,
};

pub(super) fn write(out: &mut dyn Write, section: &'static Section) -> io::Result<()> {
    let edition = section.edition;
    writeln!(out, "§{} {}\n", section.number, section.title)?;
    writeln!(out, "{}\n", wrapped(section.about, 0).join("\n"))?;

    let specification = match section.specification {
        Specification::Xml => edition.to_string(),
        _ => format!("Namespaces in XML, as it goes with {edition}"),
    };
    field(out, "Defined in", [specification, link(section)])?;
    let numbered = |it: &Section| format!("{}: {}", it.edition.id(), it.label());
    list(out, "Editions", in_each_edition(section).map(numbered))?;
    field(
        out,
        "Subsections",
        section.subsections().map(|it| format!("{} {}", it.label(), it.title)),
    )?;
    field(out, "Productions", section.productions().flat_map(rule_lines))?;
    let named: Vec<_> = section.named_constraints().collect();
    let others: Vec<_> = section.codes().filter(|code| !named.contains(code)).collect();
    let cited = |&code| format!("{} ({code})", citation(code, edition));
    field(out, "Constraints", named.iter().map(cited))?;
    field(out, "Other codes", others.iter().map(cited))?;

    let requirements = requirements::in_section(section);
    for it in &requirements {
        let restated = (it.section != section).then(|| format!(", from {}", it.section.label()));
        writeln!(out, "\n{}{}", requirement::heading(it), restated.unwrap_or_default())?;
        wrapped(it.summary, 4).iter().try_for_each(|line| writeln!(out, "    {line}"))?;
        requirement::write_trace(out, it)?;
    }
    if let Some(first) = requirements.first() {
        let option = (edition != Edition::Fifth).then(|| format!(" --edition {}", edition.id()));
        let command = format!("xmlgram explain {}{}", first.id, option.unwrap_or_default());
        writeln!(out, "\nFor a requirement's sentence and example, give its name: {command}")?;
    }
    Ok(())
}

pub(super) fn json(section: &'static Section) -> Value {
    let edition = section.edition;
    let numbered = |it: &Section| json!({ "edition": it.edition.id(), "number": it.number });
    let titled = |it: &Section| json!({ "number": it.number, "title": it.title });
    let requirements = requirements::in_section(section).into_iter().map(requirement::summary);
    let about = json!({
        "specification": specification_json(section.specification),
        "number": section.number,
        "title": section.title,
        "link": link(section),
        "explanation": section.about,
        "editions": Value::from_iter(in_each_edition(section).map(numbered)),
        "subsections": Value::from_iter(section.subsections().map(titled)),
        "productions": Value::from_iter(section.productions().map(rule_json)),
        "codes": Value::from_iter(section.codes().map(|it| code::summary(it, edition))),
        "requirements": Value::from_iter(requirements),
        "cases": Value::from_iter(cases::of_section(section).iter().map(|case| case.id)),
    });
    versioned(edition, json!({ "section": about }))
}

fn link(section: &Section) -> String {
    links::to_section(section.edition, section.specification, section.number)
}

fn in_each_edition(section: &Section) -> impl Iterator<Item = &'static Section> {
    Edition::ALL.iter().filter_map(|&edition| section.under(edition))
}

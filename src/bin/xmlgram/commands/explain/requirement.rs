//! Explains a requirement.

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::spec::{Code, Edition};

use super::{MARGIN, code, field, list};
use crate::shared::reference::{
    examples,
    functions::Function,
    links,
    output::{escaped, merged, specification_json, versioned, wrapped},
    requirements::{self, Requirement},
    words::{self, Locator},
};

/// More W3C cases than this are only counted.
const CASES_SHOWN: usize = 6;

/// `normalize-line-ends (MUST, provided)`
pub(crate) fn heading(requirement: &Requirement) -> String {
    format!("{} ({}, {})", requirement.id, requirement.level, requirement.status.name())
}

pub(super) fn write(out: &mut dyn Write, requirement: &Requirement) -> io::Result<()> {
    writeln!(out, "{}\n", heading(requirement))?;
    writeln!(out, "{}\n", wrapped(requirement.summary, 0).join("\n"))?;
    let section = requirement.section;
    let defined = format!("{}, {} {}", section.edition, section.label(), section.title);
    field(out, "Defined in", [defined, link(requirement)])?;
    field(out, "Sentences", words::in_words(&requirement.locators))?;
    let has_it = |&&edition: &&Edition| requirements::by_id(requirement.id, edition).is_some();
    list(out, "Editions", Edition::ALL.iter().filter(has_it).map(|it| it.id().to_owned()))?;
    field(out, "Status", [requirement.status.meaning().to_owned()])?;
    list(out, "Codes", requirement.codes().map(|code| code.to_string()))?;
    for (name, lines) in trace(requirement) {
        field(out, name, lines)?;
    }
    let Some(example) = requirement.example() else { return Ok(()) };
    field(out, "Example", code::example_lines(&example))?;
    match requirement.example_gives().and_then(|_| examples::canonical(&example)) {
        Some(seen) => field(out, "Is seen as", seen.lines().map(escaped)),
        None => code::write_diagnostics(out, &example),
    }
}

/// What meets it and what tests it, indented under its summary.
pub(super) fn write_trace(out: &mut dyn Write, requirement: &Requirement) -> io::Result<()> {
    for (name, lines) in trace(requirement) {
        for (index, line) in lines.iter().enumerate() {
            writeln!(out, "    {:11}{line}", if index == 0 { name } else { "" })?;
        }
    }
    Ok(())
}

fn trace(requirement: &Requirement) -> [(&'static str, Vec<String>); 4] {
    let place = |it: &Function| format!("{}, in {}", it.name, it.file);
    let cases = requirement.cases();
    let mut ids: Vec<_> = cases.iter().take(CASES_SHOWN).map(|case| case.id.to_owned()).collect();
    ids.extend(
        (cases.len() > CASES_SHOWN).then(|| format!("and {} more", cases.len() - CASES_SHOWN)),
    );
    let lines = |text: &str| if text.is_empty() { Vec::new() } else { wrapped(text, MARGIN + 2) };
    [
        ("Note", lines(requirement.note.unwrap_or_default())),
        ("Functions", requirement.functions().map(place).collect()),
        ("Tests", requirement.tests().map(place).collect()),
        ("W3C cases", lines(&ids.join(", "))),
    ]
}

/// What `grammar --requirements` gives for each.
pub(crate) fn summary(requirement: &Requirement) -> Value {
    let place = |it: &Function| json!({ "name": it.name, "file": it.file });
    let word = |it: &Locator| json!({ "section": it.section.number, "word": it.word, "occurrence": it.occurrence });
    json!({
        "id": requirement.id,
        "specification": specification_json(requirement.section.specification),
        "section": requirement.section.number,
        "level": requirement.level,
        "summary": requirement.summary,
        "status": requirement.status.name(),
        "note": requirement.note,
        "words": Value::from_iter(requirement.locators.iter().map(word)),
        "codes": Value::from_iter(requirement.codes().map(Code::name)),
        "functions": Value::from_iter(requirement.functions().map(place)),
        "tests": Value::from_iter(requirement.tests().map(place)),
        "cases": Value::from_iter(requirement.cases().iter().map(|case| case.id)),
    })
}

pub(super) fn json(requirement: &Requirement) -> Value {
    let example = requirement.example().map(code::example_json);
    let about = json!({ "link": link(requirement), "example": example });
    versioned(requirement.edition(), json!({ "requirement": merged(summary(requirement), about) }))
}

fn link(Requirement { section, .. }: &Requirement) -> String {
    links::to_section(section.edition, section.specification, section.number)
}

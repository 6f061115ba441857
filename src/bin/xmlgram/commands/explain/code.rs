//! Explains a constraint, or another diagnostic code.

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::spec::{Code, Constraint, Edition, Example, Specification};

use super::{MARGIN, field, function_json, list};
use crate::shared::reference::{
    constrained_by, examples,
    functions::enforcer,
    links,
    output::{
        citation, escaped, kind_names, label, merged, production_json, specification_json,
        versioned, wrapped,
    },
};

pub(super) fn write(out: &mut dyn Write, code: Code, edition: Edition) -> io::Result<()> {
    let (constraint, function) = (stated(code, edition), enforcer(code));
    writeln!(out, "{} ({code})\n", citation(code, edition))?;
    writeln!(out, "{}\n", wrapped(constraint.explanation(), 0).join("\n"))?;

    field(out, "Kind", [kind_names(constraint.kind()).1.to_owned()])?;
    let section = constraint.section().map(|section| match constraint.specification() {
        Specification::Xml => format!("{edition}, §{section}"),
        _ => format!("Namespaces in XML, §{section}"),
    });
    field(out, "Defined in", section.into_iter().chain(links::to_code(code, edition)))?;
    list(out, "Editions", editions(code).map(str::to_owned))?;
    list(out, "Productions", constrained_by(code, edition).map(label))?;
    let failing = constraint.failing();
    field(out, "Fails", example_lines(&failing))?;
    write_diagnostics(out, &failing)?;
    field(out, "Passes", example_lines(&constraint.passing()))?;
    field(out, "Function", [format!("{}, in {}", function.name, function.file)])
}

/// The command that checks an example, and what it says.
pub(super) fn write_diagnostics(out: &mut dyn Write, example: &Example) -> io::Result<()> {
    let report = examples::run(example);
    let diagnostics = report.diagnostics().iter().flat_map(|it| wrapped(&it.to_string(), MARGIN));
    field(out, "", [format!("$ {}", examples::command(example))].into_iter().chain(diagnostics))
}

/// The document, and then each file beside it under its name.
pub(super) fn example_lines(example: &Example) -> Vec<String> {
    let mut lines: Vec<_> = example.text().split('\n').map(escaped).collect();
    if example.encoding() != "UTF-8" {
        lines.push(format!("(stored as {})", example.encoding()));
    }
    for (name, text) in example.files() {
        lines.push(format!("with {name}:"));
        lines.extend(text.lines().map(|line| format!("    {}", escaped(line))));
    }
    lines
}

pub(super) fn summary(code: Code, edition: Edition) -> Value {
    let constraint = stated(code, edition);
    json!({
        "name": code.name(),
        "title": constraint.title(),
        "kind": kind_names(constraint.kind()).0,
        "specification": specification_json(constraint.specification()),
        "section": constraint.section(),
        "editions": Value::from_iter(editions(code)),
    })
}

pub(super) fn json(code: Code, edition: Edition) -> Value {
    let (constraint, function) = (stated(code, edition), enforcer(code));
    let about = json!({
        "link": links::to_code(code, edition),
        "explanation": constraint.explanation(),
        "productions": Value::from_iter(constrained_by(code, edition).map(production_json)),
        "failing": example_json(constraint.failing()),
        "passing": example_json(constraint.passing()),
        "function": function_json(function.name, function),
    });
    versioned(edition, json!({ "code": merged(summary(code, edition), about) }))
}

pub(super) fn example_json(example: Example) -> Value {
    json!({
        "text": example.text(),
        "encoding": example.encoding(),
        "files": Value::from_iter(example.files().iter().copied()),
        "command": examples::command(&example),
    })
}

fn stated(code: Code, edition: Edition) -> &'static Constraint {
    code.constraint(edition).expect("a code is looked up in an edition that has it")
}

fn editions(code: Code) -> impl Iterator<Item = &'static str> {
    Edition::ALL.iter().filter(move |&&it| code.constraint(it).is_some()).map(|it| it.id())
}

//! How the commands about the grammar write productions, prose and strings.

use std::{
    fmt::Write as _,
    io::{self, BufWriter, Write},
};

use serde_json::{Value, json};
use xmlgram::spec::{Code, Edition, Kind, Production, Specification};

use crate::shared::exit::unless_closed;

/// The version of the JSON of `trace`, `explain`, `grammar` and `generate`.
pub(crate) const JSON_VERSION: u32 = 1;

const WIDTH: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    Text,
    /// One object, with a version number
    Json,
}

/// Writes to standard output. A reader that stops early does not change the exit code.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    unless_closed(write(&mut out).and_then(|()| out.flush()))
}

/// `41`, or `ns:15` for a production of Namespaces in XML, whose numbers also start from 1.
pub(crate) fn number(production: &Production) -> String {
    let is_xml = production.rule().specification() == Specification::Xml;
    format!("{}{}", if is_xml { "" } else { "ns:" }, production.number())
}

/// `[41] Attribute`
pub(crate) fn label(production: &Production) -> String {
    format!("[{}] {}", number(production), production.name())
}

/// The whole rule, with a new line before a `|` where it would grow too long.
pub(crate) fn rule_lines(production: &Production) -> Vec<String> {
    let mut alternatives = production.expression().split(" | ");
    let first = alternatives.next().unwrap_or_default();
    let mut line = format!("{} ::= {first}", label(production));
    let mut lines = Vec::new();
    for alternative in alternatives {
        if line.len() + alternative.len() > WIDTH - 6 {
            lines.push(std::mem::replace(&mut line, "   ".to_owned()));
        }
        line.extend([" | ", alternative]);
    }
    lines.push(line);
    lines
}

/// `WFC: Unique Att Spec`, or the bare title of a rule that the specification does not name.
pub(crate) fn citation(code: Code, edition: Edition) -> String {
    let Some(constraint) = code.constraint(edition) else { return code.to_string() };
    match constraint.kind().abbreviation() {
        Some(kind) => format!("{kind}: {}", constraint.title()),
        None => constraint.title().to_owned(),
    }
}

/// A kind as JSON gives it, and what it is in words.
pub(crate) fn kind_names(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Wfc => ("wfc", "well-formedness constraint"),
        Kind::Vc => ("vc", "validity constraint"),
        Kind::Nsc => ("nsc", "namespace constraint"),
        Kind::Fatal => ("fatal", "fatal error"),
        Kind::Invalid => ("invalid", "validity error"),
        Kind::Error => ("error", "error that a processor may recover from; given as a warning"),
        Kind::AtUserOption => ("option", "warning at user option; given with --pedantic"),
        Kind::Unchecked => ("unchecked", "reason why there is no verdict"),
        _ => ("notice", "warning"),
    }
}

/// Prose in lines that fit beside an indentation of `indent` columns.
pub(crate) fn wrapped(prose: &str, indent: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in prose.split(' ') {
        match lines.last_mut() {
            Some(line) if indent + line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Whether a terminal would act on the character, or show nothing for it.
fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// The text on one line, with `\\`, `\t`, `\n`, `\r` and `\u{1b}` for what cannot stand there.
pub(crate) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if c == '\\' || is_unprintable(c) => escaped.extend(c.escape_default()),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The keys that say which production is meant.
pub(crate) fn production_json(production: &Production) -> Value {
    json!({
        "specification": specification_json(production.rule().specification()),
        "number": production.number(),
        "name": production.name(),
    })
}

/// Those keys, and the rule as its edition prints it.
pub(crate) fn rule_json(production: &Production) -> Value {
    let constraints: Vec<_> = production.constraints().map(Code::name).collect();
    let rule = json!({
        "section": production.section(),
        "expression": production.expression(),
        "constraints": constraints,
    });
    merged(production_json(production), rule)
}

pub(crate) fn specification_json(specification: Specification) -> &'static str {
    if specification == Specification::Xml { "xml" } else { "namespaces" }
}

/// The keys of one object, and then those of another.
pub(crate) fn merged(mut first: Value, second: Value) -> Value {
    if let (Some(first), Value::Object(second)) = (first.as_object_mut(), second) {
        first.extend(second);
    }
    first
}

/// An object with the keys that all four commands start with.
pub(crate) fn versioned(edition: Edition, rest: Value) -> Value {
    merged(json!({ "version": JSON_VERSION, "edition": edition.id() }), rest)
}

/// JSON that is safe on a terminal: serde_json leaves the controls above ASCII as they are.
pub(crate) fn json_text(value: &Value) -> String {
    let mut text = String::new();
    for c in value.to_string().chars() {
        match is_unprintable(c) {
            true => drop(write!(text, "\\u{:04x}", u32::from(c))),
            false => text.push(c),
        }
    }
    text
}

/// Writes `head` with one more key, whose array is made as it is written, an item to a line.
pub(crate) fn write_json_list(
    out: &mut dyn Write,
    head: &Value,
    key: &str,
    items: impl Iterator<Item = Value>,
) -> io::Result<()> {
    let head = json_text(head);
    write!(out, "{},\"{key}\":[", head.strip_suffix('}').unwrap_or(&head))?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, json_text(&item))?;
    }
    writeln!(out, "\n]}}")
}

//! `check --format sarif`: one SARIF 2.1.0 log, written as its results come.
//!
//! Section numbers in this file are those of that standard.

use std::{
    io::{self, Write},
    path::Path,
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};
use xmlgram::{
    diagnostic::{Diagnostic, Fix},
    spec::Code,
    text::Location,
};

use super::{Shown, path_in_repository};
use crate::shared::{terminal::printable_json, warnings::Level};

const START: &str = concat!(
    r#"{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","#,
    r#""version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints","results":["#
);

#[derive(Default)]
pub(super) struct Log {
    /// The rules that the results so far refer to.
    rules: Vec<(Code, Value)>,
}

impl Log {
    pub(super) fn add(&mut self, out: &mut impl Write, shown: &Shown<'_>) -> io::Result<()> {
        let before = if self.rules.is_empty() { START } else { "," };
        let code = shown.diagnostic.code();
        let index = self.rules.iter().position(|rule| rule.0 == code).unwrap_or_else(|| {
            self.rules.push((code, rule(shown.diagnostic)));
            self.rules.len() - 1
        });
        write!(out, "{before}\n{}", printable_json(&result(shown, index)))
    }

    pub(super) fn finish(self, out: &mut impl Write) -> io::Result<()> {
        let before = if self.rules.is_empty() { START } else { "" };
        let rules: Vec<_> = self.rules.into_iter().map(|(_, rule)| rule).collect();
        let driver =
            json!({ "name": "xmlgram", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
        writeln!(out, "{before}\n],\"tool\":{}}}]}}", json!({ "driver": driver }))
    }
}

fn rule(diagnostic: &Diagnostic) -> Value {
    let code = diagnostic.code();
    let constraint = code.constraint(diagnostic.edition());
    let (title, explanation) =
        constraint.map_or((code.name(), code.name()), |it| (it.title(), it.explanation()));
    json!({
        "id": code.name(),
        "shortDescription": message(title),
        "fullDescription": message(explanation),
        "help": message(&format!("Run `xmlgram explain {code}` for the rule and examples.")),
    })
}

fn result(&Shown { diagnostic, level }: &Shown<'_>, rule_index: usize) -> Value {
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    let related = diagnostic.related().iter().enumerate().map(|(id, related)| {
        json!({
            "id": id,
            "physicalLocation": physical(related.location()),
            "message": message(related.message()),
        })
    });
    json!({
        "ruleId": diagnostic.code().name(),
        "ruleIndex": rule_index,
        "level": if level == Level::Deny { "error" } else { "warning" },
        "message": message(&format!("{}{help}", diagnostic.message())),
        "locations": [{ "physicalLocation": physical(diagnostic.location()) }],
        "relatedLocations": related.collect::<Vec<_>>(),
        "fixes": diagnostic.fix().into_iter().map(fix).collect::<Vec<_>>(),
        "properties": { "severity": diagnostic.severity().to_string() },
    })
}

fn fix(fix: &Fix) -> Value {
    let replacements = fix.edits().iter().map(|edit| {
        json!({ "deletedRegion": region(edit.location()), "insertedContent": { "text": edit.text() } })
    });
    json!({
        "description": message(fix.message()),
        "artifactChanges": [{
            "artifactLocation": artifact(fix.edits()[0].location().file()),
            "replacements": replacements.collect::<Vec<_>>(),
        }],
        "properties": { "safe": fix.is_safe() },
    })
}

/// Plain text in which nothing passes for a placeholder (§3.11.5) or a link (§3.11.6).
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    }
    json!({ "text": text })
}

fn physical(location: &Location) -> Value {
    json!({ "artifactLocation": artifact(location.file()), "region": region(location) })
}

fn region(location: &Location) -> Value {
    json!({
        "startLine": location.line(),
        "startColumn": location.column(),
        "endLine": location.end_line(),
        "endColumn": location.end_column(),
    })
}

/// A relative reference for a file of the repository, and a `file:` URI for any other.
fn artifact(path: &Path) -> Value {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let path = path_in_repository(path);
    let uri = percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED).to_string();
    let uri = if cfg!(windows) { uri.replace("%5C", "/") } else { uri };
    let scheme = if path.is_absolute() { "file:///" } else { "" };
    json!({ "uri": format!("{scheme}{}", uri.trim_start_matches('/')) })
}

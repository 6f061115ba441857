//! `check --format json`

use std::path::Path;

use serde_json::{Map, Value, json};
use xmlgram::{diagnostic::Diagnostic, text::Location};

use super::Findings;

pub(crate) fn report(file: &Path, findings: &Findings<'_>) -> Value {
    json!({
        "file": file.to_string_lossy(),
        "verdict": findings.verdict.to_string(),
        "diagnostics": findings.diagnostics.iter().copied().map(diagnostic).collect::<Vec<_>>(),
        "omitted": findings.omitted,
    })
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related().iter().map(|related| {
        merged([json!({ "message": related.message() }), location(related.location())])
    });
    merged([
        json!({
            "severity": diagnostic.severity().to_string(),
            "code": diagnostic.code().name(),
            "message": diagnostic.message(),
            "help": diagnostic.help(),
        }),
        location(diagnostic.location()),
        json!({
            "section": diagnostic.section(),
            "production": diagnostic.production().map(|production| production.name()),
            "related": related.collect::<Vec<_>>(),
        }),
    ])
}

fn location(location: &Location) -> Value {
    json!({
        "file": location.file().to_string_lossy(),
        "line": location.line(),
        "column": location.column(),
        "start": location.range().start,
        "end": location.range().end,
    })
}

fn merged<const N: usize>(objects: [Value; N]) -> Value {
    let fields = objects.into_iter().flat_map(|object| match object {
        Value::Object(fields) => fields,
        _ => Map::new(),
    });
    Value::Object(fields.collect())
}

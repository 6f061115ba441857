//! `check --format json`

use std::path::Path;

use serde_json::{Map, Value, json};
use xmlgram::{
    diagnostic::{Diagnostic, Fix},
    text::Location,
};

use super::Findings;

pub(crate) fn report(file: &Path, findings: &Findings<'_>) -> Value {
    json!({
        "file": file.to_string_lossy(),
        "verdict": findings.verdict.to_string(),
        "diagnostics": findings.diagnostics.iter().map(|it| diagnostic(it.diagnostic)).collect::<Vec<_>>(),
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
            "fix": diagnostic.fix().map(fix),
        }),
    ])
}

fn fix(fix: &Fix) -> Value {
    let edits = fix.edits().iter().map(|edit| {
        let (file, range) = (edit.location().file().to_string_lossy(), edit.location().range());
        json!({ "file": file, "start": range.start, "end": range.end, "text": edit.text() })
    });
    json!({ "message": fix.message(), "safe": fix.is_safe(), "edits": edits.collect::<Vec<_>>() })
}

fn location(location: &Location) -> Value {
    json!({
        "file": location.file().to_string_lossy(),
        "line": location.line(),
        "column": location.column(),
        "end_line": location.end_line(),
        "end_column": location.end_column(),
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

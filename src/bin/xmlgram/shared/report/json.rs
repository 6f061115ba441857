//! `check --format json`

use std::path::Path;

use serde_json::{Value, json};

use super::Findings;

pub(crate) fn report(file: &Path, findings: &Findings<'_>) -> Value {
    json!({
        "file": file.to_string_lossy(),
        "verdict": findings.verdict,
        "diagnostics": findings.diagnostics.iter().map(|it| it.diagnostic).collect::<Vec<_>>(),
        "omitted": findings.omitted,
    })
}

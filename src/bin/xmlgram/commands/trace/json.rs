//! A trace as JSON. Steps are a flat list with depths, since JSON readers limit nesting.

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::productions::trace::{Expected, Outcome, Step};

use super::{View, failure::Stop};
use crate::shared::reference::output::{merged, production_json, versioned, write_json_list};

pub(super) fn write(out: &mut dyn Write, view: &View<'_>) -> io::Result<()> {
    let head = json!({
        "production": production_json(view.production),
        "matches": view.trace.failure().is_none(),
        "failure": Stop::of(view).map(|stop| failure(view, &stop)),
    });
    let steps = view.steps().map(|it| step(view, it));
    write_json_list(out, &versioned(view.production.edition(), head), "steps", steps)
}

fn step(view: &View<'_>, step: &Step) -> Value {
    let (text, truncated) = view.excerpt(step);
    let outcome = match step.outcome {
        Outcome::Matched => "matched",
        Outcome::Open => "open",
        Outcome::Abandoned => "abandoned",
        Outcome::Failed => "failed",
    };
    let rest = json!({
        "depth": step.depth,
        "outcome": outcome,
        "line": step.line,
        "column": step.column,
        "start": step.span.start(),
        "end": step.span.end(),
        "text": text,
        "truncated": truncated,
    });
    merged(production_json(step.production), rest)
}

fn failure(view: &View<'_>, stop: &Stop<'_>) -> Value {
    let expected = |&expected: &Expected| match expected {
        Expected::Literal(literal) => json!({ "kind": "literal", "text": literal }),
        Expected::Rule(rule) => json!({ "kind": "production", "text": rule.name() }),
        Expected::End => json!({ "kind": "end", "text": stop.in_words(expected) }),
        _ => json!({ "kind": "description", "text": stop.in_words(expected) }),
    };
    let open = |step: &Step| {
        merged(
            production_json(step.production),
            json!({ "line": step.line, "column": step.column }),
        )
    };
    json!({
        "message": stop.message(),
        "reason": stop.reason(),
        "line": stop.failure.line,
        "column": stop.failure.column,
        "offset": stop.failure.offset,
        "expected": Value::from_iter(stop.failure.expected.iter().map(expected)),
        "found": stop.found(),
        "cited": production_json(stop.cited()),
        "open": Value::from_iter(view.open().map(open)),
    })
}

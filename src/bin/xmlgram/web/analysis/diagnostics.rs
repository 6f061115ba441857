//! Diagnostics, with their places, fixes and explanations.

use serde_json::{Value, json};
use xmlgram::{
    diagnostic::{Diagnostic, Fix},
    text::Location,
};

use super::places::Places;

pub(super) fn entry(diagnostic: &Diagnostic, places: &Places<'_>) -> Value {
    let own = note(diagnostic.location(), diagnostic.label(), places);
    let related = diagnostic.related().iter();
    let related = related.map(|it| note(it.location(), Some(it.message()), places));
    let constraint = diagnostic.code().constraint(diagnostic.edition());
    json!({
        "severity": diagnostic.severity().to_string(),
        "code": diagnostic.code().name(),
        "message": diagnostic.message(),
        "notes": std::iter::once(own).chain(related).collect::<Value>(),
        "help": diagnostic.help(),
        "fix": diagnostic.fix().and_then(|it| fix(it, places)),
        "section": diagnostic.section(),
        "title": constraint.map(|constraint| constraint.title()),
        "explanation": constraint.map(|constraint| constraint.explanation()),
    })
}

/// The script quotes a place from its file. If that file is not shown, the line comes along.
fn note(location: &Location, message: Option<&str>, places: &Places<'_>) -> Value {
    let place = places.of(location);
    let line = location.excerpt().filter(|_| place.is_none()).map(|excerpt| &*excerpt.text);
    json!({ "message": message, "place": place, "where": places.in_words(location), "line": line })
}

fn fix(fix: &Fix, places: &Places<'_>) -> Option<Value> {
    let edits = fix.edits().iter();
    let edits = edits
        .map(|edit| Some(json!({ "place": places.of(edit.location())?, "text": edit.text() })));
    let edits: Value = edits.collect::<Option<_>>()?;
    Some(json!({ "message": fix.message(), "safe": fix.is_safe(), "edits": edits }))
}

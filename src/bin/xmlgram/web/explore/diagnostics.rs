//! Diagnostics, listed and marked in the source.

use std::{ops::Range, path::Path};

use minijinja::{Value, context};
use serde_json::json;
use xmlgram::{diagnostic::Diagnostic, text::Location};

use super::outline::Utf16Offsets;
use crate::{shared::report::human, web::pages::html};

/// Finds places in the file that the page shows.
pub(super) struct Marker<'a> {
    pub file: &'a Path,
    pub offsets: &'a Utf16Offsets,
}

impl Marker<'_> {
    /// Where a diagnostic is marked. One about another file is marked at a related place in this.
    pub(super) fn mark(&self, diagnostic: &Diagnostic) -> Option<serde_json::Value> {
        let related = diagnostic.related().iter().map(|related| related.location());
        let span =
            std::iter::once(diagnostic.location()).chain(related).find_map(|it| self.span(it))?;
        let severity = diagnostic.severity().to_string();
        Some(json!({ "severity": severity, "start": span.start, "end": span.end }))
    }

    /// What the list says. Only a diagnostic about another file has to quote its source.
    pub(super) fn entry(&self, diagnostic: &Diagnostic) -> Value {
        let location = diagnostic.location();
        let label = diagnostic.label().map(|label| self.note(location, label));
        let related = diagnostic.related().iter().map(|it| self.note(it.location(), it.message()));
        let constraint = diagnostic.code().constraint(diagnostic.edition());
        context! {
            place => self.place(location),
            severity => diagnostic.severity().to_string(),
            code => diagnostic.code().name(),
            message => diagnostic.message(),
            notes => label.into_iter().chain(related).collect::<Value>(),
            help => diagnostic.help(),
            excerpt => (location.file() != self.file).then(|| html::terminal(&human::render(diagnostic))),
            section => diagnostic.section(),
            title => constraint.map_or("", |constraint| constraint.title()),
            explanation => constraint.map_or("", |constraint| constraint.explanation()),
        }
    }

    fn note(&self, location: &Location, message: &str) -> Value {
        let span = self.span(location).map(|span| format!("{} {}", span.start, span.end));
        context! { message, span, place => self.place(location) }
    }

    fn place(&self, location: &Location) -> String {
        if location.file() == self.file {
            format!("{}:{}", location.line(), location.column())
        } else {
            location.to_string()
        }
    }

    /// At least one character wide, so that it can be seen.
    fn span(&self, location: &Location) -> Option<Range<u32>> {
        let bytes = (location.file() == self.file).then(|| location.range())?;
        let units = self.offsets.of(bytes.start as usize..bytes.end as usize);
        Some(units.start..units.end.max(units.start + 1))
    }
}

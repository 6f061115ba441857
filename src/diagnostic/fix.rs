//! Changes to a file's text that mend what a diagnostic reports.

use super::{Finding, wording};
use crate::text::Location;

/// Edits that together remove one diagnostic.
///
/// The fixes of one report are independent: each is made against the text as it was read, and two
/// may overlap. Apply those that do not, and check again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    message: String,
    is_safe: bool,
    edits: Vec<Edit>,
}

impl Fix {
    /// What the fix does, in a few words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether the text can mean only this. Any other fix is a guess, which a person should look at.
    pub fn is_safe(&self) -> bool {
        self.is_safe
    }

    /// One or more edits of one file, in the order of its text. They do not overlap.
    ///
    /// That file may be a DTD or an external entity, and not the document.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

/// A text to write in place of a piece of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    location: Location,
    text: String,
}

impl Edit {
    /// What is replaced. It is empty where the text is only inserted.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What to write there, as markup. A line feed in it stands for the file's own line end.
    pub fn text(&self) -> &str {
        &self.text
    }
}

// An edit is made in a file, but a mistake may be found in an internal entity's replacement text,
// where `TextRef::file` is `None`. Such a place is located in the entity's literal, which is read
// twice: once for the declaration, and again where the entity is used. An edit there may only
// replace what is written as itself, not as a reference, and only with text that the first reading
// leaves alone: no quote, no `%`, and no character reference to `<` or `&`. It also changes every
// other use of the entity, so it is never safe. When in doubt, give no fix.
//
// Use `locate` for an edit's place, not `pinpoint`: a fix is drawn from the excerpts.
#[allow(dead_code)]
impl Finding {
    /// Adds the fix for a mistake that can mean only one thing. Each edit is a place and its new text.
    pub(crate) fn safe_fix<Text: Into<String>>(
        self,
        message: impl Into<String>,
        edits: impl IntoIterator<Item = (Location, Text)>,
    ) -> Self {
        self.fix(message.into(), true, edits)
    }

    /// Adds a fix that guesses what was meant.
    pub(crate) fn unsafe_fix<Text: Into<String>>(
        self,
        message: impl Into<String>,
        edits: impl IntoIterator<Item = (Location, Text)>,
    ) -> Self {
        self.fix(message.into(), false, edits)
    }

    /// Edits that overlap, or lie in several files, make no fix.
    fn fix<Text: Into<String>>(
        self,
        message: String,
        is_safe: bool,
        edits: impl IntoIterator<Item = (Location, Text)>,
    ) -> Self {
        let edit = |(location, text): (Location, Text)| Edit { location, text: text.into() };
        let mut edits: Vec<_> = edits.into_iter().map(edit).collect();
        edits.sort_by_key(|edit| (edit.location.range().start, edit.location.range().end));
        let are_apart = edits.is_sorted_by(|Edit { location: a, .. }, Edit { location: b, .. }| {
            a.file() == b.file() && a.range().end <= b.range().start
        });
        let fix = (are_apart && !edits.is_empty())
            .then(|| Box::new(Fix { message: wording::printable(message), is_safe, edits }));
        Self { fix, ..self }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::{
        spec::LineEnds,
        text::{File, Span},
    };

    fn at(file: &str, start: usize, end: usize) -> Location {
        File::new(Path::new(file).into(), LineEnds::Ascii).locate("abcdef", Span::new(start, end))
    }

    fn texts(edits: Vec<(Location, &str)>) -> Option<String> {
        let fix = Finding::new(at("a", 0, 0), "wrong").safe_fix("mend it", edits).fix?;
        Some(fix.edits().iter().map(Edit::text).collect())
    }

    #[test]
    fn edits_are_in_order_apart_and_in_one_file() {
        let edits = vec![(at("a", 2, 4), "z"), (at("a", 2, 2), "y"), (at("a", 0, 2), "x")];
        assert_eq!(texts(edits).as_deref(), Some("xyz"));
        assert_eq!(texts(vec![(at("a", 0, 3), "x"), (at("a", 2, 4), "y")]), None);
        assert_eq!(texts(vec![(at("a", 0, 1), "x"), (at("b", 2, 4), "y")]), None);
        assert_eq!(texts(Vec::new()), None);
    }
}

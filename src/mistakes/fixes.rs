//! Turns a guess about a span of text into a fix.

use crate::{
    diagnostic::Finding,
    text::{Span, TextRef},
};

/// How sure it is that a fix gives what the author meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Confidence {
    Guess,
    /// Only this can be meant.
    Sure,
}

impl Confidence {
    pub(crate) fn sure_if(is_sure: bool) -> Self {
        if is_sure { Self::Sure } else { Self::Guess }
    }
}

impl Finding {
    /// Adds a fix that writes each text in place of its span. Replacement text gets none, since it
    /// is written in an entity's literal, where other rules hold.
    pub(crate) fn mended<New: Into<String>>(
        self,
        (text, confidence): (TextRef<'_>, Confidence),
        message: impl Into<String>,
        edits: impl IntoIterator<Item = (Span, New)>,
    ) -> Self {
        let edits = edits.into_iter().map(|(span, new)| (text.locate(span), new));
        match confidence {
            _ if text.file().is_none() => self,
            Confidence::Sure => self.safe_fix(message, edits),
            Confidence::Guess => self.unsafe_fix(message, edits),
        }
    }
}

//! The outcome of edits.

use std::fmt;

use super::{EditError, Outcome, Patch, error::unwritable, file, markup::separator};
use crate::{
    diagnostic::{Error, Report, Severity, Verdict},
    processor::Original,
    text::Span,
    write::Encoder,
};

/// A piece of the old text, and what stands in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Where it is in the old text; empty for an insertion.
    pub span: Span,
    /// The new text; empty for a removal.
    pub text: String,
}

/// A text that edits have made. It is well-formed, unless the old text was broken.
///
/// ```
/// use xmlgram::{Processor, edit::Edits};
///
/// let latin1 = b"<?xml version='1.0' encoding='ISO-8859-1'?><price>3 \xA3</price>";
/// let document = Processor::new().parse(latin1)?;
/// let mut edits = Edits::new(&document);
/// edits.set_text(document.root(), "3 £ or 4 €")?;
/// assert!(edits.apply()?.bytes().ends_with(b"<price>3 \xA3 or 4 &#x20AC;</price>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edited {
    text: String,
    bytes: Vec<u8>,
    changes: Vec<Change>,
    report: Report,
}

impl Edited {
    /// The patches are in order and apart.
    pub(super) fn new(
        original: &Original<'_>,
        encoder: &Encoder,
        patches: Vec<Patch>,
        check: impl FnOnce(&str) -> Outcome<Report>,
    ) -> Outcome<Self> {
        let (text, changes) = patched(original, patches);
        if text.starts_with('\u{FEFF}') && !original.has_byte_order_mark {
            return unwritable("U+FEFF at the very start would pass for a byte order mark");
        }
        let bytes = file::bytes(original, encoder, &text, &changes);
        let report = match &bytes {
            // The text no longer shows what is wrong with the bytes.
            Ok(bytes) if original.has_encoding_fault => original.check_afresh(bytes.into()),
            _ => check(&text)?,
        };
        match report.verdict() {
            Verdict::NotWellFormed
                if !original.is_broken()
                    || is_worse(original, &report, &changes)
                    || file::breaks_declaration(original, &text, &changes) =>
            {
                Err(EditError::NotWellFormed(Error::new(report)))
            }
            Verdict::Unchecked if original.report.verdict().is_ok() => {
                Err(EditError::Unchecked(Error::new(report)))
            }
            _ => Ok(Self { text, bytes: bytes?, changes, report }),
        }
    }

    /// The new text, without a byte order mark.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The new file: in the encoding that the document was read in, with its byte order mark if it
    /// had one, and with every byte that no edit touched as it was.
    ///
    /// A document that was given as text is written in the encoding that it declares. If that cannot
    /// hold it, the bytes are UTF-8 and their declaration says so.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What was changed, in order and without overlaps, as an editor wants it.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The check of the new text for well-formedness, with any errors that a broken text still has.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// The new text.
impl fmt::Display for Edited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Whether there are more fatal errors than before, and one of them touches new text. The count
/// alone would not do, since mending one error can bring others to light.
fn is_worse(original: &Original<'_>, report: &Report, changes: &[Change]) -> bool {
    let fatal = |report: &Report| -> Vec<_> {
        let errors = report.diagnostics().iter().filter(|it| it.severity() == Severity::Fatal);
        errors.map(|it| it.location().clone()).collect()
    };
    let (errors, mut added, mut removed) = (fatal(report), 0, 0);
    let is_touched = |change: &Change| {
        let start = (change.span.start() + added - removed) as u64;
        (added, removed) = (added + change.text.len(), removed + change.span.len());
        let new = start..start + change.text.len() as u64;
        let here = errors.iter().filter(|it| *it.file() == *original.file.path);
        here.map(|it| it.range()).any(|it| it.start < new.end && new.start < it.end)
    };
    errors.len() > fatal(original.report).len() && changes.iter().any(is_touched)
}

fn patched(original: &Original<'_>, patches: Vec<Patch>) -> (String, Vec<Change>) {
    let (old, edition) = (original.text(), original.edition());
    let mut new = String::with_capacity(old.len());
    new += &old[..patches.first().map_or(old.len(), |first| first.span.start())];
    let mut changes = Vec::with_capacity(patches.len());
    let mut patches = patches.into_iter().peekable();
    while let Some(Patch { span, text, is_content, .. }) = patches.next() {
        let kept = &old[span.end()..patches.peek().map_or(old.len(), |next| next.span.start())];
        let apart = |new: &str, next| if is_content { separator(new, next, edition) } else { "" };
        let start = new.len();
        new.extend([apart(&new, &text), &text]);
        new += apart(&new, kept);
        changes.push(Change { span, text: new[start..].to_owned() });
        new += kept;
    }
    (new, changes)
}

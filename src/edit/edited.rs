//! The outcome of edits.

use std::fmt;

use super::{EditError, encoder::Encoder, file, writer::separator};
use crate::{
    diagnostic::{Error, Verdict},
    infoset::document::Document,
    processor::recheck,
    text::Span,
};

/// The order of what is inserted at one offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// It keeps close to what comes before.
    Early,
    /// It keeps close to what comes after.
    Late,
    EndTag,
}

/// A change that has not met its neighbours yet.
#[derive(Clone)]
pub(super) struct Patch {
    pub span: Span,
    pub rank: Rank,
    pub text: String,
    pub is_content: bool,
}

impl Patch {
    pub(super) fn in_tag(span: Span, text: String) -> Self {
        Self { span, rank: Rank::Early, text, is_content: false }
    }
}

/// A piece of the old text, and what stands in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Where it is in the old text; empty for an insertion.
    pub span: Span,
    /// The new text; empty for a removal.
    pub text: String,
}

/// A well-formed document that edits have made.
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
}

impl Edited {
    pub(super) fn new(
        document: &Document<'_>,
        encoder: &Encoder,
        mut patches: Vec<Patch>,
    ) -> Result<Self, EditError> {
        patches.sort_by_key(|patch| (patch.span, patch.rank));
        let (text, changes) = patched(document, patches);
        let report = recheck(document, &text);
        match report.verdict() {
            Verdict::NotWellFormed => return Err(EditError::NotWellFormed(Error::new(report))),
            Verdict::Unchecked => return Err(EditError::Unchecked(Error::new(report))),
            Verdict::Valid | Verdict::WellFormed | Verdict::Invalid => {}
        }
        let bytes = file::bytes(document, encoder, &text, &changes);
        Ok(Self { text, bytes, changes })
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
}

/// The new text.
impl fmt::Display for Edited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn patched(document: &Document<'_>, patches: Vec<Patch>) -> (String, Vec<Change>) {
    let (old, edition) = (document.syntax().text(), document.edition());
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

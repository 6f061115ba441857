//! The markers that version control leaves where it could not merge two changes.

use super::failed::Failed;
use crate::{diagnostic::Finding, text::Span};

/// The error, if matching has stopped at a marker.
pub(super) fn at_failure(failed: &Failed<'_>) -> Option<Finding> {
    const MARKER: &str = "<<<<<<<";
    // Its first character may have been taken for the start of a tag.
    let at = failed.look.offset - usize::from(failed.before().ends_with('<'));
    let after = failed.near(at).strip_prefix(MARKER)?.trim_start_matches('<');
    let location = failed.text.pinpoint(Span::at(at, 0));
    (after.starts_with([' ', '\r', '\n']) && location.column() == 1).then(|| {
        failed.at(at, MARKER.len(), "this is the marker of a merge conflict").help(
            "keep one of the two versions, and remove the lines `<<<<<<<`, `=======` and `>>>>>>>`",
        )
    })
}

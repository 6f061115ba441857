//! Diagnostics as people read them.

use xmlgram::diagnostic::Diagnostic;

use super::Shown;

/// The diagnostic with its source lines, in ANSI colours.
pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    diagnostic.render().styled(true).to_string()
}

pub(super) fn render_shown(shown: &Shown<'_>) -> String {
    let drawing = shown.diagnostic.render().styled(true);
    match shown.is_denied_warning() {
        true => drawing.note("this warning is denied, so it fails the run").to_string(),
        false => drawing.to_string(),
    }
}

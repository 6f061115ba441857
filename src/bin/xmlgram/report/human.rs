//! Draws a diagnostic with its source lines.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use xmlgram::{
    diagnostic::{Diagnostic, Severity},
    text::Location,
};

use super::printable;

/// The diagnostic, with ANSI colours.
pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let level =
        if diagnostic.severity() == Severity::Warning { Level::WARNING } else { Level::ERROR };
    let related = diagnostic
        .related()
        .iter()
        .map(|it| place(it.location(), AnnotationKind::Context, Some(it.message())));
    let group = level
        .primary_title(diagnostic.message())
        .id(diagnostic.code().name())
        .element(place(diagnostic.location(), AnnotationKind::Primary, diagnostic.label()))
        .elements(related)
        .elements(diagnostic.help().map(|help| Level::HELP.message(help)));
    Renderer::styled().render(&[group])
}

fn place<'d>(location: &'d Location, kind: AnnotationKind, label: Option<&'d str>) -> Element<'d> {
    let (path, line) = (printable(location.file()), location.line() as usize);
    let Some(excerpt) = location.excerpt() else {
        return Origin::path(path).line(line).char_column(location.column() as usize).into();
    };
    let within = |offset: u64| ((offset - excerpt.start) as usize).min(excerpt.text.len());
    let span = within(location.range().start)..within(location.range().end);
    Snippet::source(&*excerpt.text)
        .path(path)
        .line_start(line)
        .annotation(kind.span(span).label(label))
        .into()
}

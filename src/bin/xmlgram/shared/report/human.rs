//! Draws a diagnostic with its source lines.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer};
use xmlgram::{
    Edition,
    diagnostic::{Diagnostic, Severity},
    spec::Specification,
};

use super::snippet::{self, Mark, Passage};

/// The diagnostic, with ANSI colours.
pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let (location, label) = (diagnostic.location(), diagnostic.label());
    let mut passages = Vec::new();
    let mut origin = None;
    if !Passage::add(&mut passages, Mark { location, kind: AnnotationKind::Primary, label }) {
        let file = Origin::path(snippet::file_name(location));
        origin = Some(file.line(location.line() as usize).char_column(location.column() as usize));
    }
    let mut notes = Vec::new();
    for related in diagnostic.related() {
        let (location, label) = (related.location(), related.message());
        let mark = Mark { location, kind: AnnotationKind::Context, label: Some(label) };
        if !Passage::add(&mut passages, mark) {
            notes.push(Level::NOTE.message(format!("{}: {label}", snippet::address(location))));
        }
    }

    let level =
        if diagnostic.severity() == Severity::Warning { Level::WARNING } else { Level::ERROR };
    let group = level
        .with_name(diagnostic.severity().to_string())
        .primary_title(diagnostic.message())
        .id(diagnostic.code().name())
        .elements(origin)
        .elements(passages.iter().map(|passage| Element::from(passage.snippet())))
        .elements(notes)
        .elements(diagnostic.help().map(|help| Level::HELP.message(help)))
        .element(Level::NOTE.message(citation(diagnostic)));
    // Long lines have been cut already, around their marks.
    snippet::retouch(&Renderer::styled().term_width(1_000).render(&[group]))
}

/// `WFC Element Type Match, §3, [39] element; see …`. An edition other than the Fifth is named.
fn citation(diagnostic: &Diagnostic) -> String {
    let (code, edition) = (diagnostic.code(), diagnostic.edition());
    let constraint = code.constraint(edition);
    let title = constraint.map(|constraint| match constraint.kind().abbreviation() {
        Some(kind) => format!("{kind} {}", constraint.title()),
        None => constraint.title().to_owned(),
    });
    let text = match constraint.map(|constraint| constraint.specification()) {
        Some(Specification::Namespaces) => "Namespaces ".to_owned(),
        _ if edition == Edition::Fifth => String::new(),
        _ => format!("{edition} "),
    };
    let section = diagnostic.section().map(|section| {
        let sign = if section.starts_with(char::is_numeric) { "§" } else { "Appendix " };
        format!("{text}{sign}{section}")
    });
    let production = diagnostic.production().map(|it| format!("[{}] {}", it.number(), it.name()));
    let parts: Vec<_> = [title, section, production].into_iter().flatten().collect();
    let option = match edition {
        Edition::Fifth => String::new(),
        _ => format!(" --edition {}", edition.id()),
    };
    format!("{}; see `xmlgram explain {code}{option}`", parts.join(", "))
}

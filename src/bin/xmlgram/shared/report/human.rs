//! Draws a diagnostic with its source lines.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer};
use xmlgram::{
    Edition,
    diagnostic::{Diagnostic, Fix, Severity},
    spec::Specification,
};

use super::{
    Shown,
    snippet::{self, Mark, Passage},
};

/// The diagnostic, with ANSI colours.
pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    draw(diagnostic, None)
}

pub(super) fn render_shown(shown: &Shown<'_>) -> String {
    let denial = "this warning is denied, so it fails the run";
    draw(shown.diagnostic, shown.is_denied_warning().then_some(denial))
}

fn draw(diagnostic: &Diagnostic, remark: Option<&str>) -> String {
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
        .elements(remark.map(|remark| Level::NOTE.message(remark)))
        .element(Level::NOTE.message(citation(diagnostic)));
    let groups: Vec<_> = [group].into_iter().chain(diagnostic.fix().map(suggestion)).collect();
    // Long lines have been cut already, around their marks.
    snippet::retouch(&Renderer::styled().term_width(1_000).render(&groups))
}

/// The lines as the fix would leave them.
fn suggestion(fix: &Fix) -> Group<'_> {
    let name = if fix.is_safe() { "fix" } else { "unsafe fix" };
    let title = Level::HELP.with_name(name).secondary_title(fix.message());
    title.elements(snippet::patched_lines(fix).unwrap_or_default())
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

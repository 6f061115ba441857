//! Draws a diagnostic with its source lines.

mod snippet;

use std::fmt;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer};

use super::{Diagnostic, Fix, Severity, wording};
use crate::spec::{Edition, Specification};
use snippet::{Mark, Passage};

impl Diagnostic {
    /// The diagnostic as the command draws it: with its source lines, its help, the rule that it
    /// cites and its fix. It needs the feature `render`.
    ///
    /// ```
    /// let error = xmlgram::parse("<a>Fish & chips</a>").unwrap_err();
    /// let drawing = error.report().diagnostics()[0].render().to_string();
    /// assert!(drawing.contains("1 | <a>Fish & chips</a>\n  |         ^"));
    /// ```
    pub fn render(&self) -> Rendered<'_> {
        Rendered { diagnostic: self, is_styled: false, notes: Vec::new() }
    }
}

/// A drawing of a [`Diagnostic`], to be displayed. It has no line end after its last line.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rendered<'d> {
    diagnostic: &'d Diagnostic,
    is_styled: bool,
    notes: Vec<String>,
}

impl Rendered<'_> {
    /// Whether it has ANSI colours. By default it has none.
    pub fn styled(self, is_styled: bool) -> Self {
        Self { is_styled, ..self }
    }

    /// Adds a note of one line, after the help.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(wording::printable(note.into()));
        self
    }
}

impl fmt::Display for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let renderer = if self.is_styled { Renderer::styled() } else { Renderer::plain() };
        f.write_str(&draw(self.diagnostic, &self.notes, renderer))
    }
}

fn draw(diagnostic: &Diagnostic, remarks: &[String], renderer: Renderer) -> String {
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
        .elements(remarks.iter().map(|remark| Level::NOTE.message(remark)))
        .element(Level::NOTE.message(citation(diagnostic)));
    let groups: Vec<_> = [group].into_iter().chain(diagnostic.fix().map(suggestion)).collect();
    // Long lines have been cut already, around their marks.
    snippet::retouch(&renderer.term_width(1_000).render(&groups))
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

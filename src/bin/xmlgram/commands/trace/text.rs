//! A trace as an indented tree.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use xmlgram::productions::trace::{Outcome, Step};

use super::{View, failure::Stop};
use crate::shared::reference::output::{escaped, label, rule_lines, wrapped};

/// Deeper steps give their depth as a number, or the indentation would outgrow all else.
const DEEPEST_INDENT: usize = 40;
const OPEN_SHOWN: usize = 8;
/// How many bytes of the line to show on either side of a failure.
const CONTEXT: usize = 40;

pub(super) fn write(out: &mut dyn Write, view: &View<'_>) -> io::Result<()> {
    view.steps().try_for_each(|step| write_step(out, view, step))?;
    let (goal, edition) = (label(view.production), view.production.edition());
    match Stop::of(view) {
        None => writeln!(out, "\nThe text matches {goal} ({edition})."),
        Some(stop) => {
            writeln!(out, "\nThe text does not match {goal} ({edition}).\n")?;
            write_stop(out, view, &stop)
        }
    }
}

fn write_step(out: &mut dyn Write, view: &View<'_>, step: &Step) -> io::Result<()> {
    write!(out, "{:1$}", "", 2 * step.depth.min(DEEPEST_INDENT))?;
    if step.depth > DEEPEST_INDENT {
        write!(out, "(depth {}) ", step.depth)?;
    }
    write!(out, "{}  {}:{}", label(step.production), step.line, step.column)?;
    if step.outcome != Outcome::Failed {
        let (excerpt, is_cut) = view.excerpt(step);
        write!(out, "  `{}`{}", escaped(excerpt), if is_cut { "…" } else { "" })?;
    }
    let remark = match step.outcome {
        Outcome::Matched => "",
        Outcome::Open => "  (unfinished)",
        Outcome::Abandoned => "  (given up)",
        Outcome::Failed => "  (no match)",
    };
    writeln!(out, "{remark}")
}

fn write_stop(out: &mut dyn Write, view: &View<'_>, stop: &Stop<'_>) -> io::Result<()> {
    writeln!(out, "{}\n", snippet(view.text, stop))?;
    for step in view.open().take(OPEN_SHOWN) {
        writeln!(out, "inside {}, from {}:{}", label(step.production), step.line, step.column)?;
    }
    if let more @ 1.. = view.open().skip(OPEN_SHOWN).count() {
        writeln!(out, "inside {more} more")?;
    }
    let cited = stop.cited();
    let explanation = match stop.is_at_reference_in_dtd() {
        true => {
            "The rule describes a declaration after its parameter entities have been included, and \
             a trace includes none. `xmlgram check` does."
        }
        false => cited.explanation(),
    };
    writeln!(out, "\n{}\n\n{}", rule_lines(cited).join("\n"), wrapped(explanation, 0).join("\n"))
}

fn snippet(text: &str, stop: &Stop<'_>) -> String {
    let (start, end) = (stop.failure.offset, stop.failure.offset + stop.found().len());
    let before = &text[text.floor_char_boundary(start.saturating_sub(CONTEXT))..start];
    let after = &text[end..text.floor_char_boundary(end + CONTEXT)];
    let is_line_end = |c| matches!(c, '\n' | '\r');
    let before = escaped(before.rsplit(is_line_end).next().unwrap_or_default());
    let after = after.split(is_line_end).next().filter(|_| !stop.found().ends_with(is_line_end));
    let found = escaped(stop.found());
    let line = format!("{before}{found}{}", escaped(after.unwrap_or_default()));

    let marked = AnnotationKind::Primary.span(before.len()..before.len() + found.len());
    let marked = marked.label(stop.reason());
    let snippet = Snippet::source(&line).line_start(stop.failure.line as usize).annotation(marked);
    let title = format!("{}:{}: {}", stop.failure.line, stop.failure.column, stop.message());
    Renderer::plain().render(&[Level::ERROR.primary_title(title).element(snippet)])
}

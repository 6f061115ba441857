//! Puts the excerpts of a diagnostic together as snippets.
//!
//! annotate-snippets expects a whole file, but a diagnostic has only a part of each line that it
//! marks. So the lines between are left blank, and two sentinels stand where the drawing would be
//! wrong: it would count a column from the start of the part, and show a single blank line.

use std::{collections::BTreeMap, ops::Range};

use annotate_snippets::{Annotation, AnnotationKind, Patch, Snippet};

use crate::{
    diagnostic::{Fix, terminal::pictured},
    text::Location,
};

/// Ends the true address in a header.
const END_OF_ADDRESS: char = '\u{FFFF}';
/// Stands for a line that is not known.
const UNKNOWN_LINE: char = '\u{FFFE}';

/// Lines further apart than this get a header each.
const FURTHEST_FOLD: u64 = 300;
/// A line of more characters than this is cut.
const WIDTH: usize = 110;
/// How many of them then stay before the mark.
const LEAD: usize = 45;

#[derive(Clone, Copy)]
pub(super) struct Mark<'d> {
    pub location: &'d Location,
    pub kind: AnnotationKind,
    pub label: Option<&'d str>,
}

/// Marked lines of one file, under one header.
pub(super) struct Passage<'d> {
    heading: &'d Location,
    lines: BTreeMap<u64, Line<'d>>,
}

/// As much of a line as is shown.
struct Line<'d> {
    text: &'d str,
    /// Its offset in the file.
    start: u64,
    is_cut_before: bool,
    is_cut_after: bool,
    marks: Vec<Mark<'d>>,
}

impl<'d> Passage<'d> {
    /// Puts a mark in the first passage that has room for it. False if it has no excerpt.
    pub(super) fn add(passages: &mut Vec<Self>, mark: Mark<'d>) -> bool {
        let Some(line) = Line::around(mark) else { return false };
        let number = mark.location.line();
        match passages.iter_mut().find(|passage| passage.admits(mark.location)) {
            Some(passage) => {
                passage.lines.entry(number).and_modify(|it| it.marks.push(mark)).or_insert(line);
            }
            None => passages.push(Self { heading: mark.location, lines: [(number, line)].into() }),
        }
        true
    }

    fn admits(&self, location: &Location) -> bool {
        self.heading.file() == location.file()
            && self.heading.line().abs_diff(location.line()) <= FURTHEST_FOLD
            && self.lines.get(&location.line()).is_none_or(|line| line.shows(location))
    }

    pub(super) fn snippet(&self) -> Snippet<'d, Annotation<'d>> {
        let first = self.lines.keys().next().copied().unwrap_or(1);
        let (mut source, mut annotations, mut next) = (String::new(), Vec::new(), first);
        for (&number, line) in &self.lines {
            if number == next + 1 {
                source.push(UNKNOWN_LINE);
            }
            source.extend((next..number).map(|_| '\n'));
            let spans = line.write(&mut source);
            let marks = line.marks.iter().zip(spans);
            annotations.extend(marks.map(|(mark, span)| mark.kind.span(span).label(mark.label)));
            next = number + 1;
        }
        Snippet::source(source)
            .path(format!("{}{END_OF_ADDRESS}", address(self.heading)))
            .line_start(first as usize)
            .annotations(annotations)
    }
}

impl<'d> Line<'d> {
    fn around(mark: Mark<'d>) -> Option<Self> {
        let excerpt = mark.location.excerpt()?;
        let text = &*excerpt.text;
        let at = text.floor_char_boundary((mark.location.range().start - excerpt.start) as usize);
        let lead = LEAD.max(WIDTH.saturating_sub(text[at..].chars().count()));
        let from = text[..at].char_indices().rev().nth(lead - 1).map_or(0, |(from, _)| from);
        let to = text[from..].char_indices().nth(WIDTH).map_or(text.len(), |(to, _)| from + to);
        Some(Self {
            text: &text[from..to],
            start: excerpt.start + from as u64,
            is_cut_before: from > 0 || !excerpt.starts_line,
            is_cut_after: to < text.len() || !excerpt.ends_line,
            marks: vec![mark],
        })
    }

    fn shows(&self, location: &Location) -> bool {
        let end = self.start + self.text.len() as u64 + u64::from(!self.is_cut_after);
        (self.start..end).contains(&location.range().start)
    }

    /// Adds the line to `source`, and gives the span of each mark there.
    fn write(&self, source: &mut String) -> Vec<Range<usize>> {
        source.extend(self.is_cut_before.then_some('…'));
        let drawn = |offset: u64| {
            let before = self.text.floor_char_boundary((offset - self.start) as usize);
            source.len() + self.text[..before].chars().map(|c| shown(c).len_utf8()).sum::<usize>()
        };
        let ranges = self.marks.iter().map(|mark| mark.location.range());
        let spans = ranges.map(|Range { start, end }| drawn(start)..drawn(end)).collect();
        source.extend(self.text.chars().map(shown));
        source.extend(self.is_cut_after.then_some('…'));
        source.push('\n');
        spans
    }
}

/// Each line that a fix changes. `None` if an edit reaches beyond the part that can be shown.
pub(super) fn patched_lines(fix: &Fix) -> Option<Vec<Snippet<'_, Patch<'_>>>> {
    const MOST_EDITS: usize = 8;
    let mut passages = Vec::new();
    let is_shown = fix.edits().len() <= MOST_EDITS
        && fix.edits().iter().all(|edit| {
            let (location, kind) = (edit.location(), AnnotationKind::Primary);
            edit.text().len() <= 2 * WIDTH
                && Passage::add(&mut passages, Mark { location, kind, label: Some(edit.text()) })
        });
    let lines = is_shown.then_some(passages.iter().flat_map(|passage| &passage.lines))?;
    let snippets = lines.map(|(&number, line)| {
        let end = line.start + line.text.len() as u64;
        let mut source = String::new();
        let patches = line.write(&mut source).into_iter().zip(&line.marks).map(|(span, mark)| {
            let text = mark.label.unwrap_or_default().replace("\r\n", "\n");
            let text: String = text.chars().map(|c| if c == '\n' { c } else { shown(c) }).collect();
            Patch::new(span, text)
        });
        let snippet = Snippet::source(source).line_start(number as usize).patches(patches);
        line.marks.iter().all(|mark| mark.location.range().end <= end).then_some(snippet)
    });
    snippets.collect()
}

/// The character, or a picture of it if a terminal would act on it.
fn shown(c: char) -> char {
    match c {
        '\t' => c,
        '\u{FEFF}' | END_OF_ADDRESS | UNKNOWN_LINE => char::REPLACEMENT_CHARACTER,
        _ => pictured(c),
    }
}

/// The name of its file, free of sentinels.
pub(super) fn file_name(location: &Location) -> String {
    location.file().to_string_lossy().chars().map(pictured).map(shown).collect()
}

/// `file:line:column`
pub(super) fn address(location: &Location) -> String {
    format!("{}:{}:{}", file_name(location), location.line(), location.column())
}

/// The drawing with its sentinels resolved.
pub(super) fn retouch(drawing: &str) -> String {
    let lines = drawing.lines().map(|line| match line.split_once(END_OF_ADDRESS) {
        Some((header, _)) => header,
        None if line.contains(UNKNOWN_LINE) => "...",
        None => line,
    });
    lines.collect::<Vec<_>>().join("\n")
}

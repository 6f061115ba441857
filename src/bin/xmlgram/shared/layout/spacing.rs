//! The white space that belongs in each place.

use std::ops::{ControlFlow, Range};

use xmlgram::{Tolerant, syntax::Attributes, text::Span};

use super::{
    Indent,
    habits::{Habits, WhiteSpace},
    walk::{Gap, Place, Step},
};

/// Deeper lines are indented no further, or a file could grow with the square of its depth.
const DEEPEST: usize = 64;

pub(super) struct Spacing<'t, F> {
    text: &'t str,
    space: WhiteSpace,
    habits: Habits,
    indent: Indent,
    /// The indentation of the deepest line.
    margin: String,
    width: usize,
    change: F,
    /// These two only save allocations: a line break, and the name and value of each attribute.
    line_break: String,
    attributes: Vec<(Span, Span)>,
}

impl<'t, F: FnMut(Range<usize>, &str) -> ControlFlow<()>> Spacing<'t, F> {
    pub(super) fn new(
        parsed: &'t Tolerant<'t>,
        habits: Habits,
        indent: Indent,
        width: usize,
        change: F,
    ) -> Self {
        let (text, space) = (parsed.text(), WhiteSpace::of(parsed));
        let (margin, (line_break, attributes)) =
            (indent.text().repeat(DEEPEST), Default::default());
        Self { text, space, habits, indent, margin, width, change, line_break, attributes }
    }

    #[inline]
    pub(super) fn take(&mut self, step: Step<'t>) -> ControlFlow<()> {
        match step {
            Step::StartTag { tag, name, attributes, depth } => {
                self.start_tag(tag, name, attributes, depth)
            }
            Step::EndTag(tag) => self.put(tag.name.span().end()..tag.span().end() - ">".len(), ""),
            Step::Gap(Gap { range, place: Place::BeforeRemark, .. }) => self.put(range, " "),
            Step::Gap(Gap { range, place, depth }) => {
                self.break_line(range, depth, place == Place::Between)
            }
        }
    }

    /// A tag has one line if it fits. Otherwise each attribute gets a line of its own.
    fn start_tag(
        &mut self,
        tag: Span,
        name: Span,
        attributes: Attributes<'t>,
        depth: usize,
    ) -> ControlFlow<()> {
        let is_empty = self.text[tag.range()].ends_with("/>");
        let closer = if is_empty { "/>" } else { ">" };
        let before_closer = if is_empty && self.habits.has_space_before_slash { " " } else { "" };
        let (mut done, end) = (name.end(), tag.end() - closer.len());
        if done < end {
            self.attributes.clear();
            self.attributes.extend(attributes.map(|it| (it.name.span(), it.value.span())));
            let around = depth.min(DEEPEST) * self.indent.columns()
                + "<".len()
                + before_closer.len()
                + closer.len();
            let is_broken = self.attributes.len() > 1 && !self.fits(name, around);
            for index in 0..self.attributes.len() {
                let (name, value) = self.attributes[index];
                match is_broken {
                    true => self.break_line(done..name.start(), depth + 1, false)?,
                    false => self.put(done..name.start(), " ")?,
                }
                self.put(name.end()..value.start(), "=")?;
                done = value.end();
            }
        }
        self.put(done..end, before_closer)
    }

    /// Whether the name and the attributes fit on a line of which `taken` columns are gone.
    fn fits(&self, name: Span, taken: usize) -> bool {
        let fits_by = |length: &dyn Fn(Span) -> usize| {
            let lengths = self.attributes.iter().map(|&(name, value)| length(name) + length(value));
            let separators = self.attributes.len() * " =".len();
            taken + length(name) + lengths.sum::<usize>() + separators <= self.width
        };
        // A text has no more characters than bytes, and bytes need no counting.
        fits_by(&|span| span.range().len())
            || fits_by(&|span| self.text[span.range()].chars().count())
    }

    /// Starts a new line. If there is a line end here already, that kind is kept.
    #[inline]
    fn break_line(
        &mut self,
        range: Range<usize>,
        depth: usize,
        keeps_blank_line: bool,
    ) -> ControlFlow<()> {
        let old = &self.text[range.clone()];
        let found = self.space.next_line(old);
        let (line_end, rest) = found.unwrap_or((self.habits.line_end, ""));
        let margin = &self.margin[..self.margin.len() / DEEPEST * depth.min(DEEPEST)];
        let starts_line = found.is_some() && old.len() == line_end.len() + rest.len();
        if starts_line && is_same(rest.as_bytes(), margin) {
            return ControlFlow::Continue(());
        }
        let has_blank_line = keeps_blank_line && self.space.next_line(rest).is_some();
        self.line_break.clear();
        self.line_break.extend([line_end, if has_blank_line { line_end } else { "" }, margin]);
        if old == self.line_break {
            return ControlFlow::Continue(());
        }
        (self.change)(range, &self.line_break)
    }

    #[inline]
    fn put(&mut self, range: Range<usize>, wanted: &str) -> ControlFlow<()> {
        if is_same(&self.text.as_bytes()[range.clone()], wanted) {
            return ControlFlow::Continue(());
        }
        (self.change)(range, wanted)
    }
}

/// These texts have a few bytes or none, and `==` would call the C library for each.
#[inline]
fn is_same(found: &[u8], wanted: &str) -> bool {
    found.len() == wanted.len() && found.iter().zip(wanted.bytes()).all(|(a, b)| *a == b)
}

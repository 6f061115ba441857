//! What stands before and after an offset on its line.

use crate::text::Span;

const SPACES: [char; 2] = [' ', '\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

#[derive(Clone, Copy)]
pub(super) struct Lines<'t>(pub &'t str);

impl<'t> Lines<'t> {
    /// How the text ends its first line.
    pub(super) fn line_end(self) -> &'static str {
        match self.0.split_once('\n') {
            Some((first_line, _)) if first_line.ends_with('\r') => "\r\n",
            None if self.0.contains('\r') => "\r",
            _ => "\n",
        }
    }

    /// The indentation of the line, if nothing else stands before `at` on it.
    pub(super) fn indent_before(self, at: usize) -> Option<&'t str> {
        let before = &self.0[..self.spaces_start(at)];
        (before.is_empty() || before.ends_with(LINE_ENDS)).then(|| &self.0[before.len()..at])
    }

    /// The indentation of the line that `at` is on.
    pub(super) fn indent_around(self, at: usize) -> &'t str {
        let start = self.0[..at].rfind(LINE_ENDS).map_or(0, |end| end + 1);
        &self.0[start..self.spaces_end(start)]
    }

    /// Where the next line starts, if nothing but spaces stands after `at` on this one.
    pub(super) fn next_line(self, at: usize) -> Option<usize> {
        let end = self.spaces_end(at);
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|it| self.0[end..].starts_with(it))?;
        Some(end + line_end.len())
    }

    /// The same, but comments may stand there too: they are about what comes before them.
    pub(super) fn next_line_after_comments(self, mut at: usize) -> Option<usize> {
        while let Some(comment) = self.0[self.spaces_end(at)..].strip_prefix("<!--") {
            at = self.0.len() - comment.split_once("-->")?.1.len();
        }
        self.next_line(at)
    }

    /// Whether nothing but spaces stands after `at` on its line.
    pub(super) fn ends(self, at: usize) -> bool {
        self.next_line(at).is_some() || self.spaces_end(at) == self.0.len()
    }

    pub(super) fn has_only_spaces(self, span: Span) -> bool {
        self.spaces_end(span.start()) >= span.end()
    }

    /// A span together with the white space that removing it would leave over, the most first.
    pub(super) fn left_blank(self, span: Span, is_among_text: bool) -> impl Iterator<Item = Span> {
        let (start, end) = (self.spaces_start(span.start()), self.spaces_end(span.end()));
        let (starts, ends) = (self.indent_before(span.start()).is_some(), self.ends(span.end()));
        let line = (starts && ends).then(|| Span::new(start, self.next_line(end).unwrap_or(end)));
        // It stood between two blank lines, and one is enough.
        let with_blank_line = line
            .filter(|_| self.follows_blank_line(start))
            .and_then(|line| Some(Span::new(start, self.next_line(line.end())?)));
        let spaces = match (starts, ends) {
            _ if is_among_text => None,
            (false, true) => Some(Span::new(start, end)),
            // One of the two runs of spaces around it is enough.
            _ if start < span.start() || starts => Some(Span::new(span.start(), end)),
            _ => None,
        };
        [with_blank_line, line, spaces].into_iter().flatten()
    }

    fn follows_blank_line(self, line_start: usize) -> bool {
        let before = &self.0[..line_start];
        let before = before.strip_suffix("\r\n").or_else(|| before.strip_suffix(LINE_ENDS));
        before.is_some_and(|before| self.indent_before(before.len()).is_some())
    }

    fn spaces_start(self, at: usize) -> usize {
        self.0[..at].trim_end_matches(SPACES).len()
    }

    fn spaces_end(self, at: usize) -> usize {
        self.0.len() - self.0[at..].trim_start_matches(SPACES).len()
    }
}

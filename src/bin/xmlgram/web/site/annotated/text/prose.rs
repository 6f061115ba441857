//! Text in runs, each of one style.

use std::{ops::Range, rc::Rc};

#[derive(Default)]
pub(crate) struct Prose {
    pub text: String,
    /// Where each run ends, and its style.
    runs: Vec<(usize, Style)>,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Style {
    pub face: Face,
    /// An address, or `#` and an id.
    pub link: Option<Rc<str>>,
    /// The id of the definition that it is a part of.
    pub id: Option<Rc<str>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Face {
    #[default]
    Plain,
    Code,
    Emphasis,
    /// A term, where it is defined.
    Term,
    /// A word that the source marks as one of RFC 2119.
    KeyWord,
}

impl Prose {
    pub(super) fn plain(text: &str) -> Self {
        let mut prose = Self::default();
        prose.push_verbatim(text, &Style::default());
        prose
    }

    /// Adds text, with one space for each stretch of white space.
    pub(super) fn push(&mut self, text: &str, style: &Style) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 && !self.text.is_empty() && !self.text.ends_with([' ', '\n', '“']) {
                self.push_verbatim(" ", style);
            }
            self.push_verbatim(word, style);
        }
    }

    pub(super) fn push_verbatim(&mut self, text: &str, style: &Style) {
        self.text.push_str(text);
        match self.runs.last_mut() {
            _ if text.is_empty() => {}
            Some((end, last)) if last == style => *end = self.text.len(),
            _ => self.runs.push((self.text.len(), style.clone())),
        }
    }

    /// Drops a space that only the layout of the source has put at the end.
    pub(super) fn trim_end(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        let kept = self.runs.partition_point(|&(end, _)| end < self.text.len());
        self.runs.truncate(if self.text.is_empty() { 0 } else { kept + 1 });
        if let Some((end, _)) = self.runs.last_mut() {
            *end = self.text.len();
        }
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = (Range<usize>, &Style)> {
        let starts = [0].into_iter().chain(self.runs.iter().map(|&(end, _)| end));
        starts.zip(&self.runs).map(|(start, (end, style))| (start..*end, style))
    }

    pub(super) fn face_at(&self, offset: usize) -> Face {
        let run = self.runs.get(self.runs.partition_point(|&(end, _)| end <= offset));
        run.map_or(Face::Plain, |(_, style)| style.face)
    }

    /// The sentence that a word is in. One ends at a full stop that a capital follows.
    pub(crate) fn sentence(&self, word: &Range<usize>) -> Range<usize> {
        let text = self.text.trim_end();
        let is_end = |&at: &usize| {
            let next = text[at..].trim_start_matches([' ', '(']);
            let is_abbreviation =
                ["e.g. ", "i.e. ", "... "].iter().any(|it| text[..at].ends_with(it));
            next.starts_with(char::is_uppercase) && !is_abbreviation
        };
        let ends = || {
            text.match_indices(' ').map(|(at, _)| at + 1).filter(|&at| {
                text[..at - 1].trim_end_matches([')', '"']).ends_with('.') && is_end(&at)
            })
        };
        let start = ends().take_while(|&at| at <= word.start).last().unwrap_or(0);
        start..ends().find(|&at| at > word.end).map_or(text.len(), |at| at - 1)
    }
}

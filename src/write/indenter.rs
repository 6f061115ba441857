//! Decides where new lines go, without touching mixed content.
//!
//! In `<p><b>Hot</b> soup</p>` the text comes after the place where `<b>` would have been indented.
//! So such places are only noted, and are forgotten if text turns up before they are sent out.

use std::{convert::Infallible, ops::Range};

use crate::{
    dtd::{Dtd, Model, TypeRecord},
    spec::classes,
    syntax::{Attribute, ContentTree, storage::Kind},
};

/// Whether the DTD says that white space in an element of this type is a part of its text.
pub(crate) fn holds_text(element: &TypeRecord) -> bool {
    let space = element.attributes.get("xml:space").and_then(|it| it.default().value());
    matches!(element.model, Model::Mixed(_)) || space == Some("preserve")
}

/// Well-formed content with each of its items after a `new_line`, and with one more `unit` for each
/// level in them. `None` if it has text between its items.
pub(crate) fn indented(
    content: &ContentTree<'_>,
    dtd: Option<&Dtd>,
    new_line: String,
    unit: &str,
) -> Option<String> {
    let (text, mut done) = (content.text(), 0);
    let mut indenter = Indenter { new_line, outer: 1, ..Indenter::new(unit.to_owned()) };
    indenter.start("");
    let declares_text = |name| dtd.and_then(|dtd| dtd.types.get(name)).is_some_and(holds_text);
    let preserves =
        |it: Attribute<'_>| (it.name.text(), it.value.inner().text()) == ("xml:space", "preserve");
    for record in content.records.iter().filter(|it| it.kind != Kind::Attribute) {
        let before = &text[..record.span.start()];
        if before[done..].chars().all(classes::is_space) {
            indenter.blank_from = Some(done);
        } else {
            indenter.keep();
        }
        match record.kind {
            Kind::STag => {
                let tag = record.s_tag(text);
                indenter.start(before);
                if declares_text(tag.name.text()) || tag.attributes().any(preserves) {
                    indenter.keep();
                }
            }
            Kind::ETag => indenter.end(before),
            Kind::EmptyElemTag | Kind::Comment | Kind::Pi => indenter.child(before),
            _ => indenter.keep(),
        }
        done = record.span.end();
    }
    if indenter.is_keeping() || done < text.len() {
        return None;
    }
    let mut out = String::new();
    let Ok(()) = indenter.drain(&mut text.to_owned(), text.len(), |piece| {
        out += piece;
        Ok::<_, Infallible>(())
    });
    Some(out)
}

/// Offsets are in the text that has not been sent out yet.
pub(super) struct Indenter {
    /// One level of indentation.
    unit: String,
    /// A line end, and the indentation that every line has.
    new_line: String,
    /// So many of the outermost elements add no level.
    outer: usize,
    gaps: Vec<Gap>,
    open: Vec<Level>,
    /// Where the white space starts that has been written since the last markup.
    blank_from: Option<usize>,
}

/// Some white space, or none, that is to become a new line.
struct Gap {
    range: Range<usize>,
    depth: usize,
}

#[derive(Clone, Copy)]
struct Level {
    /// The index of the first gap in this element.
    first_gap: usize,
    has_children: bool,
    /// It stays as it is given, with everything in it.
    is_kept: bool,
}

/// The state to go back to if an element is refused.
pub(super) struct Mark {
    gaps: usize,
    depth: usize,
    innermost: Option<Level>,
    blank_from: Option<usize>,
}

impl Indenter {
    pub(super) fn new(unit: String) -> Self {
        let (gaps, open) = Default::default();
        Self { unit, new_line: "\n".to_owned(), outer: 0, gaps, open, blank_from: None }
    }

    /// An element, a comment or a processing instruction follows the text `before`.
    pub(super) fn child(&mut self, before: &str) {
        self.gap(before, self.open.len());
        if let Some(level) = self.open.last_mut() {
            level.has_children = true;
        }
    }

    pub(super) fn start(&mut self, before: &str) {
        self.child(before);
        let is_kept = self.open.last().is_some_and(|outer| outer.is_kept);
        self.open.push(Level { first_gap: self.gaps.len(), has_children: false, is_kept });
    }

    pub(super) fn end(&mut self, before: &str) {
        if self.open.last().is_some_and(|level| level.has_children) {
            self.gap(before, self.open.len() - 1);
        }
        self.open.pop();
        self.blank_from = None;
    }

    pub(super) fn text(&mut self, text: &str, at: usize) {
        if text.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b'\n')) {
            self.blank_from.get_or_insert(at);
        } else {
            self.keep();
        }
    }

    /// Leaves the innermost element as it is given.
    pub(super) fn keep(&mut self) {
        if let Some(level) = self.open.last_mut() {
            level.is_kept = true;
            self.gaps.truncate(level.first_gap);
        }
    }

    pub(super) fn is_keeping(&self) -> bool {
        self.open.last().is_none_or(|level| level.is_kept)
    }

    fn gap(&mut self, before: &str, depth: usize) {
        let range = self.blank_from.take().unwrap_or(before.len())..before.len();
        // A space without a line end, as in `<b>a</b> <i>b</i>`, separates words.
        if !range.is_empty() && !before[range.clone()].contains(['\n', '\r']) {
            self.keep();
        } else if !self.is_keeping() {
            self.gaps.push(Gap { range, depth });
        }
    }

    pub(super) fn mark(&self) -> Mark {
        let (innermost, blank_from) = (self.open.last().copied(), self.blank_from);
        Mark { gaps: self.gaps.len(), depth: self.open.len(), innermost, blank_from }
    }

    pub(super) fn go_back(&mut self, mark: Mark) {
        self.gaps.truncate(mark.gaps);
        self.open.truncate(mark.depth.saturating_sub(1));
        self.open.extend(mark.innermost);
        self.blank_from = mark.blank_from;
    }

    /// Gives `send` at least the first `length` bytes of `text`, indented, and removes them.
    pub(super) fn drain<E>(
        &mut self,
        text: &mut String,
        length: usize,
        mut send: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.blank_from.take_if(|from| *from < length).is_some() {
            self.keep();
        }
        let (count, mut done) = (self.gaps.partition_point(|gap| gap.range.start < length), 0);
        for Gap { range, depth } in self.gaps.drain(..count) {
            send(&text[done..range.start])?;
            send(&self.new_line)?;
            (self.outer..depth).try_for_each(|_| send(&self.unit))?;
            done = range.end;
        }
        let length = length.max(done);
        send(&text[done..length])?;

        text.drain(..length);
        self.blank_from = self.blank_from.map(|from| from - length);
        for Gap { range, .. } in &mut self.gaps {
            *range = range.start - length..range.end - length;
        }
        for level in &mut self.open {
            level.first_gap = level.first_gap.saturating_sub(count);
        }
        Ok(())
    }
}

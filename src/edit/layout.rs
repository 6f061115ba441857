//! Gives new markup the lines and the indentation of its neighbours.
//!
//! New lines go in where a line starts, so that they never meet a line that is being removed.

use super::{Edits, Patch, Position, Rank, Role, content_span};
use crate::{
    infoset::{Element, Node, XmlSpace},
    productions::{self, Plain},
    spec::classes,
    syntax::{self, Content},
    text::Span,
    write::{holds_text, indented},
};

/// For a document that does not show how it indents.
const USUAL_UNIT: &str = "  ";

/// How the children of an element that holds no text are laid out.
#[derive(Clone, Copy)]
pub(super) struct Children<'d> {
    /// Where the first starts and the last ends, if there are any.
    extent: Option<Span>,
    /// That of the last child that starts a line.
    indent: Option<&'d str>,
    pub unit: &'d str,
}

#[derive(Clone, Copy)]
pub(super) struct Line<'l> {
    pub indent: &'l str,
    /// One more level of indentation.
    pub unit: &'l str,
}

/// A change of indentation by one unit.
#[derive(Clone, Copy)]
pub(super) enum Shift<'u> {
    In(&'u str),
    Out(&'u str),
}

impl<'d> Edits<'d> {
    /// `None` if white space in the element is text, or if the edits do not follow the layout.
    pub(super) fn children(&mut self, element: Element<'_>) -> Option<Children<'d>> {
        let span = self.span_of(element.into()).ok().filter(|_| self.follows_layout)?;
        if let Some(&known) = self.layouts.get(&span.start()) {
            return known;
        }
        let is_text = |node: Node<'_>| node.as_text().is_some_and(|it| !is_blank(it.as_str()));
        let has_text = preserves_space(element) || element.children().any(is_text);
        let children = (!has_text).then(|| self.measure(element));
        *self.layouts.entry(span.start()).or_insert(children)
    }

    fn measure(&self, element: Element<'_>) -> Children<'d> {
        let (lines, mut extent, mut indent) = (self.lines(), None::<Span>, None);
        for item in element.syntax().content().filter(|it| !matches!(it, Content::CharData(_))) {
            let span = syntax::Node::from(item).span();
            extent = Some(Span::new(extent.unwrap_or(span).start(), span.end()));
            indent = lines.indent_before(span.start()).or(indent);
        }
        // The step from the element to its children, or else from its parent to it.
        let indent_of = |it: Element<'_>| lines.indent_before(it.syntax().span().start());
        let step = |outer: Option<&str>, inner: Option<&'d str>| inner?.strip_prefix(outer?);
        let own = indent_of(element);
        let unit = step(own, indent).or_else(|| step(element.parent().and_then(indent_of), own));
        Children { extent, indent, unit: unit.unwrap_or(USUAL_UNIT) }
    }

    /// The line that `span` starts, if white space may be added in `parent`.
    fn line(&mut self, parent: Option<Element<'_>>, span: Span) -> Option<Line<'d>> {
        let unit = match parent {
            Some(parent) => self.children(parent)?.unit,
            None if !self.follows_layout => return None,
            None => self
                .document
                .and_then(|it| self.children(it.root()))
                .map_or(USUAL_UNIT, |it| it.unit),
        };
        Some(Line { indent: self.lines().indent_before(span.start())?, unit })
    }

    /// The same, if `span` also ends a line.
    pub(super) fn block(&mut self, parent: Option<Element<'_>>, span: Span) -> Option<Line<'d>> {
        let lines = self.lines();
        let ends = lines.ends(span.end()) || lines.next_line_after_comments(span.end()).is_some();
        self.line(parent, span).filter(|_| ends)
    }

    /// The insertion with a line of its own, if its neighbours have theirs. For an element that was
    /// empty, also the patch that gives its end-tag a line.
    pub(super) fn on_own_line(
        &mut self,
        position: Position<'_>,
        plain: &Patch,
    ) -> Option<(Patch, Option<Patch>)> {
        let patch = match position {
            Position::Before(Node::Text(_)) | Position::After(Node::Text(_)) => return None,
            Position::Before(node) | Position::After(node) => {
                let span = self.span_of(node).ok()?;
                let line = self.line(node.parent(), span)?;
                let text = self.lines_of(&plain.text, line)?;
                match position {
                    Position::Before(_) => self.line_before(span.start(), &text)?,
                    _ => self.line_after(span.end(), text),
                }
            }
            Position::FirstIn(parent) | Position::LastIn(parent) => {
                let Children { extent, indent, unit } = self.children(parent)?;
                let Some(extent) = extent else { return self.only_child(parent, unit, plain) };
                let text = self.lines_of(&plain.text, Line { indent: indent?, unit })?;
                match position {
                    Position::FirstIn(_) => self.line_before(extent.start(), &text)?,
                    _ => self.line_after(extent.end(), text),
                }
            }
        };
        Some((Patch { rank: plain.rank, ..patch }, None))
    }

    fn only_child(
        &mut self,
        parent: Element<'_>,
        unit: &str,
        plain: &Patch,
    ) -> Option<(Patch, Option<Patch>)> {
        let (dtd, content) = (self.original.texts.dtd, content_span(parent));
        let outer = self.line(parent.parent(), parent.syntax().span())?.indent;
        let text = self.lines_of(&plain.text, Line { indent: &[outer, unit].concat(), unit })?;
        if let Some(patch) = self.line_before(content.end(), &text) {
            return Some((Patch { rank: plain.rank, ..patch }, None));
        } else if dtd.and_then(|it| it.types.get(parent.name().as_str())).is_some_and(holds_text) {
            return None;
        }
        let at_end = |rank, text| Patch { rank, ..Patch::exact(Span::at(content.end(), 0), text) };
        let closing = at_end(Rank::Indent, [self.escaper.line_end, outer].concat());
        Some((at_end(plain.rank, text), Some(closing)))
    }

    /// Inserts a declaration on a line of its own, if `at` is at either end of a line of others.
    pub(super) fn declaration_line(&self, at: usize, declaration: String) -> Patch {
        let (lines, before) = (self.lines(), self.text()[..at].trim_end_matches(classes::is_space));
        let starts_item = self.text()[at..].starts_with(['<', '%']);
        let model = if starts_item { at } else { before.rfind(['<', '%']).unwrap_or(at) };
        let text = [self.escaper.line_end, lines.indent_around(model), &declaration].concat();
        match self.line_before(at, &text) {
            Some(patch) => patch,
            None if lines.ends(at) => self.line_after(at, text),
            None => Patch::exact(Span::at(at, 0), declaration),
        }
    }

    /// The markup on new lines, each of which starts with its line end. `None` for text.
    fn lines_of(&self, markup: &str, Line { indent, unit }: Line<'_>) -> Option<String> {
        let markup = Some(markup.trim_matches(classes::is_space)).filter(|it| !it.is_empty())?;
        let content =
            Plain::trusted(markup, 0, self.original.edition()).parse(productions::content);
        let new_line = [self.escaper.line_end, indent].concat();
        indented(&content.ok()?, self.original.texts.dtd, new_line, unit)
    }

    /// Puts `lines` before the line that `at` starts, if it does start one.
    fn line_before(&self, at: usize, lines: &str) -> Option<Patch> {
        let start = at - self.lines().indent_before(at)?.len();
        Some(self.whole_lines(start, lines))
    }

    /// Puts `lines` after the line that `at` ends, or else at `at`.
    fn line_after(&self, at: usize, lines: String) -> Patch {
        match self.lines().next_line_after_comments(at) {
            Some(start) => self.whole_lines(start, &lines),
            None => Patch::exact(Span::at(at, 0), lines),
        }
    }

    fn whole_lines(&self, line_start: usize, lines: &str) -> Patch {
        let (line_end, rest) = lines.split_at(self.escaper.line_end.len());
        Patch::exact(Span::at(line_start, 0), [rest, line_end].concat())
    }

    /// The patch that puts `text` in the place of the markup at `span`.
    pub(super) fn replacement(
        &mut self,
        parent: Option<Element<'_>>,
        span: Span,
        text: String,
    ) -> Patch {
        if !self.follows_layout || parent.is_some_and(preserves_space) {
            return Patch::exact(span, text);
        } else if text.is_empty() {
            let is_among_text = parent.is_some_and(|parent| self.children(parent).is_none());
            return Patch { role: Role::Removal { is_among_text }, ..Patch::exact(span, text) };
        }
        let lines = self.line(parent, span).and_then(|line| self.lines_of(&text, line));
        Patch::exact(span, lines.map_or(text, |it| it.trim_start().to_owned()))
    }

    /// Changes the indentation of the lines that start between and in these siblings, but not of
    /// those among text.
    pub(super) fn shift<'n>(&mut self, siblings: impl Iterator<Item = Node<'n>>, shift: Shift<'_>) {
        let mut pending: Vec<_> = siblings.collect();
        while let Some(node) = pending.pop() {
            match node {
                Node::Element(element) if self.children(element).is_some() => {
                    pending.extend(element.children());
                }
                Node::Text(_) if let Ok(span) = self.span_of(node) => self.shift_line(span, shift),
                _ => {}
            }
        }
    }

    /// Shifts the markup that follows some white space, if that starts a line.
    fn shift_line(&mut self, space: Span, shift: Shift<'_>) {
        let indent = self.lines().indent_before(space.end()).filter(|it| it.len() < space.len());
        let (span, text) = match (indent, shift) {
            (Some(_), Shift::In(unit)) => (Span::at(space.end(), 0), unit),
            (Some(indent), Shift::Out(unit)) if indent.ends_with(unit) => {
                (Span::at(space.end() - unit.len(), unit.len()), "")
            }
            _ => return,
        };
        let patch = Patch::exact(span, text.to_owned());
        self.patches.push(Patch { rank: Rank::Indent, role: Role::Indentation, ..patch });
    }
}

fn is_blank(text: &str) -> bool {
    text.chars().all(classes::is_space)
}

fn preserves_space(element: Element<'_>) -> bool {
    element.xml_space() == Some(XmlSpace::Preserve)
}

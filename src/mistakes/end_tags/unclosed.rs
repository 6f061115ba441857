//! Guesses where an element that is never closed was meant to end.
//!
//! The evidence is the DTD, the indentation, and how the document uses the same name elsewhere.

use super::{
    outline::{Item, Kind, Outline, tag_name},
    slip::Slip,
};
use crate::{
    diagnostic::wording::clipped,
    dtd::{Dtd, Model, TypeId},
    mistakes::passed::Passage,
    spec::classes::is_space,
    text::Span,
};

pub(super) const HTML_VOID_ELEMENTS: [&str; 8] =
    ["area", "base", "br", "col", "hr", "img", "input", "meta"];

pub(super) struct Unclosed<'t> {
    pub passage: &'t Passage,
    pub outline: Outline<'t>,
    /// The outline goes on to where the error was found.
    pub reaches_error: bool,
    /// The text before that place.
    pub before: &'t str,
    pub dtd: &'t Dtd,
}

/// What the other elements of a name hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    Nothing,
    Text,
    Unknown,
}

impl<'t> Unclosed<'t> {
    fn name(&self) -> &'t str {
        self.outline.items[0].name
    }

    /// The element, and those in it that nest with no other name between. An end-tag that one of
    /// them lacks is taken from the one around it, so that the outermost is blamed.
    fn namesakes(&self, with_open: bool) -> Vec<&Item<'t>> {
        let (mut found, mut next) = (vec![&self.outline.items[0]], 0);
        while let Some(&parent) = found.get(next) {
            found.extend(self.outline.children(parent).filter(|it| {
                it.kind == Kind::Element
                    && it.name == self.name()
                    && (with_open || it.end_tag.is_some())
            }));
            next += 1;
        }
        found
    }

    fn slip(&self, element: &Item<'_>, at: Span, message: String, help: String) -> Slip {
        let opened = self.passage.locate(Span::at(element.span.start(), 1 + element.name.len()));
        Slip::new(self.passage.locate(at), message, help).opened_at(opened)
    }

    /// `<a>…<a>` for `<a>…</a>`, which leaves two elements open.
    pub(super) fn end_tag_without_slash(&self) -> Option<Slip> {
        let (outline, name) = (&self.outline, self.name());
        let is_meant_as_end = |parent: &Item<'_>, tag: &Item<'_>| {
            let own = outline.line_indent(parent.span.start());
            let next = outline.children(tag).next();
            let holds_nothing = next.is_none_or(|next| match outline.indent(next.span.start()) {
                Some(indent) => indent <= outline.line_indent(tag.span.start()),
                None if next.kind == Kind::Text => {
                    !outline.text[tag.span.end()..].starts_with(char::is_alphanumeric)
                }
                None => outline.indent(tag.span.start()).is_none(),
            });
            let is_bare = tag.span.len() == name.len() + "<>".len();
            is_bare && holds_nothing && outline.indent(tag.span.start()).is_none_or(|it| it <= own)
        };
        let pairs = self.namesakes(true).into_iter().flat_map(|parent| {
            let tags = outline.children(parent).filter(|it| it.name == name);
            tags.filter(|it| it.kind == Kind::Element).map(move |tag| (parent, tag))
        });
        let (parent, tag) = pairs
            .filter(|(parent, tag)| is_meant_as_end(parent, tag))
            .min_by_key(|(_, tag)| tag.span)
            .filter(|_| !self.is_void())?;
        let name = clipped(name);
        let (message, help) =
            (format!("this end-tag `</{name}>` has no `/`"), format!("write `</{name}>`"));
        let slash = self.passage.locate(Span::at(tag.span.start() + 1, 0));
        Some(self.slip(parent, tag.span, message, help).edit(slash, "/"))
    }

    /// Any slip that leaves one element open.
    pub(super) fn lost_end(&self) -> Option<Slip> {
        self.end_tag_without_opener().or_else(|| self.ending(self.culprit()))
    }

    /// `<a>…/a>`
    fn end_tag_without_opener(&self) -> Option<Slip> {
        let rest = format!("/{}>", self.name());
        let (element, at) = self.namesakes(false).into_iter().find_map(|element| {
            let mut texts = self.outline.children(element).filter(|it| it.kind == Kind::Text);
            texts.find_map(|it| {
                Some((element, it.span.start() + self.outline.text[it.span.range()].find(&rest)?))
            })
        })?;
        let name = clipped(self.name());
        let (message, help) =
            (format!("this end-tag `</{name}>` has no `<`"), format!("write `</{name}>`"));
        let slip = self.slip(element, Span::at(at, rest.len()), message, help);
        Some(slip.edit(self.passage.locate(Span::at(at, 0)), "<"))
    }

    /// The innermost namesake whose end-tag is indented like that of the one around it.
    fn culprit(&self) -> &Item<'t> {
        let (outline, mut culprit) = (&self.outline, &self.outline.items[0]);
        loop {
            let outer = outline.line_indent(culprit.span.start());
            let misaligned = outline.children(culprit).filter_map(|it| {
                let end = outline.indent(it.end_tag.filter(|_| it.name == self.name())?.start())?;
                (end < outline.line_indent(it.span.start())).then_some((end.abs_diff(outer), it))
            });
            match misaligned.min_by_key(|&(distance, _)| distance) {
                Some((_, inner)) => culprit = inner,
                None => return culprit,
            }
        }
    }

    fn model(&self) -> &'t Model {
        self.dtd.types.get(self.name()).map_or(&Model::Undeclared, |it| &it.model)
    }

    fn is_void(&self) -> bool {
        match self.model() {
            Model::Undeclared => {
                HTML_VOID_ELEMENTS.contains(&self.name()) && self.habit() != Habit::Text
            }
            model => matches!(model, Model::Empty),
        }
    }

    fn habit(&self) -> Habit {
        let (name, mut habit, mut others) = (self.name(), Habit::Unknown, 0);
        let mut tags = self.before.split('<').skip(1).peekable();
        while let Some(tag) = tags.next() {
            if tag.starts_with('/') || tag_name(tag) != name {
                continue;
            }
            if tag.contains("/>") {
                habit = if habit == Habit::Text { habit } else { Habit::Nothing };
            } else if tags.peek().is_some_and(|it| it.starts_with('/') && tag_name(it) == name) {
                habit = Habit::Text;
            } else {
                others += 1;
            }
        }
        // One of the others is the element that is not closed.
        if others > 1 { Habit::Unknown } else { habit }
    }

    /// How many of the items that seem to be in `element` were meant to be.
    fn meant_children(&self, element: &Item<'t>) -> usize {
        let (outline, own) = (&self.outline, self.outline.line_indent(element.span.start()));
        let children: Vec<_> = outline.children(element).collect();
        let indent =
            |it: &Item<'_>| outline.indent(it.span.start()).filter(|_| it.kind != Kind::Text);
        let first = |is_it: &dyn Fn(&Item<'_>) -> bool| {
            children.iter().position(|it| is_it(it)).unwrap_or(children.len())
        };
        let is_stranger = |child: &Item<'_>| {
            let id = self.dtd.types.index_of(child.name).map(|it| TypeId(it as u32));
            match (self.model(), id) {
                (Model::Children(_), _) if child.kind == Kind::Text => true,
                (Model::Children(automaton), Some(id)) => !automaton.mentions(id),
                (Model::Mixed(allowed), Some(id)) => !allowed.contains(&id),
                _ => false,
            }
        };
        let mut most = first(&is_stranger);
        let is_block = children.iter().find_map(|it| indent(it)).is_some_and(|it| it > own);
        if !is_block {
            most = most.min(match self.habit() {
                Habit::Unknown => first(&|it| it.name == self.name()),
                Habit::Nothing if stands_apart(children.first().copied(), outline) => 0,
                _ => first(&|it| !it.name.is_empty()),
            });
        }
        if !outline.text.contains("\n ") && !outline.text.contains("\n\t") {
            // Without indentation, only text on the tag's own line says where the element ends.
            let has_text =
                children.first().is_some_and(|it| outline.margin(it.span.start()).is_none());
            return if has_text { most.min(first(&|it| indent(it).is_some())) } else { most };
        }
        // Children are indented more than their parent, and siblings as much. End it where that
        // leaves the fewest lines out of place. A line that is indented less is likely just untidy.
        let (mut misplaced, mut best) = (0_isize, (isize::MAX, most));
        for (count, child) in children[..most].iter().enumerate() {
            let Some(indent) = indent(child) else { continue };
            if misplaced < best.0 {
                best = (misplaced, count);
            }
            misplaced += match indent.cmp(&own) {
                std::cmp::Ordering::Greater => -2,
                std::cmp::Ordering::Equal => 2,
                std::cmp::Ordering::Less => 1,
            };
        }
        if misplaced < best.0 { most } else { best.1 }
    }

    fn ending(&self, element: &Item<'t>) -> Option<Slip> {
        let (outline, text, name) = (&self.outline, self.outline.text, clipped(self.name()));
        let count = if self.is_void() { 0 } else { self.meant_children(element) };
        let next = match (outline.children(element).nth(count), element.end_tag) {
            (Some(sibling), _) => sibling.span.start(),
            (None, Some(end_tag)) => end_tag.start(),
            (None, None) => (self.reaches_error && outline.is_whole).then_some(text.len())?,
        };
        let end = text[..next].trim_end_matches(is_space).len();
        let (locate, never_closed) =
            (|at| self.passage.locate(Span::at(at, 0)), format!("`<{name}>` is never closed"));
        if count == 0 {
            let help = match HTML_VOID_ELEMENTS.contains(&self.name()) {
                true => format!("unlike HTML, XML closes every element: write `<{name} … />`"),
                false => format!("end this tag with `/>` if it is empty, or else add `</{name}>`"),
            };
            let slip = self.slip(element, Span::at(end - 1, 1), never_closed, help);
            return Some(slip.edit(locate(end - 1), "/"));
        }
        let (gap, margin) = (&text[end..next], outline.line_margin(element.span.start()));
        let (first, last) = (&outline.items[element.children[0]], element.children[count - 1]);
        let is_block = outline.margin(first.span.start()).is_some() && gap.contains(['\n', '\r']);
        // The tag may have left its line behind.
        let own_line = gap.match_indices('\n').map(|(at, _)| end + at + 1).find_map(|line| {
            let rest = text[line..].strip_prefix(margin)?;
            rest.starts_with(['\n', '\r']).then_some(line + margin.len())
        });
        let end_tag = format!("</{}>", self.name());
        let holds_open =
            outline.items[last].kind == Kind::Element && outline.items[last].end_tag.is_none();
        let (shown, at, new) = match own_line.filter(|_| is_block) {
            _ if holds_open => (next, next, end_tag),
            Some(line) => (line, line, end_tag),
            None if is_block => (next, end, format!("\n{margin}{end_tag}")),
            None => (end, end, end_tag),
        };
        let help = format!("add `</{name}>` here");
        let slip = self.slip(element, Span::at(shown, 0), never_closed, help).edit(locate(at), new);
        // Where only a line end parts it from the tag that shows the error, that tag is the place.
        let is_one_line = !text[element.span.start()..end].contains(['\n', '\r']);
        let is_last = next == text.len() && gap.matches('\n').count() <= usize::from(!is_one_line);
        Some(Slip { is_elsewhere: !is_last, ..slip })
    }
}

/// Whether the first item after a start-tag is markup, or text that does not touch the tag.
fn stands_apart(first: Option<&Item<'_>>, outline: &Outline<'_>) -> bool {
    first.is_none_or(|it| {
        it.kind != Kind::Text || outline.text[..it.span.start()].ends_with(is_space)
    })
}

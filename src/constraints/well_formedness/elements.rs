//! The well-formedness constraint on elements (§3), and the open elements that it is about.

use crate::{
    constraints::Context,
    spec::Code,
    text::{Location, Span, TextRef, runs::same_name},
};

/// WFC Element Type Match (§3): an end-tag must name the type of the innermost open element.
///
/// If it does not, the slip may be in either tag or anywhere between, so `mistakes` words the error.
#[inline(always)]
pub(crate) fn element_type_match(
    cx: &mut Context,
    open: &OpenElements,
    text: &TextRef<'_>,
    end_tag_name: Span,
) -> bool {
    cx.log.exercise(Code::ElementTypeMatch);
    let Some(innermost) = open.in_this_entity().next_back() else { return false };
    // Nearly always both tags are in one text, and their names have the same bytes.
    let is_at_hand = innermost >= open.detached.len();
    (is_at_hand && same_name(text.text, open.elements[innermost].name, end_tag_name))
        || cx.matching.matches(open.name(*text, innermost), text.slice(end_tag_name))
}

/// The elements whose end-tags are still to come. Each is known by its depth: 0 is the outermost.
#[derive(Default)]
pub(crate) struct OpenElements {
    elements: Vec<OpenElement>,
    /// The names and start-tags of the outermost ones, if a stream's window has moved on from them.
    detached: Vec<(Box<str>, Location)>,
    /// How many were open when the current entity began.
    pub outside_entity: usize,
}

struct OpenElement {
    /// In the text of its own entity.
    name: Span,
    has_had_error: bool,
}

impl OpenElements {
    /// How many of the innermost and of the outermost keep an excerpt when they are detached.
    pub(crate) const NEAREST: usize = 64;

    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        self.elements.len()
    }

    /// Those that started in the current entity, which must also end in it (§4.3.2).
    #[inline(always)]
    pub(crate) fn in_this_entity(&self) -> std::ops::Range<usize> {
        self.outside_entity..self.depth()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, name: Span) {
        self.elements.push(OpenElement { name, has_had_error: false });
    }

    #[inline(always)]
    pub(crate) fn truncate(&mut self, depth: usize) {
        self.elements.truncate(depth);
        if depth < self.detached.len() {
            self.detached.truncate(depth);
        }
    }

    /// Notes that the innermost has had an error, and need not be blamed for another.
    pub(crate) fn excuse_innermost(&mut self) {
        if let Some(innermost) = self.elements.last_mut() {
            innermost.has_had_error = true;
        }
    }

    pub(crate) fn has_had_error(&self, depth: usize) -> bool {
        self.elements[depth].has_had_error
    }

    /// Copies what is still needed from a window that is about to move.
    pub(crate) fn detach_from_window(&mut self, text: TextRef<'_>) {
        for depth in self.detached.len()..self.depth() {
            let is_near = depth < Self::NEAREST || self.depth() - depth < Self::NEAREST;
            let location = if is_near {
                text.locate(self.opener(depth))
            } else {
                text.pinpoint(self.opener(depth))
            };
            self.detached.push((text.slice(self.elements[depth].name).into(), location));
        }
    }

    /// `text` is that of the current entity.
    pub(crate) fn name<'s>(&'s self, text: TextRef<'s>, depth: usize) -> &'s str {
        self.detached.get(depth).map_or_else(|| text.slice(self.elements[depth].name), |it| &it.0)
    }

    pub(crate) fn location(&self, text: TextRef<'_>, depth: usize) -> Location {
        self.detached.get(depth).map_or_else(|| text.locate(self.opener(depth)), |it| it.1.clone())
    }

    /// Where its start-tag is in the file that `text` is of.
    pub(crate) fn offset(&self, text: TextRef<'_>, depth: usize) -> u64 {
        let at_hand =
            || text.file().map_or(0, |it| it.base.offset) + self.opener(depth).start() as u64;
        self.detached.get(depth).map_or_else(at_hand, |it| it.1.range().start)
    }

    /// `<name`
    fn opener(&self, depth: usize) -> Span {
        let name = self.elements[depth].name;
        Span::new(name.start() - "<".len(), name.end())
    }
}

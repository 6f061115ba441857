//! The open elements, and how end-tags must close them (§3, §4.3.2).
//!
//! After a wrong end-tag it guesses what was meant, so that one mistake gives one error.

use crate::{
    constraints::Context,
    diagnostic::{
        Finding,
        wording::{clipped, slip},
    },
    spec::{Code, Rule},
    text::{Location, Span, TextRef, runs::same_name},
};

/// How many open elements a wrong end-tag is compared with, and how many keep an excerpt.
const NEAREST: usize = 64;

const HTML_VOID_ELEMENTS: [&str; 8] = ["area", "base", "br", "col", "hr", "img", "input", "meta"];

#[derive(Default)]
pub(in crate::constraints) struct OpenElements {
    /// The name in each start-tag, in the text of its own entity.
    names: Vec<Span>,
    /// The outermost ones, if a window has moved on from their tags.
    settled: Vec<(Box<str>, Location)>,
    /// How many were open when the current entity began.
    floor: usize,
    /// The depths of those that have had an error already, and may never be closed.
    doubtful: Vec<usize>,
    /// No element from this depth on is settled or doubtful.
    annotated: usize,
    /// Those that a wrong end-tag has closed, in case their own come after all; each with how many
    /// stayed open.
    given_up: Vec<(Box<str>, usize)>,
    /// The root has ended too soon or has no start-tag, so its end-tag would be no news.
    awaits_stray: bool,
}

impl OpenElements {
    #[inline(always)]
    pub(in crate::constraints) fn depth(&self) -> usize {
        self.names.len()
    }

    #[inline(always)]
    pub(in crate::constraints) fn push(&mut self, name: Span) {
        self.names.push(name);
    }

    /// Excuses the innermost element from being closed.
    pub(in crate::constraints) fn doubt(&mut self) {
        if !self.is_doubtful(self.depth() - 1) {
            self.doubtful.push(self.depth() - 1);
        }
        self.annotated = self.depth();
    }

    #[inline(always)]
    pub(in crate::constraints) fn truncate(&mut self, depth: usize) {
        self.names.truncate(depth);
        if depth < self.annotated {
            self.forget_annotations(depth);
        }
    }

    #[cold]
    fn forget_annotations(&mut self, depth: usize) {
        self.annotated = depth;
        self.settled.truncate(depth);
        while self.doubtful.pop_if(|doubtful| *doubtful >= depth).is_some() {}
    }

    pub(in crate::constraints) fn excuse_stray_end_tag(&mut self) {
        self.awaits_stray = true;
    }

    /// Starts an entity, and gives what [`leave_entity`](Self::leave_entity) needs.
    pub(in crate::constraints) fn enter_entity(&mut self) -> usize {
        std::mem::replace(&mut self.floor, self.names.len())
    }

    /// Gives the depth at which the entity began.
    pub(in crate::constraints) fn leave_entity(&mut self, outer_floor: usize) -> usize {
        std::mem::replace(&mut self.floor, outer_floor)
    }

    /// Copies what is still needed from a window that is about to move.
    pub(in crate::constraints) fn settle(&mut self, text: TextRef<'_>) {
        self.annotated = self.depth();
        for depth in self.settled.len()..self.depth() {
            let name = self.names[depth];
            let is_near = depth < NEAREST || self.depth() - depth < NEAREST;
            let location =
                if is_near { text.locate(opener(name)) } else { text.pinpoint(opener(name)) };
            self.settled.push((text.slice(name).into(), location));
        }
    }

    fn is_doubtful(&self, depth: usize) -> bool {
        self.doubtful.binary_search(&depth).is_ok()
    }

    fn name<'s>(&'s self, text: TextRef<'s>, depth: usize) -> &'s str {
        self.settled.get(depth).map_or_else(|| text.slice(self.names[depth]), |(name, _)| name)
    }

    fn location(&self, text: TextRef<'_>, depth: usize) -> Location {
        match self.settled.get(depth) {
            Some((_, location)) => location.clone(),
            None => text.locate(opener(self.names[depth])),
        }
    }

    /// WFC Element Type Match (§3): an end-tag must name the type of the innermost open element.
    /// Gives how many elements stay open.
    #[inline(always)]
    pub(in crate::constraints) fn element_type_match(
        &mut self,
        cx: &mut Context,
        text: TextRef<'_>,
        tag: Span,
        name: Span,
    ) -> usize {
        cx.log.exercise(Code::ElementTypeMatch);
        let depth = self.depth();
        if depth > self.floor.max(self.annotated)
            && same_name(text.text, self.names[depth - 1], name)
        {
            return depth - 1;
        }
        self.other_end_tag(cx, text, tag, text.slice(name))
    }

    /// The depth of the element that an end-tag of this name would close.
    fn find(&self, cx: &Context, text: TextRef<'_>, name: &str) -> Option<usize> {
        let mut nearest = (self.floor..self.depth()).rev().take(NEAREST);
        nearest.find(|&depth| cx.matching.matches(self.name(text, depth), name))
    }

    /// How many elements stay open after an end-tag that is itself broken.
    pub(in crate::constraints) fn broken_end_tag(
        &mut self,
        cx: &Context,
        text: TextRef<'_>,
        name: &str,
    ) -> usize {
        self.find(cx, text, name).unwrap_or(self.depth().saturating_sub(1).max(self.floor))
    }

    /// Whether the innermost element has had an error, and has this name.
    pub(in crate::constraints) fn is_doubted(&self, text: TextRef<'_>, name: &str) -> bool {
        let innermost = (self.floor..self.depth()).next_back();
        innermost
            .is_some_and(|depth| self.is_doubtful(depth) && self.name(text, depth).trim() == name)
    }

    #[cold]
    fn other_end_tag(
        &mut self,
        cx: &mut Context,
        text: TextRef<'_>,
        tag: Span,
        name: &str,
    ) -> usize {
        let innermost = (self.floor..self.depth()).next_back();
        let found = self.find(cx, text, name);
        if let Some(depth) = found.filter(|_| found == innermost) {
            return depth;
        }
        let is_late =
            |(given_up, depth): &(Box<str>, usize)| **given_up == *name && self.depth() <= *depth;
        if let Some(index) = self.given_up.iter().rposition(is_late) {
            self.given_up.remove(index);
            return self.depth();
        }
        let Some(innermost) = innermost else {
            self.stray_end_tag(cx, text, tag, name);
            return self.depth();
        };
        // `<a>…</b>` is taken for a slip if the names are alike, even when some `b` is open.
        let is_slip = slip(name, self.name(text, innermost).trim()).is_some();
        let closed = found.or(is_slip.then_some(innermost));
        let unclosed = (found.map_or(innermost, |depth| depth + 1)..self.depth()).rev();
        let blamed: Vec<_> = unclosed.filter(|&depth| !self.is_doubtful(depth)).collect();
        if let Some(&first) = blamed.first() {
            cx.log.report(Code::ElementTypeMatch, || {
                let (name, open) = (clipped(name), clipped(self.name(text, first)));
                let is_doubled = blamed.get(1).is_some_and(|&next| self.name(text, next) == open);
                let help = match found {
                    Some(_) if HTML_VOID_ELEMENTS.contains(&&*open) => {
                        format!("unlike HTML, XML closes every element: write `<{open} … />`")
                    }
                    Some(_) if is_doubled => {
                        format!("add each `</{open}>`; or was the last `<{open}>` meant as one?")
                    }
                    Some(_) => format!("add `</{open}>` before this tag"),
                    None if is_slip => "spell both tags alike, in the same letter case".to_owned(),
                    None => format!("write `</{open}>`, remove this tag, or add its `<{name}>`"),
                };
                let verb = if found.is_some() { "closes" } else { "does not match" };
                let finding =
                    Finding::new(text.locate(tag), format!("`</{name}>` {verb} `<{open}>`"))
                        .label(format!("expected `</{open}>`"))
                        .help(help);
                let note =
                    if found.is_some() { "opened here, and never closed" } else { "opened here" };
                blamed.iter().take(3).fold(finding, |finding, &depth| {
                    finding.related(self.location(text, depth), note)
                })
            });
        }
        if let Some(closed) = found.filter(|_| !blamed.is_empty()) {
            let given_up = |depth| (self.name(text, depth).into(), closed);
            let names: Vec<_> = (closed..self.depth()).map(given_up).collect();
            self.given_up.extend(names);
            self.given_up.drain(..self.given_up.len().saturating_sub(NEAREST));
        }
        closed.unwrap_or_else(|| {
            self.doubt();
            self.depth()
        })
    }

    fn stray_end_tag(&mut self, cx: &mut Context, text: TextRef<'_>, tag: Span, name: &str) {
        let finding = |why| {
            Finding::new(text.locate(tag), format!("`</{}>` {why}", clipped(name)))
                .rule(Rule::Element)
        };
        if self.floor > 0 {
            cx.log.report(Code::WellFormedEntity, || {
                finding("has no start-tag in the same entity")
                    .help("an element must start and end in one entity")
            });
        } else if !std::mem::take(&mut self.awaits_stray) {
            cx.log.report(Code::ElementTypeMatch, || {
                finding("has no start-tag")
                    .help("remove it, or look for an earlier tag that ends the element too soon")
            });
        }
    }

    /// Every element must end in the entity where it starts (§4.3.2), and before `end` of that text.
    pub(in crate::constraints) fn all_closed(
        &self,
        cx: &mut Context,
        text: TextRef<'_>,
        code: Code,
        end: usize,
    ) {
        let mut unclosed =
            (self.floor..self.depth()).rev().filter(|&depth| !self.is_doubtful(depth));
        let Some(innermost) = unclosed.next() else { return };
        cx.log.report(code, || {
            let name = clipped(self.name(text, innermost));
            let (scope, help) = match code {
                Code::WellFormedEntity => {
                    ("the entity", "an element must start and end in one entity")
                }
                _ => ("the file", "or else the file has been cut off"),
            };
            Finding::new(self.location(text, innermost), format!("`<{name}>` is never closed"))
                .label("opened here")
                .rule(Rule::Element)
                .related(text.locate(Span::at(end, 0)), format!("{scope} ends here"))
                .help(format!("add `</{name}>`; {help}"))
        });
    }
}

/// `<name`
fn opener(name: Span) -> Span {
    Span::new(name.start() - 1, name.end())
}

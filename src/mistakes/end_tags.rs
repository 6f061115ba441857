//! Guesses what a wrong or missing end-tag was meant to be.

use crate::{
    constraints::{Context, well_formedness::elements::OpenElements},
    diagnostic::{
        Finding,
        wording::{clipped, slip},
    },
    spec::{Code, Rule},
    text::{Span, TextRef},
};

const HTML_VOID_ELEMENTS: [&str; 8] = ["area", "base", "br", "col", "hr", "img", "input", "meta"];

#[derive(Default)]
pub(crate) struct EndTags {
    /// The elements that a wrong end-tag has closed, in case their own come after all; each with how
    /// many stayed open.
    given_up: Vec<(Box<str>, usize)>,
    /// The root has ended too soon or has no start-tag, so its end-tag would be no news.
    pub awaits_stray: bool,
}

/// The depth of the element that an end-tag of this name would close.
pub(super) fn find(
    cx: &Context,
    open: &OpenElements,
    text: TextRef<'_>,
    name: &str,
) -> Option<usize> {
    let mut nearest = open.in_this_entity().rev().take(OpenElements::NEAREST);
    nearest.find(|&depth| cx.matching.matches(open.name(text, depth), name))
}

impl EndTags {
    /// Reports an end-tag that breaks Element Type Match. Gives how many elements stay open.
    #[cold]
    pub(crate) fn mismatch(
        &mut self,
        cx: &mut Context,
        open: &mut OpenElements,
        text: TextRef<'_>,
        tag: Span,
        name: &str,
    ) -> usize {
        let is_late =
            |(given_up, depth): &(Box<str>, usize)| **given_up == *name && open.depth() <= *depth;
        if let Some(index) = self.given_up.iter().rposition(is_late) {
            self.given_up.remove(index);
            return open.depth();
        }
        let Some(innermost) = open.in_this_entity().next_back() else {
            self.stray(cx, open, text, tag, name);
            return open.depth();
        };
        let found = find(cx, open, text, name);
        // `<a>…</b>` is taken for a slip if the names are alike.
        let is_slip = slip(name, open.name(text, innermost).trim()).is_some();
        let unclosed = (found.map_or(innermost, |depth| depth + 1)..open.depth()).rev();
        let blamed: Vec<_> = unclosed.filter(|&depth| !open.has_had_error(depth)).collect();
        if let Some(&first) = blamed.first() {
            cx.log.report(Code::ElementTypeMatch, || {
                let (name, first) = (clipped(name), clipped(open.name(text, first)));
                let is_doubled = blamed.get(1).is_some_and(|&next| open.name(text, next) == first);
                let help = match found {
                    Some(_) if HTML_VOID_ELEMENTS.contains(&&*first) => {
                        format!("unlike HTML, XML closes every element: write `<{first} … />`")
                    }
                    Some(_) if is_doubled => {
                        format!("add each `</{first}>`; or was the last `<{first}>` meant as one?")
                    }
                    Some(_) => format!("add `</{first}>` before this tag"),
                    None if is_slip => "spell both tags alike, in the same letter case".to_owned(),
                    None => format!("write `</{first}>`, remove this tag, or add its `<{name}>`"),
                };
                let (verb, note) = match found {
                    Some(_) => ("closes", "opened here, and never closed"),
                    None => ("does not match", "opened here"),
                };
                let finding =
                    Finding::new(text.locate(tag), format!("`</{name}>` {verb} `<{first}>`"))
                        .label(format!("expected `</{first}>`"))
                        .help(help);
                blamed
                    .iter()
                    .take(3)
                    .fold(finding, |it, &depth| it.related(open.location(text, depth), note))
            });
        }
        if let Some(closed) = found.filter(|_| !blamed.is_empty()) {
            self.given_up.extend(
                (closed..open.depth()).map(|depth| (open.name(text, depth).into(), closed)),
            );
            self.given_up.drain(..self.given_up.len().saturating_sub(OpenElements::NEAREST));
        }
        found.or(is_slip.then_some(innermost)).unwrap_or_else(|| {
            open.excuse_innermost();
            open.depth()
        })
    }

    fn stray(
        &mut self,
        cx: &mut Context,
        open: &OpenElements,
        text: TextRef<'_>,
        tag: Span,
        name: &str,
    ) {
        let finding = |why| {
            Finding::new(text.locate(tag), format!("`</{}>` {why}", clipped(name)))
                .rule(Rule::Element)
        };
        if open.outside_entity > 0 {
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
}

/// Reports, as `code`, the innermost element that is still open at the end of its entity's `text`.
pub(super) fn never_closed(cx: &mut Context, open: &OpenElements, text: TextRef<'_>, code: Code) {
    let Some(innermost) = open.in_this_entity().rfind(|&depth| !open.has_had_error(depth)) else {
        return;
    };
    cx.log.report(code, || {
        let name = clipped(open.name(text, innermost));
        let (scope, help) = match code {
            Code::WellFormedEntity => ("the entity", "an element must start and end in one entity"),
            _ => ("the file", "or else the file has been cut off"),
        };
        Finding::new(open.location(text, innermost), format!("`<{name}>` is never closed"))
            .label("opened here")
            .rule(Rule::Element)
            .related(text.locate(Span::at(text.text.len(), 0)), format!("{scope} ends here"))
            .help(format!("add `</{name}>`; {help}"))
    });
}

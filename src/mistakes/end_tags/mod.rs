//! Guesses what a wrong or missing end-tag was meant to be.

mod doubts;
mod evidence;
mod outline;
mod slip;
mod unclosed;
mod unopened;

use self::{
    doubts::Doubts,
    evidence::Evidence,
    slip::{Edits, Slip, adding},
    unclosed::HTML_VOID_ELEMENTS,
};
use super::{Confidence, passed::Passed};
use crate::{
    constraints::{Context, well_formedness::elements::OpenElements},
    diagnostic::{
        Finding,
        wording::{clipped, slip},
    },
    dtd::Dtd,
    spec::{Code, Rule},
    text::{Span, TextRef},
};
pub(super) use {doubts::joined_name, unopened::root_without_opener};

#[derive(Default)]
pub(crate) struct EndTags {
    /// The elements that a wrong end-tag has closed, in case their own come after all; each with how
    /// many stayed open.
    given_up: Vec<(Box<str>, usize)>,
    /// The mark of the error that gave up the last of them, and the edits of its fix.
    last_fix: Option<(usize, Edits)>,
    pub(super) doubts: Doubts,
    /// The root has ended too soon or has no start-tag, so more end-tags would be no news.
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

/// The depths of the open elements from `outermost` on that have had no error, innermost first.
fn blamed(open: &OpenElements, outermost: usize) -> Vec<usize> {
    (outermost..open.depth()).rev().filter(|&depth| !open.has_had_error(depth)).collect()
}

impl EndTags {
    /// Reports an end-tag that does not match the innermost element. Gives how many stay open.
    pub(super) fn mismatch(
        &mut self,
        cx: &mut Context,
        (dtd, passed): (&Dtd, &Passed),
        open: &mut OpenElements,
        (text, tag): (TextRef<'_>, Span),
        name: &str,
    ) -> usize {
        let innermost = open.depth() - 1;
        let (offset, edition) = (tag.start(), text.grammar(cx.edition));
        let evidence = Evidence { passed, dtd, open, text, offset, edition };
        if self.doubts.ends_joined_name(cx, &evidence, innermost, name) {
            return innermost;
        }
        if let Some(slip) = evidence.unopened(innermost, name) {
            let finding = || slip.finding().related(text.locate(tag), "this is its end-tag");
            cx.log.report(Code::ElementTypeMatch, finding);
            return open.depth();
        }
        if let Some(closed) = find(cx, open, text, name) {
            self.closes_others(cx, &evidence, tag, closed);
            return closed;
        }
        if self.matches_none(cx, &evidence, tag, name) {
            return innermost;
        }
        open.excuse_innermost();
        open.depth()
    }

    /// Reports, as `code`, an element that is still open at the end of its entity's `text`.
    pub(super) fn never_closed(
        &mut self,
        cx: &mut Context,
        (dtd, passed): (&Dtd, &Passed),
        open: &OpenElements,
        text: TextRef<'_>,
        code: Code,
    ) {
        self.doubts.never_closed(cx, open, text, open.outside_entity);
        let blamed = blamed(open, open.outside_entity);
        let Some(&innermost) = blamed.first() else { return };
        let (offset, edition) = (text.text.len(), text.grammar(cx.edition));
        let evidence = Evidence { passed, dtd, open, text, offset, edition };
        // Where several are open, the file has more likely been cut off, and closing them would hide that.
        let mut slips = evidence.unclosed(if blamed.len() <= 2 { &blamed } else { &[] });
        let slip = slips.pop().filter(|_| slips.is_empty());
        cx.log.report(code, || {
            let name = clipped(open.name(text, innermost));
            let (scope, help) = match code {
                Code::WellFormedEntity => {
                    ("the entity", "an element must start and end in one entity")
                }
                _ => ("the file", "or else the file has been cut off"),
            };
            let at_start = || {
                Finding::new(open.location(text, innermost), format!("`<{name}>` is never closed"))
                    .label("opened here")
                    .rule(Rule::Element)
                    .help(format!("add `</{name}>`; {help}"))
            };
            let finding = match slip {
                Some(slip) if slip.is_elsewhere && slip.at.line() > 1 => {
                    let is_lost = slip.edits.iter().any(|(_, new)| new.len() > 1);
                    slip.finding().maybe_help(is_lost.then_some(help))
                }
                Some(slip) => adding(at_start(), slip.edits),
                None => at_start(),
            };
            finding.related(text.locate(Span::at(offset, 0)), format!("{scope} ends here"))
        });
    }

    /// Errors have been taken back, so their marks are no longer good.
    pub(super) fn forget_errors(&mut self) {
        (self.last_fix, self.doubts) = Default::default();
    }

    /// Whether the tag's element has been closed by another's, as in `<b><i></b></i>`.
    pub(super) fn is_late(
        &mut self,
        cx: &mut Context,
        open: &OpenElements,
        (text, tag): (TextRef<'_>, Span),
        name: &str,
    ) -> bool {
        let is_late =
            |(given_up, depth): &(Box<str>, usize)| **given_up == *name && open.depth() <= *depth;
        let Some(index) = self.given_up.iter().rposition(is_late) else { return false };
        self.given_up.remove(index);
        if let Some((mark, edits)) = self.last_fix.as_mut().filter(|_| text.file().is_some()) {
            edits.push((text.locate(tag), String::new()));
            cx.log.amend(*mark, |it| it.unsafe_fix("put the end-tags in order", edits.clone()));
        }
        true
    }

    /// The tag ends the element at the depth `closed`, while others in that are still open.
    fn closes_others(
        &mut self,
        cx: &mut Context,
        evidence: &Evidence<'_>,
        tag: Span,
        closed: usize,
    ) {
        let &Evidence { open, text, .. } = evidence;
        self.doubts.never_closed(cx, open, text, closed + 1);
        let blamed = blamed(open, closed + 1);
        let Some(&first) = blamed.first() else { return };
        let mut slips = evidence.unclosed(&blamed);
        let edits: Edits = slips.iter().flat_map(|slip| slip.edits.clone()).collect();
        // In one line, all is in sight wherever the error points.
        let is_afar = |slip: &Slip| slip.is_elsewhere && slip.at.line() < text.pinpoint(tag).line();
        let only = slips.pop().filter(|_| slips.is_empty());
        let mark = cx.log.report_marked(Code::ElementTypeMatch, || {
            let (name, first) = (clipped(evidence.name(closed)), clipped(evidence.name(first)));
            let is_doubled = blamed.get(1).is_some_and(|&next| evidence.name(next) == first);
            let help = match only {
                Some(slip) if is_afar(&slip) => {
                    let note = format!("`</{name}>` comes while `<{first}>` is still open");
                    return slip.finding().related(text.locate(tag), note);
                }
                _ if HTML_VOID_ELEMENTS.contains(&&*first) => {
                    format!("unlike HTML, XML closes every element: write `<{first} … />`")
                }
                _ if is_doubled => {
                    format!("add each `</{first}>`; or was the last `<{first}>` meant as one?")
                }
                _ => format!("add `</{first}>` before this tag"),
            };
            let finding = Finding::new(text.locate(tag), format!("`</{name}>` closes `<{first}>`"))
                .label(format!("expected `</{first}>`"))
                .help(help);
            blamed.iter().take(3).fold(adding(finding, edits.clone()), |it, &depth| {
                it.related(open.location(text, depth), "opened here, and never closed")
            })
        });
        self.last_fix = mark.zip((!edits.is_empty()).then_some(edits));
        self.given_up.extend((closed..open.depth()).map(|it| (evidence.name(it).into(), closed)));
        self.given_up.drain(..self.given_up.len().saturating_sub(OpenElements::NEAREST));
    }

    /// The tag names no open element. Says whether it was likely meant for the innermost.
    fn matches_none(
        &mut self,
        cx: &mut Context,
        evidence: &Evidence<'_>,
        tag: Span,
        name: &str,
    ) -> bool {
        let (&Evidence { open, text, .. }, depth) = (evidence, evidence.open.depth() - 1);
        let (opened, start_name) = (open.location(text, depth), evidence.name(depth));
        let is_slip = slip(name, start_name.trim()).is_some();
        if open.has_had_error(depth) {
            return is_slip;
        }
        let closed = text.locate(tag);
        let is_aligned = closed.line() > opened.line() && closed.column() == opened.column();
        let (end, start) = (clipped(name), clipped(start_name));
        let message = format!("`</{end}>` does not match `<{start}>`");
        let help = match is_slip {
            true => "spell both tags alike, in the same letter case".to_owned(),
            false => format!("write `</{start}>`, remove this tag, or add its `<{end}>`"),
        };
        let misspelled = (is_slip && evidence.favours(name, depth))
            .then(|| evidence.in_name(depth, Span::at(0, start_name.len())));
        if let Some(at) = misspelled.flatten() {
            let mend = |it: Finding| it.unsafe_fix(format!("write `<{end}`"), [(at, name)]);
            // A slip in its prefix has had an error already.
            match cx.log.fatal_within(&opened) {
                Some(mark) => cx.log.amend(mark, mend),
                None => cx.log.report(Code::ElementTypeMatch, || {
                    let finding = Finding::new(opened, message).label(format!("is this `<{end}`?"));
                    mend(finding.help(help).related(closed, "closed here"))
                }),
            }
            return true;
        }
        let (rename, guess) = (format!("write `</{start}>`"), (text, Confidence::Guess));
        let in_name = Span::at(tag.start() + "</".len(), name.len());
        let mark = cx.log.report_marked(Code::ElementTypeMatch, || {
            let finding = Finding::new(closed, message)
                .label(format!("expected `</{start}>`"))
                .help(help)
                .related(opened, "opened here");
            match is_slip || is_aligned {
                true => finding.mended(guess, &rename, [(in_name, start_name)]),
                false => finding.mended(guess, "remove this tag", [(tag, "")]),
            }
        });
        if let Some(mark) = mark.filter(|_| !is_slip && !is_aligned && text.file().is_some()) {
            let edit = (text.locate(in_name), start_name.to_owned());
            self.doubts.add(open.offset(text, depth), mark, Some((rename, edit)));
        }
        is_slip || is_aligned
    }

    /// Reports an end-tag for which no element is open.
    pub(super) fn stray(
        &mut self,
        cx: &mut Context,
        open: &OpenElements,
        (text, tag): (TextRef<'_>, Span),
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
        } else if !self.awaits_stray {
            cx.log.report(Code::ElementTypeMatch, || {
                finding("has no start-tag")
                    .help("remove it, or look for an earlier tag that ends the element too soon")
            });
        }
    }
}

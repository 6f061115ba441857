//! Errors whose fix depends on how an open element turns out to end.

use super::evidence::Evidence;
use crate::{
    constraints::{Context, well_formedness::elements::OpenElements},
    diagnostic::{Finding, wording::clipped},
    spec::Rule,
    text::{Location, Span, TextRef},
};

/// The message and the one edit of a fix.
pub(in crate::mistakes) type OtherFix = (String, (Location, String));

#[derive(Default)]
pub(in crate::mistakes) struct Doubts(Vec<Doubt>);

struct Doubt {
    /// Where the element starts in its file.
    element: u64,
    /// The error's.
    mark: usize,
    /// The right fix if the element gets no end-tag of its own.
    if_never_closed: Option<OtherFix>,
    /// What has been lost, if the name in its start-tag has run into what follows.
    lost: Option<&'static str>,
}

impl Doubts {
    pub(in crate::mistakes) fn add(
        &mut self,
        element: u64,
        mark: usize,
        if_never_closed: Option<OtherFix>,
    ) {
        self.0.drain(..self.0.len().saturating_sub(OpenElements::NEAREST));
        self.0.push(Doubt { element, mark, if_never_closed, lost: None });
    }

    /// The element that was added last may have a shorter name, after which `lost` is missing.
    pub(in crate::mistakes) fn name_may_lack(&mut self, lost: &'static str) {
        if let Some(last) = self.0.last_mut() {
            last.lost = Some(lost);
        }
    }

    fn take(&mut self, element: u64, is_it: impl Fn(&Doubt) -> bool) -> Option<Doubt> {
        let index = self.0.iter().rposition(|it| it.element == element && is_it(it))?;
        Some(self.0.remove(index))
    }

    /// The open elements from the depth `outermost` on will get no end-tags.
    pub(super) fn never_closed(
        &mut self,
        cx: &mut Context,
        open: &OpenElements,
        text: TextRef<'_>,
        outermost: usize,
    ) {
        for depth in (outermost..open.depth()).filter(|&depth| open.has_had_error(depth)) {
            if let Some(Doubt { mark, if_never_closed: Some((message, edit)), .. }) =
                self.take(open.offset(text, depth), |_| true)
            {
                cx.log.amend(mark, |finding| finding.unsafe_fix(message, [edit]));
            }
        }
    }

    /// Whether an end-tag's `name` shows where that of a broken start-tag ends, as in `<bbold</b>`.
    pub(super) fn ends_joined_name(
        &mut self,
        cx: &mut Context,
        evidence: &Evidence<'_>,
        depth: usize,
        name: &str,
    ) -> bool {
        let Evidence { open, text, .. } = *evidence;
        let is_joined = open.has_had_error(depth) && evidence.name(depth).starts_with(name);
        let doubt = self.take(open.offset(text, depth), |it| is_joined && it.lost.is_some());
        let Some(Doubt { mark, lost: Some(lost), .. }) = doubt else { return false };
        if let Some(at) = evidence.in_name(depth, Span::at(name.len(), 0)) {
            cx.log.revise(mark, || joined_name(at, name, lost));
        }
        true
    }
}

/// The error of a start-tag that has `lost` a space or its `>` after its `name`.
pub(in crate::mistakes) fn joined_name(at: Location, name: &str, lost: &str) -> Finding {
    let what = if lost == " " { "a space".to_owned() } else { format!("`{lost}`") };
    Finding::new(at.clone(), format!("{what} is missing after `<{}`", clipped(name)))
        .rule(Rule::STag)
        .help(format!("add {what}"))
        .unsafe_fix(format!("add {what}"), [(at, lost)])
}

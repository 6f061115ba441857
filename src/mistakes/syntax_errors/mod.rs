//! Says why markup does not match the grammar, in the user's terms.
//!
//! A second look at the markup tells where matching stopped and what was expected there. Each common
//! fault is a function that recognizes it from that, and names its cause and its fix. Any other
//! fault is described by what was expected.

mod declarations;
mod failed;
mod inside;
mod merge_conflict;
mod names;
mod quotes;
mod references;
mod sgml;
mod tags;
mod text;
mod trials;
mod xml_declaration;

use self::failed::Failed;
use super::resuming::{Attempted, BrokenTag, Slip, Trial};
use crate::{
    constraints::{
        Context,
        well_formedness::{dtd::pes_in_internal_subset, elements::OpenElements},
    },
    diagnostic::Finding,
    dtd::Dtd,
    spec::{Code, Rule, classes},
    text::{Location, Span, TextRef},
};

type Recognized = Option<(Code, Finding)>;
type Recognizer = fn(&Failed<'_>) -> Recognized;

/// The first that recognizes a fault has its say.
const COMMON_FAULTS: [&[Recognizer]; 9] = [
    inside::FAULTS,
    quotes::FAULTS,
    references::FAULTS,
    text::FAULTS,
    xml_declaration::FAULTS,
    tags::FAULTS,
    sgml::FAULTS,
    names::FAULTS,
    declarations::FAULTS,
];

/// Reports the markup at `start`, which has failed as `attempted`.
pub(crate) fn report(cx: &mut Context, text: TextRef<'_>, start: usize, attempted: Attempted) {
    let failed = Failed::new(cx, text, start, attempted);
    report_failed(cx, failed);
}

/// The same in content, where the `dtd` tells which entities there are. If the markup is a tag that
/// lacks its `>`, it gives the place for that.
pub(crate) fn report_in_content(
    cx: &mut Context,
    (dtd, open): (&Dtd, &OpenElements),
    text: TextRef<'_>,
    start: usize,
) -> Option<Span> {
    let mut failed = Failed::new(cx, text, start, Attempted::Markup);
    failed.dtd = Some(dtd);
    failed.innermost = open.in_this_entity().next_back().map(|it| (open.name(text, it), it + 1));
    let lost_end = match &failed.trial {
        Some(Trial { slip: Slip::NoEnd, edits, .. }) => edits.first().map(|&(at, _)| at),
        _ => None,
    };
    report_failed(cx, failed);
    lost_end
}

fn report_failed(cx: &mut Context, mut failed: Failed<'_>) {
    if failed.look.is_too_deep() {
        let limit = cx.settings.limits.group_depth;
        return cx.log.halt(Code::GroupDepthLimit, || {
            failed
                .here(format!("groups nest more than {limit} deep"))
                .help("raise the limit with `--max-group-depth`")
        });
    }
    if let Some(finding) = merge_conflict::at_failure(&failed) {
        // What follows is two versions of the text, so any other error might be in neither.
        return cx.log.halt(Code::Syntax, || finding);
    }
    explain(cx, &failed);
    if failed.trial.is_some() {
        return;
    }
    // The later attributes of a start-tag may have faults of their own.
    let Some(tag) = BrokenTag::new(failed.input(failed.start), &failed.look) else { return };
    while let Some(look) = tag.next_failure(&failed.look) {
        failed.look = look;
        explain(cx, &failed);
    }
}

fn explain(cx: &mut Context, failed: &Failed<'_>) {
    // An illegal character has its own error.
    let is_illegal = |c| !classes::is_literal_char(c, cx.edition);
    if failed.text.file().is_some() && failed.found().starts_with(is_illegal) {
        return;
    }
    if let Some(reference) = failed.reference_inside_declaration() {
        return pes_in_internal_subset(&mut cx.log, failed.text, reference);
    }
    let recognized = COMMON_FAULTS.into_iter().flatten().find_map(|fault| fault(failed));
    let (code, finding) = recognized.unwrap_or_else(|| (Code::Syntax, failed.describe()));
    let declares_1_1 = cx.declares_1_1;
    cx.log.report(code, || {
        failed.undoing_slip(finding).maybe_help(failed.later_edition(declares_1_1))
    });
}

/// Reports a CDATA section that runs to the end of its entity.
pub(crate) fn unclosed_cdata(cx: &mut Context, start: Location) {
    cx.log.report(Code::UnexpectedEnd, || {
        Finding::new(start, "this CDATA section is never closed")
            .rule(Rule::CdSect)
            .help("end it with `]]>`")
    });
}

/// Reports a document type declaration that lacks its end at `offset`.
pub(crate) fn unclosed_doctype(cx: &mut Context, text: TextRef<'_>, start: usize, offset: usize) {
    let code = if offset == text.text.len() { Code::UnexpectedEnd } else { Code::Syntax };
    cx.log.report(code, || {
        Finding::new(
            text.locate(Span::of_char(text.text, offset)),
            "the document type declaration is not closed",
        )
        .rule(Rule::DoctypeDecl)
        .related(text.locate(Span::at(start, "<!DOCTYPE".len())), "it starts here")
        .help("end it with `]>`")
    });
}

//! Says what is wrong with text in a DTD that is not a declaration, and finds where to go on.

use super::{
    resuming::{Attempted, broken_subset_item},
    syntax_errors,
};
use crate::{
    constraints::{Context, well_formedness::dtd},
    entities::{Frame, Provenance},
    productions::{Plain, e_tag},
    spec::Edition,
    text::Span,
};

/// Reports the broken item that `frame` is at, and moves past it. `damaged` says whether the DTD has
/// had such an error, and is set by this one.
pub(crate) fn broken_item(cx: &mut Context, frame: &mut Frame, damaged: &mut bool) {
    let (text, start, rest) = (frame.source.view(), frame.at, frame.rest());
    let (mut end, failure) = broken_subset_item(cx.input(text, start));
    // The end of a comment, a section or a subset whose start has had its error.
    let is_remnant = *damaged && ["-->", "]>"].iter().any(|end| rest.starts_with(end));
    let is_file = frame.provenance == Provenance::External && text.file().is_some();
    let fault = if is_file && is_document(rest, cx.edition) {
        end = text.text.len();
        Some("is an XML or HTML document, not a DTD")
    } else if frame.provenance != Provenance::Document && !rest.starts_with(['<', '%', '&']) {
        Some("has text that is not a declaration")
    } else {
        (frame.reference.is_some() && failure == text.text.len())
            .then_some("ends inside this markup")
    };
    let at = || text.locate(Span::of_char(text.text, start));
    match fault {
        _ if is_remnant => {}
        Some(fault) => dtd::not_declarations(&mut cx.log, frame, at, fault),
        None => syntax_errors::report(cx, text, start, Attempted::SubsetItem),
    }
    (frame.at, *damaged) = (end, true);
}

/// Whether a text starts and ends as the elements of a document do. Only its last bytes are looked
/// at, since this is asked again at each error.
fn is_document(rest: &str, edition: Edition) -> bool {
    const TAIL_BYTES: usize = 256;
    let starts = |after: &str| {
        after.starts_with(char::is_alphabetic)
            || after.get(..8).is_some_and(|it| it.eq_ignore_ascii_case("!DOCTYPE"))
    };
    let ends = || {
        let tail =
            rest[rest.ceil_char_boundary(rest.len().saturating_sub(TAIL_BYTES))..].trim_end();
        tail.rfind('<').is_some_and(|at| Plain::trusted(tail, at, edition).parse(e_tag).is_ok())
    };
    rest.strip_prefix('<').is_some_and(starts) && ends()
}

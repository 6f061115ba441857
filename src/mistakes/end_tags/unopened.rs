//! Looks for the start-tag of an end-tag that has none: it may have lost its `<`.

use nom::multi::fold_many0;

use super::slip::Slip;
use crate::{
    diagnostic::{Finding, wording::clipped},
    mistakes::passed::Passage,
    productions::prelude::*,
    spec::Edition,
    text::{Location, Span},
};

/// The last `name …>` that stands as text in `passage`, from the index `from` on.
pub(super) fn start_tag_without_opener(
    (passage, from): (&Passage, usize),
    name: &str,
    edition: Edition,
) -> Option<Slip> {
    const MOST_TRIES: usize = 100;
    let text = passage.text();
    let mut runs = text[from..].rsplit('<').scan(text.len() + 1, |end, piece| {
        *end -= piece.len() + 1;
        // What follows the tag that the piece starts with.
        let tag =
            piece.find('>').filter(|_| !piece.starts_with('!')).map_or(piece.len(), |at| at + 1);
        Some((*end + tag, &piece[tag..]))
    });
    let mut tries = 0..MOST_TRIES;
    let at = runs.find_map(|(start, run)| {
        let run = &run[..run.rfind('>')? + 1];
        run.rmatch_indices(name).zip(&mut tries).find_map(|((at, _), _)| {
            let attributes = fold_many0(preceded(s, attribute), || (), |(), _| ());
            let rest = Plain::trusted(run, at + name.len(), edition);
            let is_tag = (attributes, opt(s), tag(">")).parse(rest).is_ok();
            (is_tag && !run[..at].ends_with('/')).then_some(start + at)
        })
    })?;
    Some(lost_opener(
        passage.locate(Span::at(at, name.len())),
        passage.locate(Span::at(at, 0)),
        name,
    ))
}

fn lost_opener(written: Location, before: Location, name: &str) -> Slip {
    let message = format!("this start-tag `<{}>` has no `<`", clipped(name));
    Slip::new(written, message, "add `<`".to_owned()).edit(before, "<")
}

/// The same for the root, whose start-tag has been taken for text before the root.
pub(in crate::mistakes) fn root_without_opener(
    written: Location,
    before: Location,
    name: &str,
) -> Finding {
    lost_opener(written, before, name).finding()
}

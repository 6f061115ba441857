//! A CDATA section that quotes another, and so ends too soon (§2.7).

use super::passed::Passage;
use crate::{
    diagnostic::Finding,
    spec::Rule,
    text::{Location, Span},
};

const START: &str = "<![CDATA[";
const END: &str = "]]>";

/// The error, if the `]]>` at `stray` was meant to end a section in the text `before` it. With it
/// comes the place where that section has ended instead.
pub(super) fn ended_too_soon(before: &Passage, stray: Location) -> Option<(Location, Finding)> {
    let (text, mut ends) = (before.text(), Vec::new());
    let mut rest = text;
    // Each section that follows the early end was meant to be quoted too.
    let start = loop {
        let end = rest.rfind(END)?;
        let from = rest[..end].rfind(END).map_or(0, |earlier| earlier + END.len());
        let start = from + rest[from..end].find(START)?;
        ends.push(end);
        if rest[start + START.len()..end].contains(START) {
            break start;
        }
        rest = &rest[..start];
    };
    let early = before.locate(Span::at(*ends.last()?, END.len()));
    let edits =
        ends.iter().map(|&end| (before.locate(Span::at(end, END.len())), "]]]]><![CDATA[>"));
    let finding = Finding::new(early.clone(), "this `]]>` ends the outer CDATA section too soon")
        .rule(Rule::CdSect)
        .related(before.locate(Span::at(start, START.len())), "it starts here")
        .related(stray, "and was meant to end here")
        .help("CDATA sections cannot nest: write each inner `]]>` as `]]]]><![CDATA[>`")
        .unsafe_fix("split the section at each inner `]]>`", edits);
    Some((early, finding))
}

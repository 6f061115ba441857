//! Slips that would otherwise break two constraints at once.

use crate::{
    constraints::{Context, Tag},
    diagnostic::{
        Finding, Log,
        wording::{character_references, code_point, decimal_references, slip},
    },
    syntax::CharRef,
    text::TextRef,
};

/// Whether the reference is the second half of a surrogate pair. The error of the first half is then
/// made to cover both, since a stream cannot look ahead from there.
#[cold]
pub(crate) fn ends_surrogate_pair(
    cx: &mut Context,
    text: TextRef<'_>,
    reference: CharRef<'_>,
) -> bool {
    let Some(unit @ 0xD800..=0xDFFF) = reference.code_point() else { return false };
    let (unit, location) = (unit as u16, text.locate(reference.span()));
    let pair = cx.surrogate.take().and_then(|earlier| {
        let (high, first, mark) = *earlier;
        let is_next =
            first.file() == location.file() && first.range().end == location.range().start;
        let whole = char::decode_utf16([high, unit]).next()?.ok().filter(|_| is_next)?;
        Some((whole, first, mark))
    });
    let Some((whole, first, mark)) = pair else {
        cx.surrogate = Some((unit, location, cx.log.mark()).into());
        return false;
    };
    cx.log.revise(mark, || {
        let message =
            format!("these references are the UTF-16 surrogate pair of {}", code_point(whole));
        let instead = character_references(&whole.to_string());
        let (both, meant) = (first.through(&location), decimal_references(&whole.to_string()));
        let edit = text.file().map(|_| (both.clone(), &meant));
        Finding::new(both, message)
            .label("neither half is a character")
            .help(format!("write one reference to the whole character: {instead}"))
            .safe_fix(format!("write `{meant}`"), edit)
    });
    true
}

/// Whether an undeclared attribute of the tag is plainly meant to have this `name`.
#[cold]
pub(crate) fn is_misspelled_attribute(log: &Log, tag: &Tag<'_>, name: &str) -> bool {
    const FIRST_FEW: usize = 32;
    let mut undeclared = tag.attributes().take(FIRST_FEW).filter(|it| it.definition().is_none());
    log.has_room_for_invalid()
        && undeclared.any(|it| slip(it.name(), name).is_some_and(|edits| edits <= 1))
}

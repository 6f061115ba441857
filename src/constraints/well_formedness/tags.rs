//! The well-formedness constraints on one tag (§3.1).

use crate::{
    constraints::Context,
    diagnostic::{Finding, wording::quoted},
    spec::Code,
    syntax::storage::Record,
    text::{TextRef, repeats},
};

/// WFC Unique Att Spec (§3.1): no attribute may be given twice in one tag.
#[inline]
pub(crate) fn unique_att_spec(cx: &mut Context, text: TextRef<'_>, attributes: &[Record]) {
    cx.log.exercise(Code::UniqueAttSpec);
    if cx.settings.fast_paths
        && cx.matching == crate::text::Matching::Exact
        && plainly_differ(text.text, attributes)
    {
        return;
    }
    let (name, matching) =
        (|index: usize| attributes[index].attribute(text.text).name, cx.matching);
    for (first, again) in
        repeats((0..attributes.len()).map(|index| matching.key(name(index).text())))
    {
        cx.log.report(Code::UniqueAttSpec, || {
            let message = format!("the attribute {} is given twice", quoted(name(again).text()));
            Finding::new(text.locate(name(again).span()), message)
                .related(text.locate(name(first).span()), "first given here")
                .help("remove one, or join their values")
        });
    }
}

/// A quick test: names that differ in length, first or last byte cannot be the same, and most do.
#[inline(always)]
fn plainly_differ(text: &str, attributes: &[Record]) -> bool {
    let mut seen = [0_u64; 4];
    attributes.iter().all(|record| {
        let (bytes, name) = (text.as_bytes(), record.attribute(text).name.span());
        let digest = usize::from(bytes[name.start()]) * 5
            + usize::from(bytes[name.end() - 1]) * 37
            + name.len() * 11;
        let (word, bit) = (&mut seen[digest / 64 % 4], 1 << (digest % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    })
}

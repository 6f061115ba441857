//! The well-formedness constraints on one tag (§3.1).

use std::hash::Hash;

use foldhash::HashMap;

use crate::{
    constraints::Context,
    diagnostic::{Finding, wording::quoted},
    spec::Code,
    syntax::storage::Record,
    text::TextRef,
};

/// WFC Unique Att Spec (§3.1): no attribute may be given twice in one tag.
#[inline]
pub(in crate::constraints) fn unique_att_spec(
    cx: &mut Context,
    text: TextRef<'_>,
    attributes: &[Record],
) {
    cx.log.exercise(Code::UniqueAttSpec);
    let name = |index: usize| attributes[index].attribute(text.text).name;
    // Simple names that differ in length, first or last byte cannot match, and most do differ.
    let mut seen = [0_u64; 4];
    let may_repeat = (0..attributes.len()).map(name).any(|name| {
        let (bytes, span) = (text.text.as_bytes(), name.span());
        let digest = usize::from(bytes[span.start()]) * 5
            + usize::from(bytes[span.end() - 1]) * 37
            + span.len() * 11;
        let (word, bit) = (&mut seen[digest / 64 % 4], 1 << (digest % 64));
        let is_taken = *word & bit != 0;
        *word |= bit;
        is_taken || !name.simple
    });
    if may_repeat {
        let matching = cx.matching;
        for (first, again) in
            repeats((0..attributes.len()).map(|index| matching.key(name(index).text())))
        {
            cx.log.report(Code::UniqueAttSpec, || {
                let message =
                    format!("the attribute {} is given twice", quoted(name(again).text()));
                Finding::new(text.locate(name(again).span()), message)
                    .related(text.locate(name(first).span()), "first given here")
                    .help("remove one, or join their values")
            });
        }
    }
}

/// For each key that has come before, the indices of its first and of this occurrence.
pub(in crate::constraints) fn repeats<K: Eq + Hash>(
    keys: impl ExactSizeIterator<Item = K> + Clone,
) -> Vec<(usize, usize)> {
    const FEW: usize = 8;
    if keys.len() <= FEW {
        let first = |(index, key)| Some((keys.clone().take(index).position(|k| k == key)?, index));
        return keys.clone().enumerate().filter_map(first).collect();
    }
    let mut firsts = HashMap::default();
    let pairs = keys.enumerate().map(|(index, key)| (*firsts.entry(key).or_insert(index), index));
    pairs.filter(|(first, index)| first != index).collect()
}

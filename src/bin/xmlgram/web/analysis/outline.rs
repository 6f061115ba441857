//! Trees over a text, in the compact form that the page's script unpacks.

use std::ops::Range;

use serde_json::Value;

/// Converts offsets in UTF-8, which the library gives, to those in UTF-16, which a script uses.
pub(crate) struct Utf16Offsets(Vec<u32>);

impl Utf16Offsets {
    pub(crate) fn new(text: &str) -> Self {
        let mut offsets = Vec::with_capacity(text.len() + 1);
        let mut units = 0;
        for c in text.chars() {
            offsets.extend(std::iter::repeat_n(units, c.len_utf8()));
            units += c.len_utf16() as u32;
        }
        offsets.push(units);
        Self(offsets)
    }

    pub(crate) fn of(&self, bytes: Range<usize>) -> Range<u32> {
        let convert = |offset: usize| self.0[offset.min(self.0.len() - 1)];
        convert(bytes.start)..convert(bytes.end)
    }
}

/// A node of a tree that is listed in document order.
pub(crate) struct Entry<K> {
    pub kind: K,
    pub depth: usize,
    pub bytes: Range<usize>,
}

/// The distinct kinds, and four numbers for each node: the index of its kind, its depth and its
/// start as differences from the node before, and its length.
pub(crate) fn pack<K: Copy + PartialEq>(
    entries: &[Entry<K>],
    offsets: &Utf16Offsets,
) -> (Vec<K>, Vec<i32>) {
    let (mut kinds, mut numbers) = (Vec::new(), Vec::with_capacity(entries.len() * 4));
    let mut before = (0, 0);
    for entry in entries {
        let kind = index_in(&mut kinds, entry.kind);
        let units = offsets.of(entry.bytes.clone());
        let (depth, start) = (entry.depth as i32, units.start as i32);
        numbers.extend([kind as i32, depth - before.0, start - before.1, units.len() as i32]);
        before = (depth, start);
    }
    (kinds, numbers)
}

fn index_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

/// A JSON object, written member by member. As one [`Value`], millions of numbers would take
/// gigabytes.
pub(crate) fn object<'k>(members: impl IntoIterator<Item = (&'k str, String)>) -> String {
    let members = members.into_iter().map(|(key, json)| format!("{}:{json}", Value::from(key)));
    format!("{{{}}}", Vec::from_iter(members).join(","))
}

/// A JSON array, of items that are JSON already.
pub(crate) fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

pub(crate) fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("the page's data has only strings as keys")
}

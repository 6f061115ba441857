//! The typed syntax tree, as `xmlgram tree` prints it.

use xmlgram::{Edition, Tolerant, syntax::WalkEvent};

use crate::analysis::outline::{self, Entry, Utf16Offsets};

/// The kind of each node is its field in its parent, if it has one, and its name.
pub(crate) fn to_json(tolerant: &Tolerant<'_>, edition: Edition) -> String {
    let (mut entries, mut depth) = (Vec::new(), 0);
    for event in tolerant.syntax().walk() {
        match event {
            WalkEvent::Enter(child) => {
                let kind = (child.field, child.node.name(edition));
                entries.push(Entry { kind, depth, bytes: child.node.span().range() });
                depth += 1;
            }
            WalkEvent::Leave(_) => depth -= 1,
        }
    }
    let (kinds, numbers) = outline::pack(&entries, &Utf16Offsets::new(tolerant.text()));
    outline::object([("kinds", outline::to_json(&kinds)), ("outline", outline::to_json(&numbers))])
}

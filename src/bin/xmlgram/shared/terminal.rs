//! Keeps text that we did not write from steering a terminal.

use std::path::Path;

pub(crate) use xmlgram::diagnostic::terminal::{is_unsafe, pictured};

/// A path that is safe to show.
pub(crate) fn printable(path: &Path) -> String {
    path.to_string_lossy().chars().map(pictured).collect()
}

/// A message that may quote arguments, safe to show. It keeps its lines, unless an argument could
/// have forged them.
pub(crate) fn printable_message(message: &str) -> String {
    let may_be_forged = std::env::args_os().any(|it| it.as_encoded_bytes().contains(&b'\n'));
    message.chars().map(|c| if c == '\n' && !may_be_forged { c } else { pictured(c) }).collect()
}

/// JSON with an escape for each unsafe character. The format demands one only below U+0020.
pub(crate) fn printable_json(value: &serde_json::Value) -> String {
    let json = value.to_string();
    if !json.contains(is_unsafe) {
        return json;
    }
    let escaped = |c| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    json.chars().map(escaped).collect()
}

//! Words that the editor shows.

/// The entities that need no declaration (§4.6).
pub(super) const PREDEFINED: [&str; 5] = ["amp", "apos", "gt", "lt", "quot"];

/// The first `most` characters, and an ellipsis if there are more.
pub(super) fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The same, with one space for each run of white space.
pub(super) fn one_line(text: &str, most: usize) -> String {
    let mut line = String::new();
    for word in text.split_ascii_whitespace().take(most) {
        line.extend((!line.is_empty()).then_some(' '));
        line.extend(word.chars().take(most + 1));
    }
    shortened(&line, most)
}

/// The words of a comment, without the rows of signs that often frame them.
pub(super) fn comment(text: &str) -> Option<String> {
    let lines = text.lines().map(str::trim).filter(|line| line.contains(char::is_alphanumeric));
    Some(shortened(&lines.collect::<Vec<_>>().join("\n"), 2_000)).filter(|it| !it.is_empty())
}

//! Colours the library's own source. It need only know the Rust that is written there.

use minijinja::Value;

use crate::web::pages::html::Html;

const KEYWORDS: &[&str] = &[
    "as", "break", "const", "continue", "crate", "else", "false", "fn", "for", "if", "impl", "in",
    "let", "loop", "match", "move", "mut", "pub", "return", "self", "super", "true", "use",
    "where", "while",
];

pub(super) fn coloured(source: &str) -> Value {
    let mut html = Html::default();
    let mut rest = source;
    while !rest.is_empty() {
        let (class, length) = next_token(rest);
        let token;
        (token, rest) = rest.split_at(length);
        match class {
            Some(class) => html.span(class, token),
            None => html.text(token),
        }
    }
    html.into()
}

/// The class and the length of the token that `text` begins with.
fn next_token(text: &str) -> (Option<&'static str>, usize) {
    let up_to = |is_end: fn(char) -> bool| text.find(is_end).unwrap_or(text.len());
    if text.starts_with("//") {
        return (Some("comment"), up_to(|c| c == '\n'));
    }
    if let Some(length) = literal(text) {
        return (Some("literal"), length);
    }
    match &text[..up_to(|c| !c.is_alphanumeric() && c != '_')] {
        "" => (None, text.ceil_char_boundary(1)),
        word if KEYWORDS.contains(&word) => (Some("keyword"), word.len()),
        word => (word.starts_with(char::is_uppercase).then_some("type"), word.len()),
    }
}

/// The length of a string or a character in quotes. A lifetime is neither.
fn literal(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next().filter(|(_, c)| matches!(c, '"' | '\''))?;
    if quote == '\'' && !text[1..].starts_with('\\') && text.chars().nth(2) != Some('\'') {
        return None;
    }
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (at, c) if c == quote => return Some(at + 1),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    #[test]
    fn quotes_in_literals_and_lifetimes_open_nothing() {
        let html = super::coloured(r#"let a: T<'a> = ('"', '\'', "\"//"); // 'x"#).to_string();
        let brief = html.replace("<span class=\"", "[").replace("\">", " ").replace("</span>", "]");
        assert_eq!(
            brief.replace("&quot;", "\""),
            r#"[keyword let] a: [type T]&lt;'a&gt; = ([literal '"'], [literal '\''], [literal "\"//"]); [comment // 'x]"#
        );
    }
}

//! Colours the library's own source.

use std::ops::Range;

use minijinja::Value;
use proc_macro2::{TokenStream, TokenTree};

use crate::web::pages::html::Html;

const KEYWORDS: &[&str] = &[
    "as", "break", "const", "continue", "crate", "else", "false", "fn", "for", "if", "impl", "in",
    "let", "loop", "match", "move", "mut", "pub", "return", "self", "super", "true", "use",
    "where", "while",
];

pub(super) fn coloured(source: &str) -> Value {
    let (mut html, mut written) = (Html::default(), 0);
    // A doctest may hide one bracket of a pair. It then has no colours.
    let tokens = classified(source.parse().unwrap_or_default());
    // The tokens of a doc comment all have the comment's range.
    for (class, range) in
        tokens.into_iter().filter(|(_, range)| !source[range.clone()].starts_with("//"))
    {
        between_tokens(&mut html, &source[written..range.start]);
        written = range.end;
        html.span(class, &source[range]);
    }
    between_tokens(&mut html, &source[written..]);
    html.into()
}

/// The class and the bytes of each token that has a colour.
fn classified(tokens: TokenStream) -> Vec<(&'static str, Range<usize>)> {
    let classify = |token: TokenTree| {
        let class = match &token {
            TokenTree::Group(group) => return classified(group.stream()),
            TokenTree::Literal(_) => "literal",
            TokenTree::Ident(word) if KEYWORDS.iter().any(|it| word == it) => "keyword",
            TokenTree::Ident(word) if word.to_string().starts_with(char::is_uppercase) => "type",
            TokenTree::Ident(_) | TokenTree::Punct(_) => return Vec::new(),
        };
        vec![(class, token.span().byte_range())]
    };
    tokens.into_iter().flat_map(classify).collect()
}

/// No literal stands there, so each `//` starts a comment.
fn between_tokens(html: &mut Html, text: &str) {
    for line in text.split_inclusive('\n') {
        let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        html.text(code);
        if !comment.is_empty() {
            html.span("comment", comment.trim_end());
            html.text(&comment[comment.trim_end().len()..]);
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

//! A rule as its edition prints it, with each symbol linked.

use minijinja::Value;
use xmlgram::{ebnf::Grammar, spec::Production};

use super::{Linker, html::Html};

/// The right-hand side of `production`. Its text is kept, because an `Expr` forgets parentheses.
pub(super) fn linked(production: &Production, link: Linker) -> Value {
    let grammar = Grammar::of(production.edition());
    let mut html = Html::default();
    let mut rest = production.expression();
    while let Some(first) = rest.chars().next() {
        let token;
        (token, rest) = rest.split_at(token_length(first, rest));
        match grammar.resolve(token, production.rule().specification()) {
            Some(rule) => html.element("a", ("href", &link(rule)), token),
            None if matches!(first, '\'' | '"' | '[' | '#') => html.span("literal", token),
            None => html.text(token),
        }
    }
    html.into()
}

fn token_length(first: char, text: &str) -> usize {
    let after = &text[first.len_utf8()..];
    let more = match first {
        '\'' | '"' => after.find(first).map(|at| at + 1),
        '[' => after.find(']').map(|at| at + 1),
        '#' | 'a'..='z' | 'A'..='Z' => after.find(|c: char| !c.is_ascii_alphanumeric()),
        _ => Some(0),
    };
    first.len_utf8() + more.unwrap_or(after.len())
}

//! A rule as its edition prints it, with each symbol linked.

use minijinja::Value;
use xmlgram::{
    ebnf::{Expr, Grammar},
    spec::{Production, Rule},
};

use super::html::Html;

/// Up to this many alternatives are marked, so that each can be given a line.
const MOST_LINES: usize = 8;

/// The right-hand side of `production`. Its text is kept, because an `Expr` forgets parentheses.
pub(crate) fn linked(production: &Production, link: impl Fn(Rule) -> String) -> Value {
    let grammar = Grammar::of(production.edition());
    let is_short_choice = matches!(
        grammar.expression(production.rule()),
        Some(Expr::Choice(alternatives)) if alternatives.len() <= MOST_LINES
    );
    let (mut html, mut depth) = (Html::default(), 0);
    let mut rest = production.expression();
    while let Some(first) = rest.chars().next() {
        let token;
        (token, rest) = rest.split_at(token_length(first, rest));
        depth += i32::from(first == '(') - i32::from(first == ')');
        match grammar.resolve(token, production.rule().specification()) {
            Some(rule) => html.element("a", ("href", &link(rule)), token),
            None if matches!(first, '\'' | '"' | '[' | '#') => html.span("literal", token),
            None if first == '|' && depth == 0 && is_short_choice => html.span("or", token),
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

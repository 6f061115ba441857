//! Railroad diagrams of productions.

use std::ops::RangeInclusive;

use minijinja::Value;
use railroad::{Comment, LabeledBox, Link, NonTerminal, Sequence};
use xmlgram::{
    Edition,
    ebnf::{Expr, Grammar, Repetition},
    spec::Production,
    syntax::Occurrence,
};

use super::Linker;
use crate::web::analysis::tracks::{Track, choice, repeated, sequence, svg, terminal};

pub(crate) fn of_production(production: &Production, link: Linker) -> Value {
    let edition = production.edition();
    let expr = Grammar::of(edition).expression(production.rule());
    let expr = expr.expect("an edition has its own productions");
    Value::from_safe_string(svg(expression(expr, edition, link)))
}

fn expression(expr: &Expr, edition: Edition, link: Linker) -> Track {
    let draw = |expr| expression(expr, edition, link);
    match expr {
        Expr::Symbol(rule) => {
            let name = rule.production(edition).map_or(rule.name(), Production::name);
            Box::new(Link::new(NonTerminal::new(name.to_owned()), link(*rule)))
        }
        Expr::Literal(text) => terminal(text),
        Expr::CodePoint(c) => terminal(&code_point(*c)),
        Expr::Class(ranges) => terminal(&format!("[{}]", class(ranges))),
        Expr::NegatedClass(ranges) => terminal(&format!("[^{}]", class(ranges))),
        Expr::Sequence(items) => sequence(items.iter().map(draw).collect()),
        Expr::Choice(alternatives) => choice(alternatives.iter().map(draw).collect()),
        Expr::Repeat(item, repetition) => repeated(draw(item), occurrence(*repetition)),
        Expr::Difference(base, excluded) => {
            let but_not: Track = Box::new(Comment::new("except".to_owned()));
            Box::new(LabeledBox::new(draw(base), Sequence::new(vec![but_not, draw(excluded)])))
        }
    }
}

fn occurrence(repetition: Repetition) -> Occurrence {
    match repetition {
        Repetition::Optional => Occurrence::Optional,
        Repetition::ZeroOrMore => Occurrence::ZeroOrMore,
        Repetition::OneOrMore => Occurrence::OneOrMore,
    }
}

fn class(ranges: &[RangeInclusive<char>]) -> String {
    let end = |c: &char| if c.is_ascii_graphic() { c.to_string() } else { code_point(*c) };
    let range = |range: &RangeInclusive<char>| match (range.start(), range.end()) {
        (first, last) if first == last => end(first),
        (first, last) => format!("{}-{}", end(first), end(last)),
    };
    ranges.iter().map(range).collect()
}

fn code_point(c: char) -> String {
    format!("#x{:X}", u32::from(c))
}

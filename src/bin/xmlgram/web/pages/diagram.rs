//! Railroad diagrams of productions and of content models.

use std::ops::RangeInclusive;

use minijinja::Value;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, MultiChoice, Node, NonTerminal, Optional,
    Repeat, Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};
use xmlgram::{
    Edition,
    ebnf::{Expr, Grammar, Repetition},
    spec::Production,
    syntax::{Connector, ContentSpec, Cp, Occurrence, Term},
};

use super::Linker;

type Track = Box<dyn Node>;

/// A sequence goes on in a new row beyond this many pixels.
const ROW_WIDTH: i64 = 660;
/// A choice with more alternatives is set in columns.
const COLUMN_HEIGHT: usize = 8;
const MOST_COLUMNS: usize = 4;
/// A content model that nests deeper is not drawn: that would be unreadable, and costs stack.
const DEEPEST_GROUP: usize = 16;

pub(crate) fn of_production(production: &Production, link: Linker) -> Value {
    let edition = production.edition();
    let expr = Grammar::of(edition).expression(production.rule());
    svg(expression(expr.expect("an edition has its own productions"), edition, link))
}

/// `None` if the model nests too deep.
pub(crate) fn of_content_model(model: &ContentSpec<'_>) -> Option<Value> {
    Some(svg(match model {
        ContentSpec::Empty => Box::new(Comment::new("nothing at all".to_owned())),
        ContentSpec::Any => {
            let any = Box::new(Comment::new("any declared element".to_owned()));
            repeated(choice(vec![terminal("#PCDATA"), any]), Repetition::ZeroOrMore)
        }
        ContentSpec::Mixed(mixed) => {
            let mut alternatives = vec![terminal("#PCDATA")];
            alternatives.extend(mixed.names.iter().map(|name| element_type(name.text())));
            repeated(choice(alternatives), Repetition::ZeroOrMore)
        }
        ContentSpec::Children(children) => particle(children, DEEPEST_GROUP)?,
    }))
}

fn svg(track: Track) -> Value {
    // The explorer lights the end up where a content model expects nothing more.
    let mut end = Sequence::new(vec![SimpleEnd]);
    end.attr("data-end".to_owned()).or_default();
    let ends: Vec<Track> = vec![Box::new(SimpleStart), track, Box::new(end)];
    let mut diagram = Diagram::new(Sequence::new(ends));
    let width = diagram.width();
    diagram.attr("style".to_owned()).or_insert(format!("--width:{width}px"));
    Value::from_safe_string(diagram.to_string())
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
        Expr::Repeat(item, repetition) => repeated(draw(item), *repetition),
        Expr::Difference(base, excluded) => {
            let but_not: Track = Box::new(Comment::new("except".to_owned()));
            Box::new(LabeledBox::new(draw(base), Sequence::new(vec![but_not, draw(excluded)])))
        }
    }
}

fn particle(cp: &Cp<'_>, depth_left: usize) -> Option<Track> {
    let term = match &cp.term {
        Term::Name(name) => element_type(name.text()),
        Term::Group(group) => {
            let depth_left = depth_left.checked_sub(1)?;
            let parts = group.particles().iter().map(|inner| particle(inner, depth_left));
            let parts = parts.collect::<Option<_>>()?;
            match group.connector {
                Connector::Choice => choice(parts),
                Connector::Seq => sequence(parts),
            }
        }
    };
    Some(match cp.occurrence {
        Occurrence::Once => term,
        Occurrence::Optional => repeated(term, Repetition::Optional),
        Occurrence::ZeroOrMore => repeated(term, Repetition::ZeroOrMore),
        Occurrence::OneOrMore => repeated(term, Repetition::OneOrMore),
    })
}

fn terminal(label: &str) -> Track {
    Box::new(Terminal::new(label.to_owned()))
}

fn element_type(name: &str) -> Track {
    Box::new(NonTerminal::new(name.to_owned()))
}

fn repeated(item: Track, repetition: Repetition) -> Track {
    match repetition {
        Repetition::Optional => Box::new(Optional::new(item)),
        Repetition::ZeroOrMore => Box::new(Optional::new(Repeat::new(item, Empty))),
        Repetition::OneOrMore => Box::new(Repeat::new(item, Empty)),
    }
}

fn sequence(items: Vec<Track>) -> Track {
    let mut full_rows = Vec::new();
    let (mut row, mut width) = (Vec::new(), 0);
    for item in items {
        let needed = item.width() + 10;
        if width > 0 && width + needed > ROW_WIDTH {
            full_rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += needed;
        row.push(item);
    }
    if full_rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    full_rows.push(Sequence::new(row));
    Box::new(Stack::new(full_rows))
}

fn choice(alternatives: Vec<Track>) -> Track {
    if alternatives.len() <= COLUMN_HEIGHT {
        return Box::new(Choice::new(alternatives));
    }
    let columns = alternatives.len().div_ceil(COLUMN_HEIGHT).min(MOST_COLUMNS);
    let height = alternatives.len().div_ceil(columns);
    let mut alternatives = alternatives.into_iter();
    let column = |_| alternatives.by_ref().take(height).collect();
    Box::new(MultiChoice::new((0..columns).map(column).collect()))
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

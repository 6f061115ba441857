//! The parts of a railroad diagram, and the diagram of a content model.

use railroad::{
    Choice, Comment, Diagram, Empty, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};
use xmlgram::syntax::{Connector, ContentSpec, Cp, Occurrence, Term};

pub(crate) type Track = Box<dyn Node>;

/// A sequence goes on in a new row beyond this many pixels.
const ROW_WIDTH: i64 = 660;
/// A choice with more alternatives is set in columns.
const COLUMN_HEIGHT: usize = 8;
const MOST_COLUMNS: usize = 4;
/// A content model that nests deeper is not drawn: that would be unreadable, and costs stack.
const DEEPEST_GROUP: usize = 16;

/// `None` if the model nests too deep.
pub(super) fn of_content_model(model: &ContentSpec<'_>) -> Option<String> {
    Some(svg(match model {
        ContentSpec::Empty => Box::new(Comment::new("nothing at all".to_owned())),
        ContentSpec::Any => {
            let any = Box::new(Comment::new("any declared element".to_owned()));
            repeated(choice(vec![terminal("#PCDATA"), any]), Occurrence::ZeroOrMore)
        }
        ContentSpec::Mixed(mixed) => {
            let mut alternatives = vec![terminal("#PCDATA")];
            alternatives.extend(mixed.names.iter().map(|name| element_type(name.text())));
            repeated(choice(alternatives), Occurrence::ZeroOrMore)
        }
        ContentSpec::Children(children) => particle(children, DEEPEST_GROUP)?,
    }))
}

pub(crate) fn svg(track: Track) -> String {
    // The explorer lights the end up where a content model expects nothing more.
    let mut end = Sequence::new(vec![SimpleEnd]);
    end.attr("data-end".to_owned()).or_default();
    let ends: Vec<Track> = vec![Box::new(SimpleStart), track, Box::new(end)];
    let mut diagram = Diagram::new(Sequence::new(ends));
    let width = diagram.width();
    diagram.attr("style".to_owned()).or_insert(format!("--width:{width}px"));
    diagram.to_string()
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
    Some(repeated(term, cp.occurrence))
}

pub(crate) fn terminal(label: &str) -> Track {
    Box::new(Terminal::new(label.to_owned()))
}

fn element_type(name: &str) -> Track {
    Box::new(NonTerminal::new(name.to_owned()))
}

pub(crate) fn repeated(item: Track, occurrence: Occurrence) -> Track {
    match occurrence {
        Occurrence::Once => item,
        Occurrence::Optional => Box::new(Optional::new(item)),
        Occurrence::ZeroOrMore => Box::new(Optional::new(Repeat::new(item, Empty))),
        Occurrence::OneOrMore => Box::new(Repeat::new(item, Empty)),
    }
}

pub(crate) fn sequence(items: Vec<Track>) -> Track {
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

pub(crate) fn choice(alternatives: Vec<Track>) -> Track {
    if alternatives.len() <= COLUMN_HEIGHT {
        return Box::new(Choice::new(alternatives));
    }
    let columns = alternatives.len().div_ceil(COLUMN_HEIGHT).min(MOST_COLUMNS);
    let height = alternatives.len().div_ceil(columns);
    let mut alternatives = alternatives.into_iter();
    let column = |_| alternatives.by_ref().take(height).collect();
    Box::new(MultiChoice::new((0..columns).map(column).collect()))
}

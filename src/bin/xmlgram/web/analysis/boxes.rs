//! Which boxes of a content model's diagram the children pass through.
//!
//! A name may stand in several boxes, as in `(a, b, a)`, and the processor reports only names. So
//! it is asked about a copy of the model in which each box has a name of its own.

use xmlgram::syntax::{Connector, Cp, Occurrence, Term};

/// Finding what follows each box takes quadratic time.
const MOST_BOXES: usize = 100;

/// Boxes are numbered in the order in which the model names them.
pub(super) struct Boxes {
    names: Vec<String>,
    first: Vec<usize>,
    following: Vec<Vec<usize>>,
}

/// A place between boxes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub last: Option<usize>,
    pub next: Vec<usize>,
}

impl Boxes {
    /// `None` if there are too many. The model must be shallow enough to have been drawn.
    pub(super) fn of(model: &Cp<'_>) -> Option<Self> {
        let mut names = Vec::new();
        let copy = format!("<!DOCTYPE m [<!ELEMENT m {}>]><m/>", renamed(model, &mut names));
        if names.len() > MOST_BOXES {
            return None;
        }
        let document = xmlgram::parse(&copy).ok()?;
        let element_type = document.root().element_type()?;
        let number = |name: &str| name[1..].parse::<usize>().ok();

        let (mut first, mut following) = (Vec::new(), vec![Vec::new(); names.len()]);
        let mut is_reached = vec![false; names.len()];
        let mut paths = vec![Vec::new()];
        while let Some(path) = paths.pop() {
            let next = match path.last().copied() {
                Some(last) => &mut following[number(last)?],
                None => &mut first,
            };
            for name in element_type.after(path.iter().copied())?.elements {
                let index = number(name)?;
                next.push(index);
                if !std::mem::replace(&mut is_reached[index], true) {
                    paths.push([&path[..], &[name]].concat());
                }
            }
        }
        Some(Self { names, first, following })
    }

    /// Where these children lead. `None` if one of them fits no box, or several.
    pub(super) fn after<'n>(&self, children: impl Iterator<Item = &'n str>) -> Option<Place> {
        let (mut last, mut next) = (None, &self.first);
        for child in children {
            let mut fitting = next.iter().filter(|&&index| self.names[index] == child);
            let (Some(&index), None) = (fitting.next(), fitting.next()) else { return None };
            (last, next) = (Some(index), &self.following[index]);
        }
        Some(Place { last, next: next.clone() })
    }
}

/// The particle with `b0`, `b1` and so on for its names, which are added to `names`.
fn renamed(particle: &Cp<'_>, names: &mut Vec<String>) -> String {
    let term = match &particle.term {
        Term::Name(name) => {
            names.push(name.text().to_owned());
            format!("b{}", names.len() - 1)
        }
        Term::Group(group) => {
            let parts: Vec<_> = group.particles().iter().map(|it| renamed(it, names)).collect();
            let connector = match group.connector {
                Connector::Choice => "|",
                Connector::Seq => ",",
            };
            format!("({})", parts.join(connector))
        }
    };
    term + match particle.occurrence {
        Occurrence::Once => "",
        Occurrence::Optional => "?",
        Occurrence::ZeroOrMore => "*",
        Occurrence::OneOrMore => "+",
    }
}

//! Element type declarations and content models (§3.2).

use super::{Name, Token};
use crate::spec::Rule;

/// `<!ELEMENT name contentspec>`
pub struct ElementDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The element type.
    pub name: Name<'a>,
    /// What its elements may hold.
    pub content_spec: ContentSpec<'a>,
}

/// What the elements of a type may hold.
#[derive(Debug)]
pub enum ContentSpec<'a> {
    /// `EMPTY`
    Empty,
    /// `ANY`
    Any,
    /// Text, among elements of some types.
    Mixed(Mixed<'a>),
    /// Elements only. The particle's term is always a group.
    Children(Cp<'a>),
}

/// Its text, as written.
impl std::fmt::Display for ContentSpec<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Empty => "EMPTY",
            Self::Any => "ANY",
            Self::Mixed(mixed) => mixed.text(),
            Self::Children(children) => children.text(),
        })
    }
}

impl<'a> ContentSpec<'a> {
    /// The element types that it mentions, in source order and as often as it does.
    pub fn names(&self) -> Vec<Name<'a>> {
        match self {
            Self::Empty | Self::Any => Vec::new(),
            Self::Mixed(mixed) => mixed.names.clone(),
            Self::Children(children) => children.names(),
        }
    }
}

/// `(#PCDATA | a | b)*`
#[derive(Clone)]
pub struct Mixed<'a> {
    pub(crate) token: Token<'a>,
    /// The element types.
    pub names: Vec<Name<'a>>,
}

/// A content particle.
pub struct Cp<'a> {
    pub(crate) token: Token<'a>,
    /// What occurs.
    pub term: Term<'a>,
    /// How often.
    pub occurrence: Occurrence,
}

/// A content particle without its `?`, `*` or `+`.
#[derive(Debug)]
pub enum Term<'a> {
    /// An element type.
    Name(Name<'a>),
    /// A `choice` or a `seq`.
    Group(Group<'a>),
}

/// Particles in parentheses.
pub struct Group<'a> {
    pub(crate) token: Token<'a>,
    /// Whether it is a choice or a sequence.
    pub connector: Connector,
    pub(crate) particles: Vec<Cp<'a>>,
}

impl<'a> Group<'a> {
    /// Makes a group of its text, its first particle and the others.
    pub(crate) fn of(connector: Connector) -> impl Fn((Token<'a>, (Cp<'a>, Vec<Cp<'a>>))) -> Self {
        move |(token, (first, mut particles))| {
            particles.insert(0, first);
            Self { token, connector, particles }
        }
    }

    /// Its particles; at least one.
    pub fn particles(&self) -> &[Cp<'a>] {
        &self.particles
    }
}

/// Nested groups are taken out first, so that depth costs no stack.
impl Drop for Group<'_> {
    fn drop(&mut self) {
        while let Some(particle) = self.particles.pop() {
            if let Term::Group(mut group) = particle.term {
                self.particles.append(&mut group.particles);
            }
        }
    }
}

/// What joins the particles of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connector {
    /// `|`: one of them.
    Choice,
    /// `,`: each in turn. A group of one particle is a sequence.
    Seq,
}

impl Connector {
    pub(crate) fn rule(self) -> Rule {
        match self {
            Self::Choice => Rule::Choice,
            Self::Seq => Rule::Seq,
        }
    }
}

/// How often a particle occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Occurrence {
    /// No mark.
    Once,
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}

impl<'a> Cp<'a> {
    pub(crate) fn new((token, (term, occurrence)): (Token<'a>, (Term<'a>, Occurrence))) -> Self {
        Self { token, term, occurrence }
    }

    /// This particle and all within it, in source order, each with the number of groups around it.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = (&Self, usize)> {
        let mut pending = vec![(self, 0)];
        std::iter::from_fn(move || {
            let (particle, depth) = pending.pop()?;
            if let Term::Group(group) = &particle.term {
                pending.extend(group.particles.iter().rev().map(|inner| (inner, depth + 1)));
            }
            Some((particle, depth))
        })
    }

    /// The element types that it mentions, in source order.
    pub(crate) fn names(&self) -> Vec<Name<'a>> {
        let name = |(particle, _): (&Self, _)| match particle.term {
            Term::Name(name) => Some(name),
            Term::Group(_) => None,
        };
        self.descendants().filter_map(name).collect()
    }
}

impl<'a> ElementDecl<'a> {
    /// The element type declared, and then those that its content model mentions.
    pub(crate) fn names(&self) -> Vec<Name<'a>> {
        [self.name].into_iter().chain(self.content_spec.names()).collect()
    }
}

spanned!(ElementDecl, Mixed, Cp, Group);

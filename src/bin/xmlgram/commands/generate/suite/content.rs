//! Writes a tree of elements, together with its canonical form.

use std::{collections::BTreeSet, slice};

use xmlgram::{
    dtd::{AttributeDefault, AttributeType},
    spec::Code,
    syntax::TokenizedType::Id,
};

use super::{
    draft::{Draft, Dtd},
    files::Side,
    spelling::{canonical, character_data, optional_space, spaced},
};
use crate::commands::generate::schema::{Content, ParticleId, Schema, Tag, Term};

const TEXTS: [&str; 10] = [
    "text",
    " ",
    "two\nlines",
    "a < b & c",
    "]]>",
    "]",
    "'\"",
    "é→𐍈\u{FFFD}",
    "\r\t",
    "50%; x > y",
];

/// A piece of content.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub written: String,
    pub canonical: String,
}

pub(super) struct Writer<'a, 'r> {
    pub draft: &'a mut Draft<'r>,
    pub schema: &'a Schema,
    pub tags: slice::Iter<'a, Tag>,
    pub fault: Fault,
    /// How many IDs have been written.
    pub ids: usize,
}

/// Whether the wrong side is to break a constraint in this tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    None,
    Wanted,
    Made(Code, &'static str),
}

/// A child element, with the white space and markup before it.
#[derive(Clone)]
struct Child {
    id: ParticleId,
    written: String,
    has_id: bool,
}

impl Piece {
    pub(super) fn add(&mut self, (written, canonical): (String, String)) {
        self.written += &written;
        self.canonical += &canonical;
    }
}

impl Writer<'_, '_> {
    /// The next element, with `last` at the end of its content; `None` at an end-tag. The trees are
    /// only a few levels deep.
    pub(super) fn element(&mut self, last: Piece) -> Option<(ParticleId, Piece)> {
        let Tag::Start(id, given) = self.tags.next()? else { return None };
        let name = &self.schema.types[*id].name;
        let (attributes, mut content) = (self.attributes(*id, given), self.content(*id));
        content.add((last.written, last.canonical));
        let random = &mut *self.draft.random;
        let end = match content.written.is_empty() && !random.one_in(3) {
            true => "/>".to_owned(),
            false => format!(">{}</{name}{}>", content.written, optional_space(random)),
        };
        let piece = Piece {
            written: format!("<{name}{}{}{end}", attributes.written, optional_space(random)),
            canonical: format!("<{name}{}>{}</{name}>", attributes.canonical, content.canonical),
        };
        Some((*id, piece))
    }

    fn attributes(&mut self, id: ParticleId, given: &[(usize, String)]) -> Piece {
        let definitions = &self.schema.types[id].attributes;
        let has_dtd = self.draft.shape.dtd != Dtd::None;
        let mut given: Vec<_> =
            given.iter().map(|(index, value)| (&definitions[*index], &**value)).collect();
        self.draft.random.shuffle(&mut given);
        // A default declares a namespace as well as a tag does.
        given.retain(|(it, _)| {
            let has_default = has_dtd && it.declares_a_namespace() && it.default.value().is_some();
            !has_default || self.draft.random.one_in(2)
        });

        let mut piece = Piece::default();
        for &(definition, value) in &given {
            let start = spaced(&format!(" {}~=~", definition.name), self.draft.random);
            let mut entities = String::new();
            let right =
                start.clone() + &self.draft.attribute_value(definition, value, &mut entities);
            self.draft.declare(&entities);
            self.ids += usize::from(definition.is(&[Id]));
            let other = format!("{start}'other'");
            let fault = match (&definition.default, &definition.attribute_type) {
                _ if definition.is(&[Id]) || definition.declares_a_namespace() => None,
                (AttributeDefault::Required, _) => {
                    Some(("", Code::RequiredAttribute, "an attribute is left out"))
                }
                (AttributeDefault::Fixed(_), AttributeType::String) => {
                    Some((&*other, Code::FixedAttributeDefault, "a value is changed"))
                }
                _ => None,
            };
            piece.written += &match fault
                .filter(|_| self.fault == Fault::Wanted && self.draft.random.one_in(4))
            {
                Some((wrong, code, about)) => {
                    self.fault = Fault::Made(code, about);
                    Side::either(&right, wrong)
                }
                None => right,
            };
        }

        let defaults =
            definitions.iter().filter(|_| has_dtd).filter_map(|it| Some((it, it.default.value()?)));
        let mut all: Vec<_> =
            given.into_iter().chain(defaults).map(|(it, value)| (&it.name, value)).collect();
        all.sort_by_key(|&(name, _)| name);
        all.dedup_by_key(|&mut (name, _)| name);
        for (name, value) in all {
            piece.canonical += &format!(" {name}=\"{}\"", canonical(value));
        }
        piece
    }

    fn content(&mut self, id: ParticleId) -> Piece {
        let content = self.schema.types[id].content;
        let (mut children, mut whole) = (Vec::new(), Piece::default());
        let last_gap = loop {
            let (gap, ids) = (self.gap(content), self.ids);
            whole.canonical += &gap.canonical;
            let Some((id, child)) = self.element(Piece::default()) else { break gap.written };
            whole.canonical += &child.canonical;
            let written = self.draft.perhaps_in_entity(gap.written + &child.written);
            children.push(Child { id, written, has_id: self.ids > ids });
        };
        let joined =
            |children: &[Child]| children.iter().map(|it| &*it.written).collect::<String>();
        whole.written = joined(&children);
        if self.fault == Fault::Wanted
            && content == Content::Children
            && let Some((wrong, about)) = self.against_model(id, children)
        {
            self.fault = Fault::Made(Code::ElementValid, about);
            whole.written = Side::either(&whole.written, &joined(&wrong));
        }
        whole.written += &last_gap;
        whole
    }

    /// What stands between two tags.
    fn gap(&mut self, content: Content) -> Piece {
        let mut gap = Piece::default();
        if content == Content::Empty {
            return gap;
        }
        gap.add(self.draft.misc());
        let random = &mut *self.draft.random;
        if !content.allows_text() {
            let space = optional_space(random);
            gap.add((space.to_owned(), canonical(space)));
        } else if random.one_in(2) {
            let text = random.one_of(TEXTS);
            let written = character_data(text, random);
            gap.add((self.draft.perhaps_in_entity(written), canonical(text)));
        }
        gap
    }

    /// The children with one change, if the content model does not allow them then.
    fn against_model(
        &mut self,
        id: ParticleId,
        mut children: Vec<Child>,
    ) -> Option<(Vec<Child>, &'static str)> {
        let at = self.draft.random.below(children.len());
        // To drop or repeat an ID would break another constraint too.
        let about = match (self.draft.random.below(3), children.get(at)?.clone()) {
            (0, child) if !child.has_id => {
                children.remove(at);
                "a child is left out"
            }
            (1, child) if !child.has_id => {
                children.insert(at, child);
                "a child is repeated"
            }
            _ => {
                children.rotate_left(1);
                "the first child comes last"
            }
        };
        let types: Vec<_> = children.iter().map(|child| child.id).collect();
        let ends = ends(self.schema, self.schema.model(id), &types, BTreeSet::from([0]));
        (!ends.contains(&types.len())).then_some((children, about))
    }
}

/// Where in `children` a particle can end, if it starts at one of `starts`. This is the definition
/// of §3.2.1, and shares nothing with the processor's automata.
fn ends(
    schema: &Schema,
    id: ParticleId,
    children: &[ParticleId],
    starts: BTreeSet<usize>,
) -> BTreeSet<usize> {
    let particle = &schema.particles[id];
    let once = |starts: BTreeSet<usize>| match particle.term {
        Term::Element => {
            starts.iter().filter(|&&at| children.get(at) == Some(&id)).map(|at| at + 1).collect()
        }
        Term::Name | Term::Seq => {
            particle.parts.iter().fold(starts, |at, &part| ends(schema, part, children, at))
        }
        Term::Choice => particle
            .parts
            .iter()
            .flat_map(|&part| ends(schema, part, children, starts.clone()))
            .collect(),
    };
    let mut reached = once(starts.clone());
    let mut fresh = reached.clone();
    while particle.repeats() && !fresh.is_empty() {
        fresh = &once(fresh) - &reached;
        reached.extend(&fresh);
    }
    reached.extend(starts.into_iter().filter(|_| particle.is_optional()));
    reached
}

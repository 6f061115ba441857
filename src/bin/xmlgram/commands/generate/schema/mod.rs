//! What a DTD allows, in the shape that the making of documents needs.
//!
//! All content models are one graph, in which an element type leads to its model, and a name in a
//! model leads to the type. So sizes and routes can be worked out without recursion.

mod attributes;
mod instances;
mod sizes;

use std::collections::HashMap;

use xmlgram::{
    dtd::{AttributeDefault, AttributeType, Dtd},
    syntax::{self, Connector, ContentSpec, Cp, Occurrence},
};

pub(super) use {
    attributes::value_of,
    instances::{Instances, Tag},
    sizes::LARGEST,
};

/// An index into `Schema::particles`. The particle of the element type `n` is the `n`th.
pub(super) type ParticleId = usize;

#[derive(Default)]
pub(super) struct Schema {
    pub types: Vec<ElementType>,
    pub particles: Vec<Particle>,
    /// The names that an `ENTITY` attribute may take.
    pub unparsed_entities: Vec<String>,
}

pub(super) struct ElementType {
    pub name: String,
    pub content: Content,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Empty,
    Any,
    Mixed,
    Children,
}

pub(super) struct Attribute {
    pub name: String,
    pub attribute_type: AttributeType,
    pub default: AttributeDefault,
}

pub(super) struct Particle {
    pub term: Term,
    pub parts: Vec<ParticleId>,
    pub occurrence: Occurrence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Term {
    /// Its one part is its content model.
    Element,
    /// Its one part is the element type. A type that is not declared is a choice of nothing.
    Name,
    Seq,
    Choice,
}

impl Particle {
    pub(super) fn is_optional(&self) -> bool {
        matches!(self.occurrence, Occurrence::Optional | Occurrence::ZeroOrMore)
    }

    pub(super) fn repeats(&self) -> bool {
        matches!(self.occurrence, Occurrence::ZeroOrMore | Occurrence::OneOrMore)
    }
}

impl Content {
    pub(super) fn allows_text(self) -> bool {
        matches!(self, Self::Any | Self::Mixed)
    }
}

impl Schema {
    /// The types must each be given a model.
    pub(super) fn new(types: Vec<ElementType>) -> Self {
        let mut schema = Self { types, ..Self::default() };
        for _ in 0..schema.types.len() {
            schema.add(Term::Element, Vec::new(), Occurrence::Once);
        }
        schema
    }

    pub(super) fn add(
        &mut self,
        term: Term,
        parts: Vec<ParticleId>,
        occurrence: Occurrence,
    ) -> ParticleId {
        self.particles.push(Particle { term, parts, occurrence });
        self.particles.len() - 1
    }

    /// Adds the model that lets these types stand in any order and number.
    pub(super) fn add_any_of(&mut self, types: Vec<ParticleId>) -> ParticleId {
        self.add(Term::Choice, types, Occurrence::ZeroOrMore)
    }

    pub(super) fn set_model(&mut self, element_type: ParticleId, model: ParticleId) {
        self.particles[element_type].parts = vec![model];
    }

    pub(super) fn model(&self, element_type: ParticleId) -> ParticleId {
        self.particles[element_type].parts[0]
    }

    pub(super) fn of(dtd: &Dtd) -> Self {
        let declared: Vec<_> =
            dtd.element_types().filter_map(|it| Some((it, it.content_spec()?))).collect();
        let ids: HashMap<_, _> = declared.iter().map(|(it, _)| it.name()).zip(0..).collect();
        let types = declared.iter().map(|(element_type, spec)| ElementType {
            name: element_type.name().to_owned(),
            content: match spec {
                ContentSpec::Empty => Content::Empty,
                ContentSpec::Any => Content::Any,
                ContentSpec::Mixed(_) => Content::Mixed,
                ContentSpec::Children(_) => Content::Children,
            },
            attributes: Vec::from_iter(element_type.attributes().map(|it| Attribute {
                name: it.name().to_owned(),
                attribute_type: it.attribute_type().clone(),
                default: it.default().clone(),
            })),
        });
        let mut schema = Self::new(types.collect());
        let any = schema.add_any_of((0..declared.len()).collect());
        for (id, (_, spec)) in declared.iter().enumerate() {
            let model = match spec {
                ContentSpec::Any => any,
                ContentSpec::Children(top) => schema.add_children(top, &ids),
                ContentSpec::Empty | ContentSpec::Mixed(_) => {
                    let names = spec.names().into_iter();
                    schema.add_any_of(names.filter_map(|it| ids.get(it.text()).copied()).collect())
                }
            };
            schema.set_model(id, model);
        }
        let unparsed = dtd.general_entities().filter(|entity| entity.notation().is_some());
        schema.unparsed_entities = unparsed.map(|entity| entity.name().to_owned()).collect();
        schema
    }

    fn add_children(&mut self, top: &Cp<'_>, ids: &HashMap<&str, ParticleId>) -> ParticleId {
        let model = self.add(Term::Seq, Vec::new(), Occurrence::Once);
        let mut pending = vec![(model, top)];
        while let Some((parent, particle)) = pending.pop() {
            let (term, parts) = match &particle.term {
                syntax::Term::Name(name) => match ids.get(name.text()) {
                    Some(&id) => (Term::Name, vec![id]),
                    None => (Term::Choice, Vec::new()),
                },
                syntax::Term::Group(it) if it.connector == Connector::Seq => {
                    (Term::Seq, Vec::new())
                }
                syntax::Term::Group(_) => (Term::Choice, Vec::new()),
            };
            let id = self.add(term, parts, particle.occurrence);
            self.particles[parent].parts.push(id);
            if let syntax::Term::Group(group) = &particle.term {
                pending.extend(group.particles().iter().rev().map(|inner| (id, inner)));
            }
        }
        model
    }
}

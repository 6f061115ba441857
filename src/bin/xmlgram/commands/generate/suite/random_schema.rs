//! Small random DTDs, as schemas.

use xmlgram::{
    dtd::{AttributeDefault, AttributeType},
    syntax::{
        Occurrence::{self, Once, OneOrMore, Optional, ZeroOrMore},
        TokenizedType::{Entities, Entity, Id, Idref, Idrefs, Nmtoken, Nmtokens},
    },
};

use super::draft::{Draft, Dtd};
use crate::commands::generate::schema::{
    Attribute, Content, ElementType, ParticleId, Schema, Term, value_of,
};

/// The root takes any content, so that a pattern's content is valid in it.
pub(super) const ROOT: ParticleId = 0;

/// A schema, and the names of the notations that it uses.
pub(super) fn draw(draft: &mut Draft<'_>) -> (Schema, Vec<String>) {
    let count = 1 + draft.random.below(5);
    let prefix = (draft.shape.namespaces && draft.random.one_in(4)).then(|| draft.name());
    let notation_count = if draft.random.one_in(3) { 1 + draft.random.below(2) } else { 0 };
    let notations: Vec<_> = (0..notation_count).map(|_| draft.name()).collect();
    let types = (0..count).map(|id| ElementType {
        name: qualified_name(draft, prefix.as_deref()),
        content: match draft.random.below(8) {
            _ if id == ROOT => Content::Any,
            0..4 if id + 1 < count => Content::Children,
            0 | 1 | 4 => Content::Empty,
            5 => Content::Any,
            _ => Content::Mixed,
        },
        attributes: Vec::new(),
    });
    let mut schema = Schema::new(types.collect());
    schema.unparsed_entities = notations.iter().map(|_| draft.name()).collect();
    for id in 0..count {
        let model = model(&mut schema, id, draft);
        schema.set_model(id, model);
        for _ in 0..draft.random.below(4) {
            let name = qualified_name(draft, prefix.as_deref());
            let attribute = attribute(name, &schema, id, &notations, draft);
            schema.types[id].attributes.push(attribute);
        }
    }
    if let Some(prefix) = prefix {
        let default = draft.random.one_in(2).then(|| "xmlns".to_owned());
        for (name, serial) in [format!("xmlns:{prefix}")].into_iter().chain(default).zip(1..) {
            let default = match draft.random.one_in(2) {
                true => AttributeDefault::Required,
                false => AttributeDefault::Fixed(format!("urn:example:{serial}")),
            };
            let attribute = Attribute { name, attribute_type: AttributeType::String, default };
            schema.types[ROOT].attributes.push(attribute);
        }
    }
    (schema, notations)
}

fn qualified_name(draft: &mut Draft<'_>, prefix: Option<&str>) -> String {
    let name = draft.name();
    prefix.filter(|_| draft.random.one_in(3)).map_or(name.clone(), |it| format!("{it}:{name}"))
}

fn model(schema: &mut Schema, id: ParticleId, draft: &mut Draft<'_>) -> ParticleId {
    let mut others: Vec<_> = (ROOT + 1..schema.types.len()).collect();
    draft.random.shuffle(&mut others);
    match schema.types[id].content {
        Content::Empty => schema.add_any_of(Vec::new()),
        Content::Any => schema.add_any_of(others),
        Content::Mixed => schema.add_any_of(others.split_off(draft.random.below(others.len() + 1))),
        // A model in which no name occurs twice is deterministic.
        Content::Children => group(schema, id, &others, draft),
    }
}

fn group(
    schema: &mut Schema,
    owner: ParticleId,
    mut names: &[ParticleId],
    draft: &mut Draft<'_>,
) -> ParticleId {
    let mut parts = Vec::new();
    while !names.is_empty() {
        let count = if draft.random.one_in(4) { 1 + draft.random.below(names.len()) } else { 0 };
        let (taken, rest) = names.split_at(count.max(1));
        names = rest;
        parts.push(if count > 0 {
            group(schema, owner, taken, draft)
        } else {
            // Only later types are required, so every type has a finite instance.
            let occurrence = match occurrence(draft) {
                Once if taken[0] <= owner => Optional,
                OneOrMore if taken[0] <= owner => ZeroOrMore,
                drawn => drawn,
            };
            schema.add(Term::Name, taken.to_vec(), occurrence)
        });
    }
    let term = if parts.len() > 1 && draft.random.one_in(3) { Term::Choice } else { Term::Seq };
    schema.add(term, parts, occurrence(draft))
}

fn occurrence(draft: &mut Draft<'_>) -> Occurrence {
    draft.random.one_of([Once, Once, Once, Optional, ZeroOrMore, OneOrMore])
}

fn attribute(
    name: String,
    schema: &Schema,
    id: ParticleId,
    notations: &[String],
    draft: &mut Draft<'_>,
) -> Attribute {
    let ElementType { content, attributes, .. } = &schema.types[id];
    let has_notation =
        attributes.iter().any(|it| matches!(it.attribute_type, AttributeType::Notation(_)));
    let attribute_type = match draft.random.below(12) {
        // Without a declaration, every value is normalized as `CDATA`.
        _ if draft.shape.dtd == Dtd::None => AttributeType::String,
        0 | 1 if !attributes.iter().any(|it| it.is(&[Id])) => AttributeType::Tokenized(Id),
        2 => AttributeType::Tokenized(draft.random.one_of([Idref, Idrefs])),
        3 | 4 => AttributeType::Tokenized(draft.random.one_of([Nmtoken, Nmtokens])),
        5 => AttributeType::Enumeration(vec![draft.name(), format!("-{}", draft.name())]),
        6 | 7 if !notations.is_empty() => {
            AttributeType::Tokenized(draft.random.one_of([Entity, Entities]))
        }
        8 | 9 if !notations.is_empty() && !has_notation && *content != Content::Empty => {
            AttributeType::Notation(notations.to_vec())
        }
        _ => AttributeType::String,
    };
    let mut attribute = Attribute { name, attribute_type, default: AttributeDefault::Implied };
    attribute.default =
        match (draft.random.below(4), value_of(&attribute, schema, &[], draft.random)) {
            _ if attribute.is(&[Idref, Idrefs]) => AttributeDefault::Implied,
            (0, Some(value)) => AttributeDefault::Value(value),
            (1, Some(value)) => AttributeDefault::Fixed(value),
            (0 | 2, _) => AttributeDefault::Required,
            _ => AttributeDefault::Implied,
        };
    attribute
}

//! Gives the elements of a tree their attributes.

use std::collections::{BTreeSet, HashMap};

use xmlgram::{
    dtd::{AttributeDefault, AttributeType},
    ebnf::Random,
    syntax::TokenizedType::{self, Entities, Entity, Id, Idref, Idrefs, Nmtoken, Nmtokens},
};

use super::{Attribute, ElementType, Schema, Tag};

/// About this many of an element's optional attributes are given, however many it has.
const OPTIONAL_GIVEN: usize = 2;
const STRINGS: [&str; 9] =
    ["", "one", "two words", " a  b ", "1 < 2 & 3", "it's \"so\"", "é→𐍈", "a\tb\nc\r", "]]>"];
const TOKENS: [&str; 6] = ["one", "two", "3", "-4.", "f_5", "é"];

impl Attribute {
    pub(crate) fn is(&self, types: &[TokenizedType]) -> bool {
        matches!(&self.attribute_type, AttributeType::Tokenized(it) if types.contains(it))
    }

    pub(crate) fn declares_a_namespace(&self) -> bool {
        self.name.split(':').next() == Some("xmlns")
    }

    /// Whether an element has it even if its tag does not say so, or else is invalid.
    fn is_always_there(&self) -> bool {
        self.default != AttributeDefault::Implied
    }
}

pub(super) fn has_id(element_type: &ElementType) -> bool {
    element_type.attributes.iter().any(|it| it.is(&[Id]))
}

/// Whether it is valid only in a document that has an ID.
pub(super) fn needs_an_id(element_type: &ElementType) -> bool {
    element_type.attributes.iter().any(|it| it.is(&[Idref, Idrefs]) && it.is_always_there())
}

/// `None` if too few of the elements can have an ID.
pub(super) fn add(schema: &Schema, tags: &mut [Tag], random: &mut Random) -> Option<()> {
    let ids = add_ids(schema, tags, random)?;
    // How many of the open elements declare each prefix.
    let mut declared = HashMap::from([("xml", 1)]);
    for tag in tags {
        let (Tag::Start(id, _) | Tag::End(id)) = *tag;
        let definitions = &schema.types[id].attributes;
        for prefix in definitions.iter().filter_map(|it| it.name.strip_prefix("xmlns:")) {
            *declared.entry(prefix).or_default() += if let Tag::Start(..) = tag { 1 } else { -1 };
        }
        let Tag::Start(_, given) = tag else { continue };
        for (index, attribute) in definitions.iter().enumerate().filter(|(_, it)| !it.is(&[Id])) {
            let prefix = attribute.name.split_once(':').map(|(prefix, _)| prefix);
            let is_bound = prefix.is_none_or(|it| declared.get(it).is_some_and(|&open| open > 0));
            let is_given = attribute.default == AttributeDefault::Required
                || prefix == Some("xmlns")
                // Its default may be a name that the document does not have.
                || attribute.is_always_there() && (attribute.name == "xmlns" || attribute.is(&[Idref, Idrefs]))
                || is_bound && random.below(definitions.len() + OPTIONAL_GIVEN) < OPTIONAL_GIVEN;
            if is_given {
                given.extend(value_of(attribute, schema, &ids, random).map(|it| (index, it)));
            }
        }
    }
    Some(())
}

/// Gives IDs to the elements that must have one and to some others, and returns those IDs.
fn add_ids(schema: &Schema, tags: &mut [Tag], random: &mut Random) -> Option<Vec<String>> {
    let mut fixed = BTreeSet::new();
    let (mut is_needed, mut places) = (false, Vec::new());
    for tag in tags {
        let Tag::Start(id, given) = tag else { continue };
        let attributes = &schema.types[*id].attributes;
        is_needed |= needs_an_id(&schema.types[*id]);
        for attribute in attributes.iter().filter(|it| it.is(&[Idref, Idrefs])) {
            if let AttributeDefault::Fixed(names) = &attribute.default {
                fixed.extend(names.split(' ').map(str::to_owned));
            }
        }
        if let Some(index) = attributes.iter().position(|it| it.is(&[Id])) {
            places.push((given, index, attributes[index].is_always_there()));
        }
    }
    let fewest = fixed.len().max(usize::from(is_needed));
    if places.len() < fewest {
        return None;
    }
    let fresh = (1..).map(|serial| format!("id{serial}")).filter(|name| !fixed.contains(name));
    let mut names = fixed.iter().cloned().chain(fresh);
    let mut ids = Vec::new();
    for (given, index, is_required) in places {
        if is_required || ids.len() < fewest || random.one_in(3) {
            let name = names.next()?;
            given.push((index, name.clone()));
            ids.push(name);
        }
    }
    Some(ids)
}

/// A legal value, as it is after normalization. `None` if there is nothing that it could name.
pub(crate) fn value_of(
    attribute: &Attribute,
    schema: &Schema,
    ids: &[String],
    random: &mut Random,
) -> Option<String> {
    let count = if attribute.is(&[Idrefs, Entities, Nmtokens]) { 1 + random.below(3) } else { 1 };
    let mut some_of = |names: &[String]| {
        let drawn = (0..count).map(|_| random.pick(names).cloned());
        drawn.collect::<Option<Vec<_>>>().map(|names| names.join(" "))
    };
    match (&attribute.default, &attribute.attribute_type) {
        (AttributeDefault::Fixed(value), _) => Some(value.clone()),
        (AttributeDefault::Value(name), _) if attribute.declares_a_namespace() => {
            Some(name.clone())
        }
        (_, AttributeType::Enumeration(values) | AttributeType::Notation(values)) => {
            some_of(values)
        }
        (_, AttributeType::Tokenized(Id | Idref | Idrefs)) => some_of(ids),
        (_, AttributeType::Tokenized(Entity | Entities)) => some_of(&schema.unparsed_entities),
        _ if attribute.name == "xmlns:xml" => {
            Some("http://www.w3.org/XML/1998/namespace".to_owned())
        }
        _ if attribute.declares_a_namespace() => Some(format!("urn:example:{}", attribute.name)),
        _ if attribute.name == "xml:lang" => Some(random.one_of(["en", "de-CH"]).to_owned()),
        _ if attribute.name == "xml:space" => Some("preserve".to_owned()),
        _ if attribute.name == "xml:base" => Some("base/".to_owned()),
        (_, AttributeType::Tokenized(Nmtoken | Nmtokens)) => some_of(&TOKENS.map(str::to_owned)),
        (_, AttributeType::String) => Some(random.one_of(STRINGS).to_owned()),
    }
}

//! Attributes, as the application sees them.

use std::fmt;

use super::{
    Element, Name,
    index::{AttributeRecord, Id},
};
use crate::{
    dtd::{AttributeDefinition, AttributeType, Entity, Notation},
    syntax::{self, TokenizedType, storage::Kind},
    text::Location,
};

/// An attribute of an element, given in its tag or by default.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attribute<'d> {
    pub(super) element: Element<'d>,
    pub(super) id: Id,
    /// How many of its element's attributes come before it.
    pub(super) rank: usize,
}

impl<'d> Attribute<'d> {
    fn record(&self) -> &'d AttributeRecord {
        &self.element.0.index().attributes[self.id as usize]
    }

    /// Its name.
    pub fn name(&self) -> Name<'d> {
        let (item, record) = (self.element.0, self.record());
        item.index().name(item.document.text().text, record.name, record.resolved)
    }

    /// Its normalized value (§3.3.3).
    pub fn value(&self) -> &'d str {
        let item = self.element.0;
        item.index().string(item.document.text().text, self.record().value)
    }

    /// The element that has it.
    pub fn element(&self) -> Element<'d> {
        self.element
    }

    /// Whether the tag gives it, as against a default.
    pub fn is_specified(&self) -> bool {
        self.syntax().is_some()
    }

    /// Its definition in the DTD.
    pub fn definition(&self) -> Option<&'d AttributeDefinition> {
        self.element.element_type()?.attribute(self.name().as_str())
    }

    /// The unparsed entities that it names, if its type is `ENTITY` or `ENTITIES`, each with its
    /// notation if that is declared (§4.4.6).
    pub fn unparsed_entities(
        &self,
    ) -> impl Iterator<Item = (&'d Entity, Option<&'d Notation>)> + use<'d> {
        let names_entities = matches!(
            self.definition().map(AttributeDefinition::attribute_type),
            Some(AttributeType::Tokenized(TokenizedType::Entity | TokenizedType::Entities))
        );
        let dtd = self.element.0.document.dtd().filter(|_| names_entities);
        self.value().split(' ').filter_map(move |name| {
            let entity = dtd?.general_entity(name)?;
            Some((entity, dtd?.notation(entity.notation()?)))
        })
    }

    /// Its node in the syntax tree. A default has none; see its [`definition`](Self::definition).
    pub fn syntax(&self) -> Option<syntax::Attribute<'d>> {
        let (records, tag) = self.element.0.records();
        let (tag, record) = (records[tag?], records.get(tag? + 1 + self.rank)?);
        let is_in_tag = record.kind == Kind::Attribute && record.span.end() < tag.span.end();
        is_in_tag.then(|| record.attribute(self.element.0.written_in().text))
    }

    /// Where it is written: in its tag, or for a default in the DTD.
    pub fn location(&self) -> Location {
        match (self.syntax(), self.definition()) {
            (Some(written), _) => self.element.0.written_in().locate(written.span()),
            (None, Some(definition)) => definition.location(),
            (None, None) => self.element.location(),
        }
    }
}

impl fmt::Debug for Attribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}={:?}", self.name(), self.value())
    }
}

//! Attributes, as the application sees them.

use std::fmt;

use super::{Element, Name, item::Layer};
use crate::{
    constraints::{XML, XMLNS},
    dtd::{AttributeDefinition, AttributeType, Entity, Notation},
    pass::overlay::DefaultedAttribute,
    syntax::{
        self, TokenizedType,
        storage::{Record, attributes_of},
    },
    text::{Location, Span},
};

/// An attribute of an element, given in its tag or by default.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attribute<'d> {
    element: Element<'d>,
    /// How many of its element's attributes come before it.
    rank: usize,
    name: Name<'d>,
    value: &'d str,
}

impl<'d> Attribute<'d> {
    #[inline(always)]
    pub(super) fn specified(
        element: Element<'d>,
        layer: Layer<'d>,
        rank: usize,
        record: &Record,
    ) -> Self {
        let (document, written) = (element.0.document, record.attribute(layer.text));
        let (overlay, number) = (&document.overlay, layer.base + element.0.index() + 1 + rank);
        // These cannot panic, so the compiler drops whichever the caller does not ask for.
        let slice = |span: Span| layer.text.get(span.range()).unwrap_or_default();
        let value = overlay
            .string(overlay.values.get(number))
            .unwrap_or(slice(written.value.inner().span()));
        let (name, may_have_prefix) =
            (slice(written.name.span()), !written.name.simple && document.has_namespaces);
        let namespace = match name.as_bytes() {
            b"xmlns" if document.has_namespaces => Some(XMLNS),
            _ if !may_have_prefix => None,
            bytes if bytes.starts_with(b"xml:") => Some(XML),
            bytes if bytes.starts_with(b"xmlns:") => Some(XMLNS),
            _ => overlay.string(overlay.details.get(number)),
        };
        Self { element, rank, name: Name::new(name, may_have_prefix, namespace), value }
    }

    #[inline]
    pub(super) fn defaulted(
        element: Element<'d>,
        rank: usize,
        default: &DefaultedAttribute,
    ) -> Self {
        let document = element.0.document;
        let dtd = document.dtd().expect("a default comes from a DTD");
        let definition =
            &dtd.type_record(default.element_type).attributes[default.definition as usize];
        let name = Name::new(
            definition.name(),
            document.has_namespaces,
            document.overlay.string(default.namespace),
        );
        Self { element, rank, name, value: definition.default().value().unwrap_or_default() }
    }

    /// Its name.
    #[inline]
    pub fn name(&self) -> Name<'d> {
        self.name
    }

    /// Its normalized value (§3.3.3).
    #[inline]
    pub fn value(&self) -> &'d str {
        self.value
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
        let Layer { text, records, .. } = self.element.0.layer();
        Some(attributes_of(records, self.element.0.index()).get(self.rank)?.attribute(text))
    }

    /// Where it is written: in its tag, or for a default in the DTD.
    pub fn location(&self) -> Location {
        match (self.syntax(), self.definition()) {
            (Some(written), _) => self.element.0.origin().text().locate(written.span()),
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

//! Attributes, as the application sees them.

use std::fmt;

use super::{Element, Name, item::Item};
use crate::{
    constraints::namespaces::XML,
    dtd::{AttributeDefinition, AttributeType, Entity, Notation},
    syntax::{self, TokenizedType},
    text::Location,
};

/// An attribute of an element, given in its tag or by default.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attribute<'d> {
    pub(super) element: Element<'d>,
    pub(super) place: Place,
}

/// An index among the records of the element's text, or among the overlay's defaults.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Record(u32),
    Default(u32),
}

impl<'d> Attribute<'d> {
    /// Its record, or else the definition and the namespace of the default that it is.
    #[inline(always)]
    fn item(&self) -> Result<Item<'d>, (&'d AttributeDefinition, Option<&'d str>)> {
        let (document, at) = (self.element.0.document, self.element.0.at());
        match self.place {
            Place::Record(index) => Ok(Item::markup(document, at.with(index as usize))),
            Place::Default(index) => {
                let (default, dtd) = (&document.overlay.defaults[index as usize], document.dtd());
                let element =
                    dtd.expect("a default comes from a DTD").type_record(default.element_type);
                Err((
                    &element.attributes[default.definition as usize],
                    document.overlay.string(default.namespace),
                ))
            }
        }
    }

    /// Its name.
    #[inline]
    pub fn name(&self) -> Name<'d> {
        let has_namespaces = self.element.0.document.has_namespaces;
        let item = match self.item() {
            Ok(item) => item,
            Err((definition, namespace)) => {
                return Name::new(definition.name(), has_namespaces, namespace);
            }
        };
        let written = item.record().attribute(item.layer().text).name;
        let may_have_prefix = !written.simple && has_namespaces;
        // The prefix `xml` is always bound, so it needs no note.
        let namespace = item
            .detail()
            .or_else(|| (may_have_prefix && written.text().starts_with("xml:")).then_some(XML));
        Name::new(written.text(), may_have_prefix, namespace)
    }

    /// Its normalized value (§3.3.3).
    #[inline]
    pub fn value(&self) -> &'d str {
        let overlay = &self.element.0.document.overlay;
        match self.item() {
            Ok(item) => (overlay.string(overlay.values.get(item.number())))
                .unwrap_or_else(|| item.record().attribute(item.layer().text).value.inner().text()),
            Err((definition, _)) => definition.default.value().unwrap_or_default(),
        }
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
        self.item().ok().map(|item| item.record().attribute(item.layer().text))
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

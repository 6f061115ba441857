//! Edits of attributes.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::{EditError, Edits, claims::Claim, edited::Patch};
use crate::{
    dtd::Dtd,
    entities::predefined,
    infoset::{Element, NameQuery},
    syntax::Attribute,
    text::Span,
};

/// What the edits so far do to one start-tag. Later edits of it depend on that.
#[derive(Default)]
pub(super) struct TagEdits {
    /// The element's new name.
    pub name: Option<String>,
    /// The values that have been set or added, by the name of their attribute.
    pub values: BTreeMap<String, String>,
    /// Where the removed attributes are.
    removed: BTreeSet<Span>,
}

impl<'d> Edits<'d> {
    /// Gives an attribute a value, within the quotes that it has. If the tag lacks it, it is added.
    /// It is an error if the old value refers to an entity that was skipped.
    pub fn set_attribute(
        &mut self,
        element: Element<'_>,
        name: &str,
        value: &str,
    ) -> Result<(), EditError> {
        let start = self.span_of(element.into())?.start();
        let Some(attribute) = written(element, name) else {
            return self.add_attribute(element, name, value);
        };
        if let Some(entity) = skipped_entity(attribute.value.text(), self.document.dtd()) {
            return Err(EditError::SkippedEntity(entity.to_owned()));
        }
        let names = (self.final_name(element, start), name);
        let literal = self.writer.value(names, value, quote(attribute))?;
        self.claim(&[Claim::Inside(attribute.span())])?;
        self.tags.entry(start).or_default().values.insert(name.to_owned(), value.to_owned());
        self.patches.push(Patch::in_tag(attribute.value.inner().span(), literal));
        Ok(())
    }

    /// Adds an attribute after the others. It is an error if the tag has it already, unless an
    /// earlier edit removes it.
    pub fn add_attribute(
        &mut self,
        element: Element<'_>,
        name: &str,
        value: &str,
    ) -> Result<(), EditError> {
        let start = self.span_of(element.into())?.start();
        let earlier = self.tags.get(&start);
        let is_removed =
            |it: Attribute<'_>| earlier.is_some_and(|tag| tag.removed.contains(&it.span()));
        if written(element, name).is_some_and(|attribute| !is_removed(attribute)) {
            return Err(EditError::AttributeExists(name.to_owned()));
        }
        let (tag, last) = (element.syntax(), element.syntax().attributes().last());
        let at = last.map_or(tag.name().span(), |last| last.span()).end();
        let names = (self.final_name(element, start), name);
        let text = self.writer.attribute(names, value, last.map_or('"', quote))?;
        if earlier.is_some_and(|tag| tag.values.contains_key(name)) {
            return Err(self.overlap(Span::at(at, 0)));
        }
        self.claim(&[Claim::Point(at)])?;
        self.tags.entry(start).or_default().values.insert(name.to_owned(), value.to_owned());
        self.patches.push(Patch::in_tag(Span::at(at, 0), text));
        Ok(())
    }

    /// Removes an attribute and the white space before it. It is an error if the tag lacks it.
    pub fn remove_attribute<'q>(
        &mut self,
        element: Element<'_>,
        name: impl Into<NameQuery<'q>>,
    ) -> Result<(), EditError> {
        let start = self.span_of(element.into())?.start();
        let (name, tag) = (name.into(), element.syntax());
        let attribute = written(element, name)
            .ok_or_else(|| EditError::NoSuchAttribute(name.to_string()))?
            .span();
        let ends = tag.attributes().map(|it| it.span().end());
        let previous_end = ends.take_while(|&end| end < attribute.end()).last();
        let span = Span::new(previous_end.unwrap_or(tag.name().span().end()), attribute.end());
        self.claim(&[Claim::Inside(span)])?;
        self.tags.entry(start).or_default().removed.insert(attribute);
        self.patches.push(Patch::in_tag(span, String::new()));
        Ok(())
    }

    /// The name that an element will have, which decides the types of its attributes.
    fn final_name<'n>(&'n self, element: Element<'n>, start: usize) -> &'n str {
        let renamed = self.tags.get(&start).and_then(|tag| tag.name.as_deref());
        renamed.unwrap_or(element.name().as_str())
    }
}

/// An attribute that the tag itself has.
fn written<'d, 'q>(element: Element<'d>, name: impl Into<NameQuery<'q>>) -> Option<Attribute<'d>> {
    element.attribute_node(name)?.syntax()
}

fn quote(attribute: Attribute<'_>) -> char {
    if attribute.value.text().starts_with('"') { '"' } else { '\'' }
}

/// An entity with no known text that a well-formed value refers to, directly or through others.
fn skipped_entity<'d>(value: &'d str, dtd: Option<&'d Dtd>) -> Option<&'d str> {
    let (mut texts, mut seen) = (vec![value], HashSet::default());
    while let Some(text) = texts.pop() {
        for (name, _) in text.split('&').skip(1).filter_map(|rest| rest.split_once(';')) {
            if name.starts_with('#') || predefined(name).is_some() || !seen.insert(name) {
                continue;
            }
            match dtd.and_then(|dtd| dtd.general_entity(name)?.replacement_text()) {
                Some(replacement) => texts.push(replacement),
                None => return Some(name),
            }
        }
    }
    None
}

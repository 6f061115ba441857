//! Edits of attributes.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::{Claim, EditError, Edits, Outcome, Patch, error::refusal, markup::within};
use crate::{
    dtd::Dtd,
    entities::predefined,
    infoset::{Element, NameQuery},
    syntax::Attribute,
    text::Span,
};

/// What the edits so far do to one element. Later edits of it depend on that.
#[derive(Default)]
pub(super) struct TagEdits {
    /// The element's new name.
    pub name: Option<String>,
    /// The values that have been set, added or given a new name, by the name of their attribute.
    pub values: BTreeMap<String, String>,
    /// The old names of the attributes that are removed or renamed.
    pub removed: BTreeSet<String>,
    /// The new names of those that are renamed, by their old ones.
    renamed: BTreeMap<String, String>,
    pub has_new_content: bool,
    /// It was empty and on one line, and its end-tag has been given a line of its own.
    pub has_new_lines: bool,
    /// It is unwrapped, and its namespace declarations have moved to the children that it had.
    pub loses_declarations: bool,
}

impl<'d> Edits<'d> {
    /// Gives an attribute a value, within the quotes that it has. If the tag lacks it, it is added.
    /// The references in the parts of the value that do not change are kept. It is an error if the
    /// old value refers to an entity that was skipped.
    pub fn set_attribute(
        &mut self,
        element: Element<'_>,
        name: &str,
        value: &str,
    ) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let Some(attribute) = written(element, name) else {
            return self.add_attribute(element, name, value);
        };
        if let Some(entity) = skipped_entity(attribute.value.text(), self.original.texts.dtd) {
            return Err(EditError::SkippedEntity(entity.to_owned()));
        }
        let renamed = self.edits_of(element).and_then(|tag| tag.renamed.get(attribute.name.text()));
        let name = renamed.map_or(attribute.name.text(), String::as_str).to_owned();
        self.keeps_spaces((self.final_name(element), &name), value)?;
        let span = attribute.value.inner().span();
        let literal = self.rewritten(span, value, within(quote(attribute))).map_err(refusal)?;
        self.claim(&[Claim::Inside(attribute.value.span())])?;
        self.record(element, &name, value, Patch::exact(span, literal));
        Ok(())
    }

    /// The same for an attribute in a namespace, whatever its prefix. If it is added, it gets a
    /// prefix that is in scope, or else a new one. The name may have the prefix that you prefer.
    ///
    /// ```
    /// let document = xmlgram::parse("<use/>")?;
    /// let mut edits = xmlgram::edit::Edits::new(&document);
    /// edits.set_attribute_ns(document.root(), ("urn:link", "l:href"), "#a")?;
    /// assert_eq!(edits.apply()?.text(), r##"<use xmlns:l="urn:link" l:href="#a"/>"##);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_attribute_ns(
        &mut self,
        element: Element<'_>,
        name: (&str, &str),
        value: &str,
    ) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let chosen = self.attribute_name(name.into(), element)?;
        if chosen.declaration.is_none() {
            return self.set_attribute(element, &chosen.text, value);
        }
        let patch = self.added_attribute(element, &chosen.text, value)?;
        self.claim_and_declare(Vec::new(), element, &chosen)?;
        self.record(element, &chosen.text, value, patch);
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
        self.span_of(element.into())?;
        if self.keeps_written(element, name) {
            return Err(EditError::AttributeExists(name.to_owned()));
        }
        let patch = self.added_attribute(element, name, value)?;
        if self.edits_of(element).is_some_and(|tag| tag.values.contains_key(name)) {
            return Err(self.overlap(patch.span));
        }
        self.claim(&[Claim::of(patch.span)])?;
        self.record(element, name, value, patch);
        Ok(())
    }

    /// Gives an attribute another name, and leaves its value as it is written. Either name may be a
    /// pair of a namespace and a name. It is an error if the tag lacks the old name or has the new.
    pub fn rename_attribute<'q>(
        &mut self,
        element: Element<'_>,
        old: impl Into<NameQuery<'q>>,
        new: impl Into<NameQuery<'q>>,
    ) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let attribute = required(element, old.into())?;
        let (old, new) = (attribute.name.text(), self.attribute_name(new.into(), element)?);
        let earlier = self.edits_of(element).and_then(|tag| tag.values.get(old));
        let value =
            earlier.map(String::as_str).or(element.attribute(old)).unwrap_or_default().to_owned();
        let is_taken = self.keeps_written(element, &new.text)
            || self.edits_of(element).is_some_and(|tag| tag.values.contains_key(&new.text));
        if is_taken && new.text != old {
            return Err(EditError::AttributeExists(new.text));
        }
        self.keeps_spaces((self.final_name(element), &new.text), &value)?;
        self.claim_and_declare(vec![Claim::Inside(attribute.name.span())], element, &new)?;
        let tag = self.edits_of_mut(element);
        tag.values.remove(old);
        tag.removed.insert(old.to_owned());
        tag.renamed.insert(old.to_owned(), new.text.clone());
        let patch = Patch::exact(attribute.name.span(), new.text.clone());
        self.record(element, &new.text, &value, patch);
        Ok(())
    }

    /// Removes an attribute and the white space before it. It is an error if the tag lacks it.
    pub fn remove_attribute<'q>(
        &mut self,
        element: Element<'_>,
        name: impl Into<NameQuery<'q>>,
    ) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let (attribute, tag) = (required(element, name.into())?, element.syntax());
        let ends = tag.attributes().map(|it| it.span().end());
        let previous_end = ends.take_while(|&end| end < attribute.span().end()).last();
        let span =
            Span::new(previous_end.unwrap_or(tag.name().span().end()), attribute.span().end());
        self.claim(&[Claim::Inside(span)])?;
        self.edits_of_mut(element).removed.insert(attribute.name.to_string());
        self.patches.push(Patch::exact(span, String::new()));
        Ok(())
    }

    /// The patch that adds an attribute after the others.
    pub(super) fn added_attribute(
        &self,
        element: Element<'_>,
        name: &str,
        value: &str,
    ) -> Outcome<Patch> {
        let (tag, last) = (element.syntax(), element.syntax().attributes().last());
        let at = last.map_or(tag.name().span(), |last| last.span()).end();
        let names = (self.final_name(element), name);
        let text = self.attribute(names, value, last.map_or('"', quote))?;
        let indent = last.and_then(|last| self.lines().indent_before(last.span().start()));
        let text = match indent.filter(|_| self.follows_layout) {
            Some(indent) => [self.escaper.line_end, indent, &text].concat(),
            None => format!(" {text}"),
        };
        Ok(Patch::exact(Span::at(at, 0), text))
    }

    /// Takes a patch that gives an attribute this value.
    pub(super) fn record(&mut self, element: Element<'_>, name: &str, value: &str, patch: Patch) {
        self.edits_of_mut(element).values.insert(name.to_owned(), value.to_owned());
        self.patches.push(patch);
    }

    /// Whether an element has an attribute after the edits so far, be it only by default.
    pub(super) fn will_have(&self, element: Element<'_>, name: &str) -> bool {
        let edits = self.edits_of(element);
        edits.is_some_and(|tag| tag.values.contains_key(name))
            || element.attribute(name).is_some()
                && !edits.is_some_and(|it| it.removed.contains(name))
    }

    /// Whether the tag has this attribute, and no edit has taken it away.
    fn keeps_written(&self, element: Element<'_>, name: &str) -> bool {
        written(element, name).is_some_and(|it| {
            !self.edits_of(element).is_some_and(|tag| tag.removed.contains(it.name.text()))
        })
    }

    /// The name that an element will have, which decides the types of its attributes.
    fn final_name<'n>(&'n self, element: Element<'n>) -> &'n str {
        let renamed = self.edits_of(element).and_then(|tag| tag.name.as_deref());
        renamed.unwrap_or(element.name().as_str())
    }
}

fn required<'d>(element: Element<'d>, name: NameQuery<'_>) -> Outcome<Attribute<'d>> {
    written(element, name).ok_or_else(|| EditError::NoSuchAttribute(name.to_string()))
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

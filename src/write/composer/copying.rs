//! Tags and elements that have been read from some document. They keep their prefixes.

use super::Composer;
use crate::{
    infoset::StartTag,
    write::{
        error::Outcome,
        indenter::holds_text,
        owned::{Item, OwnedAttribute, OwnedElement, OwnedTag, known_namespace},
        scopes::{declaration_of, declared_prefix},
    },
};

/// An attribute as it was read.
struct Read<'a> {
    name: &'a str,
    namespace: Option<&'a str>,
    value: &'a str,
    is_default: bool,
}

impl Composer {
    pub(in crate::write) fn start_tag(&mut self, tag: StartTag<'_>) -> Outcome {
        let attributes = || {
            tag.attributes().map(|it| Read {
                name: it.name().as_str(),
                namespace: it.name().namespace(),
                value: it.value(),
                is_default: !it.is_specified(),
            })
        };
        self.all_or_nothing(|this| {
            let name = tag.name();
            let prefix = this.start_as_written(name.as_str())?;
            // The reader may have read an external subset, which the writer does not.
            if let Some(indenter) = &mut this.indenter
                && tag.dtd().types.get(name.as_str()).is_some_and(holds_text)
            {
                indenter.keep();
            }
            this.copy_attributes(attributes)?;
            known_namespace(name).map_or(Ok(()), |it| this.fix(this.tag.name.start, prefix, it))
        })
    }

    pub(in crate::write) fn element(&mut self, element: &OwnedElement) -> Outcome {
        self.all_or_nothing(|this| {
            this.owned_tag(&element.tag)?;
            for item in &element.content {
                match item {
                    Item::Start(tag) => this.owned_tag(tag),
                    Item::End => this.end(),
                    Item::Text(text) => this.char_data(text),
                    Item::Comment(text) => this.comment(text),
                    Item::Pi(target, data) => this.pi(target, data),
                    Item::Reference(name) => this.entity_ref(name),
                }?;
            }
            this.end()
        })
    }

    fn owned_tag(&mut self, tag: &OwnedTag) -> Outcome {
        let OwnedTag { name, attributes, inherited, .. } = tag;
        if !name.is_copied {
            self.start(name.query())?;
            return attributes.iter().try_for_each(|it| self.attribute(it.name.query(), &it.value));
        }
        let prefix = self.start_as_written(&name.text)?;
        if let Some(indenter) = self.indenter.as_mut().filter(|_| tag.holds_text) {
            indenter.keep();
        }
        // Those that were added to the copy come last. Only the ones with a namespace need a choice.
        let is_settled = |it: &&OwnedAttribute| it.name.is_copied || it.name.namespace.is_none();
        self.copy_attributes(|| {
            attributes.iter().filter(is_settled).map(|it| Read {
                name: &it.name.text,
                namespace: it.name.namespace.as_deref().filter(|it| !it.is_empty()),
                value: &it.value,
                is_default: it.is_default,
            })
        })?;
        if let Some(namespace) = &name.namespace {
            self.fix(self.tag.name.start, prefix, namespace)?;
        }
        for (prefix, namespace) in inherited {
            if self.escaper.namespaces && !self.has_attribute(&declaration_of(prefix)) {
                self.require(prefix, namespace)?;
            }
        }
        let mut others = attributes.iter().filter(|it| !is_settled(it));
        others.try_for_each(|it| self.attribute(it.name.query(), &it.value))
    }

    /// Writes the attributes, and then the declarations that they had from outside their tag.
    #[inline]
    fn copy_attributes<'a, I>(&mut self, attributes: impl Fn() -> I) -> Outcome
    where
        I: Iterator<Item = Read<'a>>,
    {
        let mut has_prefixes = false;
        for Read { name, namespace, value, is_default } in attributes() {
            has_prefixes |= namespace.is_some() && !name.starts_with("xml:");
            if !is_default || !self.is_implied(name, value) {
                self.attribute_as_written(name, value)?;
            }
        }
        if !has_prefixes || !self.escaper.namespaces {
            return Ok(());
        }
        for Read { name, namespace, .. } in attributes() {
            if let (Some((prefix, _)), Some(namespace)) = (name.split_once(':'), namespace)
                && declared_prefix(name).is_none()
            {
                self.require(prefix, namespace)?;
            }
        }
        // Every prefix has its namespace now, and must keep it.
        for name in &self.tag.attributes {
            let colon = self.text[name.clone()].find(':');
            self.tag.fixed.extend(colon.map(|length| name.start..name.start + length));
        }
        Ok(())
    }

    /// Whether a reader would see this attribute even if it were not written.
    fn is_implied(&self, name: &str, value: &str) -> bool {
        let definition = self.element_type().and_then(|element| element.attributes.get(name));
        let is_in_scope =
            |prefix| self.escaper.namespaces && self.scopes.namespace(prefix) == value;
        definition.is_some_and(|it| it.is_default_complete() && it.default().value() == Some(value))
            || declared_prefix(name).is_some_and(is_in_scope)
    }
}

//! Chooses prefixes for names that are given with their namespace.

use super::{
    Claim, Edits, Outcome, content_span,
    error::{refusal, unwritable},
};
use crate::{
    constraints::{XMLNS, namespaces::misuse_of_reserved},
    infoset::{Element, NameQuery},
    write::scopes::{Scopes, declaration_of, declared_prefix, qualified},
};

/// A name as it is to be written.
pub(super) struct Chosen {
    pub text: String,
    /// The name and the value of the namespace declaration that its tag needs for it.
    pub declaration: Option<(String, String)>,
}

impl Chosen {
    fn as_it_is(text: impl Into<String>) -> Self {
        Self { text: text.into(), declaration: None }
    }
}

impl Edits<'_> {
    /// The bindings in an element after the edits so far.
    pub(super) fn scopes_in(&self, element: Option<Element<'_>>) -> Scopes {
        let path: Vec<_> = std::iter::successors(element, Element::parent).collect();
        let mut scopes = Scopes::default();
        for outer in self.document.iter().flat_map(|it| it.inherited_namespaces()) {
            scopes.bind(&outer.prefix, &outer.name);
        }
        for &element in path.iter().rev().filter(|_| self.escaper.namespaces) {
            let edits = self.edits_of(element);
            for attribute in element.attributes() {
                let name = attribute.name().as_str();
                if declared_prefix(name).is_some()
                    && !edits.is_some_and(|it| it.removed.contains(name))
                {
                    scopes.note(name, attribute.value());
                }
            }
            edits
                .iter()
                .flat_map(|it| &it.values)
                .for_each(|(name, value)| scopes.note(name, value));
        }
        scopes
    }

    /// Refuses new content for an element whose declarations have moved to its old children.
    pub(super) fn keeps_declarations(&self, parent: Option<Element<'_>>) -> Outcome {
        match parent.filter(|&it| self.edits_of(it).is_some_and(|tag| tag.loses_declarations)) {
            Some(parent) => Err(self.overlap(content_span(parent))),
            None => Ok(()),
        }
    }

    /// The name of an element that has content, whose default namespace must therefore stay.
    pub(super) fn element_name(
        &self,
        name: NameQuery<'_>,
        scopes: impl FnOnce() -> Scopes,
    ) -> Outcome<Chosen> {
        let (namespace, name) = match name {
            NameQuery::Written(name) => return self.name(name).map(Chosen::as_it_is),
            NameQuery::Expanded(namespace, name) => (namespace.unwrap_or_default(), name),
        };
        let (parts, scopes) = (self.escaper.parts_in(namespace, name).map_err(refusal)?, scopes());
        match (namespace, scopes.namespace("")) {
            ("", "") => Ok(Chosen::as_it_is(name)),
            ("", default) => {
                unwritable(format!("`{name}` would be in the default namespace, {default}"))
            }
            _ => self.prefixed(&scopes, namespace, parts, |_| true),
        }
    }

    /// The name of an attribute of `element`. If that has the attribute, it is the name there.
    pub(super) fn attribute_name(
        &self,
        name: NameQuery<'_>,
        element: Element<'_>,
    ) -> Outcome<Chosen> {
        let (namespace, name) = match name {
            NameQuery::Written(name) => return self.name(name).map(Chosen::as_it_is),
            NameQuery::Expanded(namespace, name) => (namespace.unwrap_or_default(), name),
        };
        let parts = self.escaper.parts_in(namespace, name).map_err(refusal)?;
        match (namespace, element.attribute_node((namespace, parts.1))) {
            (_, Some(attribute)) => Ok(Chosen::as_it_is(attribute.name().as_str())),
            ("", _) => Ok(Chosen::as_it_is(name)),
            (XMLNS, _) if name == "xmlns" => Ok(Chosen::as_it_is(name)),
            (XMLNS, _) => Ok(Chosen::as_it_is(declaration_of(parts.1))),
            // The default namespace is not for attributes.
            _ => {
                self.prefixed(&self.scopes_in(Some(element)), namespace, parts, |it| !it.is_empty())
            }
        }
    }

    /// A name with a prefix that is in scope and is `usable`, or else with a new one.
    fn prefixed(
        &self,
        scopes: &Scopes,
        namespace: &str,
        (preferred, local_part): (&str, &str),
        is_usable: impl Fn(&&str) -> bool,
    ) -> Outcome<Chosen> {
        if let Some(prefix) = scopes.prefixes(namespace, preferred).find(is_usable) {
            return Ok(Chosen::as_it_is(qualified(prefix, local_part)));
        }
        let prefix =
            scopes.free_prefix(preferred, |it| self.wrapped.binds_otherwise(it, namespace));
        misuse_of_reserved(&prefix, Some(namespace)).map_or(Ok(()), unwritable)?;
        let declaration = Some((declaration_of(&prefix), namespace.to_owned()));
        Ok(Chosen { text: qualified(&prefix, local_part), declaration })
    }

    /// Takes the claims, and adds the declaration that a name needs. It does both or neither.
    pub(super) fn claim_and_declare(
        &mut self,
        mut claims: Vec<Claim>,
        element: Element<'_>,
        name: &Chosen,
    ) -> Outcome {
        let Some((attribute, namespace)) = &name.declaration else { return self.claim(&claims) };
        let patch = self.added_attribute(element, attribute, namespace)?;
        claims.push(Claim::of(patch.span));
        self.claim(&claims)?;
        self.record(element, attribute, namespace, patch);
        Ok(())
    }
}

//! Names that are given with their namespace, and the declarations that they need.

use std::ops::Range;

use foldhash::HashSet;

use super::{
    Composer,
    tags::{NOT_IN_TAG, defaults},
};
use crate::{
    constraints::{XMLNS, namespaces::misuse_of_reserved},
    infoset::NameQuery,
    write::{
        error::{Outcome, WriteError, unwritable},
        scopes::{declaration_of, declared_prefix, qualified},
    },
};

impl Composer {
    #[inline]
    pub(in crate::write) fn start(&mut self, name: NameQuery<'_>) -> Outcome {
        match name {
            NameQuery::Written(name) => self.start_as_written(name).map(drop),
            NameQuery::Expanded(namespace, name) => self.start_in(namespace.unwrap_or(""), name),
        }
    }

    #[inline]
    pub(in crate::write) fn attribute(&mut self, name: NameQuery<'_>, value: &str) -> Outcome {
        match name {
            NameQuery::Written(name) => self.attribute_as_written(name, value).map(drop),
            NameQuery::Expanded(namespace, name) => {
                self.attribute_in(namespace.unwrap_or(""), name, value)
            }
        }
    }

    /// An attribute that is given in a call of its own. A clash is refused now, since it could not be
    /// taken back once the tag ends.
    #[inline]
    pub(in crate::write) fn single_attribute(
        &mut self,
        name: NameQuery<'_>,
        value: &str,
    ) -> Outcome {
        // No other prefix can have the namespace of `xml`.
        let has_one_spelling = |name: &str| name.starts_with("xml:") || !name.contains(':');
        if self.scopes.len() == 0 || matches!(name, NameQuery::Written(it) if has_one_spelling(it))
        {
            return self.attribute(name, value);
        }
        self.all_attributes_or_none(|this| {
            this.attribute(name, value)?;
            this.check_last_attribute()
        })
    }

    /// Fails if the last attribute gives the tag one name under two prefixes of one namespace.
    fn check_last_attribute(&mut self) -> Outcome {
        let Some(last) = self.tag.attributes.last() else { return Ok(()) };
        let Some((prefix, local_part)) = self.text[last.clone()].split_once(':') else {
            return Ok(());
        };
        let is_declaration = prefix == "xmlns";
        let prefix = if is_declaration { local_part } else { prefix };
        let namespace = self.scopes.namespace(prefix);
        if namespace.is_empty() {
            return Ok(());
        }
        let others =
            || self.scopes.prefixes(namespace, prefix).filter(|&it| it != prefix && !it.is_empty());
        if others().next().is_none() {
            return Ok(());
        }
        // A declaration bears on all the names that have its prefix.
        let first = if is_declaration { 0 } else { self.tag.attributes.len() - 1 };
        let names = self.tag.attributes[first..].iter().map(|it| &self.text[it.clone()]);
        let bound = names.filter_map(|it| it.split_once(':')).filter(|it| it.0 == prefix);
        let twins: Vec<_> = bound
            .flat_map(|(_, local_part)| others().map(move |it| qualified(it, local_part)))
            .collect();
        let twin = twins.into_iter().find(|twin| {
            self.has_attribute(twin)
                || self.element_type().is_some_and(|it| defaults(it).any(|(name, _)| name == twin))
        });
        twin.map_or(Ok(()), |twin| Err(WriteError::AttributeExists(twin)))
    }

    fn start_in(&mut self, namespace: &str, name: &str) -> Outcome {
        let (preferred, local_part) = self.escaper.parts_in(namespace, name)?;
        let bound = self.scopes.prefixes(namespace, preferred).find(|_| !namespace.is_empty());
        let other_name = bound.filter(|&it| it != preferred).map(|it| qualified(it, local_part));
        self.all_or_nothing(|this| {
            let prefix = this.start_as_written(other_name.as_deref().unwrap_or(name))?;
            this.fix(this.tag.name.start, prefix, namespace)
        })
    }

    fn attribute_in(&mut self, namespace: &str, name: &str, value: &str) -> Outcome {
        let (preferred, local_part) = self.escaper.parts_in(namespace, name)?;
        if namespace.is_empty() || (namespace, name) == (XMLNS, "xmlns") {
            return self.attribute_as_written(name, value).map(drop);
        } else if namespace == XMLNS {
            return self.attribute_as_written(&declaration_of(local_part), value).map(drop);
        } else if !self.tag.is_open {
            return Err(NOT_IN_TAG);
        }
        // The default namespace is not for attributes.
        let bound = self.scopes.prefixes(namespace, preferred).find(|it| !it.is_empty());
        let prefix =
            bound.map_or_else(|| self.scopes.free_prefix(preferred, |_| false), str::to_owned);
        self.all_attributes_or_none(|this| {
            this.require(&prefix, namespace)?;
            let start = this.text.len() + " ".len();
            this.attribute_as_written(&qualified(&prefix, local_part), value)?;
            this.fix(start, prefix.len(), namespace)
        })
    }

    /// Makes sure that the name at `start` in the text, with a prefix of this length, is in a
    /// namespace and stays there.
    #[inline]
    pub(super) fn fix(&mut self, start: usize, prefix: usize, namespace: &str) -> Outcome {
        if !self.escaper.namespaces {
            return Ok(());
        }
        let range = start..start + prefix;
        if self.scopes.namespace(&self.text[range.clone()]) != namespace {
            let prefix = self.text[range.clone()].to_owned();
            self.declare(&prefix, namespace)?;
        }
        self.tag.fixed.push(range);
        Ok(())
    }

    /// Declares a prefix, unless that would change nothing.
    pub(super) fn require(&mut self, prefix: &str, namespace: &str) -> Outcome {
        if self.scopes.namespace(prefix) == namespace {
            Ok(())
        } else {
            self.declare(prefix, namespace)
        }
    }

    pub(super) fn declare(&mut self, prefix: &str, namespace: &str) -> Outcome {
        self.can_declare(prefix, namespace)?;
        let (name, before) = (declaration_of(prefix), self.scopes.namespace(prefix));
        let may_be_fixed = prefix.is_empty() || !before.is_empty();
        let is_fixed = |it: &Range<usize>| self.text[it.clone()] == *prefix;
        if before != namespace && may_be_fixed && self.tag.fixed.iter().any(is_fixed) {
            return unwritable(format!(
                "`{name}` would move a name of this tag out of its namespace"
            ));
        }
        // The caller cannot know which declarations have been added for it.
        if before == namespace && self.has_attribute(&name) {
            return Ok(());
        }
        self.escaper.name(&name)?;
        self.push_attribute(&name, namespace)?;
        self.scopes.bind(prefix, namespace);
        Ok(())
    }

    fn can_declare(&self, prefix: &str, namespace: &str) -> Outcome {
        let can_unbind = self.escaper.edition.differences().prefixes_can_be_unbound;
        match misuse_of_reserved(prefix, Some(namespace)) {
            Some(fault) => unwritable(fault),
            None if namespace.is_empty() && !prefix.is_empty() && !can_unbind => {
                unwritable(format!("only XML 1.1 can bind the prefix `{prefix}` to no namespace"))
            }
            None => Ok(()),
        }
    }

    /// Checks a start-tag that is complete, with the defaults that a reader will add to it.
    pub(super) fn check_prefixes(&self) -> Outcome {
        let resolved = |prefix: &str| match self.scopes.namespace(prefix) {
            "" => Err(WriteError::UndeclaredPrefix(prefix.to_owned())),
            namespace => Ok(namespace),
        };
        if let Some((prefix, _)) = self.text[self.tag.name.clone()].split_once(':') {
            resolved(prefix)?;
        }
        let written = self.tag.attributes.iter().map(|it| &self.text[it.clone()]);
        let mut added = Vec::new();
        if let Some(element) = self.element_type() {
            let written: HashSet<_> = written.clone().collect();
            added.extend(defaults(element).filter(|(name, _)| !written.contains(name)));
        }
        for &(name, value) in &added {
            declared_prefix(name).map_or(Ok(()), |prefix| self.can_declare(prefix, value))?;
        }
        let mut expanded = HashSet::default();
        for name in written.chain(added.iter().map(|&(name, _)| name)) {
            if let Some((prefix, local_part)) = name.split_once(':').filter(|it| it.0 != "xmlns")
                && !expanded.insert((resolved(prefix)?, local_part))
            {
                return Err(WriteError::AttributeExists(name.to_owned()));
            }
        }
        Ok(())
    }
}

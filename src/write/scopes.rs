//! The namespace bindings in scope where something is written, and the choice of prefixes.
//!
//! The default namespace has the empty prefix, and the empty name stands for no namespace.

use foldhash::HashMap;

use super::{
    error::Outcome,
    escaper::{Escaper, Within},
};
use crate::constraints::XML;

#[derive(Default)]
pub(crate) struct Scopes {
    /// Outermost first.
    bindings: Vec<Binding>,
    /// The index of the innermost binding of each prefix.
    by_prefix: HashMap<Box<str>, usize>,
    /// The index of the innermost binding to each namespace.
    by_namespace: HashMap<Box<str>, usize>,
}

struct Binding {
    prefix: Box<str>,
    namespace: Box<str>,
    /// The bindings whose places it has taken in the two tables.
    same_prefix: Option<usize>,
    same_namespace: Option<usize>,
}

impl Scopes {
    pub(crate) fn bind(&mut self, prefix: &str, namespace: &str) {
        let index = self.bindings.len();
        self.bindings.push(Binding {
            prefix: prefix.into(),
            namespace: namespace.into(),
            same_prefix: self.by_prefix.insert(prefix.into(), index),
            same_namespace: self.by_namespace.insert(namespace.into(), index),
        });
    }

    /// Binds a prefix if this attribute declares one.
    pub(crate) fn note(&mut self, attribute: &str, value: &str) {
        if let Some(prefix) = declared_prefix(attribute) {
            self.bind(prefix, value);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.bindings.len()
    }

    /// Forgets all but the first `length` bindings.
    pub(super) fn truncate(&mut self, length: usize) {
        let restore = |table: &mut HashMap<_, _>, key, outer| match outer {
            Some(outer) => table.insert(key, outer),
            None => table.remove(&key),
        };
        for binding in self.bindings.drain(length..).rev() {
            restore(&mut self.by_prefix, binding.prefix, binding.same_prefix);
            restore(&mut self.by_namespace, binding.namespace, binding.same_namespace);
        }
    }

    #[inline]
    pub(crate) fn namespace(&self, prefix: &str) -> &str {
        match prefix {
            "xml" => XML,
            _ => self.by_prefix.get(prefix).map_or("", |&index| &self.bindings[index].namespace),
        }
    }

    /// The prefixes that are bound to a namespace, with the `preferred` first if it is one of them.
    pub(crate) fn prefixes<'s>(
        &'s self,
        namespace: &'s str,
        preferred: &'s str,
    ) -> impl Iterator<Item = &'s str> {
        let innermost = self.by_namespace.get(namespace).copied();
        let all = std::iter::successors(innermost, |&index| self.bindings[index].same_namespace);
        let candidates = all.map(|index| &*self.bindings[index].prefix);
        let candidates = [preferred, "xml"].into_iter().chain(candidates);
        candidates.filter(move |prefix| self.namespace(prefix) == namespace)
    }

    /// The attributes that declare what is in scope, each after a space.
    pub(crate) fn declarations(&self, escaper: &Escaper) -> Outcome<String> {
        let mut out = String::new();
        for (index, Binding { prefix, namespace, .. }) in self.bindings.iter().enumerate() {
            if self.by_prefix[prefix] == index && !namespace.is_empty() {
                out.extend([" ", &declaration_of(prefix), "=\""]);
                escaper.escaped(namespace, Within::DoubleQuotes, &mut out)?;
                out.push('"');
            }
        }
        Ok(out)
    }

    /// A prefix that is not declared, so that declaring it changes the meaning of no other name. One
    /// that XML 1.1 has unbound will not do, since that may have been in this very tag.
    pub(crate) fn free_prefix(&self, preferred: &str, is_taken: impl Fn(&str) -> bool) -> String {
        let is_free = |prefix: &String| {
            prefix != "xml" && !self.by_prefix.contains_key(&**prefix) && !is_taken(prefix)
        };
        // Counting from the number of bindings finds a free one at once, however many there are.
        let first = if self.len() < 16 { 1 } else { self.len() };
        let numbered = (first..).map(|number| format!("ns{number}"));
        let preferred = (!["", "xmlns"].contains(&preferred)).then(|| preferred.to_owned());
        preferred.into_iter().chain(numbered).find(is_free).expect("the numbers do not end")
    }
}

/// The prefix that an attribute of this name declares, if it is a namespace declaration.
#[inline]
pub(crate) fn declared_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    if rest.is_empty() { Some("") } else { rest.strip_prefix(':') }
}

/// The name of the attribute that declares a prefix.
pub(crate) fn declaration_of(prefix: &str) -> String {
    if prefix.is_empty() { "xmlns".to_owned() } else { qualified("xmlns", prefix) }
}

pub(crate) fn qualified(prefix: &str, local_part: &str) -> String {
    [prefix, if prefix.is_empty() { "" } else { ":" }, local_part].concat()
}

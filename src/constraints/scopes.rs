//! The namespace bindings in scope (Namespaces §6).

use foldhash::HashMap;

pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(super) const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

/// A namespace that is in scope, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Namespace {
    None,
    Xml,
    Xmlns,
    Bound(u32),
}

struct Binding {
    /// Empty for the default namespace.
    prefix: Box<str>,
    /// Empty if it unbinds.
    name: Box<str>,
    /// The depth of the element that declares it.
    depth: usize,
    shadowed: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Scopes {
    bindings: Vec<Binding>,
    prefixes: HashMap<Box<str>, u32>,
    default: Option<u32>,
    /// The depth of a broken start-tag, which may have declared any prefix.
    unknown_from: Option<usize>,
    /// No element deeper than this has declared anything.
    deepest: usize,
}

impl Scopes {
    pub(super) fn bind(&mut self, prefix: &str, name: &str, depth: usize) {
        self.deepest = self.deepest.max(depth);
        let index = self.bindings.len() as u32;
        let shadowed = match prefix {
            "" => self.default.replace(index),
            _ => self.prefixes.insert(prefix.into(), index),
        };
        self.bindings.push(Binding { prefix: prefix.into(), name: name.into(), depth, shadowed });
    }

    pub(super) fn bind_unknown(&mut self, depth: usize) {
        self.deepest = self.deepest.max(depth);
        self.unknown_from.get_or_insert(depth);
    }

    pub(super) fn has_unknown(&self) -> bool {
        self.unknown_from.is_some()
    }

    /// Whether any element deeper than `depth` may have declared something.
    #[inline(always)]
    pub(super) fn has_deeper(&self, depth: usize) -> bool {
        depth < self.deepest
    }

    /// Ends the scope of what elements deeper than `depth` declared.
    #[inline(always)]
    pub(super) fn truncate(&mut self, depth: usize) {
        if self.has_deeper(depth) {
            self.unbind_below(depth);
        }
    }

    #[inline(never)]
    fn unbind_below(&mut self, depth: usize) {
        self.deepest = depth;
        self.unknown_from.take_if(|from| *from > depth);
        while self.bindings.last().is_some_and(|binding| binding.depth > depth) {
            self.unbind_last();
        }
    }

    fn unbind_last(&mut self) {
        let Some(Binding { prefix, shadowed, .. }) = self.bindings.pop() else { return };
        match shadowed {
            _ if prefix.is_empty() => self.default = shadowed,
            Some(outer) => drop(self.prefixes.insert(prefix, outer)),
            None => drop(self.prefixes.remove(&prefix)),
        }
    }

    #[inline]
    fn bound(&self, index: Option<u32>) -> Namespace {
        let index = index.filter(|&index| !self.bindings[index as usize].name.is_empty());
        index.map_or(Namespace::None, Namespace::Bound)
    }

    #[inline]
    pub(super) fn default_namespace(&self) -> Namespace {
        self.bound(self.default)
    }

    #[inline]
    pub(super) fn of_prefix(&self, prefix: &str) -> Namespace {
        match prefix {
            "xml" => Namespace::Xml,
            "xmlns" => Namespace::Xmlns,
            _ => self.bound(self.prefixes.get(prefix).copied()),
        }
    }

    #[inline]
    pub(super) fn name(&self, namespace: Namespace) -> Option<&str> {
        match namespace {
            Namespace::None => None,
            Namespace::Xml => Some(XML),
            Namespace::Xmlns => Some(XMLNS),
            Namespace::Bound(index) => Some(&self.bindings[index as usize].name),
        }
    }
}

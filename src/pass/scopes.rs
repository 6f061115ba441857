//! The namespace bindings in scope (Namespaces §6).

use std::{hash::BuildHasher, ops::Range};

use hashbrown::HashTable;

use crate::{constraints::Namespace, text::hashing::SeededOnce};

/// So many of the outermost bindings are searched one by one. Most documents have no more, and so
/// need no table.
const FEW: usize = 8;
const BUILT_IN: u32 = Namespace::BUILT_IN.len() as u32;

struct Binding {
    /// In [`Scopes::strings`], and empty for the default namespace.
    prefix: Range<usize>,
    /// In the same, and empty unless this is the outermost binding to that name.
    name: Range<usize>,
    /// No entity was left out of the name. Otherwise it could be anything, and is equal to no other.
    is_complete: bool,
    /// `None` if it unbinds the prefix.
    namespace: Option<Namespace>,
    /// How many elements are open in the one that declares it.
    depth: usize,
    /// The binding whose place it has taken in [`Scopes::prefixes`].
    hidden: Option<u32>,
    outer_default: Namespace,
}

#[derive(Default)]
pub(super) struct Scopes {
    bindings: Vec<Binding>,
    strings: String,
    hasher: SeededOnce,
    /// Of the bindings after the first few: the index of the innermost of each prefix.
    prefixes: HashTable<u32>,
    /// Of the same: the index of the outermost to each name. That is what a [`Namespace`] numbers.
    names: HashTable<u32>,
    default: Namespace,
    /// The depth of a broken start-tag, which may have declared any prefix.
    unknown_from: Option<usize>,
    /// No element deeper than this has declared anything.
    deepest: usize,
}

impl Scopes {
    pub(super) fn bind(&mut self, prefix: &str, name: &str, is_complete: bool, depth: usize) {
        let index = self.bindings.len() as u32;
        let is_alike =
            |it: &Binding| is_complete && it.is_complete && self.strings[it.name.clone()] == *name;
        let known = self.find(&self.names, name, is_alike).filter(|_| !name.is_empty());
        let namespace = match name {
            "" => (!is_complete).then_some(Namespace::NONE),
            _ => Some(Namespace(BUILT_IN + known.unwrap_or(index))),
        };
        let (start, middle) = (self.strings.len(), self.strings.len() + prefix.len());
        self.strings.reserve(256);
        self.strings.extend([prefix, if known.is_none() { name } else { "" }]);
        let (prefix, name, outer_default) =
            (start..middle, middle..self.strings.len(), self.default);
        if prefix.is_empty() {
            self.default = namespace.unwrap_or_default();
        }
        self.bindings.push(Binding {
            prefix,
            name,
            is_complete,
            namespace,
            depth,
            hidden: None,
            outer_default,
        });
        self.deepest = self.deepest.max(depth);
        if self.bindings.len() > FEW {
            self.add_to_tables(index);
        }
    }

    /// The index of the binding that `is_wanted`, which `table` has by its `key` unless it is one of the first.
    #[inline(always)]
    fn find(
        &self,
        table: &HashTable<u32>,
        key: &str,
        is_wanted: impl Fn(&Binding) -> bool,
    ) -> Option<u32> {
        if !table.is_empty()
            && let Some(&index) =
                table.find(self.hasher.hash_one(key), |&it| is_wanted(&self.bindings[it as usize]))
        {
            return Some(index);
        }
        Some(self.bindings.iter().take(FEW).rposition(is_wanted)? as u32)
    }

    fn add_to_tables(&mut self, index: u32) {
        let Self { bindings, strings, hasher, prefixes, names, .. } = self;
        let name = |it: &u32| &strings[bindings[*it as usize].name.clone()];
        if !name(&index).is_empty() && bindings[index as usize].is_complete {
            names.insert_unique(hasher.hash_one(name(&index)), index, |it| {
                hasher.hash_one(name(it))
            });
        }
        let prefix = |it: &u32| &strings[bindings[*it as usize].prefix.clone()];
        let hash = |it: &u32| hasher.hash_one(prefix(it));
        let innermost =
            prefixes.entry(hash(&index), |it| prefix(it) == prefix(&index), hash).or_insert(index);
        bindings[index as usize].hidden =
            Some(std::mem::replace(innermost.into_mut(), index)).filter(|&it| it != index);
    }

    pub(super) fn bind_unknown(&mut self, depth: usize) {
        self.deepest = self.deepest.max(depth);
        self.unknown_from.get_or_insert(depth);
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
        while let Some(binding) = self.bindings.pop_if(|it| it.depth > depth) {
            if self.bindings.len() >= FEW {
                self.remove_from_tables(self.bindings.len() as u32, &binding);
            }
            self.default = binding.outer_default;
            self.strings.truncate(binding.prefix.start);
        }
    }

    fn remove_from_tables(&mut self, index: u32, binding: &Binding) {
        let hash = |range: &Range<usize>| self.hasher.hash_one(&self.strings[range.clone()]);
        if let Ok(entry) = self.names.find_entry(hash(&binding.name), |it| *it == index) {
            entry.remove();
        }
        match (self.prefixes.find_entry(hash(&binding.prefix), |it| *it == index), binding.hidden) {
            (Ok(entry), Some(outer)) => *entry.into_mut() = outer,
            (entry, _) => drop(entry.map(|entry| entry.remove())),
        }
    }

    #[inline(always)]
    pub(super) fn default_namespace(&self) -> Namespace {
        self.default
    }

    /// `None` if the prefix is known not to be bound.
    #[inline]
    pub(super) fn of_prefix(&self, prefix: &str) -> Option<Namespace> {
        // Prefixes are too short for a call of `memcmp` to pay.
        let binds_it = |it: &Binding| {
            it.prefix.len() == prefix.len()
                && self.strings.as_bytes()[it.prefix.clone()]
                    .iter()
                    .zip(prefix.bytes())
                    .all(|(a, b)| *a == b)
        };
        match prefix {
            "xml" => Some(Namespace::XML),
            "xmlns" => Some(Namespace::XMLNS),
            _ => (self.find(&self.prefixes, prefix, binds_it))
                .and_then(|index| self.bindings[index as usize].namespace)
                .or(self.unknown_from.map(|_| Namespace::NONE)),
        }
    }

    #[inline(always)]
    pub(super) fn name(&self, namespace: Namespace) -> Option<&str> {
        match namespace.0.checked_sub(BUILT_IN) {
            _ if namespace == Namespace::NONE => None,
            None => Some(Namespace::BUILT_IN[namespace.0 as usize]),
            Some(index) => Some(&self.strings[self.bindings[index as usize].name.clone()]),
        }
    }

    /// Outermost first: each prefix, its namespace name, and whether all of that name is known.
    #[inline]
    pub(super) fn declarations(&self) -> impl ExactSizeIterator<Item = (&str, &str, bool)> {
        self.bindings.iter().map(|it| {
            let name = it.namespace.and_then(|namespace| self.name(namespace));
            (&self.strings[it.prefix.clone()], name.unwrap_or_default(), it.is_complete)
        })
    }

    /// The namespaces that come into scope with the element at `depth`, which is the innermost.
    pub(super) fn new_at(&self, depth: usize) -> impl Iterator<Item = Namespace> {
        let declared = self.bindings.iter().rev().take_while(move |it| it.depth == depth);
        declared.filter(|it| !it.name.is_empty()).filter_map(|it| it.namespace)
    }
}

//! The namespace bindings in scope (Namespaces §6).

use std::{hash::BuildHasher, ops::Range};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::constraints::Namespace;

struct Binding {
    /// In [`Scopes::strings`], and empty for the default namespace.
    prefix: Range<usize>,
    /// In the same, and empty unless this is the outermost binding to that name.
    name: Range<usize>,
    /// `None` if it unbinds the prefix.
    namespace: Option<Namespace>,
    /// How many elements are open in the one that declares it.
    depth: usize,
    /// The index of the binding of the same prefix that it hides.
    hidden: Option<u32>,
}

#[derive(Default)]
pub(super) struct Scopes {
    bindings: Vec<Binding>,
    strings: String,
    hasher: RandomState,
    /// The index of the innermost binding of each prefix.
    prefixes: HashTable<u32>,
    /// The index of the outermost binding to each name, which is what a [`Namespace`] numbers.
    names: HashTable<u32>,
    default: Namespace,
    /// The depth of a broken start-tag, which may have declared any prefix.
    unknown_from: Option<usize>,
    /// No element deeper than this has declared anything.
    deepest: usize,
}

const BUILT_IN: u32 = Namespace::BUILT_IN.len() as u32;

impl Scopes {
    /// A name that is not `is_complete` could be anything, so it is equal to no other.
    pub(super) fn bind(&mut self, prefix: &str, name: &str, is_complete: bool, depth: usize) {
        let Self { bindings, strings, hasher, prefixes, names, .. } = self;
        let (index, name_hash) = (bindings.len() as u32, hasher.hash_one(name));
        let name_of = |it: &u32| &strings[bindings[*it as usize].name.clone()];
        let known = names.find(name_hash, |it| is_complete && name_of(it) == name).copied();
        let is_new = known.is_none() && !name.is_empty();
        if is_new && is_complete {
            names.insert_unique(name_hash, index, |it| hasher.hash_one(name_of(it)));
        }
        let namespace = match name {
            "" => (!is_complete).then_some(Namespace::NONE),
            _ => Some(Namespace(BUILT_IN + known.unwrap_or(index))),
        };
        let prefix_of = |it: &u32| &strings[bindings[*it as usize].prefix.clone()];
        let hash = hasher.hash_one(prefix);
        let hidden = match prefixes.find_mut(hash, |it| prefix_of(it) == prefix) {
            Some(innermost) => Some(std::mem::replace(innermost, index)),
            None => {
                prefixes.insert_unique(hash, index, |it| hasher.hash_one(prefix_of(it)));
                None
            }
        };
        let (start, middle) = (strings.len(), strings.len() + prefix.len());
        strings.extend([prefix, if is_new { name } else { "" }]);
        bindings.push(Binding {
            prefix: start..middle,
            name: middle..strings.len(),
            namespace,
            depth,
            hidden,
        });
        self.deepest = self.deepest.max(depth);
        if prefix.is_empty() {
            self.default = namespace.unwrap_or_default();
        }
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
        while let Some(Binding { prefix, name, hidden, .. }) =
            self.bindings.pop_if(|it| it.depth > depth)
        {
            let index = self.bindings.len() as u32;
            let hash = |range: Range<usize>| self.hasher.hash_one(&self.strings[range]);
            if let Ok(entry) = self.names.find_entry(hash(name), |it| *it == index) {
                entry.remove();
            }
            match (self.prefixes.find_entry(hash(prefix.clone()), |it| *it == index), hidden) {
                (Ok(entry), Some(outer)) => *entry.into_mut() = outer,
                (entry, _) => drop(entry.map(|entry| entry.remove())),
            }
            if prefix.is_empty() {
                self.default =
                    hidden.and_then(|it| self.bindings[it as usize].namespace).unwrap_or_default();
            }
            self.strings.truncate(prefix.start);
        }
    }

    #[inline(always)]
    pub(super) fn default_namespace(&self) -> Namespace {
        self.default
    }

    /// `None` if the prefix is known not to be bound.
    #[inline]
    pub(super) fn of_prefix(&self, prefix: &str) -> Option<Namespace> {
        let is_bound = |it: &u32| {
            self.strings.as_bytes()[self.bindings[*it as usize].prefix.clone()]
                == *prefix.as_bytes()
        };
        match prefix {
            "xml" => Some(Namespace::XML),
            "xmlns" => Some(Namespace::XMLNS),
            _ => (self.prefixes.find(self.hasher.hash_one(prefix), is_bound))
                .and_then(|it| self.bindings[*it as usize].namespace)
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

    /// The namespaces that come into scope with the element at `depth`, which is the innermost.
    pub(super) fn new_at(&self, depth: usize) -> impl Iterator<Item = (Namespace, &str)> {
        let declared = self.bindings.iter().rev().take_while(move |it| it.depth == depth);
        let new = declared.filter(|it| !it.name.is_empty());
        new.filter_map(|it| Some((it.namespace?, &self.strings[it.name.clone()])))
    }
}

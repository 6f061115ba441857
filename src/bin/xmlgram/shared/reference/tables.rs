//! Reading the TOML files of sections and requirements. They are parsed on first use, and then kept.

use toml::de::{DeTable, DeValue};
use xmlgram::spec::{Edition, Specification};

pub(super) type Value = &'static DeValue<'static>;

pub(super) fn parse(file: &'static str) -> Value {
    let table = DeTable::parse(file).expect("the registry is TOML").into_inner();
    Box::leak(Box::new(DeValue::Table(table)))
}

pub(super) fn get(table: Value, key: &str) -> Option<Value> {
    table.get(key).map(|value| value.get_ref())
}

/// The tables in a table, with their names, in the order of the file.
pub(super) fn entries(table: Value) -> impl Iterator<Item = (&'static str, Value)> {
    let mut entries: Vec<_> = table.as_table().into_iter().flat_map(|it| it.iter()).collect();
    entries.sort_by_key(|(name, _)| name.span().start);
    entries.into_iter().map(|(name, entry)| (name.get_ref().as_ref(), entry.get_ref()))
}

/// The entries under `xml` and then under `namespaces`, which the 1997 draft does without.
pub(super) fn by_specification(
    file: Value,
    edition: Edition,
) -> impl Iterator<Item = (Specification, &'static str, Entry)> {
    let parts = [("xml", Specification::Xml), ("namespaces", Specification::Namespaces)];
    let parts = parts.into_iter().take(if edition == Edition::Draft1997 { 1 } else { 2 });
    parts.flat_map(move |(key, specification)| {
        let tables = get(file, key).into_iter().flat_map(entries);
        tables.map(move |(name, table)| (specification, name, Entry { table, edition }))
    })
}

/// A table as one edition sees it: a key under `in.EDITION` hides the table's own.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub table: Value,
    pub edition: Edition,
}

impl Entry {
    pub(super) fn get(self, key: &str) -> Option<Value> {
        let instead = get(self.table, "in").and_then(|all| get(all, self.edition.id()));
        instead.and_then(|instead| get(instead, key)).or_else(|| get(self.table, key))
    }

    pub(super) fn optional(self, key: &str) -> Option<&'static str> {
        self.get(key).and_then(DeValue::as_str)
    }

    pub(super) fn string(self, key: &str) -> &'static str {
        self.optional(key).unwrap_or_else(|| panic!("an entry of the registry lacks `{key}`"))
    }

    pub(super) fn strings(self, key: &str) -> impl Iterator<Item = &'static str> + use<> {
        let items = self.get(key).and_then(DeValue::as_array).into_iter().flat_map(|it| it.iter());
        items.filter_map(|item| item.get_ref().as_str())
    }
}

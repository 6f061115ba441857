//! Reading the TOML files of `grammar/`, which stay parsed for good so that strings can be borrowed.

use toml::de::DeValue;

pub(super) type Value = &'static DeValue<'static>;

pub(super) fn get(table: Value, key: &str) -> Option<Value> {
    table.get(key).map(|value| value.get_ref())
}

/// The strings of an array, which may be absent.
pub(super) fn strings(array: Option<Value>) -> impl Iterator<Item = &'static str> {
    let items = array.and_then(DeValue::as_array).into_iter().flat_map(|array| array.iter());
    items.filter_map(|item| item.get_ref().as_str())
}

/// The keys and values of a table, which may be absent.
pub(super) fn pairs(table: Option<Value>) -> impl Iterator<Item = (&'static str, Value)> {
    let pairs = table.and_then(DeValue::as_table).into_iter().flat_map(|table| table.iter());
    pairs.map(|(key, value)| (key.get_ref().as_ref(), value.get_ref()))
}

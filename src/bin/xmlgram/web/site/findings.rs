//! The page of the study of other parsers, which `xmlconf/peers/study` measures.

use minijinja::{Value, context};
use serde_json::Value as Json;

pub(super) const FILE: &str = "findings.html";

pub(super) fn values() -> Value {
    let study = serde_json::from_str(include_str!("../../../../../xmlconf/findings.json"));
    context! { file => FILE, study => value(study.expect("the study is JSON")) }
}

fn value(json: Json) -> Value {
    match json {
        Json::Null => Value::from(()),
        Json::Bool(it) => it.into(),
        Json::Number(it) => it.as_u64().into(),
        Json::String(it) => it.into(),
        Json::Array(items) => items.into_iter().map(value).collect(),
        Json::Object(members) => {
            let members = members.into_iter().map(|(key, it)| (key, value(it)));
            members.collect::<std::collections::BTreeMap<_, _>>().into()
        }
    }
}

//! The page of the study of other parsers, which `xmlconf/peers/study` measures.

use minijinja::{Value, context};
use serde_json::Value as Json;

use crate::web::pages::link;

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
        Json::Object(mut members) => {
            if let (Some(Json::Array(files)), Some(Json::String(clause))) =
                (members.get("files"), members.get("clause"))
            {
                members.insert("try_it".to_owned(), try_it(files, clause).into());
            }
            let members = members.into_iter().map(|(key, it)| (key, value(it)));
            members.collect::<std::collections::BTreeMap<_, _>>().into()
        }
    }
}

/// A link holds text, so a document whose point is its bytes gets none.
fn try_it(files: &[Json], clause: &str) -> Option<String> {
    let texts = files
        .iter()
        .map(|file| unescaped(file["text"].as_str().filter(|_| file["encoding"].is_null())?));
    let texts: Vec<_> = texts.collect::<Option<_>>()?;
    let names = files.iter().filter_map(|file| file["name"].as_str());
    let files: Vec<_> = names.zip(texts.iter().map(String::as_str)).collect();
    let ((_, document), others) = files.split_first()?;
    Some(link::to_document(document, others, clause.contains("VC")))
}

/// The study writes unseen characters as Rust does. `\xE2` stands for a byte that is no character.
fn unescaped(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        let c;
        (c, rest) = match escape.split_at_checked(1)? {
            ("n", after) => ('\n', after),
            ("r", after) => ('\r', after),
            ("t", after) => ('\t', after),
            ("\\", after) => ('\\', after),
            ("u", after) => {
                let (number, after) = after.strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(number, 16).ok()?)?, after)
            }
            _ => return None,
        };
        text.push_str(before);
        text.push(c);
    }
    Some(text + rest)
}

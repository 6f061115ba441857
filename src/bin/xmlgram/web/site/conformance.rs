//! Reads the JSON of `xmlgram conform` for the page of scores.

use std::{fs, path::Path};

use minijinja::{Value, context};
use serde_json::Value as Json;
use xmlgram::{Edition, spec::Code};

use super::contents::Page;
use crate::{
    commands::conform::coverage::name_of,
    shared::{exit::Failure, reference::output::label, report::printable},
    web::pages,
};

const VERSION: u64 = 1;

/// What the template shows of a report.
pub(super) struct Conformance(pub Value);

/// A member that is missing, or is not what `conform` writes.
struct Unexpected(&'static str);

type Read<T> = Result<T, Unexpected>;

impl Conformance {
    pub(super) fn read(path: &Path) -> Result<Self, Failure> {
        let bytes = fs::read(path).map_err(|error| pages::cannot("read", path, &error))?;
        let wrong = |reason: String| {
            let path = printable(path);
            Failure::Usage(format!(
                "{path} is not what `xmlgram conform --format json` prints: {reason}"
            ))
        };
        let json = serde_json::from_slice(&bytes).map_err(|error| wrong(error.to_string()))?;
        let values =
            report(&json).map_err(|Unexpected(key)| wrong(format!("no usable `{key}`")))?;
        Ok(Self(values))
    }
}

fn report(json: &Json) -> Read<Value> {
    if number(json, "version")? != VERSION {
        return Err(Unexpected("version"));
    }
    let (processors, cases) = (list(json, "processors")?, list(json, "cases")?);
    let ours = processors.first().ok_or(Unexpected("processors"))?;
    let columns = |key| ours[key].as_object().into_iter().flat_map(|scores| scores.keys());
    let (types, editions): (Vec<_>, Vec<_>) =
        (columns("by_type").collect(), columns("by_edition").collect());
    let row = |(index, processor): (usize, &Json)| {
        let scores = |key, columns: &[&String]| {
            columns.iter().map(|it| score(&processor[key][it]).ok()).collect::<Value>()
        };
        Ok(context! {
            name => text(processor, "name")?,
            command => processor["command"].as_str().map(without_folders),
            release => processor["version"].as_str(),
            implements => processor["implements"].as_str(),
            verdicts => score(&processor["verdicts"])?,
            by_type => scores("by_type", &types),
            by_edition => scores("by_edition", &editions),
            failed => cases.iter().filter_map(|case| failure(case, index)).collect::<Value>(),
        })
    };
    Ok(context! {
        // The index's own title is not shown: the W3C suite's still names the Second Edition.
        index => file_name(text(json, "index")?),
        cases => cases.len(),
        outputs => score(&json["outputs"])?,
        processors => processors.iter().enumerate().map(row).collect::<Read<Value>>()?,
        types => types.iter().copied().collect::<Value>(),
        edition_names => editions.iter().map(|id| edition_name(id)).collect::<Value>(),
        coverage => json["coverage"].as_array().into_iter().flatten().map(coverage).collect::<Read<Value>>()?,
    })
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// A command without the folders of the machine that ran it.
fn without_folders(command: &str) -> String {
    let words = shlex::split(command).unwrap_or_default();
    words.iter().map(|word| file_name(word)).collect::<Vec<_>>().join(" ")
}

fn edition_name(id: &str) -> String {
    id.parse::<Edition>().map_or_else(|_| id.to_owned(), |edition| edition.to_string())
}

fn score(json: &Json) -> Read<Value> {
    Ok(context! { passed => number(json, "passed")?, of => number(json, "of")? })
}

/// The case, if this processor failed it. The first is xmlgram, and the rest are its peers.
fn failure(case: &Json, processor: usize) -> Option<Value> {
    let (result, answer) = match processor.checked_sub(1) {
        Some(peer) => (&case["peers"][peer], "answer"),
        None => (case, "verdict"),
    };
    (result["passed"] == false).then(|| {
        let [id, expected, description] = ["id", "type", "description"].map(|key| case[key].as_str().unwrap_or_default());
        context! { id, expected, description, answer => result[answer].as_str().unwrap_or_default() }
    })
}

fn coverage(json: &Json) -> Read<Value> {
    let edition: Edition = text(json, "edition")?.parse().map_err(|_| Unexpected("edition"))?;
    let href = |page: Page| format!("{}/{}", edition.id(), page.file());
    let production = |json| {
        let name = text(json, "name")?;
        let known = edition
            .productions()
            .iter()
            .find(|it| name_of(it) == name)
            .ok_or(Unexpected("name"))?;
        Ok(context! {
            label => label(known),
            href => href(Page::Production(known.rule())),
            kept => number(json, "matched")?,
            broken => number(json, "failed")?,
        })
    };
    let constraint = |json| {
        let code = Code::from_name(text(json, "code")?).ok_or(Unexpected("code"))?;
        let known = code.constraint(edition).ok_or(Unexpected("code"))?;
        Ok(context! {
            label => format!("{} {}", known.kind().abbreviation().unwrap_or_default(), known.title()),
            href => href(Page::Code(code)),
            kept => number(json, "passed")?,
            broken => number(json, "violated")?,
        })
    };
    Ok(context! {
        edition => edition.to_string(),
        cases => number(json, "cases")?,
        productions => list(json, "productions")?.iter().map(production).collect::<Read<Value>>()?,
        constraints => list(json, "constraints")?.iter().map(constraint).collect::<Read<Value>>()?,
    })
}

fn text<'j>(json: &'j Json, key: &'static str) -> Read<&'j str> {
    json[key].as_str().ok_or(Unexpected(key))
}

fn number(json: &Json, key: &'static str) -> Read<u64> {
    json[key].as_u64().ok_or(Unexpected(key))
}

fn list<'j>(json: &'j Json, key: &'static str) -> Read<&'j Vec<Json>> {
    json[key].as_array().ok_or(Unexpected(key))
}

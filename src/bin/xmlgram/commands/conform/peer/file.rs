//! What a user says of a peer, and the file that says it of several.

use std::{fs, path::Path, str::FromStr};

use clap::ValueEnum;
use toml::de::{DeTable, DeValue};

use super::{
    Answer, Scope,
    template::{Codes, Template, Words},
};
use crate::commands::canon::Form;

/// It has a command or a driver.
#[derive(Default)]
pub(super) struct Description {
    pub command: Option<Template>,
    pub driver: Option<Words>,
    pub name: Option<String>,
    pub version: Option<Words>,
    pub scope: Option<Scope>,
    pub codes: Option<Codes>,
    pub messages: Vec<(String, Answer)>,
    pub content: Option<(Form, Template)>,
}

pub(super) fn read(path: &Path) -> Result<Vec<Description>, String> {
    let text = fs::read_to_string(path).map_err(|error| error.to_string())?;
    let file = DeTable::parse(&text).map_err(|error| {
        let line = text[..error.span().map_or(0, |span| span.start)].matches('\n').count() + 1;
        format!("line {line}: {}", error.message())
    })?;
    let peers = file.get_ref().get("peer").and_then(|peers| peers.get_ref().as_array());
    let peers = peers
        .filter(|_| file.get_ref().len() == 1)
        .ok_or("it must be a list of [[peer]] tables")?;
    let numbered = peers.iter().zip(1..);
    numbered
        .map(|(peer, number)| {
            describe(peer.get_ref()).map_err(|why| format!("peer {number}: {why}"))
        })
        .collect()
}

fn describe(table: &DeValue<'_>) -> Result<Description, String> {
    let mut peer = Description::default();
    for (key, value) in pairs(table)? {
        set(&mut peer, key, value).map_err(|why| format!("`{key}`: {why}"))?;
    }
    let has_details = peer.codes.is_some() || peer.content.is_some() || !peer.messages.is_empty();
    match (&peer.command, &peer.driver) {
        (Some(_), Some(_)) | (None, None) => {
            Err("it needs either a `command` or a `driver`".to_owned())
        }
        (None, Some(_)) if has_details => {
            Err("a `driver` has no `codes`, `messages` or `content`".to_owned())
        }
        _ => Ok(peer),
    }
}

fn set(peer: &mut Description, key: &str, value: &DeValue<'_>) -> Result<(), String> {
    match key {
        "command" => peer.command = Some(parsed(value)?),
        "driver" => peer.driver = Some(parsed(value)?),
        "name" => peer.name = Some(string(value)?.to_owned()),
        "version" => peer.version = Some(parsed(value)?),
        "implements" => peer.scope = Some(parsed(value)?),
        "codes" => peer.codes = Some(parsed(value)?),
        "messages" => {
            for (text, meaning) in pairs(value)? {
                peer.messages.push((text.to_owned(), parsed(meaning)?));
            }
        }
        "content" => {
            let part = |key| {
                value.get(key).map(|it| it.get_ref()).ok_or("it needs a `form` and a `command`")
            };
            peer.content =
                Some((Form::from_str(string(part("form")?)?, false)?, parsed(part("command")?)?));
        }
        _ => return Err("there is no such key".to_owned()),
    }
    Ok(())
}

fn pairs<'v>(
    table: &'v DeValue<'v>,
) -> Result<impl Iterator<Item = (&'v str, &'v DeValue<'v>)>, String> {
    let table = table.as_table().ok_or("it must be a table")?;
    Ok(table.iter().map(|(key, value)| (&**key.get_ref(), value.get_ref())))
}

fn string<'v>(value: &'v DeValue<'_>) -> Result<&'v str, String> {
    value.as_str().ok_or_else(|| "it must be a string".to_owned())
}

fn parsed<T: FromStr<Err = String>>(value: &DeValue<'_>) -> Result<T, String> {
    string(value)?.parse()
}

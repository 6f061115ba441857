//! What each reference stands for, and which references stand in that in turn.
//!
//! Nothing is expanded here, so the work is linear however often entities use one another.

use std::{collections::HashMap, ops::Range};

use serde_json::{Map, Value, json};
use xmlgram::{
    Edition,
    dtd::{Dtd, Entity},
    productions::{
        char_ref, parse, pe_reference,
        trace::{Outcome, Trace},
    },
    spec::Rule,
    syntax::{EntityDecl, EntityDef, LiteralPart, MarkupDecl, PeDef},
};

use super::files::File;

/// The meaning of these references and of all that they lead to, by how each is written.
pub(super) fn meanings<'t>(
    references: impl Iterator<Item = &'t str>,
    dtd: Option<&'t Dtd>,
    files: &[File<'_>],
    edition: Edition,
) -> Map<String, Value> {
    let nesting = dtd.map(Nesting::of).unwrap_or_default();
    let mut meanings = Map::new();
    let mut pending: Vec<_> = references.collect();
    while let Some(reference) = pending.pop() {
        if meanings.contains_key(reference) {
            continue;
        }
        let meaning = character(reference).unwrap_or_else(|| {
            let Some(entity) = dtd.and_then(|dtd| entity(dtd, reference)) else {
                return json!({ "kind": "undeclared" });
            };
            let Some(text) = entity.replacement_text() else { return external(entity, files) };
            let inner = recognized(text, reference.starts_with('%'), edition);
            pending.extend(inner.iter().map(|bytes| &text[bytes.clone()]));
            json!({
                "kind": "internal",
                "place": entity.declaration().location().to_string(),
                "within": nesting.within.get(reference),
                "declares": nesting.declares.get(reference),
                "literal": literal(entity),
                "replacement": pieces(text, inner),
            })
        });
        meanings.insert(reference.to_owned(), meaning);
    }
    meanings
}

/// The meaning of a reference that needs no declaration.
fn character(reference: &str) -> Option<Value> {
    if let Ok(numbered) = parse(char_ref, reference) {
        let character = numbered.character().map(|c| json!({ "kind": "character", "text": c }));
        return character.or_else(|| Some(json!({ "kind": "illegal" })));
    }
    let alone = reference.starts_with('&').then(|| format!("<a>{reference}</a>"))?;
    let document = xmlgram::parse(&alone).ok()?;
    Some(json!({ "kind": "predefined", "text": document.root().text() }))
}

fn entity<'d>(dtd: &'d Dtd, reference: &str) -> Option<&'d Entity> {
    let name = &reference[1..reference.len() - 1];
    if reference.starts_with('%') { dtd.parameter_entity(name) } else { dtd.general_entity(name) }
}

/// `file` is the index of the file that was read for it, if that is shown.
fn external(entity: &Entity, files: &[File<'_>]) -> Value {
    let kind = if entity.notation().is_some() { "unparsed" } else { "external" };
    let system_id = entity.identifiers().and_then(|ids| ids.system_id());
    let file = files.iter().position(|file| file.holds(entity));
    json!({ "kind": kind, "systemId": system_id, "file": file })
}

/// The entity's value as its declaration has it.
fn literal(entity: &Entity) -> Vec<Value> {
    let MarkupDecl::Entity(declaration) = entity.declaration().syntax() else { return Vec::new() };
    let value = match declaration {
        EntityDecl::General(general) => match general.entity_def {
            EntityDef::Internal(value) => Some(value),
            EntityDef::External(_) => None,
        },
        EntityDecl::Parameter(parameter) => match parameter.pe_def {
            PeDef::Internal(value) => Some(value),
            PeDef::External(_) => None,
        },
    };
    let piece = |part| match part {
        LiteralPart::Text(text) => json!(text.text().replace("\r\n", "\n")),
        reference => json!({ "reference": xmlgram::syntax::Node::from(reference).text() }),
    };
    value.iter().flat_map(|value| value.parts()).map(piece).collect()
}

/// Where references are recognized when a replacement text is read: as content, or in the DTD.
fn recognized(text: &str, in_dtd: bool, edition: Edition) -> Vec<Range<usize>> {
    // References may have put controls there that XML 1.1 forbids a written text to have.
    let mask = |c: char| match c.is_control() && !c.is_ascii_whitespace() {
        true => "?".repeat(c.len_utf8()),
        false => c.to_string(),
    };
    let masked: String = text.chars().map(mask).collect();
    let trace =
        Trace::new(if in_dtd { Rule::ExtSubsetDecl } else { Rule::Content }, edition, &masked);
    if in_dtd && trace.failure().is_some() {
        return parameter_references(text);
    }
    let mut literal_end = 0;
    let mut found = Vec::new();
    for step in trace.steps().iter().filter(|step| step.outcome == Outcome::Matched) {
        match step.production.rule() {
            Rule::EntityValue => literal_end = step.span.end(),
            Rule::PeReference if step.span.start() >= literal_end => found.push(step.span.range()),
            Rule::CharRef | Rule::EntityRef if !in_dtd => found.push(step.span.range()),
            _ => {}
        }
    }
    found
}

/// Those in a part of a declaration, which matches no production by itself.
fn parameter_references(text: &str) -> Vec<Range<usize>> {
    let reference = |(start, _)| {
        let after: &str = &text[start + 1..];
        let bytes = start..start + 1 + after.find(['%', ';'])? + 1;
        parse(pe_reference, &text[bytes.clone()]).is_ok().then_some(bytes)
    };
    text.match_indices('%').filter_map(reference).collect()
}

/// A text cut into strings and references.
fn pieces(text: &str, references: Vec<Range<usize>>) -> Vec<Value> {
    let (mut pieces, mut at) = (Vec::new(), 0);
    for bytes in references {
        pieces.push(json!(text[at..bytes.start]));
        at = bytes.end;
        pieces.push(json!({ "reference": text[bytes] }));
    }
    pieces.push(json!(text[at..]));
    pieces
}

/// Which entities are declared in the value of a parameter entity, each named by a reference to it.
#[derive(Default)]
struct Nesting {
    within: HashMap<String, String>,
    declares: HashMap<String, Vec<String>>,
}

impl Nesting {
    fn of(dtd: &Dtd) -> Self {
        let general = dtd.general_entities().map(|entity| ('&', entity));
        let all = general.chain(dtd.parameter_entities().map(|entity| ('%', entity)));
        let mut places: Vec<_> = all
            .map(|(sign, it)| (it.declaration().location(), format!("{sign}{};", it.name())))
            .collect();
        places.sort_by_cached_key(|(place, _)| (place.file().to_owned(), place.range().start));

        let mut nesting = Self::default();
        let mut around: Vec<&(_, String)> = Vec::new();
        for entry @ (place, reference) in &places {
            let is_over = |(outer, _): &mut &(xmlgram::text::Location, _)| {
                outer.file() != place.file() || outer.range().end <= place.range().start
            };
            while around.pop_if(is_over).is_some() {}
            if let Some((_, outer)) = around.last() {
                nesting.within.insert(reference.clone(), outer.clone());
                nesting.declares.entry(outer.clone()).or_default().push(reference.clone());
            }
            if reference.starts_with('%') {
                around.push(entry);
            }
        }
        nesting
    }
}

//! What the draft asks of each internal general entity, even if nothing refers to it (§2.1).

use std::sync::Arc;

use crate::{
    constraints::{Context, well_formedness::references::no_recursion},
    diagnostic::{Finding, wording::quoted},
    dtd::Dtd,
    entities::{Definition, Entity, Site, predefined, references_ahead},
    pass::inclusion,
    productions::{Plain, content},
    spec::{Code, Edition, Rule},
    text::Span,
};

/// Each must match `content` (§4.3.2), and must not refer to itself (§4.1).
pub(super) fn check(cx: &mut Context, dtd: &mut Dtd) {
    for entity in dtd.general_entities().filter(|entity| is_checked(entity)) {
        if inclusion::internal_content(cx, entity).is_some_and(|parsed| !parsed.matches) {
            let edition = cx.edition;
            cx.log.report(Code::WellFormedEntity, || not_content(entity, edition));
        }
    }
    for index in recursive(cx, dtd) {
        if let Some(entity) = Arc::get_mut(&mut dtd.general_entities[index]) {
            entity.is_lost = true;
        }
    }
}

fn is_checked(entity: &Entity) -> bool {
    !entity.is_lost && predefined(entity.name()).is_none()
}

/// Follows all references, entering each entity once. Gives the entities that close a circle.
fn recursive(cx: &mut Context, dtd: &Dtd) -> Vec<usize> {
    let entities = &dtd.general_entities;
    let (mut is_entered, mut found) = (vec![false; entities.len()], Vec::new());
    let mut open = Vec::new();
    for outermost in 0..entities.len() {
        let mut next = Some(outermost);
        loop {
            if let Some(index) = next.take()
                && let Definition::Internal { text, .. } = &entities[index].definition
                && is_checked(&entities[index])
                && !std::mem::replace(&mut is_entered[index], true)
            {
                cx.expansion.enter(&entities[index], 0);
                let references = references_ahead(cx.input(text.view(), 0), Rule::EntityRef);
                open.push((index, text.view(), references));
            }
            let Some((index, text, references)) = open.last_mut() else { break };
            let Some(span) = references.next() else {
                cx.expansion.leave(&entities[*index]);
                open.pop();
                continue;
            };
            let site =
                Site { text: *text, span, provenance: entities[*index].declaration.provenance };
            next = entities.index_of(site.name());
            if next.is_some_and(|it| {
                !no_recursion(&mut cx.log, site, &entities[it], &cx.expansion.open)
            }) {
                found.push(*index);
            }
        }
    }
    found
}

fn not_content(entity: &Entity, edition: Edition) -> Finding {
    const IN_GENERAL: &str = "its tags must pair up, and `<` and `&` must start markup; a later \
                              edition would accept this if nothing refers to the entity";
    let message = format!("the entity {} is not well-formed content", quoted(entity.name()));
    let finding = Finding::new(entity.declaration.location(), message).rule(Rule::Content);
    let Definition::Internal { text, .. } = &entity.definition else { return finding };
    let mismatch = |edition| Plain::trusted(text.text(), 0, edition).parse(content).err();
    let offset = mismatch(edition).map_or(0, |mismatch| mismatch.offset());
    let later = edition.later_accepting(|later| mismatch(later).is_none());
    finding
        .related(text.locate(Span::of_char(text.text(), offset)), "it stops matching here")
        .help(later.as_deref().unwrap_or(IN_GENERAL))
}

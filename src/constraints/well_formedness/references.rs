//! The well-formedness constraints on references (§3.1, §4.1).

use std::sync::Arc;

use crate::{
    constraints::{Context, advice, context::Site, validity},
    diagnostic::{
        Finding, Log,
        wording::{character_references, code_point, did_you_mean, html_entity, quoted},
    },
    dtd::{Dtd, Table},
    entities::{Definition, Entity, Provenance, predefined},
    spec::{Code, Edition, Rule, classes},
    syntax::CharRef,
    text::{Location, Span, TextRef},
};

/// WFC Legal Character (§4.1): a character reference must refer to a `Char`.
pub(in crate::constraints) fn legal_character(
    cx: &mut Context,
    text: TextRef<'_>,
    reference: CharRef<'_>,
) -> Option<char> {
    let legal = reference.character().filter(|&c| classes::is_char(c, cx.edition));
    if legal.is_none() && ends_surrogate_pair(cx, text, reference) {
        return None;
    }
    cx.log.check(Code::LegalCharacter, legal.is_some(), || {
        let written = quoted(reference.text());
        let finding = |what: String| {
            Finding::new(text.locate(reference.span()), format!("{written} refers to {what}"))
        };
        match (reference.character(), reference.code_point()) {
            (Some(c), _) => finding(format!("{}, which XML does not allow", code_point(c)))
                .help("remove it, or encode the data, for example in Base64")
                .maybe_help(
                    classes::is_char(c, Edition::Xml11)
                        .then_some("XML 1.1 allows it, with `<?xml version=\"1.1\"?>`"),
                ),
            (None, Some(0xD800..=0xDFFF)) => {
                finding("a UTF-16 surrogate, which is no character".to_owned())
                    .help("it is half of a pair: write one reference to the whole character")
            }
            (None, _) => finding("a number beyond U+10FFFF, the last character".to_owned()),
        }
    });
    legal
}

/// A reference to the first half of a surrogate pair, which has been reported.
pub(in crate::constraints) struct HighSurrogate {
    unit: u16,
    location: Location,
    mark: usize,
}

/// Whether the reference is the second half of a pair. The error of the first is then made to cover
/// both, since a stream cannot look ahead from there.
#[cold]
fn ends_surrogate_pair(cx: &mut Context, text: TextRef<'_>, reference: CharRef<'_>) -> bool {
    let Some(unit @ 0xD800..=0xDFFF) = reference.code_point() else { return false };
    let (unit, location) = (unit as u16, text.locate(reference.span()));
    let pair = cx.high_surrogate.take().and_then(|high| {
        let is_next = high.location.file() == location.file()
            && high.location.range().end == location.range().start;
        let whole = char::decode_utf16([high.unit, unit]).next()?.ok().filter(|_| is_next)?;
        Some((high, whole))
    });
    let Some((high, whole)) = pair else {
        cx.high_surrogate = Some(HighSurrogate { unit, location, mark: cx.log.mark() });
        return false;
    };
    cx.log.revise(high.mark, || {
        let message =
            format!("these references are the UTF-16 surrogate pair of {}", code_point(whole));
        let instead = character_references(&whole.to_string());
        Finding::new(high.location.through(&location), message)
            .label("neither half is a character")
            .help(format!("write one reference to the whole character: {instead}"))
    });
    true
}

/// The parsed general entity that a reference names, if it is declared as it must be.
pub(in crate::constraints) fn general_entity<'d>(
    cx: &mut Context,
    dtd: &'d Dtd,
    site: Site<'_>,
) -> Option<&'d Arc<Entity>> {
    let entity = declared(cx, dtd, &dtd.general_entities, site, true)?;
    validity::standalone::no_external_entity(cx, site, entity);
    (parsed_entity(&mut cx.log, site, entity) && cx.can_expand(dtd, entity, site)).then_some(entity)
}

/// The parameter entity that a reference names, if it is declared.
pub(in crate::constraints) fn parameter_entity(
    cx: &mut Context,
    dtd: &Dtd,
    site: Site<'_>,
) -> Option<Arc<Entity>> {
    cx.budget.surcharge_parameter_entity();
    let covered = cx.differences.entity_declared_everywhere;
    declared(cx, dtd, &dtd.parameter_entities, site, covered)
        .filter(|entity| cx.can_expand(dtd, entity, site))
        .cloned()
}

/// Entity Declared is a WFC where any processor must have seen the declaration, and else a VC.
fn declared<'d>(
    cx: &mut Context,
    dtd: &Dtd,
    entities: &'d Table<Arc<Entity>>,
    site: Site<'_>,
    wfc_covers_kind: bool,
) -> Option<&'d Arc<Entity>> {
    let entity = entities.get(site.name());
    // An entity's weight leaves out its references, so one that leads nowhere must still count.
    if entity.is_none() && (!cx.spend(0, || (site.locate(), quoted(site.written()))) || dtd.damaged)
    {
        return None;
    }
    let effort = if entity.is_none() { cx.log.effort() } else { 0 };
    let undeclared = || undeclared(site, entities.iter().take(effort).map(|entity| entity.name()));
    let wfc_covers_site =
        site.provenance == Provenance::Document || cx.differences.entity_declared_everywhere;
    if wfc_covers_kind && wfc_covers_site && (cx.standalone || !dtd.has_optional_parts) {
        return entity.filter(|entity| entity_declared_for_standalone(cx, site, entity)).or_else(
            || {
                let is_draft_only =
                    site.provenance != Provenance::Document || site.rule() == Rule::PeReference;
                let later =
                    is_draft_only.then_some("a later edition makes this only a matter of validity");
                entity_declared(&mut cx.log, entity.is_some(), || undeclared().maybe_help(later));
                None
            },
        );
    }
    validity::declarations::entity_declared(&mut cx.log, entity.is_some(), undeclared);
    if entity.is_none() && !cx.settings.reporting.validity {
        advice::entity_not_read(cx, site, "no declaration of it was read");
    }
    entity
}

fn undeclared<'d>(site: Site<'_>, declared: impl Iterator<Item = &'d str>) -> Finding {
    let (name, is_general) = (site.name(), site.rule() == Rule::EntityRef);
    let finding = |what: &str| {
        let message = format!("the {what} {} is not declared", quoted(site.written()));
        Finding::new(site.locate(), message).rule(site.rule())
    };
    let is_predefined = is_general && predefined(&name.to_ascii_lowercase()).is_some();
    match html_entity(name).filter(|_| is_general) {
        _ if is_predefined => finding("entity").help(format!("write `&{};`", name.to_lowercase())),
        Some(reference) => finding("HTML entity").help(format!(
            "write {reference}; XML itself has only `&lt;`, `&gt;`, `&amp;`, `&apos;` and `&quot;`"
        )),
        None => match did_you_mean(name, declared) {
            Some(near) => finding("entity").help(near),
            None => finding("entity")
                .help("declare it in the DTD, before any use there")
                .maybe_help(is_general.then_some("or write `&amp;` if the `&` is text")),
        },
    }
}

/// WFC Entity Declared (§4.1): the name in a reference must have been declared.
fn entity_declared(log: &mut Log, is_declared: bool, undeclared: impl FnOnce() -> Finding) {
    log.check(Code::EntityDeclared, is_declared, undeclared);
}

/// The same WFC: a standalone document must declare it in the document entity itself.
fn entity_declared_for_standalone(cx: &mut Context, site: Site<'_>, entity: &Entity) -> bool {
    let counts = entity.declaration.provenance == Provenance::Document
        || cx.differences.entity_declared_everywhere;
    cx.log.check(Code::EntityDeclared, counts, || {
        let message =
            format!("{} is not declared in this standalone document", quoted(site.written()));
        Finding::new(site.locate(), message)
            .related(entity.declaration.location(), "declared here, in external markup")
            .help("move the declaration to the internal subset, or remove `standalone=\"yes\"`")
    })
}

/// WFC Parsed Entity (§4.1): a reference must not name an unparsed entity.
fn parsed_entity(log: &mut Log, site: Site<'_>, entity: &Entity) -> bool {
    log.check(Code::ParsedEntity, entity.notation().is_none(), || {
        Finding::new(
            site.locate(),
            format!("{} refers to an unparsed entity", quoted(site.written())),
        )
        .related(entity.declaration.location(), "declared here, with `NDATA`")
        .help("give its name, without `&` and `;`, as the value of an attribute of type ENTITY")
    })
}

/// WFC No Recursion (§4.1): an entity must not refer to itself, however indirectly.
#[inline]
pub(in crate::constraints) fn no_recursion(log: &mut Log, site: Site<'_>, is_open: bool) -> bool {
    log.check(Code::NoRecursion, !is_open, || {
        Finding::new(
            site.locate(),
            format!("the entity {} refers to itself", quoted(site.written())),
        )
        .rule(site.rule())
        .help("take this reference out: it would expand without end")
    })
}

/// WFC No External Entity References (§3.1): an attribute value must not refer to an external entity.
pub(in crate::constraints) fn no_external_entity_references(
    log: &mut Log,
    site: Site<'_>,
    entity: &Entity,
) {
    let is_internal = matches!(entity.definition, Definition::Internal { .. });
    log.check(Code::NoExternalEntityReferences, is_internal, || {
        let message =
            format!("an attribute value refers to the external entity {}", quoted(site.written()));
        Finding::new(site.locate(), message)
            .related(entity.declaration.location(), "declared here")
            .help("declare the entity with a literal value")
    });
}

/// WFC No < in Attribute Values (§3.1): no entity in an attribute value may bring a `<` with it.
pub(in crate::constraints) fn no_lt_in_attribute_values(
    log: &mut Log,
    text: TextRef<'_>,
    at: usize,
) -> bool {
    log.check(Code::NoLtInAttributeValues, !text.text[at..].starts_with('<'), || {
        Finding::new(text.locate(Span::at(at, 1)), "an entity puts `<` into an attribute value")
            .help("write `&lt;` in the entity")
    })
}

/// WFC In DTD (§4.1): a parameter-entity reference may stand only in the DTD. Inside the root
/// element `%` is plain text, so this can fail only around it.
pub(in crate::constraints) fn in_dtd(
    log: &mut Log,
    text: TextRef<'_>,
    stray: Option<Span>,
) -> bool {
    log.check(Code::InDtd, stray.is_none(), || {
        let span = stray.unwrap_or_default();
        let message = format!(
            "the parameter-entity reference {} is outside the DTD",
            quoted(text.slice(span))
        );
        Finding::new(text.locate(span), message)
            .help("move it between the brackets of `<!DOCTYPE … [ ]>`")
    })
}

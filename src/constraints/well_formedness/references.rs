//! The well-formedness constraints on references (§3.1, §4.1).

use crate::{
    constraints::Context,
    diagnostic::{
        Finding, Log,
        wording::{code_point, quoted},
    },
    dtd::Dtd,
    entities::{Definition, Entity, OpenEntities, Provenance, Site},
    spec::{Code, Edition, classes},
    syntax::CharRef,
    text::{Span, TextRef},
};

/// Reports a reference to no entity under this code, with a guess at what was meant.
pub(crate) type ReportUndeclared = fn(&mut Context, Code, &Dtd, Site<'_>);

/// WFC Legal Character (§4.1): a character reference must refer to a `Char`. `character` is
/// the one that has its number, if any has.
#[inline]
pub(crate) fn legal_character(
    cx: &mut Context,
    text: &TextRef<'_>,
    reference: CharRef<'_>,
    character: Option<char>,
) -> Option<char> {
    let legal = character.filter(|&c| classes::is_char(c, cx.edition));
    match legal {
        Some(_) => cx.log.exercise(Code::LegalCharacter),
        None => report_illegal(&mut cx.log, text, reference),
    }
    legal
}

#[cold]
fn report_illegal(log: &mut Log, text: &TextRef<'_>, reference: CharRef<'_>) {
    log.report(Code::LegalCharacter, || {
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
}

/// WFC Entity Declared (§4.1): a reference must name an entity whose declaration is not in the
/// external subset or in a parameter entity. False after a fatal error.
///
/// `entity` is the one of that name among the declarations read so far, so one that comes after a
/// default does not count for it. `amp`, `lt`, `gt`, `apos` and `quot` never come here.
#[inline(always)]
pub(crate) fn entity_declared(
    cx: &mut Context,
    dtd: &Dtd,
    site: Site<'_>,
    entity: Option<&Entity>,
    report_undeclared: ReportUndeclared,
) -> bool {
    if !entity_declared_is_a_wfc(cx, dtd, site) {
        return true;
    }
    cx.log.exercise(Code::EntityDeclared);
    let Some(Entity { declaration, .. }) = entity else {
        report_undeclared(cx, Code::EntityDeclared, dtd, site);
        return false;
    };
    // Only the draft counts a declaration in the external subset or in a parameter entity.
    let declaration_counts =
        declaration.provenance == Provenance::Document || cx.differences.entity_declared_everywhere;
    cx.log.check(Code::EntityDeclared, declaration_counts, || {
        let message =
            format!("{} is not declared in this standalone document", quoted(site.written()));
        Finding::new(site.locate(), message)
            .related(declaration.location(), "declared here, in external markup")
            .help("move the declaration to the internal subset, or remove `standalone=\"yes\"`")
    })
}

/// Whether that constraint holds for a reference. Where it does not, the VC of the same name does.
///
/// A processor need not read the external subset or parameter entities. So an undeclared entity
/// can be a fatal error only if the DTD has neither, or if the document says that it needs neither.
#[inline(always)]
pub(crate) fn entity_declared_is_a_wfc(cx: &Context, dtd: &Dtd, site: Site<'_>) -> bool {
    // The optional parts of a DTD are its external subset and its references to parameter entities.
    let every_processor_can_tell = !dtd.has_optional_parts || cx.standalone;
    // Since the 1997 draft, it covers only references to general entities, and only those that are
    // not in the external subset or in a parameter entity.
    let is_covered = cx.differences.entity_declared_everywhere
        || (!site.is_parameter() && site.provenance == Provenance::Document);
    every_processor_can_tell && is_covered
}

/// WFC Parsed Entity (§4.1): a reference must not name an unparsed entity.
#[inline(always)]
pub(crate) fn parsed_entity(log: &mut Log, site: Site<'_>, entity: &Entity) -> bool {
    log.check(Code::ParsedEntity, entity.notation().is_none(), || {
        Finding::new(
            site.locate(),
            format!("{} refers to an unparsed entity", quoted(site.written())),
        )
        .related(entity.declaration.location(), "declared here, with `NDATA`")
        .help("give its name, without `&` and `;`, as the value of an attribute of type ENTITY")
    })
}

/// WFC No Recursion (§4.1): an entity must not refer to itself, however indirectly. `open` holds the
/// entities that are being expanded, so a reference to one of them is recursion.
///
/// It is tested when an entity is included. Only the 1997 draft holds unused entities to it too.
#[inline(always)]
pub(crate) fn no_recursion(
    log: &mut Log,
    site: Site<'_>,
    entity: &Entity,
    open: &OpenEntities,
) -> bool {
    log.check(Code::NoRecursion, !open.contains(entity), || {
        Finding::new(
            site.locate(),
            format!("the entity {} refers to itself", quoted(site.written())),
        )
        .rule(site.rule())
        .help("take this reference out: it would expand without end")
    })
}

/// WFC No External Entity References (§3.1): an attribute value must not refer to an external entity.
pub(crate) fn no_external_entity_references(log: &mut Log, site: Site<'_>, entity: &Entity) {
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
pub(crate) fn no_lt_in_attribute_values(log: &mut Log, text: TextRef<'_>, at: usize) -> bool {
    log.check(Code::NoLtInAttributeValues, !text.text[at..].starts_with('<'), || {
        Finding::new(text.locate(Span::at(at, 1)), "an entity puts `<` into an attribute value")
            .help("write `&lt;` in the entity")
    })
}

/// WFC In DTD (§4.1): a parameter-entity reference may stand only in the DTD. Inside the root
/// element `%` is plain text, so this can fail only around it.
pub(crate) fn in_dtd(log: &mut Log, text: TextRef<'_>, stray: Option<Span>) -> bool {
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

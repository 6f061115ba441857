//! VC Standalone Document Declaration (§2.9), in its four cases.

use crate::{
    constraints::{Context, TagAttribute},
    diagnostic::{Finding, wording::quoted},
    dtd::{AttributeDefinition, Declaration, TypeRecord},
    entities::{Entity, Provenance, Site},
    spec::Code,
    text::Location,
};

/// VC Standalone Document Declaration (§2.9): with `standalone="yes"`, no external markup
/// declaration may change what the application sees. This one does, in the way that `how` says.
#[inline]
fn standalone_document_declaration(
    cx: &mut Context,
    declaration: &Declaration,
    how: impl FnOnce() -> (Location, String),
) -> bool {
    !cx.standalone
        || cx.log.check(
            Code::StandaloneDocumentDeclaration,
            !declaration.is_external_markup(),
            || {
                let (location, how) = how();
                Finding::new(location, format!("the document says it is standalone, but {how}"))
                .related(declaration.location(), "declared here, in external markup")
                .help("remove `standalone=\"yes\"`, or move the declaration to the internal subset")
            },
        )
}

#[inline]
pub(crate) fn no_external_default(
    cx: &mut Context,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) {
    if !attribute.is_specified() {
        standalone_document_declaration(cx, definition.declaration(), || {
            (
                attribute.locate_name(),
                format!("{} gets its value from an external default", quoted(attribute.name())),
            )
        });
    }
}

#[inline(always)]
pub(crate) fn no_external_entity(cx: &mut Context, site: Site<'_>, entity: &Entity) {
    if site.provenance == Provenance::Document {
        standalone_document_declaration(cx, &entity.declaration, || {
            (site.locate(), format!("{} is declared externally", quoted(site.written())))
        });
    }
}

pub(crate) fn no_external_normalization(
    cx: &mut Context,
    definition: &AttributeDefinition,
    is_due_to_type: bool,
    at: impl FnOnce() -> Location,
) {
    let later = cx.edition.later_accepting(|_| !is_due_to_type);
    standalone_document_declaration(cx, definition.declaration(), || {
        let how = format!(
            "normalization changes the value of {}, which is declared externally",
            quoted(definition.name())
        );
        (at(), later.map_or(how.clone(), |later| format!("{how}; {later}")))
    });
}

#[inline]
pub(crate) fn no_external_element_content(
    cx: &mut Context,
    element: &TypeRecord,
    at: impl FnOnce() -> Location,
) -> bool {
    element.declaration.as_ref().is_none_or(|declaration| {
        standalone_document_declaration(cx, declaration, || {
            (
                at(),
                format!(
                    "only an external declaration makes the white space in {} insignificant",
                    quoted(&element.name)
                ),
            )
        })
    })
}

//! The well-formedness constraints on the DTD (§2.8).

use crate::{
    diagnostic::{Finding, Log, wording::quoted},
    entities::Frame,
    spec::Code,
    text::{Location, Span, TextRef},
};

/// WFC PEs in Internal Subset (§2.8): there, a parameter-entity reference may stand only between
/// declarations.
pub(crate) fn pes_in_internal_subset(log: &mut Log, text: TextRef<'_>, reference: Span) {
    log.report(Code::PesInInternalSubset, || {
        let written = quoted(text.slice(reference));
        Finding::new(
            text.locate(reference),
            format!("{written} is inside a declaration in the internal subset"),
        )
        .help("move the declaration to an external DTD, or write the entity's text here")
    });
}

/// Reports a subset or a parameter entity that should be whole declarations, and is not.
pub(crate) fn not_declarations(
    log: &mut Log,
    frame: &Frame,
    at: impl FnOnce() -> Location,
    fault: &str,
) {
    match &frame.reference {
        Some((entity, _)) => pe_between_declarations(log, entity.name(), at, fault),
        None => external_subset(log, at, fault),
    }
}

/// WFC External Subset (§2.8): the external subset must match `extSubset`.
fn external_subset(log: &mut Log, at: impl FnOnce() -> Location, fault: &str) {
    log.report(Code::ExternalSubset, || {
        Finding::new(at(), format!("the external subset {fault}"))
            .help("a DTD holds only declarations, comments, processing instructions and conditional sections")
    });
}

/// WFC PE Between Declarations (§2.8): an entity that is referenced between declarations must hold
/// whole declarations. The draft asks that only of external ones, and without naming it (§4.3.2).
fn pe_between_declarations(log: &mut Log, name: &str, at: impl FnOnce() -> Location, fault: &str) {
    let named = Code::PeBetweenDeclarations.constraint(log.edition()).is_some();
    log.report(if named { Code::PeBetweenDeclarations } else { Code::WellFormedEntity }, || {
        Finding::new(at(), format!("the parameter entity {} {fault}", quoted(name)))
            .help("where it is referenced, it must hold whole declarations")
    });
}

//! What a namespace declaration may say (Namespaces §3, §5).
//!
//! The default namespace has the empty `prefix`. A `name` is `None` if an entity was left out of it,
//! so that it could be anything.

use crate::{
    constraints::{Context, XML, XMLNS},
    diagnostic::{Finding, wording::quoted},
    spec::Code,
    text::Location,
};

/// NSC Reserved Prefixes and Namespace Names (§3): `xml` and `xmlns` keep their namespaces, and
/// nothing else may have those.
pub(crate) fn reserved_prefixes_and_namespace_names(
    cx: &mut Context,
    prefix: &str,
    name: Option<&str>,
    at: impl FnOnce() -> Location,
) -> bool {
    let fault = misuse_of_reserved(prefix, name);
    cx.log.check(Code::ReservedPrefixesAndNamespaceNames, fault.is_none(), || {
        Finding::new(at(), fault.unwrap_or_default())
    })
}

/// How a declaration breaks that constraint, if it does. A writer asks this too.
pub(crate) fn misuse_of_reserved(prefix: &str, name: Option<&str>) -> Option<&'static str> {
    match (prefix, name) {
        ("xml", Some(XML) | None) => None,
        ("xml", _) => Some("the prefix `xml` cannot be bound to another namespace"),
        ("xmlns", _) => Some("the prefix `xmlns` cannot be declared"),
        (_, Some(XML)) => Some("this namespace belongs to the prefix `xml` alone"),
        (_, Some(XMLNS)) => Some("this namespace belongs to the prefix `xmlns` alone"),
        _ => None,
    }
}

/// The same constraint: no element has the prefix `xmlns`.
#[inline]
pub(crate) fn element_prefix_not_reserved(
    cx: &mut Context,
    prefix: &str,
    at: impl FnOnce() -> Location,
) {
    cx.log.check(Code::ReservedPrefixesAndNamespaceNames, prefix != "xmlns", || {
        Finding::new(at(), "an element cannot have the prefix `xmlns`")
    });
}

/// NSC No Prefix Undeclaring (§5): in Namespaces 1.0 a prefix cannot be bound to nothing.
pub(crate) fn no_prefix_undeclaring(
    cx: &mut Context,
    prefix: &str,
    name: Option<&str>,
    at: impl FnOnce() -> Location,
) -> bool {
    prefix.is_empty()
        || cx.differences.prefixes_can_be_unbound
        || cx.log.check(Code::NoPrefixUndeclaring, name != Some(""), || {
            Finding::new(
                at(),
                format!("the prefix {} is declared with no namespace", quoted(prefix)),
            )
            .help("give it a namespace name; only XML 1.1 can unbind a prefix")
        })
}

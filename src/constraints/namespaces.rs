//! The constraints of Namespaces in XML, and its rules in prose (§7).

use super::{
    Context, Tag, advice,
    scopes::{Namespace, Scopes, XML, XMLNS},
    well_formedness::tags::repeats,
};
use crate::{
    diagnostic::{Finding, wording::quoted},
    productions::{Plain, namespaces::q_name},
    spec::{Code, Rule},
    syntax::Name,
    text::{Location, TextRef},
};

/// Element and attribute names must match `QName`. Gives the prefix of one that does.
#[inline]
pub(super) fn qualified_name<'n>(
    cx: &mut Context,
    name: &'n str,
    at: impl FnOnce() -> Location,
) -> Option<&'n str> {
    // It is a `Name` already, so all that is in doubt is where its colons are.
    let colon = name.bytes().position(|byte| byte == b':')?;
    let local_part = &name.as_bytes()[colon + 1..];
    let is_plainly_qualified = colon > 0
        && local_part.first().is_some_and(u8::is_ascii_alphabetic)
        && !local_part.contains(&b':');
    if is_plainly_qualified || Plain::trusted(name, 0, cx.edition).parse(q_name).is_ok() {
        return Some(&name[..colon]);
    }
    cx.log.report(Code::QualifiedName, || {
        Finding::new(at(), format!("{} is not a qualified name", quoted(name)))
            .rule(Rule::QName)
            .help("write at most one colon, with a name on each side; or check with `--no-namespaces`")
    });
    None
}

/// The same, for the names in a declaration.
pub(super) fn qualified_names(cx: &mut Context, text: TextRef<'_>, names: &[Name<'_>]) {
    for name in names.iter().filter(|name| !name.simple) {
        if cx.namespaces {
            qualified_name(cx, name.text(), || text.locate(name.span()));
        }
    }
}

/// Entity names, notation names and PI targets take no colon.
pub(super) fn no_colon_in_name(cx: &mut Context, text: TextRef<'_>, name: Name<'_>, what: &str) {
    if cx.namespaces && name.text().contains(':') {
        cx.log.report(Code::ColonInName, || {
            Finding::new(
                text.locate(name.span()),
                format!("{what} {} has a colon", quoted(name.text())),
            )
            .rule(Rule::NcName)
            .help("only elements and attributes have prefixes; or check with `--no-namespaces`")
        });
    }
}

/// For validity, the values of types that hold names take no colon either.
pub(super) fn no_colon_in_value(cx: &mut Context, value: &str, at: impl FnOnce() -> Location) {
    if cx.namespaces && value.contains(':') {
        cx.log.report(Code::ColonInValue, || {
            Finding::new(at(), format!("the value {} has a colon", quoted(value)))
                .rule(Rule::NcName)
                .help(
                    "with namespaces, the names in ID, IDREF, ENTITY and NOTATION values have none",
                )
        });
    }
}

/// NSC Reserved Prefixes and Namespace Names (§3): `xml` and `xmlns` keep their namespaces, and
/// nothing else may have those. The default namespace has the empty `prefix`.
pub(super) fn reserved_prefixes_and_namespace_names(
    cx: &mut Context,
    prefix: &str,
    name: &str,
    at: impl FnOnce() -> Location,
) {
    let fault = match (prefix, name) {
        ("xml", XML) => None,
        ("xml", _) => Some("the prefix `xml` cannot be bound to another namespace"),
        ("xmlns", _) => Some("the prefix `xmlns` cannot be declared"),
        (_, XML) => Some("this namespace belongs to the prefix `xml` alone"),
        (_, XMLNS) => Some("this namespace belongs to the prefix `xmlns` alone"),
        _ => None,
    };
    cx.log.check(Code::ReservedPrefixesAndNamespaceNames, fault.is_none(), || {
        Finding::new(at(), fault.unwrap_or_default())
    });
}

/// The same constraint: no element has the prefix `xmlns`.
pub(super) fn element_prefix_not_reserved(
    cx: &mut Context,
    prefix: &str,
    at: impl FnOnce() -> Location,
) {
    cx.log.check(Code::ReservedPrefixesAndNamespaceNames, prefix != "xmlns", || {
        Finding::new(at(), "an element cannot have the prefix `xmlns`")
    });
}

/// NSC No Prefix Undeclaring (§5): in Namespaces 1.0 a prefix cannot be bound to nothing.
pub(super) fn no_prefix_undeclaring(
    cx: &mut Context,
    prefix: &str,
    name: &str,
    at: impl FnOnce() -> Location,
) -> bool {
    if prefix.is_empty() || cx.differences.prefixes_can_be_unbound {
        return true;
    }
    cx.log.exercise(Code::NoPrefixUndeclaring);
    if name.is_empty() {
        let at = at();
        // It may be empty only because an entity was left out of it.
        let is_later =
            |it: &Location| it.file() == at.file() && it.range().start > at.range().start;
        if !cx.partial_value.as_ref().is_some_and(is_later) {
            cx.log.report(Code::NoPrefixUndeclaring, || {
                let message =
                    format!("the prefix {} is declared with no namespace", quoted(prefix));
                Finding::new(at, message)
                    .help("give it a namespace name; only XML 1.1 can unbind a prefix")
            });
        }
    }
    !name.is_empty()
}

/// NSC Prefix Declared (§5): a prefix must be bound on its element or an ancestor.
#[inline]
pub(super) fn prefix_declared(
    cx: &mut Context,
    scopes: &Scopes,
    prefix: &str,
    at: impl FnOnce() -> Location,
) -> Namespace {
    let namespace = scopes.of_prefix(&cx.matching.key(prefix));
    cx.log.exercise(Code::PrefixDeclared);
    if namespace == Namespace::None && !scopes.has_unknown() {
        unbound_prefix(cx, prefix, at);
    }
    namespace
}

/// The namespaces that a prefix stands for wherever it is met.
const CUSTOMARY: [(&str, &str); 4] = [
    ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
    ("xlink", "http://www.w3.org/1999/xlink"),
    ("xsl", "http://www.w3.org/1999/XSL/Transform"),
    ("xi", "http://www.w3.org/2001/XInclude"),
];

/// It is no error while a default in a part of the DTD that was not read may bind it.
#[cold]
fn unbound_prefix(cx: &mut Context, prefix: &str, at: impl FnOnce() -> Location) {
    let finding = |unless: &str| {
        let customary = CUSTOMARY.iter().find(|(usual, _)| *usual == prefix);
        let binding = format!("xmlns:{prefix}=\"{}\"", customary.map_or("…", |(_, name)| name));
        Finding::new(at(), format!("the prefix {} is not declared{unless}", quoted(prefix)))
            .help(format!("add {} to this element or an ancestor", quoted(&binding)))
    };
    if !cx.lacks_declarations || cx.standalone {
        cx.log.report(Code::PrefixDeclared, || finding(""));
    } else if cx.log.is_sound() && cx.warned.insert((Code::PrefixDeclared, prefix.into())) {
        let how = advice::how_to_read(cx);
        cx.log.report(Code::EntityNotRead, || {
            finding(", unless by a part of the DTD that was not read").maybe_help(how)
        });
    }
}

/// NSC Attributes Unique (§6.3): no two attributes of a tag have the same namespace and local part.
pub(super) fn attributes_unique(cx: &mut Context, tag: Tag<'_>) {
    cx.log.exercise(Code::AttributesUnique);
    let prefixed: Vec<_> =
        tag.attributes().filter(|attribute| attribute.namespace().is_some()).collect();
    let matching = cx.matching;
    for (first, again) in
        repeats(prefixed.iter().map(|a| (a.namespace(), matching.key(a.local_name()))))
    {
        let (first, again) = (prefixed[first], prefixed[again]);
        // The same name twice has broken Unique Att Spec already.
        if !matching.matches(first.name(), again.name()) {
            cx.log.report(Code::AttributesUnique, || {
                let message = format!(
                    "{} and {} are the same attribute",
                    quoted(first.name()),
                    quoted(again.name())
                );
                Finding::new(again.locate_name(), message)
                    .related(first.locate_name(), "first given here")
                    .help("their prefixes are bound to the same namespace; remove one")
            });
        }
    }
}

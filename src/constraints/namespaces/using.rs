//! The constraints on the prefixed names of a tag (Namespaces §5, §6.3).

use crate::{
    constraints::{Context, Namespace, Tag, warnings},
    diagnostic::{Finding, wording::quoted},
    spec::Code,
    text::{Location, repeats},
};

/// NSC Prefix Declared (§5): a prefix must be bound on its element or an ancestor. `bound` is what
/// they bind it to. One declaration mends every use, so each prefix is reported once.
#[inline(always)]
pub(crate) fn prefix_declared(
    cx: &mut Context,
    prefix: &str,
    bound: Option<Namespace>,
    at: impl FnOnce() -> Location,
) {
    cx.log.exercise(Code::PrefixDeclared);
    if bound.is_some() {
        return;
    }
    if !cx.lacks_declarations || cx.standalone {
        cx.report_once(Code::PrefixDeclared, prefix, || unbound(prefix, "", at()));
    } else if cx.log.is_sound() {
        // A default in the DTD may be what binds it.
        let (unless, help) =
            (", unless by a part of the DTD that was not read", warnings::how_to_read(cx));
        cx.report_once(Code::EntityNotRead, prefix, || {
            unbound(prefix, unless, at()).maybe_help(help)
        });
    }
}

/// The namespaces that a prefix stands for wherever it is met.
const CUSTOMARY: [(&str, &str); 4] = [
    ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
    ("xlink", "http://www.w3.org/1999/xlink"),
    ("xsl", "http://www.w3.org/1999/XSL/Transform"),
    ("xi", "http://www.w3.org/2001/XInclude"),
];

fn unbound(prefix: &str, unless: &str, at: Location) -> Finding {
    let customary = CUSTOMARY.iter().find(|(usual, _)| *usual == prefix);
    let binding = format!("xmlns:{prefix}=\"{}\"", customary.map_or("…", |(_, name)| name));
    Finding::new(at, format!("the prefix {} is not declared{unless}", quoted(prefix)))
        .help(format!("add {} to this element or an ancestor", quoted(&binding)))
}

/// NSC Attributes Unique (§6.3): no two attributes of a tag have the same namespace and local part.
pub(crate) fn attributes_unique(cx: &mut Context, tag: &Tag<'_>) {
    cx.log.exercise(Code::AttributesUnique);
    let matching = cx.matching;
    // Attributes in no namespace are Unique Att Spec's concern, as is one name given twice.
    let expanded_names = tag.attributes().map(|it| match it.slot.resolved.namespace {
        Namespace::NONE => (Namespace::NONE, it.name().into()),
        namespace => (namespace, matching.key(it.local_name())),
    });
    for (first, again) in repeats(expanded_names) {
        let (first, again) = (tag.attribute(first), tag.attribute(again));
        if !matching.matches(first.name(), again.name()) {
            cx.log.report(Code::AttributesUnique, || {
                let (one, other) = (quoted(first.name()), quoted(again.name()));
                Finding::new(
                    again.locate_name(),
                    format!("{one} and {other} are the same attribute"),
                )
                .related(first.locate_name(), "first given here")
                .help("their prefixes are bound to the same namespace; remove one")
            });
        }
    }
}

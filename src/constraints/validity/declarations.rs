//! The validity constraints on the document type, element types, entities and notations.

use crate::{
    constraints::{Context, well_formedness::tags::repeats},
    diagnostic::{
        Finding, Log,
        wording::{did_you_mean, quoted},
    },
    dtd::{Declaration, Dtd},
    spec::{Code, Rule},
    syntax::{Mixed, Name},
    text::{Place, TextRef},
};

/// A valid document has a document type declaration (§2.8).
pub(in crate::constraints) fn no_dtd(log: &mut Log, text: TextRef<'_>, root: Name<'_>) {
    log.report(Code::NoDtd, || {
        Finding::new(text.locate(root.span()), "the document has no DTD to be valid against")
            .rule(Rule::Prolog)
            .help("add a document type declaration, or name a DTD with `--dtd`")
    });
}

/// VC Element Valid (§3), said once for all elements if the DTD is only a name or some entities.
pub(in crate::constraints) fn some_element_type(
    log: &mut Log,
    dtd: &Dtd,
    text: TextRef<'_>,
    root: Name<'_>,
) {
    if dtd.element_types().next().is_none() {
        log.report(Code::ElementValid, || {
            let name = quoted(root.text());
            let message = format!("the element {name} is not declared, nor is any other");
            Finding::new(text.locate(root.span()), message).help(
                "declare each with `<!ELEMENT`, name a DTD with `--dtd`, or check without `--valid`",
            )
        });
        log.settle_for_invalid();
    }
}

/// VC Root Element Type (§2.8): the document type declaration names the type of the root.
pub(in crate::constraints) fn root_element_type(
    cx: &mut Context,
    text: TextRef<'_>,
    root: Name<'_>,
    declared: &Place,
) {
    cx.log.check(Code::RootElementType, cx.matching.matches(root.text(), declared.text()), || {
        let (root_name, declared_name) = (quoted(root.text()), quoted(declared.text()));
        Finding::new(
            text.locate(root.span()),
            format!("the root element is {root_name}, but the document type is {declared_name}"),
        )
        .related(declared.locate(), "the document type is named here")
    });
}

/// VC Unique Element Type Declaration (§3.2): an element type is declared only once.
pub(in crate::constraints) fn unique_element_type_declaration(
    log: &mut Log,
    text: TextRef<'_>,
    name: Name<'_>,
    earlier: Option<&Declaration>,
) -> bool {
    declared_once(log, Code::UniqueElementTypeDeclaration, "element type", (text, name), earlier)
}

/// VC Unique Notation Name (§4.7): a notation is declared only once.
pub(in crate::constraints) fn unique_notation_name(
    log: &mut Log,
    text: TextRef<'_>,
    name: Name<'_>,
    earlier: Option<&Declaration>,
) -> bool {
    declared_once(log, Code::UniqueNotationName, "notation", (text, name), earlier)
}

pub(in crate::constraints) fn declared_once(
    log: &mut Log,
    code: Code,
    what: &str,
    (text, name): (TextRef<'_>, Name<'_>),
    earlier: Option<&Declaration>,
) -> bool {
    log.exercise(code);
    if let Some(earlier) = earlier {
        log.report(code, || {
            Finding::new(
                text.locate(name.span()),
                format!("the {what} {} is declared again", quoted(name.text())),
            )
            .related(earlier.location(), "first declared here")
        });
    }
    earlier.is_none()
}

/// VC No Duplicate Types (§3.2.2): mixed content names each element type once.
pub(in crate::constraints) fn no_duplicate_types(
    cx: &mut Context,
    text: TextRef<'_>,
    mixed: &Mixed<'_>,
) {
    let tokens: Vec<_> = mixed.names.iter().map(|name| name.token).collect();
    listed_once(cx, (Code::NoDuplicateTypes, Rule::Mixed), text, &tokens);
}

pub(super) fn listed_once(
    cx: &mut Context,
    (code, rule): (Code, Rule),
    text: TextRef<'_>,
    tokens: &[crate::syntax::Token<'_>],
) {
    cx.log.exercise(code);
    let matching = cx.matching;
    for (first, again) in repeats(tokens.iter().map(|token| matching.key(token.text()))) {
        cx.log.report(code, || {
            Finding::new(
                text.locate(tokens[again].span()),
                format!("{} is listed twice", quoted(tokens[again].text())),
            )
            .related(text.locate(tokens[first].span()), "first listed here")
            .rule(rule)
        });
    }
}

/// VC Entity Declared (§4.1): where the WFC does not apply, a reference still needs a declaration.
pub(in crate::constraints) fn entity_declared(
    log: &mut Log,
    is_declared: bool,
    undeclared: impl FnOnce() -> Finding,
) {
    log.check(Code::EntityDeclaredVc, is_declared, undeclared);
}

/// VC Notation Declared (§4.2.2): the notation of an unparsed entity is declared.
pub(in crate::constraints) fn notation_declared(log: &mut Log, dtd: &Dtd, name: &Place) {
    is_notation(log, Code::NotationDeclared, dtd, name);
}

pub(super) fn is_notation(log: &mut Log, code: Code, dtd: &Dtd, name: &Place) {
    log.check(code, dtd.notation(name.text()).is_some(), || {
        Finding::new(name.locate(), format!("the notation {} is not declared", quoted(name.text())))
            .maybe_help(did_you_mean(name.text(), dtd.notations().map(|notation| notation.name())))
    });
}

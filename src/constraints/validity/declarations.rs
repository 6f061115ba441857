//! The validity constraints on the document type, element types, entities and notations.

use crate::{
    constraints::Context,
    diagnostic::other_standards::{XmlModel, rest_of_tag},
    diagnostic::{
        Finding, Log,
        wording::{did_you_mean, quoted},
    },
    dtd::{Declaration, Dtd},
    spec::{Code, Rule},
    syntax::{Mixed, Name},
    text::{Place, TextRef, repeats},
};

/// A valid document has a document type declaration (§2.8).
pub(crate) fn no_dtd(cx: &mut Context, text: TextRef<'_>, root: Name<'_>, model: &XmlModel) {
    cx.report_once(Code::NoDtd, "", || {
        let finding =
            Finding::new(text.locate(root.span()), "the document has no DTD to be valid against");
        model.advise(finding.rule(Rule::Prolog), rest_of_tag(text, root.span()))
    });
}

/// VC Element Valid (§3), said once for all elements if the DTD is only a name or some entities.
pub(crate) fn some_element_type(
    log: &mut Log,
    dtd: &Dtd,
    text: TextRef<'_>,
    root: Name<'_>,
) -> bool {
    log.check(Code::ElementValid, dtd.element_types().next().is_some(), || {
        let message =
            format!("the element {} is not declared, nor is any other", quoted(root.text()));
        Finding::new(text.locate(root.span()), message).help(
            "declare each with `<!ELEMENT`, name a DTD with `--dtd`, or check without `--valid`",
        )
    })
}

/// VC Root Element Type (§2.8): the document type declaration names the type of the root.
pub(crate) fn root_element_type(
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
pub(crate) fn unique_element_type_declaration(
    log: &mut Log,
    text: TextRef<'_>,
    name: Name<'_>,
    earlier: Option<&Declaration>,
) -> bool {
    declared_once(log, Code::UniqueElementTypeDeclaration, "element type", (text, name), earlier)
}

/// VC Unique Notation Name (§4.7): a notation is declared only once.
pub(crate) fn unique_notation_name(
    log: &mut Log,
    text: TextRef<'_>,
    name: Name<'_>,
    earlier: Option<&Declaration>,
) -> bool {
    declared_once(log, Code::UniqueNotationName, "notation", (text, name), earlier)
}

pub(crate) fn declared_once(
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
pub(crate) fn no_duplicate_types(cx: &mut Context, text: TextRef<'_>, mixed: &Mixed<'_>) {
    let tokens: Vec<_> = mixed.names.iter().map(|name| name.token).collect();
    listed_once(cx, (Code::NoDuplicateTypes, Rule::Mixed), text, &tokens);
}

pub(crate) fn listed_once(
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

/// VC Notation Declared (§4.2.2): the notation of an unparsed entity is declared.
pub(crate) fn notation_declared(log: &mut Log, dtd: &Dtd, name: &Place) {
    is_notation(log, Code::NotationDeclared, dtd, name);
}

pub(crate) fn is_notation(log: &mut Log, code: Code, dtd: &Dtd, name: &Place) {
    let suggestion_budget = log.suggestion_budget();
    log.check(code, dtd.notation(name.text()).is_some(), || {
        let declared = dtd.notations().take(suggestion_budget).map(|notation| notation.name());
        Finding::new(name.locate(), format!("the notation {} is not declared", quoted(name.text())))
            .maybe_help(did_you_mean(name.text(), declared))
    });
}

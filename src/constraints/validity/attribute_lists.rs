//! The validity constraints on attribute-list declarations (§3.3).

use super::{
    declarations::{is_notation, listed_once},
    forms::{later_edition, lexical_fault},
};
use crate::{
    constraints::Context,
    diagnostic::{Finding, Log, wording::quoted},
    dtd::{AttributeDefinition, Dtd, Model, TypeRecord},
    spec::{Code, Rule},
    syntax::Token,
    text::{Place, TextRef},
};

/// VC One ID per Element Type (§3.3.1).
pub(crate) fn one_id_per_element_type(
    log: &mut Log,
    element: &TypeRecord,
    added: &AttributeDefinition,
) {
    only_one(log, Code::OneIdPerElementType, "ID", element, element.id_attribute, added);
}

/// VC One Notation Per Element Type (§3.3.1).
pub(crate) fn one_notation_per_element_type(
    log: &mut Log,
    element: &TypeRecord,
    added: &AttributeDefinition,
) {
    only_one(
        log,
        Code::OneNotationPerElementType,
        "NOTATION",
        element,
        element.notation_attribute,
        added,
    );
}

fn only_one(
    log: &mut Log,
    code: Code,
    keyword: &str,
    element: &TypeRecord,
    earlier: Option<u32>,
    added: &AttributeDefinition,
) {
    log.check(code, earlier.is_none(), || {
        let message = format!(
            "{} is a second {keyword} attribute of {}",
            quoted(added.name()),
            quoted(&element.name)
        );
        Finding::new(added.location(), message).related(
            element.attributes[earlier.unwrap_or_default() as usize].location(),
            "the first is defined here",
        )
    });
}

/// VC ID Attribute Default (§3.3.1): an ID has no default value, which could not be unique.
pub(crate) fn id_attribute_default(log: &mut Log, id: &AttributeDefinition) {
    log.check(Code::IdAttributeDefault, id.default().value().is_none(), || {
        Finding::new(
            id.location(),
            format!("the ID attribute {} has a default value", quoted(id.name())),
        )
        .help("declare it `#IMPLIED` or `#REQUIRED`")
    });
}

/// VC Notation Attributes (§3.3.1), its second half: each notation in the list is declared.
pub(crate) fn notation_attributes(log: &mut Log, dtd: &Dtd, name: &Place) {
    is_notation(log, Code::NotationAttributes, dtd, name);
}

/// VC No Notation on Empty Element (§3.3.1): a notation describes content, so there must be some.
pub(crate) fn no_notation_on_empty_element(log: &mut Log, element: &TypeRecord) {
    let Some(attribute) =
        element.notation_attribute.map(|index| &element.attributes[index as usize])
    else {
        return;
    };
    log.check(Code::NoNotationOnEmptyElement, !matches!(element.model, Model::Empty), || {
        let message = format!(
            "{} is a NOTATION attribute of {}, which is EMPTY",
            quoted(attribute.name()),
            quoted(&element.name)
        );
        Finding::new(attribute.location(), message)
    });
}

/// VC No Duplicate Tokens (§3.3.1): an enumerated type lists each value once.
pub(crate) fn no_duplicate_tokens(
    cx: &mut Context,
    text: TextRef<'_>,
    list: Rule,
    tokens: &[Token<'_>],
) {
    listed_once(cx, (Code::NoDuplicateTokens, list), text, tokens);
}

/// VC Attribute Default Value Syntactically Correct (§3.3.2): a default has the form of its type.
pub(crate) fn attribute_default_value_syntactically_correct(
    cx: &mut Context,
    attribute: &AttributeDefinition,
) {
    let Some(value) = attribute
        .default()
        .value()
        .filter(|_| cx.log.validating() && attribute.is_default_complete())
    else {
        return;
    };
    let edition = cx.edition;
    let fault = lexical_fault(edition, attribute, value);
    cx.log.check(Code::AttributeDefaultValueSyntacticallyCorrect, fault.is_none(), || {
        let wanted = fault.map(|fault| fault.wanted(attribute)).unwrap_or_default();
        Finding::new(
            attribute.location(),
            format!(
                "the default {} of {} is not {wanted}",
                quoted(value),
                quoted(attribute.name())
            ),
        )
        .rule(Rule::DefaultDecl)
        .maybe_help(later_edition(edition, attribute, value))
    });
}

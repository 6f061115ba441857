//! The form that each attribute type demands of a value (§3.3.1), which several constraints share.

use crate::{
    constraints::{Context, TagAttribute},
    diagnostic::{
        Finding,
        wording::{alternatives, did_you_mean, quoted},
    },
    dtd::{AttributeDefinition, AttributeType},
    productions::{Plain, name, names, nmtoken, nmtokens},
    spec::{Code, Edition},
    syntax::TokenizedType,
};

/// How a value fails to have the form that its type demands.
#[derive(Clone, Copy)]
pub(crate) enum LexicalFault {
    NotA(&'static str),
    NotAListOf(&'static str),
    NotListed,
}

impl LexicalFault {
    fn rule_of_thumb(self, value: &str) -> Option<&'static str> {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
        Some(match self {
            Self::NotListed => return None,
            _ if value.is_empty() => "it cannot be empty",
            _ if value.starts_with('#') => "write the name without `#`",
            Self::NotAListOf(_) if value.contains([',', ';']) => "separate them with spaces alone",
            _ if value.bytes().all(is_plain) => "a name starts with a letter or `_`",
            _ => "a name holds only letters, digits, `-`, `_`, `.` and `:`",
        })
    }

    pub(crate) fn wanted(self, definition: &AttributeDefinition) -> String {
        match self {
            Self::NotA(form) => format!("a {form}"),
            Self::NotAListOf(form) => format!("a list of {form}s"),
            Self::NotListed => {
                alternatives(definition.attribute_type.values().iter().map(|value| quoted(value)))
            }
        }
    }
}

pub(crate) fn lexical_fault(
    edition: Edition,
    definition: &AttributeDefinition,
    value: &str,
) -> Option<LexicalFault> {
    use LexicalFault::*;
    use TokenizedType::*;
    let input = Plain::trusted(value, 0, edition.as_xml_1_0());
    let (matches, fault) = match *definition.attribute_type() {
        AttributeType::String => return None,
        AttributeType::Notation(_) | AttributeType::Enumeration(_) => {
            (definition.attribute_type.tokens.get(value).is_some(), NotListed)
        }
        AttributeType::Tokenized(Id | Idref | Entity) => (input.parse(name).is_ok(), NotA("name")),
        AttributeType::Tokenized(Idrefs | Entities) => {
            (input.parse(names).is_ok(), NotAListOf("name"))
        }
        AttributeType::Tokenized(Nmtoken) => (input.parse(nmtoken).is_ok(), NotA("name token")),
        AttributeType::Tokenized(Nmtokens) => {
            (input.parse(nmtokens).is_ok(), NotAListOf("name token"))
        }
    };
    (!matches).then_some(fault)
}

pub(crate) fn later_edition(
    edition: Edition,
    definition: &AttributeDefinition,
    value: &str,
) -> Option<String> {
    edition.later_accepting(|later| lexical_fault(later, definition, value).is_none())
}

/// The part that all types share: the value has the form of its type. A default that has not was
/// reported where it is declared.
pub(crate) fn has_form(
    cx: &mut Context,
    code: Code,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) -> bool {
    let value = attribute.value();
    let fault = lexical_fault(cx.edition, definition, value);
    let (edition, suggestion_budget) =
        (cx.edition, if fault.is_none() { 0 } else { cx.log.suggestion_budget() });
    cx.log.check(code, fault.is_none() || !attribute.is_specified(), || {
        let wanted = fault.map(|fault| fault.wanted(definition)).unwrap_or_default();
        let listed =
            definition.attribute_type.values().iter().take(suggestion_budget).map(String::as_str);
        Finding::new(
            attribute.locate_value(),
            format!("the value {} of {} is not {wanted}", quoted(value), quoted(attribute.name())),
        )
        .related(definition.location(), "its type is declared here")
        .maybe_help(did_you_mean(value, listed))
        .maybe_help(
            later_edition(edition, definition, value)
                .or_else(|| Some(fault?.rule_of_thumb(value)?.to_owned())),
        )
    });
    fault.is_none()
}

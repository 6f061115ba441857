//! The validity constraints on the attributes of a tag (§3.1, §3.3).

use foldhash::HashSet;

use super::{ids::Ids, standalone};
use crate::{
    constraints::{Context, Tag, TagAttribute, namespaces},
    diagnostic::{
        Finding, Log,
        wording::{alternatives, clipped, did_you_mean, quoted, slip},
    },
    dtd::{AttributeDefault, AttributeDefinition, AttributeType, Dtd, TypeId, TypeRecord},
    productions::{Plain, name, names, nmtoken, nmtokens},
    spec::{Code, Edition, Rule},
    syntax::{TokenizedType, storage::Record},
};

/// The tokenized defaults that some tag has had. Each is judged once: it is the same every time, and
/// may be long.
pub(in crate::constraints) type UsedDefaults = HashSet<(TypeId, usize)>;

/// Takes each attribute of a tag through the constraints of its type.
pub(in crate::constraints) fn check(
    cx: &mut Context,
    dtd: &Dtd,
    ids: &mut Ids,
    used: &mut UsedDefaults,
    tag: Tag<'_>,
) {
    for attribute in tag.attributes() {
        let Some(definition) = attribute_value_type(&mut cx.log, tag, attribute) else { continue };
        standalone::no_external_default(cx, attribute, definition);
        fixed_attribute_default(cx, attribute, definition);
        let has_its_form = match &definition.attribute_type {
            AttributeType::String => continue,
            AttributeType::Enumeration(_) => enumeration(cx, attribute, definition),
            AttributeType::Notation(_) => notation_attributes(cx, attribute, definition),
            AttributeType::Tokenized(_)
                if attribute.default_id().is_some_and(|id| !used.insert(id)) =>
            {
                continue;
            }
            AttributeType::Tokenized(tokenized) => match tokenized {
                TokenizedType::Id => ids.id(cx, attribute, definition),
                TokenizedType::Idref | TokenizedType::Idrefs => {
                    ids.idref(cx, attribute, definition)
                }
                TokenizedType::Entity | TokenizedType::Entities => {
                    entity_name(cx, dtd, attribute, definition)
                }
                TokenizedType::Nmtoken | TokenizedType::Nmtokens => {
                    name_token(cx, attribute, definition)
                }
            },
        };
        let holds_names = !matches!(
            definition.attribute_type,
            AttributeType::Enumeration(_)
                | AttributeType::Tokenized(TokenizedType::Nmtoken | TokenizedType::Nmtokens)
        );
        if has_its_form && holds_names {
            namespaces::no_colon_in_value(cx, attribute.value(), || attribute.locate_value());
        }
    }
    required_attribute(cx, tag);
}

/// Whether [`check`] would find nothing, for a type whose attributes are all `CDATA` without a
/// default: those given are declared, and the required ones are among them.
#[inline(always)]
pub(in crate::constraints) fn strings_are_valid(
    log: &mut Log,
    element: &TypeRecord,
    text: &str,
    attributes: &[Record],
) -> bool {
    let mut required = 0;
    for record in attributes {
        let name = record.attribute(text).name.span();
        let Some(index) = element.attributes.index_at(text, name) else { return false };
        required +=
            usize::from(matches!(element.attributes[index].default, AttributeDefault::Required));
    }
    if !attributes.is_empty() {
        log.exercise(Code::AttributeValueType);
    }
    if required > 0 {
        log.exercise(Code::RequiredAttribute);
    }
    // None is counted twice: that is a fatal error, which ends validation.
    required == element.required.len()
}

/// VC Attribute Value Type (§3.1): the attribute is declared. Its type's own constraint does the rest.
#[inline]
fn attribute_value_type<'t>(
    log: &mut Log,
    tag: Tag<'t>,
    attribute: TagAttribute<'t>,
) -> Option<&'t AttributeDefinition> {
    let definition = attribute.definition();
    match definition {
        Some(_) => log.exercise(Code::AttributeValueType),
        None => report_undeclared(log, tag, attribute),
    }
    definition
}

#[cold]
fn report_undeclared(log: &mut Log, tag: Tag<'_>, attribute: TagAttribute<'_>) {
    // An element that is not declared at all has had its error.
    let Some(element) = tag.element_type().filter(|it| it.is_described()) else { return };
    let effort = log.effort();
    log.report(Code::AttributeValueType, || {
        let declared = || element.attributes.iter().map(AttributeDefinition::name);
        let message = format!(
            "the attribute {} is not declared for {}",
            quoted(attribute.name()),
            quoted(tag.name())
        );
        let is_reserved = matches!(attribute.name().split(':').next(), Some("xml" | "xmlns"));
        let finding = Finding::new(attribute.locate_name(), message).maybe_help(
            is_reserved.then_some("a DTD must declare even `xmlns` and `xml:` attributes"),
        );
        match element.attributes.iter().next() {
            Some(first) => finding
                .help(did_you_mean(attribute.name(), declared().take(effort)).unwrap_or_else(
                    || format!("it can have {}", alternatives(declared().map(quoted))),
                ))
                .related(first.declaration.location(), "its attributes are declared here"),
            None => finding.help("it has no attributes; declare them with `<!ATTLIST`"),
        }
    });
}

/// How a value fails to have the form that its type demands.
#[derive(Clone, Copy)]
pub(super) enum LexicalFault {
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

    pub(super) fn wanted(self, definition: &AttributeDefinition) -> String {
        match self {
            Self::NotA(form) => format!("a {form}"),
            Self::NotAListOf(form) => format!("a list of {form}s"),
            Self::NotListed => {
                alternatives(definition.attribute_type.values().iter().map(|value| quoted(value)))
            }
        }
    }
}

pub(super) fn lexical_fault(
    edition: Edition,
    definition: &AttributeDefinition,
    value: &str,
) -> Option<LexicalFault> {
    use LexicalFault::*;
    use TokenizedType::*;
    let input = Plain::trusted(value, 0, edition.as_xml_1_0());
    let (matches, fault) = match definition.attribute_type {
        AttributeType::String => return None,
        AttributeType::Notation(_) | AttributeType::Enumeration(_) => {
            (definition.tokens.get(value).is_some(), NotListed)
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

pub(super) fn later_edition(
    edition: Edition,
    definition: &AttributeDefinition,
    value: &str,
) -> Option<String> {
    edition.later_accepting(|later| lexical_fault(later, definition, value).is_none())
}

/// The part that all types share: the value has the form of its type. A default that has not was
/// reported where it is declared.
pub(super) fn has_form(
    cx: &mut Context,
    code: Code,
    attribute: TagAttribute<'_>,
    definition: &AttributeDefinition,
) -> bool {
    let value = attribute.value();
    let fault = lexical_fault(cx.edition, definition, value);
    let (edition, effort) = (cx.edition, if fault.is_none() { 0 } else { cx.log.effort() });
    cx.log.check(code, fault.is_none() || !attribute.is_specified(), || {
        let wanted = fault.map(|fault| fault.wanted(definition)).unwrap_or_default();
        let listed = definition.attribute_type.values().iter().take(effort).map(String::as_str);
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

/// VC Name Token (§3.3.1): the value is one name token, or a list of them.
fn name_token(
    cx: &mut Context,
    attribute: TagAttribute<'_>,
    definition: &AttributeDefinition,
) -> bool {
    has_form(cx, Code::NameToken, attribute, definition)
}

/// VC Enumeration (§3.3.1): the value is one of those listed.
fn enumeration(
    cx: &mut Context,
    attribute: TagAttribute<'_>,
    definition: &AttributeDefinition,
) -> bool {
    has_form(cx, Code::Enumeration, attribute, definition)
}

/// VC Notation Attributes (§3.3.1), its first half: the value is one of the notations listed.
fn notation_attributes(
    cx: &mut Context,
    attribute: TagAttribute<'_>,
    definition: &AttributeDefinition,
) -> bool {
    has_form(cx, Code::NotationAttributes, attribute, definition)
}

/// VC Entity Name (§3.3.1): each name in the value is that of an unparsed entity.
fn entity_name(
    cx: &mut Context,
    dtd: &Dtd,
    attribute: TagAttribute<'_>,
    definition: &AttributeDefinition,
) -> bool {
    let has_form = has_form(cx, Code::EntityName, attribute, definition);
    for name in attribute.value().split(' ').filter(|_| has_form) {
        let (entity, effort) = (dtd.general_entity(name), cx.log.effort());
        cx.log.check(
            Code::EntityName,
            entity.is_some_and(|entity| entity.notation().is_some()),
            || {
                let finding = Finding::new(
                    attribute.locate_value(),
                    format!("{} is not the name of an unparsed entity", quoted(name)),
                );
                let unparsed = dtd
                    .general_entities()
                    .take(effort)
                    .filter(|entity| entity.notation().is_some());
                match entity {
                    Some(parsed) => finding
                        .related(parsed.declaration.location(), "declared here, without `NDATA`"),
                    None => {
                        finding.maybe_help(did_you_mean(name, unparsed.map(|entity| entity.name())))
                    }
                }
            },
        );
    }
    has_form
}

/// VC Fixed Attribute Default (§3.3.2): a `#FIXED` attribute has no other value.
#[inline]
fn fixed_attribute_default(
    cx: &mut Context,
    attribute: TagAttribute<'_>,
    definition: &AttributeDefinition,
) {
    let AttributeDefault::Fixed(fixed) = &definition.default else { return };
    cx.log.check(
        Code::FixedAttributeDefault,
        cx.matching.matches(attribute.value(), fixed),
        || {
            let message = format!(
                "{} is fixed as {}, not {}",
                quoted(attribute.name()),
                quoted(fixed),
                quoted(attribute.value())
            );
            Finding::new(attribute.locate_value(), message)
                .rule(Rule::DefaultDecl)
                .related(definition.location(), "declared `#FIXED` here")
        },
    );
}

/// VC Required Attribute (§3.3.2): every tag gives its type's `#REQUIRED` attributes.
#[inline]
fn required_attribute(cx: &mut Context, tag: Tag<'_>) {
    let Some(element) = tag.element_type() else { return };
    for &index in &element.required {
        let definition = &element.attributes[index];
        let is_given = cx.log.check(
            Code::RequiredAttribute,
            tag.specifies(index) || is_misspelled(tag, definition),
            || {
                let message = format!(
                    "{} lacks the required attribute {}",
                    quoted(tag.name()),
                    quoted(definition.name())
                );
                Finding::new(tag.locate_name(), message)
                    .rule(Rule::DefaultDecl)
                    .related(definition.location(), "declared `#REQUIRED` here")
                    .help(format!("add `{}=\"…\"`", clipped(definition.name())))
            },
        );
        // Like defaults, these multiply a long declaration by many short tags.
        if !is_given && !cx.spend(0, || (tag.locate_name(), quoted(tag.name()))) {
            return;
        }
    }
}

/// Whether an undeclared attribute, which has had its error, is plainly meant as this one.
#[cold]
fn is_misspelled(tag: Tag<'_>, definition: &AttributeDefinition) -> bool {
    const FIRST_FEW: usize = 32;
    let mut undeclared = tag.attributes().take(FIRST_FEW).filter(|it| it.definition().is_none());
    undeclared
        .any(|attribute| slip(attribute.name(), definition.name()).is_some_and(|edits| edits <= 1))
}

//! Warnings about declarations.

use crate::{
    constraints::{Context, validity::declarations::declared_once},
    diagnostic::{Finding, Log, wording::quoted},
    dtd::{
        AttributeDefinition, AttributeType, Declaration, Dtd, TypeRecord,
        automaton::{Automaton, Determinism},
    },
    entities::{Entity, predefined},
    productions::{Plain, char_ref},
    spec::{Code, Edition, Kind, Rule, classes},
    syntax::{AttlistDecl, ElementDecl, Name, SystemLiteral},
    text::{Place, Table, TextRef},
};

/// For compatibility, a content model is deterministic (§3.2.1, Appendix E).
pub(crate) fn deterministic_content_model(
    log: &mut Log,
    types: &Table<TypeRecord>,
    (text, declaration): (TextRef<'_>, &ElementDecl<'_>),
    model: &Automaton,
) {
    if let Determinism::Ambiguous(child) = model.determinism() {
        log.report(Code::DeterministicContentModel, || {
            let (parent, child) = (quoted(declaration.name.text()), quoted(&types[child.0 as usize].name));
            let message = format!("the content model of {parent} is not deterministic: a {child} could match in two places");
            Finding::new(text.locate(declaration.name.span()), message)
                .rule(Rule::Children)
                .help("it is matched correctly here, but other processors may refuse it; write `(a, (b | c))` for `((a, b) | (a, c))`")
        });
    }
}

/// Conditional sections belong to external entities (§2.8).
pub(crate) fn conditional_section_in_internal_subset(log: &mut Log, start: &Place) {
    log.report(Code::ConditionalSectionInInternalSubset, || {
        Finding::new(
            start.locate(),
            "a parameter entity puts a conditional section into the internal subset",
        )
        .rule(Rule::ConditionalSect)
    });
}

/// A system identifier has no fragment (§4.2.2).
pub(crate) fn fragment_in_system_id(log: &mut Log, text: TextRef<'_>, literal: SystemLiteral<'_>) {
    if literal.text().contains('#') {
        log.report(Code::FragmentInSystemId, || {
            Finding::new(text.locate(literal.span()), "a system identifier may not have a fragment")
                .rule(Rule::ExternalId)
                .help("remove it, or write `%23` for a `#` in a file's name")
        });
    }
}

/// An entity value does not refer to an unparsed entity (§4.4.9).
pub(crate) fn unparsed_entity_in_value(log: &mut Log, dtd: &Dtd, reference: &Place) {
    let name = reference.text().trim_matches(['&', ';']);
    if let Some(entity) = dtd.general_entity(name).filter(|entity| entity.notation().is_some()) {
        let edition = log.edition();
        let is_tolerated = |edition| {
            Code::UnparsedEntityInValue.constraint(edition).is_some_and(|c| c.kind() == Kind::Error)
        };
        log.report(Code::UnparsedEntityInValue, || {
            Finding::new(
                reference.locate(),
                format!("an entity value refers to the unparsed entity {}", quoted(name)),
            )
            .rule(Rule::EntityValue)
            .related(entity.declaration.location(), "declared here, with `NDATA`")
            .maybe_help(edition.later_accepting(is_tolerated).filter(|_| !is_tolerated(edition)))
        });
    }
}

/// A predefined entity that is declared must still yield its character (§4.6).
pub(crate) fn predefined_entity(cx: &mut Context, entity: &Entity) {
    let Some(c) = predefined(entity.name()) else { return };
    let is_markup = matches!(c, '<' | '&');
    let is_right = |edition: Edition| {
        let Some(text) = entity.replacement_text() else { return false };
        match Plain::trusted(text, 0, edition).parse(char_ref) {
            Ok(reference) => {
                reference.character() == Some(c)
                    && (is_markup || edition.differences().doubly_escaped_predefined)
            }
            Err(_) => !is_markup && text.chars().eq([c]),
        }
    };
    let edition = cx.edition;
    if !is_right(edition) {
        cx.log.report(Code::PredefinedEntity, || {
            let (name, escape) = (entity.name(), if is_markup { "#38;" } else { "" });
            Finding::new(
                entity.declaration.location(),
                format!("the predefined entity `{name}` is declared as something else"),
            )
            .help(format!(
                "write `<!ENTITY {name} \"&{escape}#{};\">`; it stands for `{c}` in any case",
                u32::from(c)
            ))
            .maybe_help(edition.later_accepting(is_right))
        });
    }
}

/// `xml:space` is declared as an enumeration of its values (§2.10).
pub(crate) fn xml_space_declaration(cx: &mut Context, attribute: &AttributeDefinition) {
    let is_right = |edition: Edition| {
        matches!(attribute.attribute_type(), AttributeType::Enumeration(values)
            if values.iter().all(|value| value == "default" || value == "preserve")
                && (attribute.attribute_type.tokens.len() == 2 || edition.differences().xml_space_by_value))
    };
    let edition = cx.edition;
    if attribute.name() == "xml:space" && !is_right(edition) {
        cx.log.report(Code::XmlSpace, || {
            let message = "`xml:space` is not declared as `(default | preserve)`";
            Finding::new(attribute.location(), message)
                .maybe_help(edition.later_accepting(is_right))
        });
    }
}

/// At user option: an entity is declared more than once (§4.2). Real DTDs do that all the time, so it
/// costs nothing unless pedantic.
pub(crate) fn duplicate_entity(
    log: &mut Log,
    text: TextRef<'_>,
    name: Name<'_>,
    earlier: Option<&Declaration>,
) {
    if log.pedantic() {
        declared_once(log, Code::DuplicateEntity, "entity", (text, name), earlier);
    }
}

/// At user option: an attribute is defined more than once (§3.3).
pub(crate) fn duplicate_attribute_definition(
    log: &mut Log,
    text: TextRef<'_>,
    name: Name<'_>,
    earlier: Option<&Declaration>,
) {
    declared_once(log, Code::DuplicateAttributeDefinition, "attribute", (text, name), earlier);
}

/// At user option: an element type has several attribute lists (§3.3).
pub(crate) fn multiple_attribute_lists(
    log: &mut Log,
    text: TextRef<'_>,
    list: &AttlistDecl<'_>,
    earlier: Option<&Declaration>,
) {
    declared_once(
        log,
        Code::MultipleAttributeLists,
        "attribute list of",
        (text, list.name),
        earlier,
    );
}

/// For interoperability, an attribute list defines at least one attribute (§3.3).
pub(crate) fn empty_attribute_list(log: &mut Log, text: TextRef<'_>, list: &AttlistDecl<'_>) {
    if list.att_defs.is_empty() {
        log.report(Code::EmptyAttributeList, || {
            Finding::new(text.locate(list.span()), "this attribute list defines no attribute")
                .rule(Rule::AttlistDecl)
        });
    }
}

/// For interoperability, a token occurs only once in the enumerated types of an element type
/// (§3.3.1).
pub(crate) fn shared_token(log: &mut Log, element: &TypeRecord) {
    let mut owners = foldhash::HashMap::default();
    for attribute in element.attributes.iter() {
        for token in attribute.attribute_type.values() {
            let key = attribute.attribute_type.tokens.matching().key(token);
            let Some(owner) = owners.insert(key, attribute) else { continue };
            let finding = |fault: String| {
                Finding::new(attribute.location(), format!("{} is {fault}", quoted(token)))
            };
            let name = || quoted(attribute.name());
            if !std::ptr::eq(owner, attribute) {
                log.report(Code::SharedToken, || {
                    finding(format!("a value of both {} and {}", quoted(owner.name()), name()))
                        .related(owner.location(), "also listed here")
                });
            } else if !log.wants(Code::NoDuplicateTokens) {
                log.report(Code::SharedToken, || finding(format!("listed twice for {}", name())));
            }
        }
    }
}

/// At user option: a declaration mentions an element type that is not declared, in a content model
/// (§3.2) or as the owner of attributes (§3.3); `code` says which.
pub(crate) fn undeclared_element_type(log: &mut Log, dtd: &Dtd, code: Code, name: &Place) {
    if dtd.types.get(name.text()).is_none_or(|element| element.declaration.is_none()) {
        log.report(code, || {
            Finding::new(
                name.locate(),
                format!("the element type {} is never declared", quoted(name.text())),
            )
        });
    }
}

/// For interoperability, an entity in a group has text, with no connector at either end (§3.2.1).
pub(crate) fn pe_in_group(log: &mut Log, reference: &Place, replacement_text: &str) {
    let text = replacement_text.trim_matches(classes::is_space);
    if text.is_empty() || text.starts_with(['|', ',']) || text.ends_with(['|', ',']) {
        log.report(Code::PeInGroup, || {
            let why = if text.is_empty() { "is empty" } else { "starts or ends with a connector" };
            Finding::new(
                reference.locate(),
                format!("{} stands in a group and {why}", quoted(reference.text())),
            )
            .rule(Rule::Children)
        });
    }
}

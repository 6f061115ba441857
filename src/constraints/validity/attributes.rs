//! The validity constraints on the attributes of a tag (§3.1, §3.3).

use super::forms::has_form;
use crate::{
    constraints::{Context, Tag, TagAttribute},
    diagnostic::other_standards,
    diagnostic::{
        Finding, Log,
        wording::{alternatives, clipped, did_you_mean, quoted},
    },
    dtd::{AttributeDefault, AttributeDefinition, Dtd, TypeRecord},
    spec::{Code, Rule},
    syntax::storage::Record,
};

/// A quick test of every rule in this file, for a type whose attributes are all `CDATA` without a
/// default: those given are declared, and the required ones are among them.
#[inline(always)]
pub(crate) fn strings_are_valid(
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
            usize::from(matches!(element.attributes[index].default(), AttributeDefault::Required));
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
pub(crate) fn attribute_value_type<'t>(
    log: &mut Log,
    tag: &Tag<'t>,
    attribute: TagAttribute<'t, '_>,
) -> Option<&'t AttributeDefinition> {
    let definition = attribute.definition();
    match definition {
        Some(_) => log.exercise(Code::AttributeValueType),
        None => report_undeclared(log, tag, attribute),
    }
    definition
}

#[cold]
fn report_undeclared(log: &mut Log, tag: &Tag<'_>, attribute: TagAttribute<'_, '_>) {
    // An element that is not declared at all has had its error.
    let Some(element) = tag.element_type.filter(|it| it.is_described()) else { return };
    let suggestion_budget = log.suggestion_budget();
    log.report(Code::AttributeValueType, || {
        let declared = || element.attributes.iter().map(AttributeDefinition::name);
        let message = format!(
            "the attribute {} is not declared for {}",
            quoted(attribute.name()),
            quoted(tag.name())
        );
        let is_reserved = matches!(attribute.name().split(':').next(), Some("xml" | "xmlns"));
        let finding = Finding::new(attribute.locate_name(), message)
            .maybe_help(
                is_reserved.then_some("a DTD must declare even `xmlns` and `xml:` attributes"),
            )
            .maybe_help(other_standards::undeclared_attribute(attribute.name(), attribute.value()));
        let absent = declared().take(suggestion_budget).enumerate();
        let absent = absent.filter_map(|(index, name)| (!tag.specifies(index)).then_some(name));
        match element.attributes.iter().next() {
            Some(first) => finding
                .help(did_you_mean(attribute.name(), absent).unwrap_or_else(|| {
                    format!("it can have {}", alternatives(declared().map(quoted)))
                }))
                .related(first.declaration().location(), "its attributes are declared here"),
            None => finding.help("it has no attributes; declare them with `<!ATTLIST`"),
        }
    });
}

/// VC Name Token (§3.3.1): the value is one name token, or a list of them.
pub(crate) fn name_token(
    cx: &mut Context,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) -> bool {
    has_form(cx, Code::NameToken, attribute, definition)
}

/// VC Enumeration (§3.3.1): the value is one of those listed.
pub(crate) fn enumeration(
    cx: &mut Context,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) -> bool {
    has_form(cx, Code::Enumeration, attribute, definition)
}

/// VC Notation Attributes (§3.3.1), its first half: the value is one of the notations listed.
pub(crate) fn notation_attributes(
    cx: &mut Context,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) -> bool {
    has_form(cx, Code::NotationAttributes, attribute, definition)
}

/// VC Entity Name (§3.3.1): each name in the value is that of an unparsed entity.
pub(crate) fn entity_name(
    cx: &mut Context,
    dtd: &Dtd,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) -> bool {
    let has_form = has_form(cx, Code::EntityName, attribute, definition);
    for name in attribute.value().split(' ').filter(|_| has_form) {
        let (entity, suggestion_budget) = (dtd.general_entity(name), cx.log.suggestion_budget());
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
                    .take(suggestion_budget)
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
pub(crate) fn fixed_attribute_default(
    cx: &mut Context,
    attribute: TagAttribute<'_, '_>,
    definition: &AttributeDefinition,
) {
    let AttributeDefault::Fixed(fixed) = definition.default() else { return };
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

/// VC Required Attribute (§3.3.2): every tag gives its type's `#REQUIRED` attributes. One is excused
/// if it `is_misspelled` on the tag, which has had its own error.
#[inline]
pub(crate) fn required_attribute(
    log: &mut Log,
    tag: &Tag<'_>,
    is_misspelled: impl Fn(&Log, &str) -> bool,
) {
    // Otherwise a long declaration and many short tags would give the product of the two.
    const MOST_FOR_A_TAG: usize = 10;
    let Some(element) = tag.element_type.filter(|it| !it.required.is_empty()) else { return };
    log.exercise(Code::RequiredAttribute);
    let missing = element.required.iter().filter(|&&index| !tag.specifies(index));
    for definition in missing.take(MOST_FOR_A_TAG).map(|&index| &element.attributes[index]) {
        let is_excused = is_misspelled(log, definition.name());
        log.check(Code::RequiredAttribute, is_excused, || {
            let (element, name) = (quoted(tag.name()), clipped(definition.name()));
            Finding::new(
                tag.locate_name(),
                format!("{element} lacks the required attribute `{name}`"),
            )
            .rule(Rule::DefaultDecl)
            .related(definition.location(), "declared `#REQUIRED` here")
            .help(format!("add `{name}=\"…\"`"))
        });
    }
}

//! Warnings about the document outside its DTD.

use super::identifiers::xml_id;
use crate::{
    constraints::{Context, Tag, TagAttribute},
    diagnostic::{Finding, wording::quoted},
    dtd::{Dtd, Model},
    entities::{Entity, Site, system_id},
    productions::{Plain, language_id},
    spec::{Code, Edition, Rule},
    syntax::Token,
    text::{Location, TextRef},
};

/// A version that is read by the rules of another (§2.8).
pub(crate) fn unknown_version(cx: &mut Context, text: TextRef<'_>, version: Token<'_>) {
    let edition = cx.edition;
    if version.text() != "1.0" && version.text() != edition.id() {
        cx.log.report(Code::UnknownVersion, || {
            let message =
                format!("version {} is read by the rules of {edition}", quoted(version.text()));
            Finding::new(text.locate(version.span()), message).rule(Rule::VersionNum)
        });
    }
}

/// The application must be told of an entity that is left out (§4.4.3): one that is external, or
/// with no `entity`, one that is not declared in what was read.
pub(crate) fn entity_not_read(cx: &mut Context, site: Site<'_>, entity: Option<&Entity>) {
    // After a file that could not be read, each entity that it declares would follow.
    if !cx.log.is_sound() {
        return;
    }
    let (why, subject) = match entity {
        Some(_) => ("it is external", site.written()),
        // That is one cause, however many entities it explains.
        None if cx.lacks_declarations => {
            ("a part of the DTD was not read, and may declare it and others", "&;")
        }
        None => ("it is not declared", site.written()),
    };
    let help = how_to_read(cx).filter(|_| entity.is_some() || cx.lacks_declarations);
    cx.report_once(Code::EntityNotRead, subject, || {
        Finding::new(site.locate(), format!("{} is skipped, because {why}", quoted(site.written())))
            .rule(site.rule())
            .maybe_help(help)
    });
}

pub(crate) fn how_to_read(cx: &Context) -> Option<&'static str> {
    cx.settings.resolver.is_none().then_some("external files are read with `--external`")
}

/// For interoperability, valid documents declare the predefined entities that they use (§4.6).
#[inline]
pub(crate) fn undeclared_predefined_entity(cx: &mut Context, dtd: &Dtd, site: Site<'_>) {
    if cx.log.pedantic()
        && !dtd.declarations.is_empty()
        && dtd.is_complete()
        && dtd.general_entity(site.name()).is_none()
    {
        cx.report_once(Code::UndeclaredPredefinedEntity, site.written(), || {
            Finding::new(
                site.locate(),
                format!("{} is used without a declaration", quoted(site.written())),
            )
            .help("SGML tools need it declared")
        });
    }
}

/// For interoperability, `<a/>` is used for exactly the types that are declared `EMPTY` (§3.1).
pub(crate) fn empty_element_tag(cx: &mut Context, tag: &Tag<'_>) {
    let is_declared_empty = match tag.element_type.map(|element| &element.model) {
        _ if !cx.log.pedantic() => return,
        None | Some(Model::Undeclared) => return,
        Some(model) => matches!(model, Model::Empty),
    };
    if is_declared_empty != tag.is_empty_element() {
        cx.log.report(Code::EmptyElementTag, || {
            let why = match is_declared_empty {
                true => "is declared EMPTY, but has a start-tag",
                false => "has an empty-element tag, but is not declared EMPTY",
            };
            Finding::new(tag.locate_name(), format!("{} {why}", quoted(tag.name())))
                .rule(Rule::EmptyElemTag)
        });
    }
}

/// `xml:space` is `default` or `preserve` (§2.10), `xml:lang` names a language (§2.12), and `xml:id`
/// is an ID.
#[inline]
pub(crate) fn special_attribute(cx: &mut Context, attribute: TagAttribute<'_, '_>) {
    match attribute.name() {
        _ if !attribute.slot.is_complete => {}
        "xml:space" => xml_space(cx, attribute),
        "xml:id" => xml_id(cx, attribute),
        "xml:lang" => xml_lang(cx, attribute),
        _ => {}
    }
}

fn xml_space(cx: &mut Context, attribute: TagAttribute<'_, '_>) {
    if cx.differences.xml_space_by_value && !matches!(attribute.value(), "default" | "preserve") {
        cx.log.report(Code::XmlSpace, || is_not(attribute, "`default` or `preserve`"));
    }
}

fn xml_lang(cx: &mut Context, attribute: TagAttribute<'_, '_>) {
    let (value, edition) = (attribute.value(), cx.edition);
    let is_language = |edition: Edition| match edition.differences().language_grammar {
        true => Plain::trusted(value, 0, edition).parse(language_id).is_ok(),
        false => is_shaped_like_a_language_tag(value),
    };
    if (cx.differences.language_grammar || cx.log.pedantic()) && !is_language(edition) {
        cx.log.report(Code::XmlLang, || {
            is_not(attribute, "a language tag such as `en` or `en-GB`")
                .rule(Rule::LanguageId)
                .maybe_help(edition.later_accepting(is_language))
        });
    }
}

fn is_not(attribute: TagAttribute<'_, '_>, wanted: &str) -> Finding {
    let message = format!("`{}` is {}, not {wanted}", attribute.name(), quoted(attribute.value()));
    Finding::new(attribute.locate_value(), message)
}

/// The outline of BCP 47; the registry is not consulted.
fn is_shaped_like_a_language_tag(value: &str) -> bool {
    let is_subtag = |(index, subtag): (usize, &str)| {
        let allowed = |c: char| c.is_ascii_alphabetic() || (index > 0 && c.is_ascii_digit());
        (1..=8).contains(&subtag.len()) && subtag.chars().all(allowed)
    };
    value.is_empty() || value.split('-').enumerate().all(is_subtag)
}

/// Relative references as namespace names are deprecated (Namespaces §2.2).
pub(crate) fn relative_namespace_name(cx: &mut Context, name: &str, at: impl FnOnce() -> Location) {
    if cx.log.pedantic() && !name.is_empty() && system_id::scheme(name).is_none() {
        cx.log.report(Code::RelativeNamespaceName, || {
            Finding::new(
                at(),
                format!("the namespace name {} is a relative reference", quoted(name)),
            )
            .help("use an absolute URI")
        });
    }
}

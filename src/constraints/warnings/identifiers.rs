//! Warnings about identifiers that XML itself lets pass, and that other tools refuse.

use crate::{
    constraints::{Context, TagAttribute},
    diagnostic::{
        Finding,
        wording::{character, quoted},
    },
    dtd::AttributeType,
    entities::system_id,
    productions::{Plain, name},
    spec::{Code, Edition},
    syntax::TokenizedType,
    text::Location,
};

/// `xml:id` is an ID even without a DTD: a name without a colon, which no other element has
/// (xml:id 1.0 §4).
pub(super) fn xml_id(cx: &mut Context, attribute: TagAttribute<'_, '_>) {
    let declared = attribute.definition().map(|it| it.attribute_type());
    // Then VC ID says the same.
    if cx.log.validating() && matches!(declared, Some(AttributeType::Tokenized(TokenizedType::Id)))
    {
        return;
    }
    let id = attribute.value().trim_matches(' ');
    let finding = |fault: &str| {
        Finding::new(attribute.locate_value(), format!("the `xml:id` {} {fault}", quoted(id)))
    };
    if id.contains(':') || Plain::trusted(id, 0, Edition::Fifth).parse(name).is_err() {
        cx.log.report(Code::XmlId, || {
            finding("is not a name without a colon").help(
                "start it with a letter or `_`, and go on with letters, digits, `-`, `_` and `.`",
            )
        });
    } else if cx.xml_ids.is_repeated(id) {
        cx.log.report(Code::XmlId, || finding("is used twice").help("give each element its own"));
    }
}

/// A namespace name is a URI reference (Namespaces §2.2), though a processor need not check that (§8).
/// What is not ASCII passes, as it does in the IRIs of Namespaces 1.1.
pub(crate) fn namespace_name(cx: &mut Context, name: &str, at: impl FnOnce() -> Location) {
    let bytes = name.as_bytes();
    let is_wrong = |&index: &usize| match bytes[index] {
        b'%' => {
            !bytes.get(index + 1..index + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
        }
        b'#' => bytes[..index].contains(&b'#'),
        ..=b' ' | 0x7F | b'"' | b'<' | b'>' | b'\\' | b'^' | b'`' | b'{' | b'|' | b'}' => true,
        _ => false,
    };
    let Some(wrong) =
        (system_id::before_unusual(name)..bytes.len()).find(is_wrong).map(|index| bytes[index])
    else {
        return;
    };
    cx.report_once(Code::NamespaceName, name, || {
        Finding::new(at(), format!("the namespace name {} is not a URI", quoted(name))).help(format!(
            "{} cannot stand there: remove it, or write `%{wrong:02X}`; either gives another namespace",
            character(wrong.into())
        ))
    });
}

//! The names of entities, and the words of a declaration.

use lsp_types::CompletionItemKind;
use xmlgram::dtd::{Declaration, Dtd};

use super::offer::{Cursor, Offer};
use crate::commands::lsp::features::wording::PREDEFINED;

/// `&am|`
pub(super) fn general_entities<'v>(cursor: &Cursor<'v>) -> Vec<Offer<'v>> {
    // An attribute value may not refer to an external entity (§3.1).
    let is_in_tag = cursor.context.markup.is_some_and(|it| !it.text().starts_with("<!ENTITY"));
    let declared = cursor.view.dtd().into_iter().flat_map(Dtd::general_entities).filter(|it| {
        let fits = it.identifiers().is_none() || (!is_in_tag && it.notation().is_none());
        fits && !PREDEFINED.contains(&it.name())
    });
    let predefined = PREDEFINED.into_iter().map(|name| reference(cursor, name, None));
    predefined
        .chain(declared.map(|it| reference(cursor, it.name(), Some(it.declaration()))))
        .collect()
}

/// `%inl|`
pub(super) fn parameter_entities<'v>(cursor: &Cursor<'v>) -> Vec<Offer<'v>> {
    let declared = cursor.view.dtd().into_iter().flat_map(Dtd::parameter_entities);
    declared.map(|it| reference(cursor, it.name(), Some(it.declaration()))).collect()
}

fn reference<'v>(
    cursor: &Cursor<'v>,
    name: &str,
    declaration: Option<&'v Declaration>,
) -> Offer<'v> {
    let text = (!cursor.is_in_finished_markup()).then(|| format!("{name};"));
    Offer { text, declaration, ..Offer::new(name, CompletionItemKind::VARIABLE) }
}

/// `<!ELE|`, or anywhere after that `keyword`.
pub(super) fn words<'v>(cursor: &Cursor<'v>, keyword: &str) -> Vec<Offer<'v>> {
    let before = cursor.context.markup.map_or("", |markup| {
        &cursor.view.text.as_str()[markup.span().start()..cursor.context.word.span().start()]
    });
    let is_at_name = before.split_ascii_whitespace().count() == 1;
    let (keywords, has_types) = match keyword {
        _ if before == "<!" => ("ELEMENT ATTLIST ENTITY NOTATION DOCTYPE", false),
        "ELEMENT" | "ATTLIST" | "DOCTYPE" if is_at_name => ("", true),
        _ if is_at_name => ("", false),
        "ELEMENT" if before.contains('(') => ("#PCDATA", true),
        "ELEMENT" => ("EMPTY ANY", false),
        "ATTLIST" => (
            "CDATA ID IDREF IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS NOTATION #REQUIRED #IMPLIED #FIXED",
            false,
        ),
        _ if before.contains(['"', '\'']) => ("", false),
        _ => ("SYSTEM PUBLIC", false),
    };
    let keywords =
        keywords.split_ascii_whitespace().map(|it| Offer::new(it, CompletionItemKind::KEYWORD));
    let types = cursor.view.dtd().filter(|_| has_types).into_iter().flat_map(Dtd::element_types);
    let types = types.map(|it| Offer {
        declaration: it.declaration(),
        ..Offer::new(it.name(), CompletionItemKind::PROPERTY)
    });
    keywords.chain(types).collect()
}

//! The attributes that a tag may still have, and their values.

use std::collections::BTreeSet;

use lsp_types::CompletionItemKind;
use xmlgram::{
    dtd::{AttributeDefault, AttributeDefinition, AttributeType, Dtd},
    syntax::TokenizedType,
};

use super::offer::{Cursor, LONGEST_DETAIL, Offer};
use crate::commands::lsp::features::{hover::definition, wording::one_line};

/// The required ones come first.
pub(super) fn names<'v>(cursor: &Cursor<'v>, element: &str, given: &[&str]) -> Vec<Offer<'v>> {
    let declared = cursor.view.dtd().and_then(|dtd| dtd.element_type(element));
    let (given, has_value): (BTreeSet<_>, _) =
        (given.iter().copied().collect(), cursor.is_in_finished_markup());
    let mut left: Vec<_> = declared
        .iter()
        .flat_map(|it| it.attributes())
        .filter(|it| !given.contains(it.name()))
        .collect();
    left.sort_by_key(|it| (*it.default() != AttributeDefault::Required, it.name()));
    let offer = |it: &AttributeDefinition| Offer {
        snippet: (!has_value).then(|| format!("{}=\"$1\"$0", it.name())),
        detail: Some(one_line(&definition(it), LONGEST_DETAIL)),
        ..Offer::new(it.name(), CompletionItemKind::FIELD)
    };
    left.into_iter().map(offer).collect()
}

pub(super) fn values<'v>(cursor: &Cursor<'v>, element: &str, attribute: &str) -> Vec<Offer<'v>> {
    let Some(dtd) = cursor.view.dtd() else { return Vec::new() };
    let Some(definition) = dtd.element_type(element).and_then(|it| it.attribute(attribute)) else {
        return Vec::new();
    };
    match (definition.attribute_type(), definition.default()) {
        (_, AttributeDefault::Fixed(value)) => literal(value),
        (AttributeType::Tokenized(TokenizedType::Idref | TokenizedType::Idrefs), _) => ids(cursor),
        (AttributeType::Tokenized(TokenizedType::Entity | TokenizedType::Entities), _) => {
            unparsed_entities(dtd)
        }
        (AttributeType::Enumeration(values) | AttributeType::Notation(values), _) => {
            values.iter().map(|value| Offer::new(value, CompletionItemKind::ENUM)).collect()
        }
        (_, default) => default.value().map(literal).unwrap_or_default(),
    }
}

/// A value from the DTD, which is normalized and has to be written as markup again.
fn literal<'v>(value: &str) -> Vec<Offer<'v>> {
    let escape = |c| match c {
        '<' | '&' | '"' | '\'' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    };
    let text: String = value.chars().map(escape).collect();
    (!text.is_empty()).then(|| Offer::new(text, CompletionItemKind::VALUE)).into_iter().collect()
}

fn ids<'v>(cursor: &Cursor<'v>) -> Vec<Offer<'v>> {
    let ids: BTreeSet<_> = cursor.view.root.parsed().into_iter().flat_map(|it| it.ids()).collect();
    ids.into_iter().map(|id| Offer::new(id, CompletionItemKind::REFERENCE)).collect()
}

fn unparsed_entities(dtd: &Dtd) -> Vec<Offer<'_>> {
    let unparsed = dtd.general_entities().filter(|it| it.notation().is_some());
    unparsed
        .map(|it| Offer {
            declaration: Some(it.declaration()),
            ..Offer::new(it.name(), CompletionItemKind::FILE)
        })
        .collect()
}

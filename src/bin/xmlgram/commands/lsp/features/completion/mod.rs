//! What may be typed at a cursor.

mod attributes;
mod declarations;
mod elements;
mod offer;

use lsp_types::{CompletionParams, CompletionResponse, CompletionTriggerKind};
use xmlgram::syntax::Typing;

use self::offer::Cursor;
use super::View;
use crate::commands::lsp::error::Answer;

pub(crate) fn complete(
    view: &View<'_>,
    params: CompletionParams,
) -> Answer<Option<CompletionResponse>> {
    let offset = view.text.offset(params.text_document_position.position);
    let cursor = Cursor { view, offset, context: view.parsed()?.context_at(offset) };
    let is_triggered = params
        .context
        .is_some_and(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER);
    let offers = match &cursor.context.typing {
        Typing::StartTagName => elements::after_less_than(&cursor),
        Typing::EndTagName => elements::end_tag(&cursor),
        Typing::AttributeName { element, given, .. } => attributes::names(&cursor, element, given),
        Typing::AttributeValue { element, attribute, .. } => {
            attributes::values(&cursor, element, attribute)
        }
        Typing::EntityName => declarations::general_entities(&cursor),
        Typing::ParameterEntityName => declarations::parameter_entities(&cursor),
        // A space or a quote is no reason to bring up a list here.
        _ if is_triggered => Vec::new(),
        Typing::Content => elements::in_content(&cursor),
        Typing::Declaration { keyword, .. } => declarations::words(&cursor, keyword),
        _ => Vec::new(),
    };
    Ok(Some(cursor.list(offers).into()))
}

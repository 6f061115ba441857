//! One thing that may be typed, and how the editor is told of it.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, Documentation, InsertTextFormat, TextEdit,
};
use xmlgram::{
    dtd::Declaration,
    syntax::{Context, Typing},
};

use crate::commands::lsp::features::{
    View,
    wording::{self, one_line},
};

/// Of more than these, only those that have what is typed in them are sent.
const MOST_OFFERS: usize = 1_000;
pub(super) const LONGEST_DETAIL: usize = 120;

pub(super) struct Offer<'v> {
    pub label: String,
    pub kind: CompletionItemKind,
    /// What is written, if that is not the label.
    pub text: Option<String>,
    /// The same with places for the cursor, for an editor that has snippets.
    pub snippet: Option<String>,
    /// What is shown beside it, if that is not its declaration.
    pub detail: Option<String>,
    pub declaration: Option<&'v Declaration>,
}

impl Offer<'_> {
    pub(super) fn new(label: impl Into<String>, kind: CompletionItemKind) -> Self {
        Self {
            label: label.into(),
            kind,
            text: None,
            snippet: None,
            detail: None,
            declaration: None,
        }
    }
}

pub(super) struct Cursor<'v> {
    pub view: &'v View<'v>,
    pub offset: usize,
    pub context: Context<'v>,
}

impl<'v> Cursor<'v> {
    /// The text after the word that the cursor touches.
    pub(super) fn rest(&self) -> &'v str {
        &self.view.text.as_str()[self.context.word.span().end()..]
    }

    /// Whether the word is a name in markup that has its end already, so that only the name is to
    /// be replaced. If not, what follows the cursor is some other text.
    pub(super) fn is_in_finished_markup(&self) -> bool {
        let rest = self.rest();
        match self.context.typing {
            Typing::StartTagName => {
                rest.find(['<', '>']).is_some_and(|at| rest[at..].starts_with('>'))
            }
            Typing::EndTagName => rest.trim_ascii_start().starts_with('>'),
            Typing::AttributeName { .. } => rest.trim_ascii_start().starts_with('='),
            Typing::EntityName | Typing::ParameterEntityName => rest.starts_with(';'),
            Typing::Content => false,
            _ => true,
        }
    }

    /// The offers keep their order.
    pub(super) fn list(&self, mut offers: Vec<Offer<'_>>) -> CompletionList {
        let word = self.context.word.span();
        let (start, end) = (word.start().min(self.offset), word.end().max(self.offset));
        let range = self
            .view
            .text
            .range(start..if self.is_in_finished_markup() { end } else { self.offset });
        let is_incomplete = offers.len() > MOST_OFFERS;
        if is_incomplete {
            let typed = &self.view.text.as_str()[start..self.offset];
            offers.retain(|offer| offer.label.contains(typed));
            offers.sort_by_key(|offer| !offer.label.starts_with(typed));
            offers.truncate(MOST_OFFERS);
        }
        let item = |(index, offer): (usize, Offer<'_>)| {
            let snippet = offer.snippet.filter(|_| self.view.client.has_snippets);
            let insert_text_format = snippet.is_some().then_some(InsertTextFormat::SNIPPET);
            let text = snippet.or(offer.text).unwrap_or_else(|| offer.label.clone());
            let comment = offer.declaration.and_then(|it| wording::comment(it.comment()?));
            CompletionItem {
                label: offer.label,
                kind: Some(offer.kind),
                detail: offer
                    .detail
                    .or_else(|| Some(one_line(offer.declaration?.written(), LONGEST_DETAIL))),
                documentation: comment.map(Documentation::String),
                sort_text: Some(format!("{index:04}")),
                insert_text_format,
                text_edit: Some(TextEdit::new(range, text).into()),
                ..Default::default()
            }
        };
        CompletionList { is_incomplete, items: offers.into_iter().enumerate().map(item).collect() }
    }
}

//! What the editor and the server can do.

use lsp_types::*;
use serde_json::{Value, json};

use super::text::Unit;

pub(super) const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.xmlgram");

/// The editor's capabilities that change an answer.
#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub unit: Unit,
    pub has_snippets: bool,
    pub has_markdown: bool,
    pub has_nested_outline: bool,
    pub folds_only_lines: bool,
    pub most_folds: Option<usize>,
    pub watches_files: bool,
    prepares_rename: bool,
}

const ENCODINGS: [(PositionEncodingKind, Unit); 3] = [
    (PositionEncodingKind::UTF8, Unit::Utf8),
    (PositionEncodingKind::UTF16, Unit::Utf16),
    (PositionEncodingKind::UTF32, Unit::Utf32),
];

impl Client {
    /// Only these few are read, so that one from a later protocol cannot keep the server from
    /// starting.
    pub(super) fn new(capabilities: &Value) -> Self {
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let unit_of =
            |name: &Value| ENCODINGS.iter().find(|it| name == it.0.as_str()).map(|it| it.1);
        let encodings = list(&capabilities["general"]["positionEncodings"]);
        Self {
            unit: encodings.iter().find_map(unit_of).unwrap_or_default(),
            has_snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            has_markdown: list(&document["hover"]["contentFormat"]).contains(&json!("markdown")),
            has_nested_outline: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            folds_only_lines: document["foldingRange"]["lineFoldingOnly"] == true,
            most_folds: document["foldingRange"]["rangeLimit"].as_u64().map(|most| most as usize),
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            prepares_rename: document["rename"]["prepareSupport"] == true,
        }
    }
}

pub(super) fn of_server(client: &Client) -> ServerCapabilities {
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    ServerCapabilities {
        position_encoding: ENCODINGS.into_iter().find(|it| it.1 == client.unit).map(|it| it.0),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some("</&%\"' ".chars().map(String::from).collect()),
            ..Default::default()
        }),
        code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, FIX_ALL]),
            ..Default::default()
        })),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if client.prepares_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            ..Default::default()
        }),
        ..Default::default()
    }
}

/// Asks the editor to tell when a file that a document may depend on has changed.
pub(super) fn file_watching() -> RegistrationParams {
    let watchers =
        ["**/xmlgram.toml", "**/*.{xml,dtd,mod,ent}"].map(|it| json!({ "globPattern": it }));
    let method = <notification::DidChangeWatchedFiles as notification::Notification>::METHOD;
    let register_options = Some(json!({ "watchers": watchers }));
    let (id, method) = (method.to_owned(), method.to_owned());
    RegistrationParams { registrations: vec![Registration { id, method, register_options }] }
}

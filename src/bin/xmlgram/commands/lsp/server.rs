//! The life of the server, and which function takes which message.

use std::{io, path::PathBuf};

use lsp_server::{ErrorCode, Notification, Request};
use lsp_types::{
    InitializeResult, MessageType, ServerInfo, ShowMessageParams, Uri, WorkspaceFolder,
    notification::{self as note, Notification as _},
    request::{self, Request as _},
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{
    capabilities::{self, Client},
    error::{Answer, error, guarded, invalid_params},
    features::{
        View, completion, diagnostics::Published, fixes, folding, formatting, hover, navigation,
        outline, rename, selection,
    },
    transport::{self, Inbox, Incoming, Json},
    uri,
    workspace::{Options, Workspace},
};
use crate::shared::exit::Status;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    BeforeInitialize,
    Running,
    ShutDown,
}

pub(super) struct Server<'a> {
    stage: Stage,
    client: Client,
    workspace: Workspace<'a>,
    published: Published,
    /// Something may have changed since the diagnostics were sent.
    owes_diagnostics: bool,
}

impl<'a> Server<'a> {
    pub(super) fn new(options: Options<'a>) -> Self {
        let (stage, workspace) = (Stage::BeforeInitialize, Workspace::new(options));
        let (client, published, owes_diagnostics) = Default::default();
        Self { stage, client, workspace, published, owes_diagnostics }
    }

    pub(super) fn serve(mut self, mut inbox: Inbox) -> io::Result<Status> {
        loop {
            let mut incoming = inbox.try_next();
            // Changes that come faster than they are parsed get their diagnostics together.
            if incoming.is_none() {
                self.publish()?;
                incoming = inbox.next();
            }
            match incoming {
                None => break,
                Some(Incoming::Refused(id, why)) => transport::respond(&id, Err(why))?,
                Some(Incoming::Notification(it)) if it.method == note::Exit::METHOD => break,
                Some(Incoming::Notification(notification)) => self.notification(notification)?,
                Some(Incoming::Request(request)) => self.request(request)?,
                Some(Incoming::Response) => {}
            }
        }
        // The protocol asks for exit code 1 if the server was not shut down first.
        Ok(if self.stage == Stage::ShutDown { Status::Success } else { Status::Rejected })
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish()?;
        let answer = match (self.stage, method.as_str()) {
            (Stage::BeforeInitialize, request::Initialize::METHOD) => self.initialize(&params),
            (Stage::BeforeInitialize, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Stage::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "the server is shut down"))
            }
            (_, request::Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "`initialize` may be sent only once"))
            }
            (_, request::Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Json::of(&())
            }
            _ => guarded(|| self.answer(&method, params)),
        };
        transport::respond(&json!(id), answer)
    }

    fn initialize(&mut self, params: &Value) -> Answer<Json> {
        if !params.is_object() {
            return Err(invalid_params("`initialize` needs its parameters"));
        }
        let folders: Option<Vec<WorkspaceFolder>> = parse(params["workspaceFolders"].clone())?;
        let root: Option<Uri> = parse(params["rootUri"].clone())?;
        let mut folders = paths(folders.unwrap_or_default());
        if folders.is_empty() {
            let older = || params["rootPath"].as_str().map(PathBuf::from);
            folders.extend(root.as_ref().and_then(uri::to_path).or_else(older));
        }
        self.workspace.change_folders(&folders, &[]);
        (self.stage, self.client) = (Stage::Running, Client::new(&params["capabilities"]));
        let (name, version) = ("xmlgram".to_owned(), Some(env!("CARGO_PKG_VERSION").to_owned()));
        Json::of(&InitializeResult {
            capabilities: capabilities::of_server(&self.client),
            server_info: Some(ServerInfo { name, version }),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer<Json> {
        use request::*;
        match method {
            CodeActionRequest::METHOD => self.ask::<CodeActionRequest>(params, fixes::code_actions),
            Completion::METHOD => self.ask::<Completion>(params, completion::complete),
            DocumentSymbolRequest::METHOD => {
                self.ask::<DocumentSymbolRequest>(params, outline::outline)
            }
            FoldingRangeRequest::METHOD => self.ask::<FoldingRangeRequest>(params, folding::folds),
            Formatting::METHOD => self.ask::<Formatting>(params, formatting::format),
            GotoDefinition::METHOD => self.ask::<GotoDefinition>(params, navigation::definition),
            HoverRequest::METHOD => self.ask::<HoverRequest>(params, hover::hover),
            PrepareRenameRequest::METHOD => {
                self.ask::<PrepareRenameRequest>(params, rename::prepare)
            }
            References::METHOD => self.ask::<References>(params, navigation::references),
            Rename::METHOD => self.ask::<Rename>(params, rename::rename),
            SelectionRangeRequest::METHOD => {
                self.ask::<SelectionRangeRequest>(params, selection::ranges)
            }
            _ => Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    /// Every request that a feature answers is about one open text.
    fn ask<R: request::Request>(
        &mut self,
        params: Value,
        feature: fn(&View<'_>, R::Params) -> Answer<R::Result>,
    ) -> Answer<Json> {
        let uri = params["textDocument"]["uri"].clone();
        let (params, uri) = (parse(params)?, parse(uri)?);
        let view = View::new(&mut self.workspace, &self.client, &uri)?;
        Json::of(&feature(&view, params)?)
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.stage != Stage::Running {
            return Ok(());
        }
        if method == note::Initialized::METHOD && self.client.watches_files {
            let (id, method) = (1.into(), request::RegisterCapability::METHOD.to_owned());
            return transport::send(Request::new(id, method, capabilities::file_watching()));
        }
        match guarded(|| self.take_change(&method, params)) {
            Ok(()) => Ok(()),
            Err(why) => show_error(format!("`{method}` was ignored: {}", why.message)),
        }
    }

    fn take_change(&mut self, method: &str, params: Value) -> Answer<()> {
        use lsp_types::*;
        let workspace = &mut self.workspace;
        match method {
            note::DidOpenTextDocument::METHOD => {
                let params: DidOpenTextDocumentParams = parse(params)?;
                workspace.open(params.text_document, self.client.unit);
            }
            note::DidChangeTextDocument::METHOD => {
                workspace.change(parse(params)?, self.client.unit)?
            }
            note::DidCloseTextDocument::METHOD => {
                workspace.close(&parse::<DidCloseTextDocumentParams>(params)?.text_document.uri);
            }
            note::DidSaveTextDocument::METHOD => {
                workspace.saved(&parse::<DidSaveTextDocumentParams>(params)?.text_document.uri);
            }
            note::DidChangeWatchedFiles::METHOD => {
                let params: DidChangeWatchedFilesParams = parse(params)?;
                params.changes.iter().for_each(|change| workspace.saved(&change.uri));
            }
            note::DidChangeWorkspaceFolders::METHOD => {
                let event = parse::<DidChangeWorkspaceFoldersParams>(params)?.event;
                workspace.change_folders(&paths(event.added), &paths(event.removed));
            }
            _ => return Ok(()),
        }
        self.owes_diagnostics = true;
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.owes_diagnostics) {
            return Ok(());
        }
        match guarded(|| self.published.update(&mut self.workspace, &self.client)) {
            Ok(news) => {
                news.into_iter().try_for_each(transport::notify::<note::PublishDiagnostics>)?
            }
            Err(why) => show_error(why.message)?,
        }
        self.workspace.take_complaints().into_iter().try_for_each(show_error)
    }
}

fn parse<Params: DeserializeOwned>(params: Value) -> Answer<Params> {
    serde_json::from_value(params).map_err(invalid_params)
}

fn paths(folders: Vec<WorkspaceFolder>) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| uri::to_path(&folder.uri)).collect()
}

fn show_error(message: String) -> io::Result<()> {
    transport::notify::<note::ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message })
}

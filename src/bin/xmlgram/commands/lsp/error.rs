//! Why a request gets no result.

use std::{
    fmt::Display,
    panic::{self, AssertUnwindSafe},
};

use lsp_server::{ErrorCode, ResponseError};

pub(super) type Answer<T> = Result<T, ResponseError>;

pub(super) fn error(code: ErrorCode, message: impl Display) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

/// The request is sound, but what it asks cannot be done.
pub(super) fn failed(why: impl Display) -> ResponseError {
    error(ErrorCode::RequestFailed, why)
}

pub(super) fn invalid_params(why: impl Display) -> ResponseError {
    error(ErrorCode::InvalidParams, why)
}

/// Turns a panic into an error, so that a bug of ours does not take the server from the editor.
pub(super) fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(error(ErrorCode::InternalError, "xmlgram has a bug; the editor's log says where"))
    })
}

//! Messages on standard input and output.
//!
//! `lsp_server::Connection` would stop reading at the first malformed message. Here that one gets
//! an error, and the next is read.

use std::{
    collections::VecDeque,
    io::{self, BufRead, Read, Write},
    sync::mpsc::{self, Receiver},
    thread,
};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, ResponseError};
use lsp_types::notification::{self, Notification as _};
use serde::Serialize;
use serde_json::{Value, json};

use super::{error::error, uri};

const LONGEST_HEADER_LINE: u64 = 8 << 10;

pub(super) enum Incoming {
    Request(Request),
    Notification(Notification),
    /// The server asks nothing whose answer it needs.
    Response,
    /// What is answered with an error at once. The id is null if it cannot be told.
    Refused(Value, ResponseError),
}

/// A thread of its own reads ahead, so that the server can see what else is waiting.
pub(super) struct Inbox {
    arriving: Receiver<Incoming>,
    waiting: VecDeque<Incoming>,
}

impl Inbox {
    pub(super) fn of_standard_input(largest: usize) -> Self {
        let (sender, arriving) = mpsc::channel();
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(incoming) = read(&mut input, largest)
                && sender.send(incoming).is_ok()
            {}
        });
        Self { arriving, waiting: VecDeque::new() }
    }

    /// The next message, if one is there already.
    pub(super) fn try_next(&mut self) -> Option<Incoming> {
        while let Ok(incoming) = self.arriving.try_recv() {
            self.add(incoming);
        }
        self.waiting.pop_front()
    }

    /// Waits for the next message. `None` if the input has ended.
    pub(super) fn next(&mut self) -> Option<Incoming> {
        self.try_next().or_else(|| self.arriving.recv().ok())
    }

    fn add(&mut self, incoming: Incoming) {
        if let Incoming::Notification(it) = &incoming
            && it.method == notification::Cancel::METHOD
            && let Ok(id) = serde_json::from_value::<RequestId>(it.params["id"].clone())
            && let Some(request) = self
                .waiting
                .iter_mut()
                .rfind(|waiting| matches!(waiting, Incoming::Request(it) if it.id == id))
        {
            let why = error(ErrorCode::RequestCanceled, "the request was cancelled");
            *request = Incoming::Refused(json!(id), why);
        }
        self.waiting.push_back(incoming);
    }
}

fn read(input: &mut impl BufRead, largest: usize) -> io::Result<Incoming> {
    let refused = |code, why: String| Ok(Incoming::Refused(Value::Null, error(code, why)));
    let Some(length) = read_header(input)? else {
        return refused(ErrorCode::ParseError, "a header has no valid Content-Length".to_owned());
    };
    let (mut rest, mut body) = (input.take(length), Vec::new());
    if length > largest as u64 {
        io::copy(&mut rest, &mut io::sink())?;
        let why = format!("a message is longer than {largest} bytes; see `--max-size`");
        return refused(ErrorCode::InvalidRequest, why);
    }
    rest.read_to_end(&mut body)?;
    let parsed = serde_json::from_slice(&body).or_else(|_| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    match parsed {
        Ok(value) => Ok(classify(value)),
        Err(why) => refused(ErrorCode::ParseError, format!("a message is not JSON: {why}")),
    }
}

/// An editor's text can hold half of a surrogate pair, which JSON can write and a Rust string cannot.
/// U+FFFD takes as many columns. If the change were dropped, all later ones would land elsewhere.
fn replace_lone_surrogates(json: &mut [u8]) {
    const LENGTH: usize = r"\uFFFD".len();
    let unit_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + LENGTH)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(found) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += found;
        at += match (unit_at(json, at), unit_at(json, at + LENGTH)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 2 * LENGTH,
            (Some(0xD800..0xE000), _) => {
                json[at..at + LENGTH].copy_from_slice(br"\uFFFD");
                LENGTH
            }
            _ => r"\n".len(),
        };
    }
}

/// The length that the next header gives.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let (mut length, mut is_empty) = (None, true);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER_LINE).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && !is_empty {
            return Ok(length);
        }
        is_empty &= line.is_empty();
        // After a wrong length, the rest of the last message stands before the field's name.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        }
    }
}

fn classify(mut message: Value) -> Incoming {
    let mut take = |key| message.get_mut(key).map(Value::take);
    let (id, method, mut params) = (take("id"), take("method"), take("params").unwrap_or_default());
    uri::escape_all_in(&mut params);
    let refused = |id, why| Incoming::Refused(id, error(ErrorCode::InvalidRequest, why));
    let is_response = ["result", "error"].iter().any(|key| message.get(key).is_some());
    match (id, method) {
        (None, Some(Value::String(method))) => {
            Incoming::Notification(Notification { method, params })
        }
        (Some(id), Some(Value::String(method))) => match serde_json::from_value(id.clone()) {
            Ok(id) => Incoming::Request(Request { id, method, params }),
            Err(_) => refused(as_id(id), "an id must be a string or an integer of 32 bits"),
        },
        (_, None) if is_response => Incoming::Response,
        (id, _) => refused(as_id(id.unwrap_or_default()), "a message must name its method"),
    }
}

fn as_id(id: Value) -> Value {
    if id.is_string() || id.is_number() { id } else { Value::Null }
}

/// A result as JSON text. As a tree of values, a long outline would take ten times the memory.
pub(super) struct Json(String);

impl Json {
    pub(super) fn of(result: &impl Serialize) -> Result<Self, ResponseError> {
        serde_json::to_string(result).map(Self).map_err(|why| error(ErrorCode::InternalError, why))
    }
}

pub(super) fn respond(id: &Value, answer: Result<Json, ResponseError>) -> io::Result<()> {
    let (key, Json(value)) = match answer {
        Ok(result) => ("result", result),
        Err(error) => ("error", Json(serde_json::to_string(&error)?)),
    };
    let head = format!(r#"{{"jsonrpc":"2.0","id":{id},"{key}":"#);
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{head}{value}}}", head.len() + value.len() + "}".len())?;
    out.flush()
}

pub(super) fn notify<N: notification::Notification>(params: N::Params) -> io::Result<()> {
    send(Notification::new(N::METHOD.to_owned(), params))
}

pub(super) fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_that_still_waits_can_be_cancelled() {
        let (sender, arriving) = mpsc::channel();
        let cancel = json!({ "method": "$/cancelRequest", "params": { "id": 2 } });
        for message in
            [json!({ "id": 1, "method": "a" }), json!({ "id": 2, "method": "a" }), cancel]
        {
            sender.send(classify(message)).unwrap();
        }
        let mut inbox = Inbox { arriving, waiting: VecDeque::new() };
        assert!(matches!(inbox.next(), Some(Incoming::Request(_))));
        assert!(
            matches!(inbox.next(), Some(Incoming::Refused(id, why)) if id == 2 && why.code == -32800)
        );
    }
}

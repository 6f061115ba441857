//! The library in a browser. `web/worker.js` sends a request as JSON, and is answered in JSON.

// The explorer's own code, so that the two pages cannot disagree.
#[path = "../../src/bin/xmlgram/web/analysis/mod.rs"]
mod analysis;
mod checking;
mod matching;
mod request;
mod tabs;
mod typed_tree;

use std::cell::RefCell;

use serde_json::json;

use crate::{
    analysis::outline,
    request::{Request, Start},
};

/// The members of a JSON object.
type Members = Vec<(&'static str, String)>;

thread_local! {
    /// Holds the request, and then the answer. The script reads and writes it through its address.
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request of this many bytes, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    MESSAGE.with_borrow_mut(|message| {
        *message = vec![0; length];
        message.as_mut_ptr()
    })
}

/// Puts the answer in the request's place, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> *const u8 {
    MESSAGE.with_borrow_mut(|message| {
        *message = match Request::read(message).and_then(|request| members(&request)) {
            Ok(members) => outline::object(members),
            Err(refusal) => json!({ "refusal": refusal }).to_string(),
        }
        .into_bytes();
        message.as_ptr()
    })
}

/// How many bytes the answer has.
#[unsafe(no_mangle)]
pub extern "C" fn length() -> usize {
    MESSAGE.with_borrow(Vec::len)
}

fn members(request: &Request) -> Result<Members, String> {
    match request.start {
        Start::Entity(kind) => checking::check(request, kind),
        Start::Production(rule) => matching::derive(request, rule),
    }
}

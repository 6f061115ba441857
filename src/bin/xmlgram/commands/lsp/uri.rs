//! The editor names files by URIs, and the library by paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode,
};
use serde_json::Value;

use crate::shared::files::without_parent_steps;

/// `None` unless it names a file on this machine.
pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme()?.as_str().eq_ignore_ascii_case("file");
    let is_local = uri.authority().is_none_or(|host| matches!(host.as_str(), "" | "localhost"));
    let bytes: Vec<u8> = percent_decode_str(uri.path().as_str()).collect();
    #[cfg(unix)]
    let path =
        PathBuf::from(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes));
    // The slash before a drive is no part of the path.
    #[cfg(not(unix))]
    let path = PathBuf::from(String::from_utf8(bytes).ok()?.strip_prefix('/')?);
    (is_file && is_local && path.is_absolute()).then(|| without_parent_steps(&path))
}

pub(super) fn of_path(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let path = std::path::absolute(path).ok()?;
    let path = percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED).to_string();
    let path = if cfg!(windows) { path.replace("%5C", "/").replace("//%3F/", "") } else { path };
    format!("file:///{}", path.trim_start_matches('/')).parse().ok()
}

/// Some editors leave characters in a URI that it may not have, such as the brackets of
/// `[draft].xml`. `lsp_types` would refuse the whole message for that.
pub(super) fn escape_all_in(params: &mut Value) {
    #[rustfmt::skip]
    const FORBIDDEN: &AsciiSet = &CONTROLS
        .add(b' ').add(b'"').add(b'<').add(b'>').add(b'[').add(b']').add(b'\\').add(b'^')
        .add(b'`').add(b'{').add(b'|').add(b'}');
    match params {
        Value::Array(items) => items.iter_mut().for_each(escape_all_in),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, value)| match value {
            Value::String(uri) if matches!(key.as_str(), "uri" | "rootUri") => {
                *uri = utf8_percent_encode(uri, FORBIDDEN).to_string();
            }
            _ => escape_all_in(value),
        }),
        _ => {}
    }
}

//! Turns system identifiers into paths (§4.2.2).

use std::path::{Component, Path, PathBuf};

use crate::text::runs;
use percent_encoding::percent_decode_str;

/// The scheme of an absolute URI. One letter is a drive, not a scheme.
pub(crate) fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    let is_scheme = scheme.len() > 1
        && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    is_scheme.then_some(scheme)
}

/// The paths that `system_id` may mean, likeliest first; none if it names no local file.
///
/// It is a URI reference, but people write paths there too: with spaces, backslashes, or a `%` or
/// `#` that is part of a name.
pub(crate) fn local_paths(system_id: &str, base: &Path) -> Vec<PathBuf> {
    let folder = base.parent().unwrap_or(Path::new(""));
    let mut paths = Vec::new();
    for spelling in spellings(system_id, cfg!(windows)).into_iter().filter_map(path_of_bytes) {
        // A URI's `..` is textual, but a folder that is a link makes the file system's differ.
        let joined = folder.join(spelling);
        for path in [without_dots(&joined), joined] {
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
    }
    paths
}

/// The path in a system identifier: first as a URI means it, then as it is written.
fn spellings(system_id: &str, has_drives: bool) -> Vec<Vec<u8>> {
    let reference = system_id.replace('\\', "/");
    let Some(path) = path_part(&reference, has_drives) else { return Vec::new() };
    let mut spellings = vec![percent_decode_str(without_fragment(path)).collect(), Vec::from(path)];
    spellings.dedup();
    // Escapes must not spell out a network share either.
    spellings.retain(|path| !matches!(path[..], [b'/' | b'\\', b'/' | b'\\', ..]));
    for path in spellings.iter_mut().filter(|_| has_drives) {
        if path.strip_prefix(b"/").is_some_and(starts_with_drive) {
            path.remove(0);
        }
        if starts_with_drive(path) {
            path[1] = b':';
        }
    }
    spellings
}

/// What follows the scheme and the authority, if they are those of this machine (RFC 8089).
fn path_part(reference: &str, has_drives: bool) -> Option<&str> {
    let scheme = scheme(reference);
    let rest = match scheme {
        Some(scheme) if scheme.eq_ignore_ascii_case("file") => &reference["file:".len()..],
        Some(_) => return None,
        None => reference,
    };
    let Some(rest) = rest.strip_prefix("//") else { return Some(rest) };
    let (authority, path) = rest.split_at(rest.find('/')?);
    match authority.to_ascii_lowercase().as_str() {
        // `file:///` has been put before an absolute path. On Windows that names a share.
        "" | "localhost" if !has_drives => {
            Some(&path[path.len() - path.trim_start_matches('/').len() - 1..])
        }
        "" | "localhost" => Some(path),
        // `file://` has been put before a relative path, or before a drive.
        "." | ".." if scheme.is_some() => Some(rest),
        _ if has_drives && starts_with_drive(rest.as_bytes()) => Some(rest),
        _ => None,
    }
}

/// Old URIs write `C|` for `C:`.
fn starts_with_drive(path: &[u8]) -> bool {
    matches!(path, [letter, b':' | b'|', b'/', ..] if letter.is_ascii_alphabetic())
}

pub(crate) fn without_fragment(reference: &str) -> &str {
    reference.split_once('#').map_or(reference, |(before, _)| before)
}

/// On Unix a name is any bytes. Elsewhere, bytes that are not UTF-8 name no file.
pub(crate) fn path_of_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    #[cfg(unix)]
    let name = Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes));
    #[cfg(not(unix))]
    let name = String::from_utf8(bytes).ok();
    name.map(PathBuf::from)
}

/// The path with `.` and `..` worked out by its text alone.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut parts = Vec::with_capacity(16);
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    let mut joined = PathBuf::with_capacity(path.as_os_str().len());
    joined.extend(parts);
    joined
}

/// How much of a URI has only letters, digits and the commonest marks, which may stand anywhere.
pub(crate) fn before_unusual(uri: &str) -> usize {
    let is_usual = |it: runs::Block| it.is_letter() | it.within(b'&', b';') | it.is(b'_');
    runs::until(uri.as_bytes(), |block| !is_usual(block))
}

#[cfg(test)]
mod tests {
    use super::spellings;

    fn likeliest(system_id: &str, has_drives: bool) -> Option<String> {
        spellings(system_id, has_drives).into_iter().next().map(|it| String::from_utf8(it).unwrap())
    }

    #[test]
    fn every_way_to_write_a_drive_is_understood_on_windows() {
        let uris = ["file:/C:/x", "file:///C:/x", "file:///C%3A/x", "file:///C|/x", "file://C:/x"];
        for id in uris.into_iter().chain(["file:C:/x", "FILE://LocalHost/C:/x", r"C:\x"]) {
            assert_eq!(likeliest(id, true).as_deref(), Some("C:/x"), "{id}");
        }
        assert_eq!(likeliest("file:///C:/x", false).as_deref(), Some("/C:/x"));
    }

    #[test]
    fn another_machine_is_never_named() {
        for id in ["file://far/x", "//far/x", r"\\far\x", "file://localhost./x", "http://far/x"] {
            assert_eq!([likeliest(id, true), likeliest(id, false)], [None, None], "{id}");
        }
        assert_eq!(likeliest("file:////far/x", true), None);
        assert_eq!(likeliest("%5C%5Cfar/x", true).as_deref(), Some("%5C%5Cfar/x"));
    }
}

//! Turns system identifiers into paths (§4.2.2).

use std::path::{Component, Path, PathBuf};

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
    let reference = system_id.replace('\\', "/");
    let path = match scheme(&reference) {
        Some(scheme) if scheme.eq_ignore_ascii_case("file") => &reference["file:".len()..],
        Some(_) => return Vec::new(),
        None => &reference,
    };
    let path = match path.strip_prefix("//") {
        Some(rest) => match rest.strip_prefix("localhost").unwrap_or(rest) {
            // `file://` has been put before a relative path.
            rest if scheme(&reference).is_some()
                && (rest.starts_with("./") || rest.starts_with("../")) =>
            {
                rest
            }
            // `file:///` has been put before an absolute one. On Windows that names a share.
            rest if cfg!(unix) && rest.starts_with("//") => {
                &rest[rest.len() - rest.trim_start_matches('/').len() - 1..]
            }
            // Any other authority is another machine.
            rest if !rest.starts_with('/') || rest.starts_with("//") => return Vec::new(),
            rest if cfg!(windows) && rest.as_bytes().get(2) == Some(&b':') => &rest[1..],
            rest => rest,
        },
        None => path,
    };
    let without_fragment = path.split('#').next().unwrap_or_default();
    let decoded = percent_decode_str(without_fragment).decode_utf8_lossy();
    let folder = base.parent().unwrap_or(Path::new(""));
    let mut paths = Vec::new();
    for spelling in [&*decoded, path] {
        // Escapes must not spell out a network share either.
        if spelling.replace('\\', "/").starts_with("//") {
            continue;
        }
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

/// The path with `.` and `..` worked out by its text alone.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut parts = Vec::new();
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.iter().collect()
}

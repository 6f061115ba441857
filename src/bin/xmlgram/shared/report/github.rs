//! `check --format github`: workflow commands, which GitHub Actions turns into annotations.

use std::path::Path;

use super::{Shown, path_in_repository, printable};
use crate::shared::warnings::Level;

pub(super) fn annotation(&Shown { diagnostic, level }: &Shown<'_>) -> String {
    let location = diagnostic.location();
    let (line, end_line) = (location.line(), location.end_line());
    let mut place = format!("file={},line={line},endLine={end_line}", file(location.file()));
    // GitHub refuses columns on an annotation of several lines.
    if line == end_line {
        place += &format!(",col={},endColumn={}", location.column(), location.end_column());
    }
    // The log shows only the message, so that names the place too.
    let mut lines = vec![diagnostic.to_string()];
    lines.extend(diagnostic.related().iter().map(|related| {
        let at = related.location();
        format!("{}:{}:{}: {}", printable(at.file()), at.line(), at.column(), related.message())
    }));
    lines.extend(diagnostic.help().map(|help| format!("help: {help}")));
    let command = if level == Level::Deny { "error" } else { "warning" };
    format!("::{command} {place},title=xmlgram {}::{}", diagnostic.code(), data(&lines.join("\n")))
}

/// A remark about a whole file. As a plain line, a file's name could pass for a command.
pub(super) fn notice(path: &Path, message: &str) -> String {
    format!("::notice file={}::{}", file(path), data(message))
}

fn file(path: &Path) -> String {
    data(&printable(&path_in_repository(path))).replace(':', "%3A").replace(',', "%2C")
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

//! Unified diffs.

use std::{
    io::{self, IsTerminal},
    ops::Range,
    path::Path,
    time::{Duration, Instant},
};

use similar::{Algorithm, DiffTag};
use xmlgram::{edit::FileText, text::Encoding};

use crate::shared::terminal::{pictured, printable};

/// The diff for standard output. `patch -p0` can apply it, unless it goes to a terminal or the
/// encoding does not extend ASCII: then it shows the text, not the bytes.
pub(crate) fn unified(path: &Path, old: &[u8], new: &[u8], encoding: Option<Encoding>) -> Vec<u8> {
    let name = printable(path.strip_prefix(".").unwrap_or(path));
    // Without a tab after it, `patch` takes a name to end at its first space.
    let end = if name.contains(' ') { "\t" } else { "" };
    let header = format!("--- {name}{end}\n+++ {name}{end}\n");
    let is_terminal = io::stdout().is_terminal();
    let (old_text, new_text) = (FileText::new(old, encoding), FileText::new(new, encoding));
    if !is_terminal && old_text.extends_ascii() {
        return [header.into_bytes(), hunks(old, new)].concat();
    }
    let hunks = hunks(old_text.text().as_bytes(), new_text.text().as_bytes());
    let shown = |c| if c == '\n' || c == '\t' { c } else { pictured(c) };
    let text = String::from_utf8_lossy(&hunks).replace("\r\n", "\n");
    (header + &text.chars().map(shown).collect::<String>()).into_bytes()
}

fn hunks(old: &[u8], new: &[u8]) -> Vec<u8> {
    const CONTEXT: usize = 3;
    let [old, new]: [Vec<_>; 2] =
        [old, new].map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect());
    // The shortest diff can take quadratic time. After the deadline a longer one will do.
    let deadline = Some(Instant::now() + Duration::from_secs(2));
    let changes = similar::capture_diff_slices_deadline(Algorithm::Patience, &old, &new, deadline);
    let mut out = Vec::new();
    for hunk in similar::group_diff_ops(changes, CONTEXT) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let before = address(first.old_range().start..last.old_range().end);
        let after = address(first.new_range().start..last.new_range().end);
        out.extend(format!("@@ -{before} +{after} @@\n").bytes());
        for (tag, before, after) in hunk.iter().map(|change| change.as_tag_tuple()) {
            if tag == DiffTag::Equal {
                write_lines(&mut out, b' ', &old[before]);
            } else {
                write_lines(&mut out, b'-', &old[before]);
                write_lines(&mut out, b'+', &new[after]);
            }
        }
    }
    out
}

/// The first line and the number of lines. No lines at all are placed by the line before.
fn address(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
}

fn write_lines(out: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for &line in lines {
        out.push(sign);
        out.extend(line);
        if !line.ends_with(b"\n") {
            out.extend(b"\n\\ No newline at end of file\n");
        }
    }
}

//! Formats one file.

use std::io;

use xmlgram::{Report, Source, Tolerant, edit::FileText, text::Encoding};

use crate::shared::{
    files::ChosenFile,
    input::is_standard_input,
    layout::{Formatted, Indent, Layout, has_same_content},
    project::{Project, Treatment},
    rewrite::{self, diff},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Write,
    Check,
    Diff,
}

/// What came of a file.
pub(super) enum Done {
    /// With what goes to standard output: a diff, or the text of standard input.
    Formatted {
        has_changed: bool,
        output: Vec<u8>,
    },
    /// It is not well-formed, or could not be checked.
    Refused(Report),
    /// It is not to be written, for this reason.
    Skipped(&'static str),
    Failed(io::Error),
}

pub(super) fn format(project: &Project<'_>, file: &ChosenFile, mode: Mode) -> Done {
    try_to_format(project, file, mode).unwrap_or_else(Done::Failed)
}

fn try_to_format(project: &Project<'_>, file: &ChosenFile, mode: Mode) -> io::Result<Done> {
    let (path, mut input) = (&file.path, project.input(&file.path));
    if let Some(why) = rewrite::obstacle(file, &input) {
        return Ok(Done::Skipped(why));
    }
    let is_filter = mode == Mode::Write && is_standard_input(path);
    if mode == Mode::Write && !is_filter && path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not a regular file; give it as standard input"));
    }
    let Treatment { processor, kind, settings } = project.without_validation(&mut input);
    let style = settings.style.or_editorconfig(path)?;
    let parse = |source: Source<'static>| processor.parse_tolerant_as(kind, source.named(path));

    // Only a file that may be written is held twice, as bytes and as text.
    let (source, old) = match mode {
        Mode::Check => (input.into_source(), Vec::new()),
        Mode::Write | Mode::Diff => input.into_whole().map(|old| (old.clone().into(), old))?,
    };
    let parsed = match parse(source) {
        Ok(parsed) if parsed.report().verdict().is_ok() => parsed,
        Ok(broken) => return Ok(Done::Refused(broken.report().clone())),
        Err(error) => return Ok(Done::Refused(error.report().clone())),
    };
    let layout = Layout::new(&parsed, &style, Indent::default());
    if mode == Mode::Check {
        return Ok(Done::Formatted { has_changed: layout.would_change(), output: Vec::new() });
    }
    let formatted = layout.formatted().map_err(io::Error::other)?;
    if formatted.changes().len() == 0 {
        let output = if is_filter { old } else { Vec::new() };
        return Ok(Done::Formatted { has_changed: false, output });
    }

    let new = encoded(&old, &parsed, &formatted, settings.encoding)?;
    if !parse(new.clone().into()).is_ok_and(|again| has_same_content(&parsed, &again)) {
        return Err(io::Error::other("its content would not be read the same once formatted"));
    }
    let output = match mode {
        Mode::Diff => diff::unified(path, &old, &new, settings.encoding),
        _ if is_filter => new,
        _ => rewrite::replace(path, &old, &new).map(|()| Vec::new())?,
    };
    Ok(Done::Formatted { has_changed: true, output })
}

/// The bytes of the formatted file. Those of everything but the changes are the `old` ones.
fn encoded(
    old: &[u8],
    parsed: &Tolerant<'_>,
    formatted: &Formatted,
    transport: Option<Encoding>,
) -> io::Result<Vec<u8>> {
    if let Some(byte_order_mark @ (b"" | b"\xEF\xBB\xBF")) =
        old.strip_suffix(parsed.text().as_bytes())
    {
        return Ok([byte_order_mark, formatted.text.as_bytes()].concat());
    }
    let edited = FileText::new(old, transport).edited(formatted.changes());
    edited.ok_or_else(|| io::Error::other("the changes cannot be written in its encoding"))
}

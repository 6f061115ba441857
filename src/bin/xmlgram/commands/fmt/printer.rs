//! Says what came of each file, in the order of the files, and sums that up.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    path::Path,
};

use super::file::{Done, Mode};
use crate::shared::{
    exit::{Outcome, Status, unless_closed},
    files::ChosenFile,
    report::{Findings, Format, Writer},
    terminal::{printable, printable_message},
    warnings::Policy,
};

pub(super) struct Printer<'f> {
    files: &'f [ChosenFile],
    mode: Mode,
    writer: Writer,
    waiting: BTreeMap<usize, Done>,
    status: Status,
    changed: usize,
    unchanged: usize,
    left_alone: usize,
}

impl<'f> Printer<'f> {
    pub(super) fn new(files: &'f [ChosenFile], mode: Mode) -> Self {
        let (writer, status) = (Writer::new(Format::Human), Status::Success);
        let (waiting, changed, unchanged, left_alone) = Default::default();
        Self { files, mode, writer, waiting, status, changed, unchanged, left_alone }
    }

    pub(super) fn take(&mut self, index: usize, done: Done) -> io::Result<()> {
        self.waiting.insert(index, done);
        loop {
            let next = self.changed + self.unchanged + self.left_alone;
            let Some(done) = self.waiting.remove(&next) else { return Ok(()) };
            *match done {
                Done::Formatted { has_changed: true, .. } => &mut self.changed,
                Done::Formatted { .. } => &mut self.unchanged,
                _ => &mut self.left_alone,
            } += 1;
            let status = self.print(&self.files[next].path, done)?;
            self.status = self.status.max(status);
        }
    }

    fn print(&mut self, path: &Path, done: Done) -> io::Result<Status> {
        let name = printable(path);
        Ok(match done {
            Done::Formatted { has_changed, mut output } => {
                if has_changed && self.mode == Mode::Check {
                    output = format!("{name}\n").into_bytes();
                }
                let mut out = io::stdout().lock();
                unless_closed(out.write_all(&output).and_then(|()| out.flush()))?;
                if has_changed && self.mode != Mode::Write {
                    Status::Denied
                } else {
                    Status::Success
                }
            }
            Done::Refused(report) => {
                self.writer.print(path, Findings::new(&report, &Policy::default(), true))?;
                report.verdict().into()
            }
            Done::Skipped(why) => {
                say(&format!("warning: {name} is not formatted: {why}"))?;
                Status::Success
            }
            Done::Failed(error) => {
                say(&format!("error: {name} is left as it was: {error}"))?;
                Status::NoVerdict
            }
        })
    }

    pub(super) fn finish(mut self, is_quiet: bool) -> Outcome {
        self.writer.finish()?;
        let changed = if self.mode == Mode::Write { "formatted" } else { "would change" };
        let counts = [
            (self.changed, changed),
            (self.unchanged, "unchanged"),
            (self.left_alone, "left alone"),
        ];
        let counts = counts.into_iter().filter(|&(count, _)| count > 0);
        let (subject, parts): (_, Vec<_>) = match self.files {
            [file] => (printable(&file.path), counts.map(|(_, what)| what.to_owned()).collect()),
            files => (
                format!("{} files", files.len()),
                counts.map(|(count, what)| format!("{count} {what}")).collect(),
            ),
        };
        if !is_quiet {
            say(&format!("{subject}: {}", parts.join(", ")))?;
        }
        Ok(self.status)
    }
}

fn say(line: &str) -> io::Result<()> {
    unless_closed(writeln!(io::stderr(), "{}", printable_message(line)))
}

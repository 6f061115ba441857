//! A peer that is started once for each case, and answers by its exit code.

use std::{io, time::Duration};

use super::{
    Answer, Question, Reply,
    launcher::{Finished, Launcher},
    template::{Codes, Template, Words},
};
use crate::commands::canon::Form;

const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct PerCase {
    pub command: Template,
    pub codes: Codes,
    /// A text in its output that overrules its exit code, and what that text means.
    pub messages: Vec<(String, Answer)>,
    /// A second command, which prints a document's content in this form.
    pub content: Option<(Form, Template)>,
    pub launcher: Launcher,
}

impl PerCase {
    pub(super) fn ask(&self, question: Question<'_>) -> io::Result<Reply> {
        let Finished { status, stdout, stderr } = self.run(&self.command, question)?;
        let exit = status.and_then(|status| status.code());
        let is_overruled_in =
            |output: &str| self.messages.iter().find(|(text, _)| output.contains(text));
        // Standard output may be the document itself, which says nothing about a success.
        let output = if stderr.trim().is_empty() && exit != Some(0) {
            stdout.text(PATIENCE)
        } else {
            stderr
        };
        let (answer, key) = match (status, exit, is_overruled_in(&output)) {
            (None, ..) => (Answer::Timeout, "error"),
            (_, None, _) => (Answer::Crash, "error"),
            (_, _, Some((text, answer))) => (*answer, &**text),
            (_, Some(code), None) => (self.codes.meaning(code), "error"),
        };
        let mut content = None;
        if let (Answer::Valid | Answer::WellFormed, Some((form, command))) = (answer, &self.content)
        {
            let finished = self.run(command, question)?;
            if finished.status.is_some_and(|status| status.success()) {
                content = Some((*form, finished.stdout.text(self.launcher.timeout)));
            }
        }
        Ok(Reply { answer, exit, message: message(&output, key), content })
    }

    fn run(&self, command: &Template, question: Question<'_>) -> io::Result<Finished> {
        self.launcher.run(&command.program, &command.arguments(question))
    }
}

/// The first line that has `key` in it, or else the first of all.
fn message(output: &str, key: &str) -> String {
    let lines: Vec<_> = output.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let key = key.to_lowercase();
    let first = lines.iter().position(|line| line.to_lowercase().contains(&key)).unwrap_or(0);
    match lines[first..] {
        // Such a line gives only the place, and the next one the reason.
        [place, reason, ..] if reason.starts_with("Message:") => format!("{place} {reason}"),
        [line, ..] => line.to_owned(),
        [] => String::new(),
    }
}

/// The first line with a digit that a command prints, if it succeeds.
pub(super) fn version(command: &Words, launcher: &Launcher) -> Option<String> {
    let finished = launcher.run(&command.program, &command.arguments).ok()?;
    let output = finished.stdout.text(PATIENCE) + "\n" + &finished.stderr;
    let line = output.lines().find(|line| line.contains(|c: char| c.is_ascii_digit()))?;
    // Some programs start it with the path by which they were run.
    let line = line.strip_prefix(&format!("{}: ", command.program)).unwrap_or(line);
    finished.status?.success().then(|| line.trim().chars().take(100).collect())
}

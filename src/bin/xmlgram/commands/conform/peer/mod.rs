//! Other processors: how they are named, started and asked about a document.

mod answer;
mod command;
mod driver;
mod file;
mod launcher;
mod options;
mod process_group;
mod scope;
mod template;

use std::{
    fs,
    path::{self, Path},
};

use xmlgram::{Edition, LocalFiles, Processor};

pub(super) use self::{
    answer::Answer,
    options::Args,
    scope::{Needs, Scope},
};
use self::{command::PerCase, driver::Driver};
use crate::{commands::canon::Form, shared::exit::Failure};

/// A message is cut at this many characters.
const LONGEST_MESSAGE: usize = 300;

pub(super) struct Peer {
    pub name: String,
    pub version: Option<String>,
    pub scope: Scope,
    runner: Runner,
}

enum Runner {
    PerCase(Box<PerCase>),
    Driver(Driver),
}

/// A document, and how to read it.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub file: &'a Path,
    pub edition: Edition,
    pub namespaces: bool,
}

/// What a peer did with a document.
pub(super) struct Reply {
    pub answer: Answer,
    pub exit: Option<i32>,
    pub message: String,
    pub content: Option<(Form, String)>,
}

impl Question<'_> {
    /// How we read the document. It does not validate.
    pub(super) fn reading(self) -> Processor {
        Processor::new()
            .edition(self.edition)
            .namespaces(self.namespaces)
            .resolver(LocalFiles::new())
    }
}

impl Reply {
    fn new(answer: Answer, message: &str) -> Self {
        Self { answer, exit: None, message: message.to_owned(), content: None }
    }
}

impl Peer {
    pub(super) fn command(&self) -> &str {
        match &self.runner {
            Runner::PerCase(runner) => &runner.command.written,
            Runner::Driver(driver) => &driver.command.written,
        }
    }

    pub(super) fn ask(&self, question: Question<'_>) -> Result<Reply, Failure> {
        if !question.file.is_file() {
            return Ok(Reply::new(Answer::Unknown, "the file is missing"));
        }
        // An absolute path cannot be taken for an option or a URL.
        let file = path::absolute(question.file)?;
        let question = Question { file: &file, ..question };
        let mut reply = match &self.runner {
            Runner::PerCase(runner) => runner.ask(question),
            Runner::Driver(driver) => driver.ask(question),
        }
        .map_err(|error| cannot_run(self.command(), &error))?;

        reply.answer = self.scope.meaning(reply.answer);
        // A report may be published, and should not tell where the suite lay.
        if let Some(folder) = file.parent().filter(|folder| folder.parent().is_some()) {
            let folder = format!("{}{}", folder.display(), path::MAIN_SEPARATOR);
            for scheme in ["file://", "file:", ""] {
                reply.message = reply.message.replace(&format!("{scheme}{folder}"), "");
            }
        }
        let words = reply.message.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        reply.message = words.chars().take(LONGEST_MESSAGE).collect();
        Ok(reply)
    }

    /// Refuses a peer that rejects everything, since that would pass every case that is not valid.
    fn must_accept_something(&self) -> Result<(), Failure> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join("a.xml");
        let edition = self.scope.edition_for(&[Edition::Fourth, Edition::Fifth]);
        let question =
            Question { file: &file, edition: edition.unwrap_or(Edition::Fifth), namespaces: true };
        let mut message = String::new();
        // One that validates may rightly reject the first.
        for document in ["<a/>", "<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>"] {
            fs::write(&file, document)?;
            let reply = self.ask(question)?;
            match reply.answer {
                // A peer that always hangs or crashes passes no case, and so misleads nobody.
                Answer::Valid | Answer::WellFormed | Answer::Timeout | Answer::Crash => {
                    return Ok(());
                }
                _ => message = reply.message,
            }
        }
        let said = if message.is_empty() { message } else { format!("; it says: {message}") };
        Err(cannot_run(self.command(), &format!("it rejects `<a/>`, with a DTD and without{said}")))
    }
}

fn cannot_run(command: &str, why: &dyn std::fmt::Display) -> Failure {
    let why = why.to_string().replace(char::is_control, " ");
    Failure::Usage(format!("cannot run the peer `{command}`: {why}"))
}

//! A peer whose one process takes many cases, a line each. docs/suites.md has the protocol.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    process::{ChildStdin, Stdio},
    sync::{
        Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use clap::ValueEnum;

use super::{
    Answer, Question, Reply,
    launcher::{LONGEST_OUTPUT, Launcher, Process},
    template::Words,
};
use crate::commands::canon::Form;

const GREETING: &str = "xmlgram-peer 1";
/// A driver may take this many times as long to start as to read a case: it may be compiled first.
const STARTING: u32 = 6;

pub(super) struct Driver {
    pub command: Words,
    launcher: Launcher,
    /// There is one process for each case that runs at the same time.
    idle: Mutex<Vec<Session>>,
}

/// What a driver says of itself. A field that it leaves out is empty.
pub(super) struct Greeting {
    pub name: String,
    pub version: String,
    pub implements: String,
}

struct Session {
    process: Process,
    requests: ChildStdin,
    lines: Receiver<String>,
}

impl Driver {
    pub(super) fn start(command: Words, launcher: Launcher) -> io::Result<(Self, Greeting)> {
        let (session, greeting) = Session::start(&command, &launcher)?;
        Ok((Self { command, launcher, idle: Mutex::new(vec![session]) }, greeting))
    }

    pub(super) fn ask(&self, question: Question<'_>) -> io::Result<Reply> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let waiting = idle().pop();
        let mut session = match waiting {
            Some(session) => session,
            None => Session::start(&self.command, &self.launcher)?.0,
        };
        let namespaces = if question.namespaces { "namespaces" } else { "no-namespaces" };
        let file = escaped(&question.file.to_string_lossy());
        let request = format!("{file}\t{}\t{namespaces}\n", question.edition.id());
        // If it has died, that shows as the end of its output.
        let _ = session.requests.write_all(request.as_bytes());
        let line = match session.next_line(self.launcher.timeout) {
            Ok(line) => line,
            Err(failed) => return Ok(failed),
        };
        let Some(reply) = reply(&line) else {
            // It may be a line out of step now, so it is not used again.
            return Ok(Reply::new(Answer::Unknown, &line));
        };
        idle().push(session);
        Ok(reply)
    }
}

impl Session {
    fn start(command: &Words, launcher: &Launcher) -> io::Result<(Self, Greeting)> {
        let mut process = launcher.start(&command.program, &command.arguments, Stdio::piped())?;
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (requests, replies) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        let (sender, lines) = mpsc::sync_channel(1);
        thread::spawn(move || {
            let (mut replies, mut line) = (BufReader::new(replies), Vec::new());
            while let Ok(1..) =
                replies.by_ref().take(LONGEST_OUTPUT as u64).read_until(b'\n', &mut line)
                && sender
                    .send(String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']).to_owned())
                    .is_ok()
            {
                line.clear();
            }
        });
        let mut session = Self { process, requests, lines };
        let line = session.next_line(launcher.timeout * STARTING).map_err(|failed| {
            let what =
                if failed.answer == Answer::Timeout { "says nothing" } else { "ends at once" };
            io::Error::other(format!("it {what}; {}", failed.message).trim_end_matches([';', ' ']))
        })?;
        let [first, name, version, implements] = fields(&line);
        if first != GREETING {
            return Err(io::Error::other(format!(
                "its first line does not start with `{GREETING}`"
            )));
        }
        Ok((session, Greeting { name, version, implements }))
    }

    /// If there is none, the process is stopped.
    fn next_line(&mut self, timeout: Duration) -> Result<String, Reply> {
        self.lines.recv_timeout(timeout).map_err(|error| {
            let answer =
                if error == RecvTimeoutError::Timeout { Answer::Timeout } else { Answer::Crash };
            let said = self.process.stop();
            let mut last_lines: Vec<_> =
                said.lines().filter(|line| !line.trim().is_empty()).rev().take(3).collect();
            last_lines.reverse();
            Reply::new(answer, &last_lines.join(" "))
        })
    }
}

fn reply(line: &str) -> Option<Reply> {
    let [verdict, message, form, content] = fields(line);
    let answer = if verdict == "crash" { Answer::Crash } else { verdict.parse().ok()? };
    let content =
        if form.is_empty() { None } else { Some((Form::from_str(&form, false).ok()?, content)) };
    Some(Reply { answer, exit: None, message, content })
}

/// Later versions of the protocol may add fields, which are ignored.
fn fields<const N: usize>(line: &str) -> [String; N] {
    let unescaped =
        |part: &str| part.replace(r"\t", "\t").replace(r"\n", "\n").replace(r"\r", "\r");
    let mut fields = line
        .split('\t')
        .map(|field| field.split(r"\\").map(unescaped).collect::<Vec<_>>().join(r"\"));
    std::array::from_fn(|_| fields.next().unwrap_or_default())
}

fn escaped(field: &str) -> String {
    field.replace('\\', r"\\").replace('\t', r"\t").replace('\n', r"\n").replace('\r', r"\r")
}

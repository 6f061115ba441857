//! Runs another processor on a case, and reads its exit code.

use std::{
    ffi::OsString,
    io,
    path::{self, Path},
    process::{Command, ExitStatus, Stdio},
    str::FromStr,
    time::Duration,
};

use wait_timeout::ChildExt;
use xmlgram::Edition;

use super::{
    case::{Case, CaseType},
    process_group::ProcessGroup,
};
use crate::shared::exit::Failure;

#[derive(clap::Args)]
#[group(id = "peer_options")]
#[command(next_help_heading = "Scoring other processors")]
pub(super) struct Args {
    /// Also score this command, which is run without a shell; repeatable
    ///
    /// {} stands for the case's file. A word {WHEN:ARGUMENT} is given only to some cases: WHEN is
    /// 1997, 4, 5, 1.1, namespaces or no-namespaces.
    ///
    /// Example: --peer 'xmllint --noout --nonet --valid {4:--oldxml10} {}'
    #[arg(long = "peer", value_name = "COMMAND")]
    commands: Vec<Template>,
    /// What a peer's exit codes mean; once for all peers, or once for each
    ///
    /// A meaning is valid, invalid, not-wf, well-formed (from a peer that does not validate) or
    /// rejected (from one that does not tell invalid from not-wf). * is any other code.
    ///
    /// Example: --peer-codes '0=valid,1=not-wf,3=invalid,4=invalid'
    #[arg(
        long = "peer-codes",
        value_name = "CODE=MEANING,...",
        default_value = "0=valid,*=rejected",
        requires = "commands"
    )]
    codes: Vec<Codes>,
    /// A peer's name in the report, once for each [default: its program]
    #[arg(long = "peer-name", value_name = "NAME", requires = "commands")]
    names: Vec<String>,
    /// How long a peer may take over one case
    #[arg(long = "peer-timeout", value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
}

impl Args {
    pub(super) fn peers(&self) -> Result<Vec<Peer>, Failure> {
        let count = self.commands.len();
        if ![1, count].contains(&self.codes.len()) {
            return Err(Failure::Usage("give --peer-codes once, or once for each --peer".into()));
        }
        if ![0, count].contains(&self.names.len()) {
            return Err(Failure::Usage("give --peer-name once for each --peer".into()));
        }
        let peers = self.commands.iter().zip(self.codes.iter().cycle()).enumerate();
        let peers = peers.map(|(index, (command, codes))| {
            let program = Path::new(&command.program).file_name().unwrap_or_default();
            let name = self.names.get(index).cloned();
            let name = name.unwrap_or_else(|| program.to_string_lossy().into_owned());
            Peer { name, command: command.clone(), codes: codes.clone(), timeout: self.timeout }
        });
        Ok(peers.collect())
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const DAY: f64 = 86_400.0;
    let seconds = text.parse().ok().filter(|&seconds| 0.0 < seconds && seconds <= DAY);
    seconds.map(Duration::from_secs_f64).ok_or("it must be more than 0 seconds, and at most a day")
}

pub(super) struct Peer {
    pub name: String,
    pub command: Template,
    codes: Codes,
    timeout: Duration,
}

/// What a peer did with a case.
#[derive(Clone, Copy)]
pub(super) struct Reply {
    pub answer: Answer,
    pub exit: Option<i32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Valid,
    WellFormed,
    Invalid,
    NotWellFormed,
    Rejected,
    Timeout,
    Crash,
    /// Its exit code was given no meaning, or the case's file is missing.
    Unknown,
}

impl Answer {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::WellFormed => "well-formed",
            Self::Invalid => "invalid",
            Self::NotWellFormed => "not-well-formed",
            Self::Rejected => "rejected",
            Self::Timeout => "timeout",
            Self::Crash => "crash",
            Self::Unknown => "unknown",
        }
    }

    pub(super) fn passes(self, case_type: CaseType) -> Option<bool> {
        use Answer::*;
        Some(match case_type {
            CaseType::Valid => matches!(self, Valid | WellFormed),
            CaseType::Invalid => matches!(self, Invalid | WellFormed | Rejected),
            CaseType::NotWf => matches!(self, NotWellFormed | Rejected),
            CaseType::Error => return None,
        })
    }

    /// Whether it passes for two types of case.
    pub(super) fn is_vague(self) -> bool {
        matches!(self, Self::WellFormed | Self::Rejected)
    }
}

impl Peer {
    pub(super) fn run(&self, case: &Case) -> Result<Reply, Failure> {
        if !case.file.is_file() {
            return Ok(Reply { answer: Answer::Unknown, exit: None });
        }
        // An absolute path cannot be taken for an option or a URL.
        let file = path::absolute(&case.file)?;
        let mut command = Command::new(&self.command.program);
        command.args(self.command.words.iter().filter_map(|word| word.argument(case, &file)));
        let status = self.finish(command).map_err(|error| {
            Failure::Usage(format!("--peer: cannot run `{}`: {error}", self.command.program))
        })?;
        let answer = match status.map(|status| status.code()) {
            None => Answer::Timeout,
            Some(None) => Answer::Crash,
            Some(Some(code)) => self.codes.meaning(code),
        };
        Ok(Reply { answer, exit: status.and_then(|status| status.code()) })
    }

    /// `None` if it had to be stopped.
    fn finish(&self, mut command: Command) -> io::Result<Option<ExitStatus>> {
        let quiet = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let group = ProcessGroup::around(quiet);
        let mut child = quiet.spawn()?;
        let status = child.wait_timeout(self.timeout)?;
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        } else if let Some(group) = group {
            group.release()?;
        }
        Ok(status)
    }
}

/// A peer's command line.
#[derive(Clone)]
pub(super) struct Template {
    pub written: String,
    program: String,
    words: Vec<Word>,
}

#[derive(Clone)]
struct Word {
    when: When,
    text: String,
}

#[derive(Clone, Copy)]
enum When {
    Always,
    Edition(Edition),
    Namespaces(bool),
}

impl FromStr for Template {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        let mut words = shlex::split(written).ok_or("a quotation is not closed")?.into_iter();
        let program = words.next().ok_or("it names no program")?;
        let words = words.map(Word::new).collect::<Result<Vec<_>, _>>()?;
        if !words.iter().any(|word| word.text.contains("{}")) {
            return Err("write {} where the case's file goes".to_owned());
        }
        Ok(Self { written: written.to_owned(), program, words })
    }
}

impl Word {
    fn new(word: String) -> Result<Self, String> {
        let inner = word.strip_prefix('{').and_then(|word| word.strip_suffix('}'));
        let Some((when, text)) = inner.and_then(|inner| inner.split_once(':')) else {
            return Ok(Self { when: When::Always, text: word });
        };
        let when = match when {
            "namespaces" => When::Namespaces(true),
            "no-namespaces" => When::Namespaces(false),
            _ => When::Edition(when.parse().map_err(|_| {
                format!("`{when}` is not 1997, 4, 5, 1.1, namespaces or no-namespaces")
            })?),
        };
        Ok(Self { when, text: text.to_owned() })
    }

    fn argument(&self, case: &Case, file: &Path) -> Option<OsString> {
        let applies = match self.when {
            When::Always => true,
            When::Edition(edition) => edition == case.edition,
            When::Namespaces(namespaces) => namespaces == case.namespaces,
        };
        let parts: Vec<_> = self.text.split("{}").map(OsString::from).collect();
        applies.then(|| parts.join(file.as_os_str()))
    }
}

/// What each exit code means.
#[derive(Clone)]
struct Codes {
    listed: Vec<(i32, Answer)>,
    other: Answer,
}

impl Codes {
    fn meaning(&self, code: i32) -> Answer {
        self.listed.iter().find(|&&(listed, _)| listed == code).map_or(self.other, |found| found.1)
    }
}

impl FromStr for Codes {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut codes = Self { listed: Vec::new(), other: Answer::Unknown };
        for item in list.split(',') {
            let (code, meaning) =
                item.split_once('=').ok_or_else(|| format!("`{item}` is not CODE=MEANING"))?;
            let answer = match meaning.trim() {
                "valid" => Answer::Valid,
                "well-formed" => Answer::WellFormed,
                "invalid" => Answer::Invalid,
                "not-wf" | "not-well-formed" => Answer::NotWellFormed,
                "rejected" => Answer::Rejected,
                other => {
                    let known = "valid, invalid, not-wf, well-formed or rejected";
                    return Err(format!("`{other}` is not {known}"));
                }
            };
            match code.trim() {
                "*" => codes.other = answer,
                code => {
                    let code = code.parse().map_err(|_| format!("`{code}` is not an exit code"))?;
                    if codes.listed.iter().any(|&(listed, _)| listed == code) {
                        return Err(format!("{code} is given two meanings"));
                    }
                    codes.listed.push((code, answer));
                }
            }
        }
        Ok(codes)
    }
}

//! The options that name peers.

use std::{
    io::{self, Write},
    path::{self, Path, PathBuf},
    time::Duration,
};

use super::{
    Peer, Runner, Scope, cannot_run,
    command::{self, PerCase},
    driver::Driver,
    file::{self, Description},
    launcher::{Isolation, Launcher},
    template::{Codes, Template, Words},
};
use crate::{commands::conform::listing::shown, shared::exit::Failure};

const DEFAULT_CODES: &str = "0=valid,*=rejected";

#[derive(clap::Args)]
#[group(id = "peer_options")]
#[command(next_help_heading = "Scoring other processors")]
pub(crate) struct Args {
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
    #[arg(long = "peer-codes", value_name = "CODE=MEANING,...", default_value = DEFAULT_CODES, requires = "commands")]
    codes: Vec<Codes>,
    /// A peer's name in the report, once for each [default: its program]
    #[arg(long = "peer-name", value_name = "NAME", requires = "commands")]
    names: Vec<String>,
    /// What a peer implements, and is scored on; once for all peers, or once for each
    ///
    /// Its editions, and any of no-validation, no-namespaces, only-namespaces (it cannot turn them
    /// off), no-dtd, no-external (it reads no external or parameter entity) and only-utf-8.
    ///
    /// Example: --peer-implements 4,no-validation
    #[arg(
        long = "peer-implements",
        value_name = "LIST",
        default_value = "all",
        requires = "commands"
    )]
    scopes: Vec<Scope>,
    /// Also score a program that takes many cases by the line protocol; repeatable
    ///
    /// Example: --driver 'java xmlconf/peers/Sax.java'
    #[arg(long = "driver", value_name = "COMMAND")]
    drivers: Vec<Words>,
    /// Also score the peers that this TOML file names; repeatable
    #[arg(long = "peers", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How long a peer may take over one case
    #[arg(long = "peer-timeout", value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Let peers reach the network
    #[arg(long = "peer-network")]
    has_network: bool,
}

impl Args {
    /// Starts each peer, and tries it on a document.
    pub(crate) fn peers(&self) -> Result<Vec<Peer>, Failure> {
        let mut descriptions: Vec<_> =
            self.descriptions()?.into_iter().map(|it| (it, None)).collect();
        for path in &self.files {
            let listed = file::read(path)
                .map_err(|why| Failure::Usage(format!("--peers {}: {why}", shown(path))))?;
            let folder = path::absolute(path)?.parent().map(Path::to_owned);
            descriptions.extend(listed.into_iter().map(|it| (it, folder.clone())));
        }
        let isolation = if self.has_network || descriptions.is_empty() {
            Some(Isolation::default())
        } else {
            Isolation::find()
        };
        if isolation.is_none() {
            let warning =
                "warning: peers can reach the network, since `unshare -n` does not work here";
            writeln!(io::stderr(), "{warning}")?;
        }
        let mut peers: Vec<Peer> = Vec::new();
        for (description, folder) in descriptions {
            let launcher = Launcher {
                folder,
                isolation: isolation.unwrap_or_default(),
                timeout: self.timeout,
            };
            let mut peer = start(description, launcher)?;
            peer.must_accept_something()?;
            let is_taken = |name: &str| {
                name == env!("CARGO_PKG_NAME") || peers.iter().any(|it| it.name == name)
            };
            if is_taken(&peer.name) {
                let mut numbered = (2..).map(|number| format!("{}-{number}", peer.name));
                peer.name = numbered.find(|name| !is_taken(name)).unwrap_or_default();
            }
            peers.push(peer);
        }
        Ok(peers)
    }

    fn descriptions(&self) -> Result<Vec<Description>, Failure> {
        let count = self.commands.len();
        for (option, given) in
            [("--peer-codes", self.codes.len()), ("--peer-implements", self.scopes.len())]
        {
            if ![1, count].contains(&given) {
                return Err(Failure::Usage(format!("give {option} once, or once for each --peer")));
            }
        }
        if ![0, count].contains(&self.names.len()) {
            return Err(Failure::Usage("give --peer-name once for each --peer".into()));
        }
        let commands = self.commands.iter().enumerate().map(|(index, command)| Description {
            command: Some(command.clone()),
            name: self.names.get(index).cloned(),
            codes: self.codes.iter().cycle().nth(index).cloned(),
            scope: self.scopes.iter().cycle().nth(index).cloned(),
            ..Description::default()
        });
        let drivers = self
            .drivers
            .iter()
            .map(|it| Description { driver: Some(it.clone()), ..Description::default() });
        Ok(commands.chain(drivers).collect())
    }
}

/// What the user says of a peer counts for more than what it says of itself.
fn start(description: Description, launcher: Launcher) -> Result<Peer, Failure> {
    let Description { command, driver, name, version, scope, codes, messages, content } =
        description;
    let version = version.and_then(|version| command::version(&version, &launcher));
    let file_name = |program: &str| {
        Path::new(program).file_name().unwrap_or_default().to_string_lossy().into_owned()
    };
    let given = |field: String| Some(field).filter(|field| !field.is_empty());
    match (command, driver) {
        (Some(command), _) => {
            let asking = Words {
                written: String::new(),
                program: command.program.clone(),
                arguments: vec!["--version".to_owned()],
            };
            let codes = codes.map_or_else(|| DEFAULT_CODES.parse(), Ok).map_err(Failure::Usage)?;
            Ok(Peer {
                name: name.unwrap_or_else(|| file_name(&command.program)),
                version: version.or_else(|| command::version(&asking, &launcher)),
                scope: scope.unwrap_or_default(),
                runner: Runner::PerCase(Box::new(PerCase {
                    command,
                    codes,
                    messages,
                    content,
                    launcher,
                })),
            })
        }
        (None, Some(words)) => {
            let (driver, greeting) = Driver::start(words.clone(), launcher)
                .map_err(|error| cannot_run(&words.written, &error))?;
            let scope = scope.map_or_else(|| greeting.implements.parse(), Ok);
            Ok(Peer {
                name: name.or(given(greeting.name)).unwrap_or_else(|| file_name(&words.program)),
                version: version.or(given(greeting.version)),
                scope: scope.map_err(|why| cannot_run(&words.written, &why))?,
                runner: Runner::Driver(driver),
            })
        }
        (None, None) => unreachable!("a description has a command or a driver"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const DAY: f64 = 86_400.0;
    let seconds = text.parse().ok().filter(|&seconds| 0.0 < seconds && seconds <= DAY);
    seconds.map(Duration::from_secs_f64).ok_or("it must be more than 0 seconds, and at most a day")
}

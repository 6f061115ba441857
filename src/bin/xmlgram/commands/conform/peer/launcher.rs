//! Starts a peer's processes, away from the network, and collects what they print.

use std::{
    ffi::OsStr,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Stdio},
    sync::{Arc, Mutex, PoisonError, mpsc},
    thread,
    time::Duration,
};

use wait_timeout::ChildExt;

use super::process_group::ProcessGroup;

/// What a peer prints beyond this many bytes is dropped.
pub(super) const LONGEST_OUTPUT: usize = 256 << 20;

#[derive(Clone)]
pub(super) struct Launcher {
    /// Where its commands run; by default, where we do.
    pub folder: Option<PathBuf>,
    pub isolation: Isolation,
    pub timeout: Duration,
}

/// The options with which `unshare` takes the network away from a command.
#[derive(Clone, Copy, Default)]
pub(super) struct Isolation(Option<&'static str>);

/// A process, which is stopped with all that it has started when this is dropped.
pub(super) struct Process {
    pub child: Child,
    pub stderr: Output,
    group: Option<ProcessGroup>,
}

/// What a process has written to one stream so far.
pub(super) struct Output {
    bytes: Arc<Mutex<Vec<u8>>>,
    closed: mpsc::Receiver<()>,
}

pub(super) struct Finished {
    /// `None` if it had to be stopped.
    pub status: Option<ExitStatus>,
    pub stdout: Output,
    pub stderr: String,
}

impl Isolation {
    /// `None` if this system cannot do it. Some parsers fetch any `http:` identifier in a case.
    pub(super) fn find() -> Option<Self> {
        let is_loopback = |line: &str| line.trim_start().starts_with("lo:");
        if fs::read_to_string("/proc/net/dev").is_ok_and(|it| it.lines().skip(2).all(is_loopback)) {
            return Some(Self(None));
        }
        let works = |options: &&str| {
            let output = Command::new("unshare").args([options, "true"]).output();
            output.is_ok_and(|output| output.status.success())
        };
        // The second is for users other than root.
        ["-n", "-rn"].into_iter().find(works).map(|options| Self(Some(options)))
    }
}

impl Launcher {
    pub(super) fn start(
        &self,
        program: &str,
        arguments: &[impl AsRef<OsStr>],
        stdin: Stdio,
    ) -> io::Result<Process> {
        let program = match &self.folder {
            Some(folder) if Path::new(program).components().count() > 1 => folder.join(program),
            _ => program.into(),
        };
        let mut command = Command::new(&program);
        if let Some(options) = self.isolation.0 {
            command = Command::new("unshare");
            command.args([options, "--"]).arg(&program);
        }
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        command.args(arguments).stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped());
        let group = ProcessGroup::around(&mut command);
        let mut child = command.spawn()?;
        Ok(Process { stderr: Output::of(child.stderr.take()), child, group })
    }

    pub(super) fn run(
        &self,
        program: &str,
        arguments: &[impl AsRef<OsStr>],
    ) -> io::Result<Finished> {
        let mut process = self.start(program, arguments, Stdio::null())?;
        let stdout = Output::of(process.child.stdout.take());
        let status = process.child.wait_timeout(self.timeout)?;
        if let Some(group) = process.group.take_if(|_| status.is_some()) {
            group.release()?;
        }
        let stderr = process.stop();
        if self.isolation.0.is_some() && stderr.starts_with("unshare: ") {
            return Err(io::Error::other(stderr["unshare: ".len()..].trim().to_owned()));
        }
        Ok(Finished { status, stdout, stderr })
    }
}

impl Process {
    /// Returns what it has written to standard error.
    pub(super) fn stop(&mut self) -> String {
        self.kill();
        self.stderr.text(Duration::from_secs(1))
    }

    fn kill(&mut self) {
        // These fail only if it has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
        self.group = None;
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

impl Output {
    /// Reads on a thread of its own, so that a full pipe never holds the process up.
    fn of(stream: Option<impl Read + Send + 'static>) -> Self {
        let (bytes, (on_close, closed)) = (Arc::<Mutex<Vec<u8>>>::default(), mpsc::channel());
        let shared = Arc::clone(&bytes);
        thread::spawn(move || {
            let (Some(mut stream), mut buffer) = (stream, [0; 8192]) else { return };
            while let Ok(count @ 1..) = stream.read(&mut buffer) {
                let mut bytes = shared.lock().unwrap_or_else(PoisonError::into_inner);
                let room = LONGEST_OUTPUT - bytes.len();
                bytes.extend(&buffer[..count.min(room)]);
            }
            drop::<mpsc::Sender<()>>(on_close);
        });
        Self { bytes, closed }
    }

    /// Waits only so long for the end, since something that the process has started may live on.
    pub(super) fn text(&self, patience: Duration) -> String {
        let _ = self.closed.recv_timeout(patience);
        let bytes = std::mem::take(&mut *self.bytes.lock().unwrap_or_else(PoisonError::into_inner));
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

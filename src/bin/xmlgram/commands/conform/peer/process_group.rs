//! Stops a peer together with all that it has started: a peer is often a script around the parser.

use std::{
    io,
    process::{Child, Command},
};

/// Dropping it kills every process in the group.
///
/// Its leader is a shell that does so when its standard input closes. That also happens if xmlgram
/// is interrupted, which a group of its own would not otherwise hear of.
pub(super) struct ProcessGroup {
    leader: Child,
}

impl ProcessGroup {
    /// Makes a group for `command` to start in. Without a shell there is none.
    #[cfg(unix)]
    pub(super) fn around(command: &mut Command) -> Option<Self> {
        use std::{os::unix::process::CommandExt, process::Stdio};

        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -s KILL 0"]).process_group(0);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let group = Self { leader: shell.spawn().ok()? };
        command.process_group(group.leader.id().try_into().ok()?);
        Some(group)
    }

    #[cfg(not(unix))]
    pub(super) fn around(_: &mut Command) -> Option<Self> {
        None
    }

    /// Lets the others live, such as a server that a peer has started for its next case.
    pub(super) fn release(mut self) -> io::Result<()> {
        self.leader.kill()
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // Waiting closes the leader's input first.
        let _ = self.leader.wait();
    }
}

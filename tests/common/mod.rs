//! What the integration tests share.

// Each test crate uses a part of this module.
#![allow(dead_code)]

use std::{
    env, fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use tempfile::TempDir;
use xmlgram::{LocalFiles, Processor, Report};

/// `path`, if it exists. Otherwise the test says that it is skipped, or fails if it runs in CI.
pub(crate) fn require(path: impl Into<PathBuf>, what: &str) -> Option<PathBuf> {
    let path = path.into();
    if path.exists() {
        return Some(path);
    }
    assert!(env::var_os("CI").is_none(), "CI needs {what} at {}", path.display());
    // Written past the test harness, which would swallow it.
    let notice = format!("skipped: it needs {what} at {}\n", path.display());
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    None
}

/// A file or folder of the test data that is kept outside the project: under `$XMLGRAM_TEST_DATA`,
/// or else in the folder `shared` beside the checkout.
pub(crate) fn outside(relative: &str, what: &str) -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    require(
        env::var_os("XMLGRAM_TEST_DATA").map_or_else(beside, PathBuf::from).join(relative),
        what,
    )
}

/// A temporary folder with these files in it.
pub(crate) fn folder<B: AsRef<[u8]>>(files: &[(&str, B)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// A processor that validates and reads local files.
pub(crate) fn validating() -> Processor {
    Processor::new().validate(true).resolver(LocalFiles::new())
}

/// The codes of a report's diagnostics.
pub(crate) fn codes(report: &Report) -> Vec<&'static str> {
    report.diagnostics().iter().map(|diagnostic| diagnostic.code().name()).collect()
}

/// What a run of the command gave.
#[derive(Debug)]
pub(crate) struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the command in `folder`, with `input` as its standard input.
pub(crate) fn xmlgram_in(folder: &Path, args: &[&str], input: &[u8]) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_xmlgram"))
        .args(args)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly end before it has read everything.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Runs the command in the checkout.
pub(crate) fn xmlgram(args: &[&str]) -> Run {
    xmlgram_in(Path::new(env!("CARGO_MANIFEST_DIR")), args, b"")
}

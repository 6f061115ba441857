//! Runs each library in a process of its own.
//!
//! In one process they would share a heap. The allocator gives memory back to the system, or keeps it,
//! by what was freed last, so one contender would decide how many page faults the next one pays for.
//!
//! A worker loads the files in its arguments. For each number that it then reads on a line, it goes
//! over them that many times and writes how many nanoseconds that took.

use std::{
    cell::RefCell,
    env, fs,
    hint::black_box,
    io::{self, BufRead, BufReader, Write},
    path::{Path, PathBuf},
    process::{Child, ChildStdout, Command, Stdio},
    time::{Duration, Instant},
};

use crate::{Result, contenders::CONTENDERS};

/// The flag with which this program runs itself as a worker.
pub(crate) const WORKER: &str = "--worker";

/// A small set is gone over until this many bytes are read, to be well above the clock's noise.
const LEAST_BYTES: u64 = 4_000_000;

pub(crate) fn work(contender: &str, files: &[String]) -> Result {
    let (_, work) =
        CONTENDERS.iter().find(|(name, _)| *name == contender).ok_or("no such contender")?;
    let texts = files.iter().map(fs::read_to_string).collect::<io::Result<Vec<_>>>()?;
    for line in io::stdin().lines() {
        let (passes, start) = (line?.parse::<usize>()?, Instant::now());
        for text in (0..passes).flat_map(|_| &texts) {
            black_box(work(text)?);
        }
        println!("{}", start.elapsed().as_nanos());
    }
    Ok(())
}

/// The command that makes a worker of one of the [`CONTENDERS`].
pub(crate) fn in_rust(contender: &str) -> Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.args([WORKER, contender]);
    Ok(command)
}

/// Builds pugixml's worker in `folder`, if that library and a compiler are installed.
pub(crate) fn build_pugixml(folder: &Path) -> Option<PathBuf> {
    let (source, program) = (folder.join("pugixml.cpp"), folder.join("pugixml"));
    fs::write(&source, include_str!("pugixml.cpp")).ok()?;
    let mut compiler = Command::new("c++");
    compiler.args(["-O2", "-o"]).args([&program, &source]).arg("-lpugixml").stderr(Stdio::null());
    compiler.status().ok()?.success().then_some(program)
}

pub(crate) struct Worker {
    process: RefCell<(Child, BufReader<ChildStdout>)>,
    passes: u32,
}

impl Worker {
    pub(crate) fn start(mut command: Command, files: &[PathBuf]) -> Result<Self> {
        let bytes = files.iter().map(|file| Ok(fs::metadata(file)?.len())).sum::<Result<u64>>()?;
        let mut child = command.args(files).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(child.stdout.take().ok_or("no pipe")?);
        Ok(Self {
            process: (child, answers).into(),
            passes: LEAST_BYTES.div_ceil(bytes.max(1)) as u32,
        })
    }

    /// How long one pass over its files takes.
    pub(crate) fn time(&self) -> Result<Duration> {
        let ((child, answers), mut answer) = (&mut *self.process.borrow_mut(), String::new());
        writeln!(child.stdin.as_mut().ok_or("no pipe")?, "{}", self.passes)?;
        answers.read_line(&mut answer)?;
        let nanoseconds = answer.trim().parse().map_err(|_| "a worker did not accept its input")?;
        Ok(Duration::from_nanos(nanoseconds) / self.passes)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes its input, at whose end it stops.
        let _ = self.process.get_mut().0.wait();
    }
}

//! Peak resident memory, as Linux reports it.

use std::{
    env, fs,
    hint::black_box,
    io::Write,
    process::{Command, Stdio},
};

use crate::{Result, contenders::CONTENDERS, inputs::Input, processes::XMLGRAM};

/// The flag with which this program runs itself, to build one tree in a process of its own.
pub(crate) const PROBE: &str = "--probe";

pub(crate) fn peak_megabytes(process: &str) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(peak.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

/// Writes an input with its root's last children repeated, up to a gigabyte. Gives their size.
pub(crate) fn write_gigabyte(input: &Input, pipe: &mut impl Write) -> Result<usize> {
    let text = &input.text;
    let records =
        text.find("<character>").zip(text.rfind("</")).ok_or("the file has no records")?;
    pipe.write_all(&text.as_bytes()[..records.0])?;
    let mut written = 0;
    while written < 1_000_000_000 {
        pipe.write_all(&text.as_bytes()[records.0..records.1])?;
        written += records.1 - records.0;
    }
    pipe.write_all(&text.as_bytes()[records.1..])?;
    Ok(written)
}

pub(crate) fn stream(inputs: &[Input]) -> Result {
    let mut child = Command::new(XMLGRAM[0])
        .args(&XMLGRAM[1..])
        .arg("-")
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let mut pipe = child.stdin.take().ok_or("no pipe")?;
    let written = write_gigabyte(&inputs[0], &mut pipe)?;
    // The figure is gone once the process has ended, so it is read while the pipe is still open.
    let peak = peak_megabytes(&child.id().to_string())?;
    drop(pipe);
    if !child.wait()?.success() {
        return Err("the document was not valid".into());
    }
    println!("`check --valid -` on {:.2} GB: {peak:.1} MB", written as f64 / 1e9);
    Ok(())
}

pub(crate) fn tree(inputs: &[Input]) -> Result {
    println!("| {}, parsed and read, text included | peak |\n| --- | ---: |", inputs[0].name);
    for parser in ["xmlgram", "roxmltree"] {
        let output = Command::new(env::current_exe()?)
            .args([PROBE, parser])
            .arg(&inputs[0].path)
            .output()?;
        println!("| {parser} | {:.1} MB |", String::from_utf8(output.stdout)?.parse::<f64>()?);
    }
    Ok(())
}

pub(crate) fn probe(parser: &str, file: &str) -> Result {
    let text = fs::read_to_string(file)?;
    let read = CONTENDERS.iter().find(|(name, _)| *name == format!("{parser}-read"));
    black_box(read.ok_or("no such parser")?.1(&text)?);
    print!("{}", peak_megabytes("self")?);
    Ok(())
}

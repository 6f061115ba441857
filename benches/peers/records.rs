//! The peak memory of taking every record of a long stream as a tree.

use std::{
    env,
    hint::black_box,
    io,
    process::{Command, Stdio},
};

use xmlgram::{Processor, Source, infoset::Event};

use crate::{Result, inputs::Input, memory};

/// The flag with which this program runs itself, to read the stream in a process of its own.
pub(crate) const PROBE: &str = "--records";

const MOST_MEGABYTES: f64 = 32.0;

pub(crate) fn trees(inputs: &[Input]) -> Result {
    let mut child = Command::new(env::current_exe()?).arg(PROBE).stdin(Stdio::piped()).spawn()?;
    let written = memory::write_gigabyte(&inputs[0], &mut child.stdin.take().ok_or("no pipe")?)?;
    if !child.wait()?.success() {
        return Err("the stream was not read within the bound".into());
    }
    println!("The stream had {:.2} GB, and was validated.", written as f64 / 1e9);
    Ok(())
}

pub(crate) fn probe() -> Result {
    let mut reader = Processor::new().validate(true).reader(Source::reader(io::stdin().lock()));
    let (mut records, mut nodes) = (0, 0);
    while let Some(event) = reader.next_event()? {
        if matches!(event, Event::Start(_)) && reader.depth() == 2 {
            let record = reader.read_element()?.ok_or("an element has started")?;
            (records, nodes) = (records + 1, nodes + record.descendants().map(black_box).count());
        }
    }
    let peak = memory::peak_megabytes("self")?;
    println!("`read_element` on {records} records with {nodes} nodes: {peak:.1} MB");
    if peak >= MOST_MEGABYTES {
        return Err(format!("that is not under {MOST_MEGABYTES} MB").into());
    }
    Ok(())
}

//! Measures xmlgram beside its peers, and prints the tables of `docs/performance.md`
//! and `docs/limits.md`.
//!
//! `cargo bench` runs every part; `cargo bench -- tree reader` only those named.

mod contenders;
mod costly;
mod dtds;
mod formatting;
mod inputs;
mod language_server;
mod library;
mod memory;
mod processes;
mod records;
mod sets;
mod stress;
mod timing;
mod workers;
mod writing;

use std::{env, error::Error};

use inputs::Input;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;
type Part = fn(&[Input]) -> Result;

const PARTS: &[(&str, Part)] = &[
    ("tree", library::tree),
    ("view", library::view),
    ("view-others", library::view_of_others),
    ("view-shapes", library::view_of_shapes),
    ("reader", library::reader),
    ("writer", writing::writer),
    ("valid", processes::valid),
    ("many", processes::many),
    ("dtds", dtds::tuned_for),
    ("dtds-others", dtds::others),
    ("stream-memory", memory::stream),
    ("record-memory", records::trees),
    ("tree-memory", memory::tree),
    ("shapes", stress::shapes),
    ("fmt", formatting::check),
    ("lsp", language_server::typing),
];

fn main() -> Result {
    let args: Vec<_> = env::args().skip(1).collect();
    if let [flag, parser, file] = args.as_slice()
        && flag == memory::PROBE
    {
        return memory::probe(parser, file);
    }
    if let [flag, contender, files @ ..] = args.as_slice()
        && flag == workers::WORKER
    {
        return workers::work(contender, files);
    }
    if args == [records::PROBE] {
        return records::probe();
    }
    // `cargo test --all-targets` runs this too, but without `--bench`.
    if !args.iter().any(|arg| arg == "--bench") {
        return Ok(());
    }
    let wanted: Vec<_> = args.iter().filter(|arg| !arg.starts_with('-')).collect();
    let folder = tempfile::tempdir()?;
    // In the project's own folder, the command would read the project's `xmlgram.toml` each time.
    env::set_current_dir(folder.path())?;
    let inputs = inputs::load(folder.path())?;
    for &(name, part) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|wanted| *wanted == name) {
            println!("\n{name}\n");
            if let Err(why) = part(&inputs) {
                println!("not measured: {why}");
            }
        }
    }
    Ok(())
}

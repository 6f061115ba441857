//! The command beside other validators, from start to exit.

use std::{
    fs,
    path::PathBuf,
    process::{Command, Stdio},
};

use crate::{
    Result,
    inputs::{CLDR, Input},
    timing::Table,
};

pub(crate) const XMLGRAM: &[&str] = &[env!("CARGO_BIN_EXE_xmlgram"), "check", "--valid"];
const RXP: &[&str] = &["rxp", "-s", "-V"];
pub(crate) const XMLLINT: &[&str] = &["xmllint", "--noout", "--nonet", "--valid"];
const XERCES: &[&str] = &["SAX2Count", "-v=always"];

/// A program with its arguments and no output. Cargo's search path would slow the loading of each library.
pub(crate) fn quiet(command: &[&str]) -> Command {
    let mut process = Command::new(command[0]);
    process.args(&command[1..]).env_remove("LD_LIBRARY_PATH");
    process.stdout(Stdio::null()).stderr(Stdio::null());
    process
}

/// A run that does not accept its files is an error, so that no one is timed for giving up.
pub(crate) fn run(command: &[&str], files: &[PathBuf]) -> Result {
    match quiet(command).args(files).status().map_err(|why| format!("{}: {why}", command[0]))? {
        status if status.success() => Ok(()),
        status => Err(format!("{} ended with {status}", command[0]).into()),
    }
}

pub(crate) fn valid(inputs: &[Input]) -> Result {
    let mut table = Table::new(&["RXP", "xmllint", "Xerces-C"]);
    for input in inputs.iter().filter(|input| input.text.contains("<!DOCTYPE")) {
        let files = std::slice::from_ref(&input.path);
        let [a, b, c, d] =
            [XMLGRAM, RXP, XMLLINT, XERCES].map(|command| move || run(command, files));
        table.row(&input.name, &[&a, &b, &c, &d])?;
    }
    table.finish();
    Ok(())
}

pub(crate) fn many(_: &[Input]) -> Result {
    let entries =
        fs::read_dir(CLDR).map_err(|why| format!("{CLDR}: {why}; install unicode-cldr-core"))?;
    let files: Vec<_> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    let mut table = Table::new(&["xmllint"]);
    for jobs in ["2", "1"] {
        let ours = [XMLGRAM, &["--jobs", jobs]].concat();
        let name = format!("CLDR, {} files, `--jobs {jobs}`", files.len());
        table.row(&name, &[&|| run(&ours, &files), &|| run(XMLLINT, &files)])?;
    }
    Ok(())
}

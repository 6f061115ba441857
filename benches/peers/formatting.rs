//! `fmt --check` beside `xmllint --format`, from start to exit.

use std::{fs, path::Path};

use crate::{
    Result,
    inputs::Input,
    processes::{XMLGRAM, quiet},
    timing::Table,
};

fn run(command: &[&str], file: &Path, wanted: i32) -> Result {
    match quiet(command).arg(file).status().map_err(|why| format!("{}: {why}", command[0]))? {
        status if status.code() == Some(wanted) => Ok(()),
        status => Err(format!("{} ended with {status}", command[0]).into()),
    }
}

/// `--check` stops at the first change, so it is slowest on a file that is formatted already.
pub(crate) fn check(inputs: &[Input]) -> Result {
    let folder = tempfile::tempdir()?;
    let mut table = Table::new(&["xmllint"]);
    for input in inputs {
        let copy = folder.path().join(&input.name);
        fs::write(&copy, &input.text)?;
        run(&[XMLGRAM[0], "fmt"], &copy, 0)?;
        for (state, file, code) in [("as installed", &input.path, 5), ("formatted", &copy, 0)] {
            let ours = || run(&[XMLGRAM[0], "fmt", "--check"], file, code);
            let theirs = || run(&["xmllint", "--nonet", "--format"], file, 0);
            table.row(&format!("{}, {state}", input.name), &[&ours, &theirs])?;
        }
    }
    table.finish();
    Ok(())
}

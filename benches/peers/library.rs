//! The library beside others, on one thread, from text in memory.

use std::process::Command;

use crate::{
    Result,
    inputs::Input,
    sets::{self, Set},
    timing::Table,
    workers::{self, Worker},
};

/// `commands` make our worker, and then one for each of the `peers`.
fn compare(sets: &[Set], peers: &[&str], commands: impl Fn() -> Result<Vec<Command>>) -> Result {
    let mut table = Table::new(peers);
    for Set { name, files } in sets {
        let workers = commands()?
            .into_iter()
            .map(|it| Worker::start(it, files))
            .collect::<Result<Vec<_>>>()?;
        table.timed_row(name, workers.len(), |contender| workers[contender].time())?;
    }
    table.finish();
    Ok(())
}

fn in_rust(contenders: &[&str]) -> Result<Vec<Command>> {
    contenders.iter().map(|contender| workers::in_rust(contender)).collect()
}

/// Parses, and reads every name, value and text.
fn read_everything(sets: &[Set]) -> Result {
    let folder = tempfile::tempdir()?;
    let pugixml = workers::build_pugixml(folder.path());
    let peers = &["roxmltree", "pugixml"][..1 + usize::from(pugixml.is_some())];
    compare(sets, peers, || {
        let ours_and_roxmltree = in_rust(&["xmlgram-read", "roxmltree-read"])?;
        Ok(ours_and_roxmltree.into_iter().chain(pugixml.iter().map(Command::new)).collect())
    })
}

pub(crate) fn view(inputs: &[Input]) -> Result {
    read_everything(&sets::seven_sets(inputs)?)
}

pub(crate) fn view_of_others(_: &[Input]) -> Result {
    read_everything(&sets::other_sets()?)
}

pub(crate) fn view_of_shapes(_: &[Input]) -> Result {
    let folder = tempfile::tempdir()?;
    // pugixml does not expand entities, so it would have less to do.
    compare(&sets::synthetic(folder.path())?, &["roxmltree"], || {
        in_rust(&["xmlgram-read", "roxmltree-read"])
    })
}

/// Builds and drops a tree.
pub(crate) fn tree(inputs: &[Input]) -> Result {
    compare(&sets::four_files(inputs), &["roxmltree"], || {
        in_rust(&["xmlgram-parse", "roxmltree-parse"])
    })
}

pub(crate) fn reader(inputs: &[Input]) -> Result {
    let contenders = ["xmlgram-events", "quick-xml-buffered", "quick-xml-borrowed"];
    compare(&sets::four_files(inputs), &["quick-xml, `BufRead`", "quick-xml, `&str`"], || {
        in_rust(&contenders)
    })
}

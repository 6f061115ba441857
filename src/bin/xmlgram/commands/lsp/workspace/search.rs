//! Looks for the closed files that bear on an open one.

use std::{
    fs,
    path::{Path, PathBuf},
};

use xmlgram::Limits;

use super::{
    files::{FileId, Files},
    role::{Role, Start},
    setup::Setups,
};
use crate::{
    commands::lsp::error::{Answer, failed},
    shared::{files::xml_files_in, input::Input, settings::Settings},
};

/// How many files are looked at in each folder, for one that includes a file that has been opened.
const MOST_NEIGHBOURS: usize = 300;
/// How many of them are parsed.
const MOST_INCLUDERS: usize = 8;
/// How many files a search for the uses of a name may look at, and how many bytes they may have.
const MOST_FILES: usize = 20_000;
const MOST_BYTES: u64 = 256 << 20;

/// The files that may include this one, directly or not, the outermost first. They have its name
/// near their start, and lie in its folder or, within the workspace, above that.
pub(super) fn possible_includers(
    files: &Files,
    setups: &Setups<'_>,
    part: &Path,
    role: Role,
) -> Vec<PathBuf> {
    let folders = part.ancestors().skip(1).enumerate();
    let folders =
        folders.take_while(|(up, folder)| *up == 0 || setups.holds(FileId::of(folder).path()));
    let mut others: Vec<_> = (folders
        .flat_map(|(_, folder)| files_in(folder).take(MOST_NEIGHBOURS)))
    .filter(|path| path != part && is_xml(path))
    .filter_map(|path| {
        let start = Start::of(files, &path, &Settings::default());
        // A DTD makes sense without any one of its documents.
        let may_include = start.role == Role::Declarations
            || (start.role, role) == (Role::Document, Role::Content);
        may_include.then_some((path, start.text))
    })
    .collect();
    others.sort();
    let (mut found, mut next) = (vec![part.to_owned()], 0);
    while let Some(name) =
        found.get(next).and_then(|it| it.file_name()?.to_str()).map(str::to_owned)
        && found.len() <= MOST_INCLUDERS
    {
        found.extend(
            others.extract_if(.., |(_, start)| start.contains(&name)).map(|(path, _)| path),
        );
        next += 1;
    }
    found.truncate(1 + MOST_INCLUDERS);
    found.into_iter().skip(1).rev().collect()
}

/// The XML files of the workspace, and those beside a `file` that is outside it.
pub(super) fn all_files(setups: &Setups<'_>, file: &FileId) -> Answer<Vec<PathBuf>> {
    let home = file.path().parent().filter(|folder| !setups.holds(folder));
    let mut all: Vec<_> = home.into_iter().flat_map(files_in).filter(|it| is_xml(it)).collect();
    for folder in &setups.folders {
        all.extend(xml_files_in(folder).map_err(failed)?.into_iter().map(|it| it.path));
    }
    let bytes =
        || all.iter().filter_map(|it| fs::metadata(it).ok()).map(|it| it.len()).sum::<u64>();
    if all.len() > MOST_FILES || bytes() > MOST_BYTES {
        let megabytes = MOST_BYTES >> 20;
        return Err(failed(format!(
            "the workspace has over {MOST_FILES} XML files or {megabytes} MiB of them, which is too much to search"
        )));
    }
    Ok(all)
}

/// Links are left out, since they may lead anywhere.
fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(|it| it.file_type().is_ok_and(|it| it.is_file())).map(|it| it.path())
}

fn is_xml(path: &Path) -> bool {
    let mut input = Input::new(path, Limits::default());
    !input.is_archive() && input.is_xml()
}

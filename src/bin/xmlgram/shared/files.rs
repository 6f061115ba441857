//! Turns the paths on a command line into files.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// The files that `path` stands for: a folder's `*.xml` files in order of name, or else itself.
///
/// What cannot be listed is kept, so that checking it says why it cannot be read.
pub(crate) fn under(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let is_xml =
        |path: &Path| path.extension().is_some_and(|found| found.eq_ignore_ascii_case("xml"));
    let entries = WalkDir::new(path).sort_by_file_name().into_iter();
    let files = entries.filter_map(|entry| match entry {
        Err(error) => error.path().map(Path::to_owned),
        Ok(entry) => {
            // A link counts if it leads to a file or nowhere; a pipe would never end.
            let is_file =
                entry.file_type().is_file() || entry.path().is_file() || !entry.path().exists();
            (is_xml(entry.path()) && is_file).then(|| entry.into_path())
        }
    });
    files.collect()
}

//! Puts new bytes in a file's place, or shows how they differ.

pub(crate) mod diff;

use std::{
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Write},
    path::Path,
};

use super::{files::ChosenFile, input::Input};

/// Why a file is never written.
pub(crate) fn obstacle(file: &ChosenFile, input: &Input<'_>) -> Option<&'static str> {
    if file.is_outside {
        Some("it is a link that leads out of the folder")
    } else {
        input.is_archive().then_some("it is compressed")
    }
}

/// Replaces a file that holds `old` in one step: whenever this stops, the file is all old or all new.
///
/// A link stays a link, and the file keeps its permissions.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let real = path.canonicalize()?;
    let about = fs::metadata(&real)?;
    // Renaming needs only the folder's permission, and root needs none.
    if about.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    OpenOptions::new().write(true).open(&real)?;

    // Only within one file system is a rename atomic. The copy is removed if it is dropped.
    let folder = real.parent().unwrap_or(&real);
    let mut copy =
        tempfile::Builder::new().prefix(".xmlgram-").suffix(".tmp").tempfile_in(folder)?;
    copy.as_file_mut().write_all(new)?;
    keep_owner(copy.as_file(), &about);
    copy.as_file().set_permissions(about.permissions())?;
    copy.as_file().sync_all()?;
    if fs::read(&real)? != old {
        return Err(io::Error::other("another program has changed it meanwhile"));
    }
    copy.persist(&real).map(drop).map_err(|error| error.error)
}

/// As far as the user may: only root can give a file away.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let group = Some(old.gid());
    let _ = fchown(file, Some(old.uid()), group).or_else(|_| fchown(file, None, group));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}

//! Turns the library's locations into places that the script can show.

use std::{collections::HashMap, ops::Range, path::Path};

use xmlgram::text::Location;

use super::{files::File, outline::Utf16Offsets};

/// A file by its index, and a start and an end in its text.
pub(super) type Place = [u32; 3];

pub(super) struct Places<'f> {
    indices: HashMap<&'f Path, usize>,
    offsets: Vec<Utf16Offsets>,
}

impl<'f> Places<'f> {
    pub(super) fn new(files: &'f [File<'_>]) -> Self {
        Self {
            indices: files.iter().enumerate().map(|(index, file)| (&*file.path, index)).collect(),
            offsets: files.iter().map(|file| Utf16Offsets::new(file.tolerant.text())).collect(),
        }
    }

    pub(super) fn offsets(&self, file: usize) -> &Utf16Offsets {
        &self.offsets[file]
    }

    pub(super) fn has_external_files(&self) -> bool {
        self.offsets.len() > 1
    }

    /// `None` in a file that is not shown.
    pub(super) fn of(&self, location: &Location) -> Option<Place> {
        let bytes = location.range();
        self.within(location.file(), bytes.start as usize..bytes.end as usize)
    }

    pub(super) fn within(&self, file: &Path, bytes: Range<usize>) -> Option<Place> {
        let index = *self.indices.get(file)?;
        let units = self.offsets[index].of(bytes);
        Some([index as u32, units.start, units.end])
    }

    /// `3:14`, after the name of any file but the one that was checked.
    pub(super) fn in_words(&self, location: &Location) -> String {
        match self.indices.get(location.file()) {
            Some(0) => format!("{}:{}", location.line(), location.column()),
            _ => location.to_string(),
        }
    }
}

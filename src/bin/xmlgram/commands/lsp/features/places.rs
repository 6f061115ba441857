//! Turns the library's places into the editor's.

use std::{
    cell::RefCell,
    ops::Range,
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use foldhash::HashMap;
use lsp_types::Uri;
use xmlgram::{edit::FileText, text::Location};

use crate::commands::lsp::{
    text::{Text, Unit},
    uri,
    workspace::{FileId, Files, Workspace},
};

/// A file that some place is in.
pub(super) struct File {
    pub id: FileId,
    pub uri: Uri,
    pub text: Arc<Text>,
}

/// It keeps the files that it has read, so it serves for one answer only.
pub(super) struct Places {
    files: Files,
    unit: Unit,
    largest: usize,
    known: RefCell<HashMap<PathBuf, Option<Rc<File>>>>,
}

impl Places {
    pub(super) fn new(workspace: &Workspace<'_>, unit: Unit) -> Self {
        let (files, largest) = (workspace.files.clone(), workspace.options().limits.size);
        Self { files, unit, largest, known: RefCell::default() }
    }

    /// `None` if it can no longer be read.
    pub(super) fn file(&self, path: &Path) -> Option<Rc<File>> {
        if let Some(known) = self.known.borrow().get(path) {
            return known.clone();
        }
        let file = self.read(path).map(Rc::new);
        self.known.borrow_mut().insert(path.to_owned(), file.clone());
        file
    }

    fn read(&self, path: &Path) -> Option<File> {
        let id = FileId::of(path);
        if let Some(buffer) = self.files.buffer(&id) {
            return Some(File { id, uri: buffer.uri, text: buffer.text });
        }
        let text =
            FileText::new(&self.files.read(path, self.largest).ok()?, None).text().to_owned();
        Some(File { id, uri: uri::of_path(path)?, text: Arc::new(Text::new(text, self.unit)) })
    }

    pub(super) fn is_in(&self, location: &Location, file: &FileId) -> bool {
        self.file(location.file()).is_some_and(|it| it.id == *file)
    }

    pub(super) fn location(&self, location: &Location) -> Option<lsp_types::Location> {
        let file = self.file(location.file())?;
        Some(lsp_types::Location::new(file.uri.clone(), file.text.range(offsets(location))))
    }
}

pub(super) fn offsets(location: &Location) -> Range<usize> {
    location.range().start as usize..location.range().end as usize
}

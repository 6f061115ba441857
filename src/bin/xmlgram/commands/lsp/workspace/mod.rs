//! The open texts, and an analysis of each that is made again when it is out of date.
//!
//! A DTD's module or a book's chapter makes sense only within the file that includes it. A file that
//! no other is known to include is a *root*, and all diagnostics come from the roots.

mod access;
mod analysis;
mod files;
mod role;
mod search;
mod setup;

use std::{
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

pub(super) use analysis::Analysis;
pub(super) use files::{Buffer, FileId, Files};
use foldhash::{HashMap, HashSet};
use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};
pub(super) use setup::Options;
use xmlgram::EntityKind;

use self::{
    files::path_of,
    role::{Role, Start},
    setup::Setups,
};
use super::{
    error::{Answer, failed, invalid_params},
    text::{Text, Unit},
};

pub(super) struct Workspace<'a> {
    pub files: Files,
    setups: Setups<'a>,
    revision: u64,
    analyses: HashMap<(FileId, EntityKind), Rc<Analysis>>,
    /// For an open file, the closed one that was found to include it, once that has been looked for.
    includers: HashMap<FileId, Option<PathBuf>>,
}

/// An open text, parsed.
pub(super) struct Opened {
    pub buffer: Buffer,
    /// The text on its own.
    pub own: Rc<Analysis>,
    /// The root that it is part of, which may be itself.
    pub root: Rc<Analysis>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(options: Options<'a>) -> Self {
        let (files, revision, analyses, includers): (Files, _, _, _) = Default::default();
        Self { setups: Setups::new(options, files.clone()), files, revision, analyses, includers }
    }

    pub(super) fn options(&self) -> Options<'a> {
        self.setups.options
    }

    pub(super) fn take_complaints(&mut self) -> Vec<String> {
        self.setups.complaints.take()
    }

    pub(super) fn change_folders(&mut self, added: &[PathBuf], removed: &[PathBuf]) {
        let real = |folder: &PathBuf| FileId::of(folder).path().to_owned();
        self.setups.folders.retain(|folder| !removed.iter().any(|it| real(it) == *folder));
        self.setups.folders.extend(added.iter().filter(|it| it.is_absolute()).map(real));
        self.setups.forget_all();
        self.includers.clear();
    }

    pub(super) fn open(&mut self, item: TextDocumentItem, unit: Unit) {
        let TextDocumentItem { uri, language_id, version, text } = item;
        self.revision += 1;
        let (path, text) = (path_of(&uri), Arc::new(Text::new(text, unit)));
        let (is_dtd, revision) = (language_id == "dtd", self.revision);
        self.files
            .lock()
            .insert(FileId::of(&path), Buffer { uri, path, version, text, is_dtd, revision });
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams, unit: Unit) -> Answer<()> {
        let (file, _) = self.buffer_at(&params.text_document.uri)?;
        self.revision += 1;
        self.files.lock().entry(file).and_modify(|buffer| {
            (buffer.version, buffer.revision) = (params.text_document.version, self.revision);
            for change in params.content_changes {
                match change.range {
                    Some(range) => Arc::make_mut(&mut buffer.text).replace(range, &change.text),
                    None => buffer.text = Arc::new(Text::new(change.text, unit)),
                }
            }
        });
        Ok(())
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        if let Ok((file, _)) = self.buffer_at(uri) {
            self.files.lock().remove(&file);
            self.includers.remove(&file);
        }
    }

    /// The file has been written or deleted, by the editor or by another program.
    pub(super) fn saved(&mut self, uri: &Uri) {
        const CATALOG: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
        let file = FileId::of(&path_of(uri));
        let is_open = self.files.buffer(&file).is_some();
        self.analyses.retain(|_, analysis| is_open || !analysis.reads(&file));
        if !is_open && !self.setups.holds(file.path()) {
            return;
        }
        let start = Start::of(&self.files, file.path(), &Default::default());
        if start.text.contains(CATALOG) || file.path().ends_with("xmlgram.toml") {
            self.setups.forget_all();
        }
        // It may now include a file that had been alone.
        self.includers.retain(|part, includer| {
            let name = part.path().file_name().and_then(|it| it.to_str());
            includer.is_some() || !name.is_some_and(|name| start.text.contains(name))
        });
    }

    fn buffer_at(&self, uri: &Uri) -> Answer<(FileId, Buffer)> {
        let file = FileId::of(&path_of(uri));
        // The links in its path may have changed since it was opened.
        let by_uri = || self.files.buffers().into_iter().find(|(_, buffer)| buffer.uri == *uri);
        let found = self.files.buffer(&file).map(|buffer| (file, buffer)).or_else(by_uri);
        found.ok_or_else(|| invalid_params(format!("`{}` is not open", uri.as_str())))
    }

    pub(super) fn opened(&mut self, uri: &Uri) -> Answer<Opened> {
        let ((file, buffer), roots) = (self.buffer_at(uri)?, self.roots()?);
        let start = self.start(&buffer.path)?;
        let itself = roots.iter().find(|root| root.file == file);
        let root = itself.or_else(|| roots.iter().find(|root| root.reads(&file)));
        let own = match (itself, root) {
            (None, Some(_)) => self.analysis(&buffer.path, start.kind_as_part())?,
            _ => self.analysis(&buffer.path, start.kind_alone)?,
        };
        Ok(Opened { buffer, root: root.unwrap_or(&own).clone(), own })
    }

    /// The analyses that together cover all the open texts.
    pub(super) fn roots(&mut self) -> Answer<Vec<Rc<Analysis>>> {
        let buffers = self.files.buffers().into_iter();
        let with_start = buffers.map(|(file, it)| Ok((self.start(&it.path)?, file, it.path)));
        let mut open: Vec<_> = with_start.collect::<Answer<_>>()?;
        open.sort_by_key(|(start, ..)| start.role);
        let mut roots: Vec<Rc<Analysis>> = Vec::new();
        for (start, file, path) in &open {
            let mut includer = None;
            if start.role != Role::Document {
                if roots.iter().any(|root| root.reads(file)) {
                    continue;
                }
                includer = self.includer(file, path, start.role)?;
            }
            let root = match includer {
                Some(includer) => includer,
                None => self.analysis(path, start.kind_alone)?,
            };
            roots.retain(|it| it.kind == EntityKind::Document || !root.reads(&it.file));
            roots.push(root);
        }
        let is_open = |file: &FileId| open.iter().any(|it| it.1 == *file);
        self.analyses.retain(|(file, _), it| is_open(file) || Rc::strong_count(it) > 1);
        self.setups.forget_unused();
        Ok(roots)
    }

    /// The analysis of a file that includes this one, if such a file is near it.
    fn includer(&mut self, file: &FileId, path: &Path, role: Role) -> Answer<Option<Rc<Analysis>>> {
        let known = self.includers.get(file).cloned();
        let candidates = match &known {
            Some(known) => known.iter().cloned().collect(),
            None => search::possible_includers(&self.files, &self.setups, path, role),
        };
        for candidate in candidates {
            let analysis = self.analysis(&candidate, self.start(&candidate)?.kind_alone)?;
            // A DTD may declare an entity, but only a document gives it a place.
            if analysis.reads(file)
                && (role == Role::Declarations || analysis.kind == EntityKind::Document)
            {
                self.includers.insert(file.clone(), Some(candidate));
                return Ok(Some(analysis));
            }
        }
        self.includers.entry(file.clone()).or_default();
        Ok(None)
    }

    /// Gives `visit` an analysis of each file but `known`, open or not, that reads one of these DTDs.
    pub(super) fn each_dependent(
        &self,
        dtds: &[FileId],
        known: &FileId,
        mut visit: impl FnMut(&Analysis) -> Answer<()>,
    ) -> Answer<()> {
        let Some(file) = dtds.first() else { return Ok(()) };
        let open = self.files.buffers().into_values().map(|buffer| buffer.path);
        let mut seen = HashSet::from_iter([known.clone()]);
        for path in open.chain(search::all_files(&self.setups, file)?) {
            let (setup, start) = (self.setups.for_file(&path).map_err(failed)?, self.start(&path)?);
            let has_no_dtd = start.role == Role::Content
                && !start.may_have_doctype
                && setup.settings.dtd.is_none();
            if has_no_dtd || !seen.insert(FileId::of(&path)) {
                continue;
            }
            let analysis = Analysis::new(&self.files, setup, &path, start.kind_alone, true);
            if dtds.iter().any(|dtd| analysis.reads(dtd)) {
                visit(&analysis)?;
            }
        }
        Ok(())
    }

    fn start(&self, path: &Path) -> Answer<Start> {
        Ok(Start::of(&self.files, path, &self.setups.for_file(path).map_err(failed)?.settings))
    }

    fn analysis(&mut self, path: &Path, kind: EntityKind) -> Answer<Rc<Analysis>> {
        let (key, setup) = ((FileId::of(path), kind), self.setups.for_file(path).map_err(failed)?);
        let had_dtd = match self.analyses.remove(&key) {
            Some(old) if Rc::ptr_eq(&old.setup, &setup) && !old.is_out_of_date() => {
                return Ok(self.analyses.entry(key).or_insert(old).clone());
            }
            Some(old) => old.has_dtd(),
            None => self.start(path)?.role != Role::Content,
        };
        let new = Rc::new(Analysis::new(&self.files, setup, path, kind, had_dtd));
        Ok(self.analyses.entry(key).or_insert(new).clone())
    }
}

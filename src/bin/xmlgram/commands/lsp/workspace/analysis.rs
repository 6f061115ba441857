//! One file, parsed with all that it refers to.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use xmlgram::{
    EntityKind, Error, Report, Resolver, Source, Tolerant,
    syntax::{DoctypeDecl, Node},
};

use super::{
    access::Dependencies,
    files::{FileId, Files},
    setup::Setup,
};
use crate::{
    commands::lsp::error::{Answer, failed},
    shared::{project::may_declare_elements, settings::Validation},
};

pub(crate) struct Analysis {
    pub file: FileId,
    pub path: PathBuf,
    pub kind: EntityKind,
    pub setup: Rc<Setup>,
    /// An error if the file could not be read, or is too large.
    outcome: Result<Tolerant<'static>, Error>,
    dependencies: Dependencies,
}

impl Analysis {
    /// `had_dtd` is what [`has_dtd`](Self::has_dtd) said of the file's last text.
    pub(super) fn new(
        files: &Files,
        setup: Rc<Setup>,
        path: &Path,
        kind: EntityKind,
        had_dtd: bool,
    ) -> Self {
        let file = FileId::of(path);
        setup.access.take_dependencies();
        setup.access.modified(path);
        let parse = |validates| {
            let source = match files.buffer(&file) {
                Some(buffer) => Source::from(buffer.text.whole().to_owned()),
                None => Source::file(path),
            };
            let processor = if validates { &setup.validating } else { &setup.not_validating };
            processor.parse_tolerant_as(kind, source.named(path))
        };
        let outcome = match setup.validation() {
            // Only the parse tells if there is a DTD. The answer is nearly always the last one.
            Validation::IfDtd => match parse(had_dtd) {
                outcome if has_dtd(&outcome) == had_dtd => outcome,
                _ => parse(!had_dtd),
            },
            validation => {
                parse(validation == Validation::Always && kind != EntityKind::ExtParsedEnt)
            }
        };
        let dependencies = setup.access.take_dependencies();
        Self { file, path: path.to_owned(), kind, setup, outcome, dependencies }
    }

    pub(super) fn has_dtd(&self) -> bool {
        has_dtd(&self.outcome)
    }

    pub(crate) fn parsed(&self) -> Answer<&Tolerant<'static>> {
        self.outcome.as_ref().map_err(failed)
    }

    pub(crate) fn doctype(&self) -> Option<&DoctypeDecl<'_>> {
        match self.outcome.as_ref().ok()?.syntax() {
            Node::Document(document) => document.prolog.doctype_decl.as_ref(),
            Node::Recovered(recovered) => recovered.doctype_decl.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn report(&self) -> &Report {
        self.outcome.as_ref().map_or_else(Error::report, Tolerant::report)
    }

    /// Whether the file is its own, or one that was read for it.
    pub(crate) fn reads(&self, file: &FileId) -> bool {
        self.dependencies.files.contains_key(file)
    }

    pub(super) fn is_out_of_date(&self) -> bool {
        self.setup.access.has_changed(&self.dependencies)
    }
}

fn has_dtd(outcome: &Result<Tolerant<'_>, Error>) -> bool {
    outcome.as_ref().is_ok_and(|parsed| parsed.dtd().is_some_and(may_declare_elements))
}

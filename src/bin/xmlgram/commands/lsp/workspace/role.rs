//! Tells from a file's name and its start whether it stands alone, or may be part of another.

use std::path::Path;

use xmlgram::{EntityKind, Limits, edit::FileText};

use super::files::{FileId, Files};
use crate::shared::{
    input::{Input, kind::kind_of_entity},
    settings::Settings,
};

/// How much of a file is looked at.
const START: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// It has a document type declaration, so no other file can include it.
    Document,
    /// A DTD, or a module of one.
    Declarations,
    /// A document without a DTD, or an external entity, such as the chapter of a book.
    Content,
}

pub(super) struct Start {
    pub text: String,
    pub role: Role,
    /// It may have one out of place, or after more than is looked at.
    pub may_have_doctype: bool,
    /// What it is read as when no other file includes it.
    pub kind_alone: EntityKind,
}

impl Start {
    pub(super) fn of(files: &Files, path: &Path, settings: &Settings) -> Self {
        let (bytes, buffer) =
            (files.read(path, START).unwrap_or_default(), files.buffer(&FileId::of(path)));
        let text = match buffer {
            Some(_) => String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').to_owned(),
            None => FileText::new(&bytes, settings.encoding).text().to_owned(),
        };
        let has_doctype = text.contains("<!DOCTYPE");
        let first_markup = kind_of_entity(&text);
        let starts_with_declaration = first_markup == Some(EntityKind::ExtSubset);
        let may_have_doctype = has_doctype || first_markup.is_none();
        let mut kind_alone =
            settings.kind_of(&mut Input::new(path, Limits::default()).holding(bytes));
        if kind_alone == EntityKind::Document
            && settings.kind.is_none()
            && buffer.is_some_and(|it| it.is_dtd)
            && !has_doctype
        {
            kind_alone = EntityKind::ExtSubset;
        }
        let role = match kind_alone {
            EntityKind::ExtSubset => Role::Declarations,
            EntityKind::Document if starts_with_declaration && has_doctype => Role::Document,
            EntityKind::Document if starts_with_declaration => Role::Declarations,
            _ => Role::Content,
        };
        Self { text, role, may_have_doctype, kind_alone }
    }

    /// What it is read as when another file includes it.
    pub(super) fn kind_as_part(&self) -> EntityKind {
        match self.role {
            Role::Document => EntityKind::Document,
            Role::Declarations => EntityKind::ExtSubset,
            Role::Content => EntityKind::ExtParsedEnt,
        }
    }
}

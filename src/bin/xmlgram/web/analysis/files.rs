//! A file whose source is shown: the one that was checked, or one that it led to.

use std::path::PathBuf;

use xmlgram::{
    Edition, EntityKind, Processor, Report, Source, Tolerant, Verdict,
    diagnostic::Severity,
    dtd::Entity,
    spec::{Code, Rule},
};

use super::derivation::Derivation;

pub(crate) struct File<'a> {
    pub path: PathBuf,
    pub role: Role,
    pub tolerant: Tolerant<'a>,
    /// Each system identifier that led here, with the file that declares it.
    pub(super) requests: Vec<(String, PathBuf)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Whole(EntityKind),
    /// It may hold declarations, or only a part of one.
    ParameterEntity,
}

impl<'a> File<'a> {
    pub(crate) fn new(path: PathBuf, kind: EntityKind, tolerant: Tolerant<'a>) -> Self {
        Self { path, role: Role::Whole(kind), tolerant, requests: Vec::new() }
    }

    /// Parses a file on its own, for its text and its tree. Its verdict there does not count.
    pub(crate) fn beside(
        path: PathBuf,
        role: Role,
        bytes: Vec<u8>,
        edition: Edition,
    ) -> Option<Self> {
        let source = Source::from(bytes).named(&path);
        let tolerant = Processor::new().edition(edition).parse_tolerant_as(role.kind(), source);
        Some(Self { path, role, tolerant: tolerant.ok()?, requests: Vec::new() })
    }

    /// Whether this file was read for `entity`.
    pub(super) fn holds(&self, entity: &Entity) -> bool {
        is_requested(&self.requests, entity)
    }

    /// `report` is that of the check that led here.
    pub(super) fn derivation(&self, report: &Report) -> Derivation<'_> {
        let is_blamed = report.diagnostics().iter().any(|diagnostic| {
            diagnostic.severity() == Severity::Fatal && diagnostic.location().file() == self.path
        });
        let mut derivation = Derivation::new(self.tolerant.text(), report.edition());
        let fails_alone = self.tolerant.report().verdict() == Verdict::NotWellFormed;
        let mut own = self.tolerant.report().diagnostics().iter();
        if own.any(|diagnostic| diagnostic.code() == Code::GroupDepthLimit) {
            derivation.add_too_deep();
        } else if self.role == Role::ParameterEntity && fails_alone && !is_blamed {
            derivation.add_part(self.role.goal());
        } else {
            derivation.add_tree(self.role.goal(), self.tolerant.syntax());
        }
        derivation
    }
}

pub(super) fn is_requested(requests: &[(String, PathBuf)], entity: &Entity) -> bool {
    entity.identifiers().is_some_and(|ids| {
        requests.iter().any(|(id, base)| ids.system_id() == Some(id) && ids.base() == base)
    })
}

impl Role {
    fn kind(self) -> EntityKind {
        match self {
            Self::Whole(kind) => kind,
            Self::ParameterEntity => EntityKind::ExtSubset,
        }
    }

    /// The production that the whole text must match.
    fn goal(self) -> Rule {
        match self.kind() {
            EntityKind::ExtSubset => Rule::ExtSubset,
            EntityKind::ExtParsedEnt => Rule::ExtParsedEnt,
            _ => Rule::Document,
        }
    }
}

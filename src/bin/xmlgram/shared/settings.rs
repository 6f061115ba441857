//! How a file is read, as the command line or one part of a configuration says.

use std::path::PathBuf;

use xmlgram::{Edition, EntityKind, Processor, text::Encoding};

use super::{input::Input, layout::Style, reading::Kind, warnings::Policy};

/// What is `None` is left to weaker settings, and then to the default.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Settings {
    pub kind: Option<Kind>,
    pub validation: Option<Validation>,
    pub external: Option<bool>,
    pub dtd: Option<PathBuf>,
    pub edition: Option<Edition>,
    pub no_namespaces: Option<bool>,
    pub encoding: Option<Encoding>,
    pub normalize: Option<bool>,
    pub check_normalization: Option<bool>,
    pub pedantic: Option<bool>,
    pub warnings: Policy,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Validation {
    Never,
    IfDtd,
    Always,
}

impl Settings {
    pub(crate) fn or(self, weaker: &Self) -> Self {
        // To name a DTD is to ask for validation, and to turn that off is to do without the DTD.
        let validation = self.validation.or(self.dtd.as_ref().map(|_| Validation::Always));
        let wants_dtd = validation != Some(Validation::Never);
        Self {
            kind: self.kind.or(weaker.kind),
            validation: validation.or(weaker.validation),
            external: self.external.or(weaker.external),
            dtd: self.dtd.or_else(|| weaker.dtd.clone()).filter(|_| wants_dtd),
            edition: self.edition.or(weaker.edition),
            no_namespaces: self.no_namespaces.or(weaker.no_namespaces),
            encoding: self.encoding.or(weaker.encoding),
            normalize: self.normalize.or(weaker.normalize),
            check_normalization: self.check_normalization.or(weaker.check_normalization),
            pedantic: self.pedantic.or(weaker.pedantic),
            warnings: self.warnings.or(&weaker.warnings),
            style: self.style.or(&weaker.style),
        }
    }

    pub(crate) fn validation(&self) -> Validation {
        match self.dtd {
            Some(_) => Validation::Always,
            None => self.validation.unwrap_or(Validation::Never),
        }
    }

    pub(crate) fn reads_other_files(&self) -> bool {
        self.validation() != Validation::Never || self.external == Some(true)
    }

    pub(crate) fn kind_of(&self, input: &mut Input<'_>) -> EntityKind {
        self.kind.map_or_else(|| input.kind(self.encoding), EntityKind::from)
    }

    /// A processor that still lacks its limits and its resolver.
    pub(crate) fn processor(&self) -> Processor {
        let processor = Processor::new()
            .edition(self.edition.unwrap_or(Edition::Xml11))
            .namespaces(self.no_namespaces != Some(true))
            .validate(self.validation() != Validation::Never)
            .normalize(self.normalize == Some(true))
            .check_normalization(self.check_normalization == Some(true))
            .pedantic(self.pedantic == Some(true));
        let processor = self.dtd.iter().fold(processor, Processor::dtd);
        self.encoding.into_iter().fold(processor, Processor::encoding)
    }
}

//! The options for reading a document, which several subcommands share.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use clap::ValueEnum;
use xmlgram::{
    Edition, EntityKind, Limits, LocalFiles, Processor,
    catalog::{Catalogs, Prefer},
    spec::Rule,
    text::Encoding,
};

use super::{
    exit::Failure,
    input::Input,
    settings::{Settings, Validation},
    terminal::{printable, printable_message},
};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a document")]
pub(crate) struct Reading {
    /// 1997, 4 or 5 pins that text of XML 1.0; 1.1 reads each document by the version it declares
    /// [default: 1.1]
    #[arg(long)]
    edition: Option<Edition>,
    /// Do not check Namespaces in XML
    #[arg(long)]
    no_namespaces: bool,
    /// What the file is [default: extSubset for .dtd and .mod, by content for .ent, else document]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    kind: Option<Kind>,
    /// Validate; implies --external
    #[arg(long)]
    valid: bool,
    /// Read the external subset and external entities from local files
    #[arg(long)]
    external: bool,
    /// Validate against this DTD, whether or not the document names one
    #[arg(long, value_name = "FILE")]
    dtd: Option<PathBuf>,
    /// An OASIS catalog, repeatable; then XML_CATALOG_FILES, else /etc/xml/catalog
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// Whether a catalog's public entries apply, where it does not say [default: public]
    #[arg(long, value_name = "WHICH")]
    catalog_prefer: Option<Preference>,
    /// Refuse external files outside this folder
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The encoding as a transport protocol gave it
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Compare names and values after Unicode normalization
    #[arg(long)]
    normalize: bool,
    /// Warn of text in an XML 1.1 document that is not fully normalized
    #[arg(long)]
    check_normalization: bool,
    /// Also give the warnings that the specification leaves at user option
    #[arg(long)]
    pedantic: bool,
    /// Show at most this many diagnostics for a file; 0 shows all
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_errors: usize,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "camelCase")]
pub(crate) enum Kind {
    Document,
    ExtSubset,
    ExtParsedEnt,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Preference {
    Public,
    System,
}

impl From<Kind> for EntityKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Document => Self::Document,
            Kind::ExtSubset => Self::ExtSubset,
            Kind::ExtParsedEnt => Self::ExtParsedEnt,
        }
    }
}

/// The production that the whole of such a text must match.
pub(crate) fn goal(kind: EntityKind) -> Rule {
    match kind {
        EntityKind::ExtSubset => Rule::ExtSubset,
        EntityKind::ExtParsedEnt => Rule::ExtParsedEnt,
        _ => Rule::Document,
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitArgs {
    /// How many times the input entities and defaults may add
    #[arg(long, value_name = "TIMES", default_value_t = Limits::default().amplification)]
    max_amplification: u64,
    /// How much they may add however small the input
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().expansion)]
    max_expansion: u64,
    /// How deep entities may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().entity_depth)]
    max_entity_depth: usize,
    /// How deep the groups of a content model may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().group_depth)]
    max_group_depth: usize,
    /// How deep elements may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().element_depth)]
    max_depth: usize,
    /// How long a tree, an external entity or one piece of markup may be
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().size)]
    max_size: usize,
}

impl LimitArgs {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.amplification = self.max_amplification;
        limits.expansion = self.max_expansion;
        limits.entity_depth = self.max_entity_depth;
        limits.group_depth = self.max_group_depth;
        limits.element_depth = self.max_depth;
        limits.size = self.max_size;
        limits
    }
}

impl Reading {
    pub(crate) fn processor(&self) -> Result<Processor, Failure> {
        let processor = self.processor_without_resolver();
        Ok(self.resolver()?.into_iter().fold(processor, Processor::resolver))
    }

    pub(crate) fn processor_without_resolver(&self) -> Processor {
        self.settings().processor().max_errors(self.max_errors()).limits(self.limits())
    }

    /// `None` if no other file is to be read.
    pub(crate) fn resolver(&self) -> Result<Option<Catalogs>, Failure> {
        let files = self.local_files()?;
        if !self.settings().reads_other_files() {
            return Ok(None);
        }
        let named = self.named_catalogs(files, None);
        Self::warn_of_unusable(&named)?;
        Ok(Some(named.with_system_catalogs()))
    }

    /// What the command line says. A flag that is not given leaves the matter open.
    pub(crate) fn settings(&self) -> Settings {
        let flag = |is_given: bool| is_given.then_some(true);
        Settings {
            kind: self.kind,
            validation: self.valid.then_some(Validation::Always),
            external: flag(self.external),
            dtd: self.dtd.clone(),
            edition: self.edition,
            no_namespaces: flag(self.no_namespaces),
            encoding: self.encoding,
            normalize: flag(self.normalize),
            check_normalization: flag(self.check_normalization),
            pedantic: flag(self.pedantic),
            ..Settings::default()
        }
    }

    pub(crate) fn max_errors(&self) -> usize {
        if self.max_errors == 0 { usize::MAX } else { self.max_errors }
    }

    pub(super) fn named_catalogs(
        &self,
        files: LocalFiles,
        configured: Option<Preference>,
    ) -> Catalogs {
        let prefer = match self.catalog_prefer.or(configured) {
            Some(Preference::System) => Prefer::System,
            Some(Preference::Public) | None => Prefer::Public,
        };
        self.catalog.iter().fold(Catalogs::new(files).prefer(prefer), Catalogs::with)
    }

    pub(super) fn warn_of_unusable(catalogs: &Catalogs) -> io::Result<()> {
        catalogs.unusable().try_for_each(|(path, why)| {
            let why = printable_message(&why);
            writeln!(io::stderr(), "warning: the catalog {} is ignored: {why}", printable(path))
        })
    }

    pub(super) fn local_files(&self) -> Result<LocalFiles, Failure> {
        let Some(root) = &self.root else { return Ok(LocalFiles::new()) };
        LocalFiles::within(root)
            .map_err(|error| Failure::Usage(format!("--root {}: {error}", root.display())))
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits.limits()
    }

    /// A file to read, with what it is. Read it under its own [`limits`](Input::limits).
    pub(crate) fn input<'p>(&self, path: &'p Path) -> (Input<'p>, EntityKind) {
        let mut input = Input::new(path, self.limits.limits());
        let kind = self.settings().kind_of(&mut input);
        (input, kind)
    }
}

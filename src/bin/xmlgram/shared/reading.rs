//! The options for reading a document, which several subcommands share.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use clap::ValueEnum;
use xmlgram::{
    Edition, EntityKind, Limits, LocalFiles, Processor, Source, catalog::Catalogs, spec::Rule,
    text::Encoding,
};

use super::{
    exit::Failure,
    input::Input,
    terminal::{printable, printable_message},
};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a document")]
pub(crate) struct Reading {
    /// 1997, 4 or 5 pins that text of XML 1.0; 1.1 reads each document by the version it declares
    #[arg(long, default_value = "1.1")]
    pub edition: Edition,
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

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "camelCase")]
pub(crate) enum Kind {
    Document,
    ExtSubset,
    ExtParsedEnt,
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
        let validate = self.valid || self.dtd.is_some();
        let mut processor = Processor::new()
            .edition(self.edition)
            .namespaces(!self.no_namespaces)
            .validate(validate)
            .normalize(self.normalize)
            .check_normalization(self.check_normalization)
            .pedantic(self.pedantic)
            .max_errors(if self.max_errors == 0 { usize::MAX } else { self.max_errors })
            .limits(self.limits.limits());
        let files = self.local_files()?;
        if validate || self.external {
            processor = processor.resolver(self.catalogs(files)?);
        }
        if let Some(dtd) = &self.dtd {
            processor = processor.dtd(dtd);
        }
        if let Some(encoding) = self.encoding {
            processor = processor.encoding(encoding);
        }
        Ok(processor)
    }

    fn catalogs(&self, files: LocalFiles) -> io::Result<Catalogs> {
        let named = self.catalog.iter().fold(Catalogs::new(files), Catalogs::with);
        for (path, why) in named.unusable() {
            let why = printable_message(&why);
            writeln!(io::stderr(), "warning: the catalog {} is ignored: {why}", printable(path))?;
        }
        Ok(named.with_system_catalogs())
    }

    fn local_files(&self) -> Result<LocalFiles, Failure> {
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
        let kind = self.kind.map_or_else(|| input.kind(self.encoding), EntityKind::from);
        (input, kind)
    }

    pub(crate) fn kind_of(&self, path: &Path) -> EntityKind {
        self.input(path).1
    }
}

/// A file, or standard input for `-`. An archive is unpacked under the default limits.
pub(crate) fn source(path: &Path) -> Source<'static> {
    Input::new(path, Limits::default()).into_source()
}

//! Runs the registry's examples through the processor.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
};

use xmlgram::{
    Limits, Processor, Report, Request, Resolver, Source,
    spec::{Example, Setting},
};

/// What diagnostics call an example's document.
pub(crate) const FILE_NAME: &str = "example.xml";

/// Checks an example as its settings say. No file is read.
pub(crate) fn run(example: &Example) -> Report {
    processor(example).check(source(example))
}

/// What the application sees of an example, in canonical form, if it is accepted.
pub(crate) fn canonical(example: &Example) -> Option<String> {
    Some(processor(example).parse(source(example)).ok()?.canonical().to_string())
}

fn source(example: &Example) -> Source<'static> {
    Source::from(example.bytes()).named(FILE_NAME)
}

fn processor(example: &Example) -> Processor {
    let mut limits = Limits::default();
    let mut processor = Processor::new();
    for &setting in example.settings() {
        match setting {
            Setting::Edition(edition) => processor = processor.edition(edition),
            Setting::Validate => processor = processor.validate(true),
            Setting::Pedantic => processor = processor.pedantic(true),
            Setting::ReadExternal => {
                let files = example.files().iter().map(|&(name, text)| (name.into(), text.into()));
                processor = processor.resolver(InMemory(files.collect()));
            }
            Setting::CheckNormalization => processor = processor.check_normalization(true),
            Setting::ExpansionLimit(bytes) => {
                (limits.expansion, limits.amplification) = (bytes as u64, 0);
            }
            Setting::EntityDepthLimit(depth) => limits.entity_depth = depth,
            Setting::GroupDepthLimit(depth) => limits.group_depth = depth,
            Setting::ElementDepthLimit(depth) => limits.element_depth = depth,
            Setting::SizeLimit(bytes) => limits.size = bytes,
            _ => unreachable!("{setting:?} is not applied"),
        }
    }
    processor.limits(limits)
}

/// The command that does what [`run`] does: `xmlgram check --valid example.xml`.
pub(crate) fn command(example: &Example) -> String {
    let validates = example.settings().contains(&Setting::Validate);
    let option = |&setting| match setting {
        Setting::Edition(edition) => format!(" --edition {}", edition.id()),
        Setting::Validate => " --valid".to_owned(),
        Setting::Pedantic => " --pedantic".to_owned(),
        Setting::ReadExternal if validates => String::new(),
        Setting::ReadExternal => " --external".to_owned(),
        Setting::CheckNormalization => " --check-normalization".to_owned(),
        Setting::ExpansionLimit(bytes) => format!(" --max-expansion {bytes} --max-amplification 0"),
        Setting::EntityDepthLimit(depth) => format!(" --max-entity-depth {depth}"),
        Setting::GroupDepthLimit(depth) => format!(" --max-group-depth {depth}"),
        Setting::ElementDepthLimit(depth) => format!(" --max-depth {depth}"),
        Setting::SizeLimit(bytes) => format!(" --max-size {bytes}"),
        _ => unreachable!("{setting:?} has no option"),
    };
    let options: String = example.settings().iter().map(option).collect();
    format!("xmlgram check{options} {FILE_NAME}")
}

/// The names and texts of the only files that there are beside a document.
pub(crate) struct InMemory(pub Vec<(String, String)>);

impl Resolver for InMemory {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        Ok(request.system_id.split('#').next().unwrap_or_default().into())
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        let found = self.0.iter().find(|(name, _)| Path::new(name) == location);
        let missing = || io::Error::new(io::ErrorKind::NotFound, "there is no such file");
        Ok(Box::new(found.ok_or_else(missing)?.1.as_bytes()))
    }
}

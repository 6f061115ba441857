//! Reads an index in the format of the W3C suite. It needs no DTD: the defaults are applied here.

use std::{
    io,
    path::{Path, PathBuf},
};

use clap::ValueEnum;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use xmlgram::{
    Document, EntityKind, Error, LocalFiles, Processor, Request, Resolver, Source,
    infoset::Element, spec::Code,
};

use super::{
    case::{self, Case, CaseType},
    citation::Citation,
};
use crate::shared::report::{Format, printable};

pub(super) struct Suite {
    pub index: PathBuf,
    pub profile: Option<String>,
    pub cases: Vec<Case>,
}

impl Suite {
    /// `None` if the index is not XML, which has then been reported.
    pub(super) fn read(index: &Path) -> io::Result<Option<Self>> {
        let document = match parse(index) {
            Ok(document) => document,
            Err(error) => return Format::Human.print(index, error.report()).map(|()| None),
        };
        let root = document.root();
        let tests = root.elements().filter(|element| element.name().as_str() == "TEST");
        let cases = tests.map(read_case).collect::<io::Result<Vec<_>>>()?;
        if cases.is_empty() {
            let why = format!("{} is not an index: it has no TEST element", printable(index));
            return Err(io::Error::other(why));
        }
        let profile = root.attribute("PROFILE").map(str::to_owned);
        Ok(Some(Self { index: index.to_owned(), profile, cases }))
    }

    /// A file of the suite, named from the index's folder.
    pub(super) fn relative<'p>(&self, file: &'p Path) -> &'p Path {
        self.index.parent().and_then(|folder| file.strip_prefix(folder).ok()).unwrap_or(file)
    }
}

/// Parses an index, or one of the rootless lists of tests that an index includes as an entity.
fn parse(index: &Path) -> Result<Document<'static>, Error> {
    let processor = Processor::new().resolver(LocalFiles::new());
    processor.parse(index).or_else(|error| {
        let diagnostics = error.report().diagnostics();
        let is_list = diagnostics.iter().any(|diagnostic| diagnostic.code() == Code::SecondRoot)
            || processor.check_as(EntityKind::ExtParsedEnt, index).verdict().is_ok();
        let Some(name) = index.file_name().filter(|_| is_list) else { return Err(error) };
        let name = percent_encode(name.as_encoded_bytes(), NON_ALPHANUMERIC);
        let around = format!(
            "<!DOCTYPE TESTCASES [<!ENTITY list SYSTEM '{name}'>]><TESTCASES>&list;</TESTCASES>"
        );
        processor.parse(Source::from(around).named(index))
    })
}

fn read_case(test: Element<'_>) -> io::Result<Case> {
    let fault = |what: String| io::Error::other(format!("{}: this TEST {what}", test.location()));
    let optional = |name: &str| test.attribute(name).map(str::trim);
    let required = |name| optional(name).ok_or_else(|| fault(format!("has no {name}")));
    let unknown = |name: &str, known: &str| {
        fault(format!("has the {name} {:?}, not {known}", optional(name).unwrap_or_default()))
    };
    let recommendation = optional("RECOMMENDATION").unwrap_or("XML1.0");
    let editions = case::editions(optional("EDITION"), optional("VERSION"), recommendation);
    Ok(Case {
        id: required("ID")?.to_owned(),
        case_type: CaseType::from_str(required("TYPE")?, false)
            .map_err(|_| unknown("TYPE", "valid, invalid, not-wf or error"))?,
        file: resolve(test, required("URI")?),
        output: optional("OUTPUT").map(|uri| resolve(test, uri)),
        recommendation: recommendation.to_owned(),
        citation: Citation::new(
            optional("SECTIONS").unwrap_or_default(),
            case::specification(recommendation),
        ),
        description: test.text().split_whitespace().collect::<Vec<_>>().join(" "),
        edition: (editions.iter().copied().max())
            .ok_or_else(|| fault("has a VERSION or EDITION that does not exist".to_owned()))?,
        editions,
        namespaces: match optional("NAMESPACE") {
            None | Some("yes") => true,
            Some("no") => false,
            Some(_) => return Err(unknown("NAMESPACE", "yes or no")),
        },
    })
}

/// As XML Base has it, an `xml:base` does not reach into an external entity.
fn resolve(test: Element<'_>, uri: &str) -> PathBuf {
    let location = test.location();
    let file = location.file();
    let bases = std::iter::once(test)
        .chain(test.ancestors())
        .filter_map(|element| element.attribute_node("xml:base"))
        .filter(|base| base.element().location().file() == file);
    let reference = bases.fold(uri.to_owned(), |reference, base| {
        let is_absolute = reference.starts_with('/') || reference.starts_with("file:");
        match base.value().rsplit_once('/') {
            Some((folder, _)) if !is_absolute => format!("{folder}/{reference}"),
            _ => reference,
        }
    });
    // A missing file fails its own case, not the whole suite.
    let located = LocalFiles::new().locate(Request::new(None, &reference, file));
    located.unwrap_or_else(|_| file.parent().unwrap_or(file).join(&reference))
}

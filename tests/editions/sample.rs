//! A small document with its files, and what an edition must make of it.

use std::path::PathBuf;

use pretty_assertions::assert_eq;
use tempfile::TempDir;
use xmlgram::{
    Document, Edition, LocalFiles, Processor, Report, Verdict, diagnostic::Diagnostic, spec::Code,
};

use crate::common;

pub(crate) const DRAFT: Edition = Edition::Draft1997;

/// Makes a test of each row: a sample, and what each of the editions named must make of it.
macro_rules! rows {
    ($editions:expr; $($name:ident: $sample:expr => $($expected:expr),+;)*) => {$(
        #[test]
        fn $name() {
            $sample.compare($editions, &[$($expected),+]);
        }
    )*};
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Expected {
    /// It does not match the grammar.
    Malformed,
    Fatal(Code),
    Invalid(Code),
    /// Well-formed, with this warning and no other.
    Warned(Code),
    /// Well-formed, with no diagnostic.
    WellFormed,
    /// Valid, with no diagnostic.
    Valid,
    /// Well-formed, with this canonical form.
    Gives(&'static str),
}

impl Expected {
    fn weight(self) -> u8 {
        match self {
            Self::Malformed | Self::Fatal(_) => 3,
            Self::Invalid(_) => 2,
            Self::Warned(_) => 1,
            Self::WellFormed | Self::Valid | Self::Gives(_) => 0,
        }
    }
}

pub(crate) struct Sample {
    folder: TempDir,
    processor: Processor,
}

/// A document whose external files are read.
pub(crate) fn doc(bytes: impl AsRef<[u8]>) -> Sample {
    let folder = common::folder(&[("main.xml", bytes)]);
    Sample { folder, processor: Processor::new().resolver(LocalFiles::new()) }
}

/// A document with this internal subset.
pub(crate) fn internal(subset: &str, root: &str) -> Sample {
    doc(format!("<!DOCTYPE r [{subset}]>{root}"))
}

/// A document with this external subset.
pub(crate) fn external(subset: &str, root: &str) -> Sample {
    doc(format!("<!DOCTYPE r SYSTEM 'r.dtd'>{root}")).file("r.dtd", subset)
}

pub(crate) fn utf_16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

impl Sample {
    pub(crate) fn file(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
        self
    }

    fn after(self, declaration: &str) -> Self {
        let text = std::fs::read_to_string(self.path()).unwrap();
        self.file("main.xml", format!("{declaration}{text}"))
    }

    pub(crate) fn standalone(self) -> Self {
        self.after("<?xml version='1.0' standalone='yes'?>")
    }

    pub(crate) fn version(self, version: &str) -> Self {
        self.after(&format!("<?xml version='{version}'?>"))
    }

    pub(crate) fn unread(self) -> Self {
        Self { processor: Processor::new(), ..self }
    }

    pub(crate) fn with(self, option: impl FnOnce(Processor) -> Processor) -> Self {
        Self { processor: option(self.processor), ..self }
    }

    pub(crate) fn path(&self) -> PathBuf {
        self.folder.path().join("main.xml")
    }

    pub(crate) fn parse(&self, edition: Edition) -> Document<'static> {
        self.processor.clone().edition(edition).parse(self.path()).unwrap()
    }

    /// The report, on which a stream and a tree must agree.
    pub(crate) fn check(&self, edition: Edition, validate: bool) -> Report {
        let processor = self.processor.clone().edition(edition).validate(validate);
        let report = processor.check(self.path());
        let of_tree = processor.parse(self.path());
        let of_tree = of_tree.as_ref().map_or_else(|error| error.report(), |tree| tree.report());
        assert_eq!(common::codes(&report), common::codes(of_tree));
        report
    }

    #[track_caller]
    pub(crate) fn is(&self, edition: Edition, expected: Expected) -> Report {
        use Expected::*;
        let report = self.check(edition, matches!(expected, Valid | Invalid(_)));
        let codes: Vec<_> = report.diagnostics().iter().map(Diagnostic::code).collect();
        let holds = match (expected, report.verdict()) {
            (Malformed, Verdict::NotWellFormed) => true,
            (Fatal(code), Verdict::NotWellFormed) => codes[0] == code,
            (Invalid(code), Verdict::Invalid) => codes.contains(&code),
            (Warned(code), Verdict::WellFormed) => codes == [code],
            (WellFormed, Verdict::WellFormed) | (Valid, Verdict::Valid) => codes.is_empty(),
            (Gives(canonical), Verdict::WellFormed) => {
                assert_eq!(self.parse(edition).canonical().to_string(), canonical, "{edition}");
                true
            }
            _ => false,
        };
        let found: Vec<_> = report.diagnostics().iter().map(ToString::to_string).collect();
        assert!(holds, "{edition}: expected {expected:?}, found {}: {found:#?}", report.verdict());
        report
    }

    /// Each group of editions gives its result. Where the last is the milder, the others say so.
    #[track_caller]
    pub(crate) fn compare(&self, groups: &[&[Edition]], results: &[Expected]) {
        assert_eq!(groups.len(), results.len());
        let latest = results[results.len() - 1];
        for (&editions, &expected) in groups.iter().zip(results) {
            for &edition in editions {
                let report = self.is(edition, expected);
                if expected.weight() > latest.weight() {
                    let first = &report.diagnostics()[0];
                    let said = format!("{first}; {}", first.help().unwrap_or_default());
                    assert!(said.contains("later edition"), "no later edition is named: {said}");
                }
            }
        }
    }
}

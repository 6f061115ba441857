//! Writes a suite: its files, and an index in the format of the W3C's.

use std::{fs, io, path::Path};

use xmlgram::{Edition, spec::Specification};

use super::case::CaseType;
use crate::shared::{exit::Failure, reference::output::escaped};

pub(crate) const INDEX: &str = "index.xml";

/// A folder to write to. Its errors name the file.
pub(crate) struct Folder<'p>(&'p Path);

impl<'p> Folder<'p> {
    pub(crate) fn new(path: &'p Path) -> io::Result<Self> {
        fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))?;
        Ok(Self(path))
    }

    pub(crate) fn path(&self) -> &'p Path {
        self.0
    }

    pub(crate) fn refuse_to_replace(&self, name: &str) -> Result<(), Failure> {
        let path = self.0.join(name);
        match path.symlink_metadata() {
            Ok(_) => Err(Failure::Usage(format!(
                "{} exists; remove it, or name another folder",
                shown(&path)
            ))),
            Err(_) => Ok(()),
        }
    }

    pub(crate) fn save(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.0.join(name);
        if let Some(inner) = path.parent().filter(|&inner| inner != self.0) {
            Folder::new(inner)?;
        }
        fs::write(&path, bytes).map_err(|error| cannot_write(&path, &error))
    }
}

pub(crate) fn shown(path: &Path) -> String {
    escaped(&path.to_string_lossy())
}

fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", shown(path)))
}

/// An index in the making.
pub(crate) struct Listing {
    text: String,
    types: Vec<CaseType>,
}

/// What an index says of a case.
pub(crate) struct Entry<'a> {
    pub id: &'a str,
    pub uri: &'a str,
    pub case_type: CaseType,
    pub sections: &'a str,
    /// The text that `sections` cites.
    pub specification: Specification,
    /// The editions in which the type holds.
    pub editions: &'a [Edition],
    pub namespaces: bool,
    pub entities: Entities,
    pub output: Option<&'a str>,
    pub description: &'a str,
}

/// Which kinds of external entity a case has. The external subset is a parameter entity.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entities {
    pub general: bool,
    pub parameter: bool,
}

impl Listing {
    pub(crate) fn new(profile: &str) -> Self {
        Self {
            text: format!("<TESTCASES PROFILE=\"{}\">\n", markup_safe(profile)),
            types: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, entry: &Entry<'_>) {
        let editions: Vec<_> = entry.editions.iter().map(|edition| edition.id()).collect();
        let (version, editions) = match entry.editions {
            [Edition::Xml11] => ("1.1", String::new()),
            _ => ("1.0", format!(" EDITION=\"{}\"", editions.join(" "))),
        };
        let recommendation = if entry.specification == Specification::Xml { "XML" } else { "NS" };
        let entities = match (entry.entities.general, entry.entities.parameter) {
            (false, false) => "none",
            (true, false) => "general",
            (false, true) => "parameter",
            (true, true) => "both",
        };
        self.text += &format!(
            "<TEST ID=\"{}\" URI=\"{}\" TYPE=\"{}\" SECTIONS=\"{}\" \
             RECOMMENDATION=\"{recommendation}{version}\" VERSION=\"{version}\"{editions} \
             NAMESPACE=\"{}\" ENTITIES=\"{entities}\"{}>\n{}\n</TEST>\n",
            markup_safe(entry.id),
            markup_safe(entry.uri),
            entry.case_type.name(),
            markup_safe(entry.sections),
            if entry.namespaces { "yes" } else { "no" },
            entry.output.map(|uri| format!(" OUTPUT=\"{uri}\"")).unwrap_or_default(),
            markup_safe(entry.description),
        );
        self.types.push(entry.case_type);
    }

    /// Writes the index, and says how many cases of each type it has.
    pub(crate) fn save(self, folder: &Folder<'_>) -> io::Result<String> {
        folder.save(INDEX, (self.text + "</TESTCASES>\n").as_bytes())?;
        let count = |wanted| self.types.iter().filter(|&&it| it == wanted).count();
        let unscored = Some(CaseType::Error).filter(|&it| count(it) > 0);
        let types = CaseType::SCORED.into_iter().chain(unscored);
        let counts: Vec<_> = types.map(|it| format!("{} {}", count(it), it.name())).collect();
        Ok(format!("{}: {}", shown(&folder.0.join(INDEX)), counts.join(", ")))
    }
}

/// A text that is safe in content and in an attribute value of XML 1.0.
pub(super) fn markup_safe(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), "\u{FFFD}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

//! What the page asks about. Its keys are those of a link, which `docs/playground.md` lists.

use serde_json::Value;
use xmlgram::{Edition, EntityKind, Limits, Processor, spec::Rule};

use crate::analysis::slug;

/// The most bytes that all the files may have, and the most that they may expand to.
pub(crate) const LARGEST: usize = 1 << 20;

pub(crate) struct Request {
    /// The name and the text of each file. The document is first.
    pub files: Vec<(String, String)>,
    pub start: Start,
    pub edition: Edition,
    options: Value,
}

#[derive(Clone, Copy)]
pub(crate) enum Start {
    /// Check it as the command does.
    Entity(EntityKind),
    /// Only match it against the grammar.
    Production(Rule),
}

impl Request {
    /// The error is for the reader of the page.
    pub(crate) fn read(json: &[u8]) -> Result<Self, String> {
        let mut request: Value = serde_json::from_slice(json).map_err(|error| error.to_string())?;
        let files: Vec<(String, String)> =
            serde_json::from_value(request["files"].take()).map_err(|error| error.to_string())?;
        if files.is_empty() {
            return Err("There is no document.".to_owned());
        }
        if files.iter().map(|(_, text)| text.len()).sum::<usize>() > LARGEST {
            let most = LARGEST >> 20;
            return Err(format!(
                "The playground takes {most} MiB. `xmlgram check` takes any size."
            ));
        }
        let options = request["options"].take();
        let start = start(&options)?;
        let edition = match (options["edition"].as_str(), start) {
            (Some(id), _) => id.parse().map_err(|error| format!("{error}."))?,
            // XML 1.1 reads each document by the version that it declares.
            (None, Start::Entity(_)) => Edition::Xml11,
            (None, Start::Production(_)) => Edition::Fifth,
        };
        Ok(Self { files, start, edition, options })
    }

    fn is_set(&self, flag: &str) -> bool {
        self.options[flag] == "1"
    }

    pub(crate) fn reads_other_files(&self) -> bool {
        self.is_set("valid") || self.is_set("external")
    }

    /// A processor that still lacks its edition and its resolver.
    pub(crate) fn processor(&self) -> Result<Processor, String> {
        let mut limits = Limits::default();
        self.limit("max-amplification", &mut limits.amplification)?;
        self.limit("max-expansion", &mut limits.expansion)?;
        self.limit("max-entity-depth", &mut limits.entity_depth)?;
        self.limit("max-group-depth", &mut limits.group_depth)?;
        self.limit("max-depth", &mut limits.element_depth)?;
        self.limit("max-size", &mut limits.size)?;
        Ok(Processor::new()
            .validate(self.is_set("valid"))
            .namespaces(!self.is_set("no-namespaces"))
            .pedantic(self.is_set("pedantic"))
            .check_normalization(self.is_set("check-normalization"))
            .limits(limits))
    }

    fn limit<N: std::str::FromStr>(&self, key: &str, limit: &mut N) -> Result<(), String> {
        if let Some(number) = self.options[key].as_str() {
            *limit = number.parse().map_err(|_| format!("`{key}` cannot be `{number}`."))?;
        }
        Ok(())
    }

    /// The document as a file would hold it, whatever encoding it declares.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, String> {
        let mark = if self.is_set("bom") { "\u{FEFF}" } else { "" };
        let text = format!("{mark}{}", self.files[0].1);
        match self.options["stored"].as_str().unwrap_or("UTF-8") {
            "UTF-8" => Ok(text.into()),
            "UTF-16LE" => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            "UTF-16BE" => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            "ISO-8859-1" => text.chars().map(latin_1).collect(),
            other => Err(format!("The playground cannot store a text as `{other}`.")),
        }
    }
}

fn latin_1(c: char) -> Result<u8, String> {
    u8::try_from(c).map_err(|_| {
        let number = u32::from(c);
        format!("ISO-8859-1 has no `{c}`. Write `&#x{number:X};`, or store the text as UTF-8.")
    })
}

fn start(options: &Value) -> Result<Start, String> {
    if let Some(name) = options["production"].as_str() {
        let rule = Rule::ALL.iter().find(|&&rule| slug(rule) == name);
        return rule.copied().map(Start::Production).ok_or(format!("`{name}` is no production."));
    }
    match options["as"].as_str().unwrap_or("document") {
        "document" => Ok(Start::Entity(EntityKind::Document)),
        "extSubset" => Ok(Start::Entity(EntityKind::ExtSubset)),
        "extParsedEnt" => Ok(Start::Entity(EntityKind::ExtParsedEnt)),
        other => Err(format!("A text cannot be checked as `{other}`.")),
    }
}

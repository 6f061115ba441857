//! The registry's examples: a document, the files beside it, and how to read it.

use toml::de::DeValue;

use super::{Edition, Kind, data};

/// A small document that breaks a rule, or one that keeps it.
///
/// ```
/// use xmlgram::spec::{Code, Edition, Setting};
///
/// let example = Code::NoDtd.constraint(Edition::Fifth).unwrap().failing();
/// assert_eq!(example.text(), "<a/>");
/// assert!(example.settings().contains(&Setting::Validate));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    text: &'static str,
    stored: Stored,
    files: Vec<(&'static str, &'static str)>,
    settings: Vec<Setting>,
}

/// A way in which an [`Example`] must be read, other than the default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// Read it by this edition.
    Edition(Edition),
    /// Validate it. [`ReadExternal`](Self::ReadExternal) always comes with this.
    Validate,
    /// Give the warnings that are at user option.
    Pedantic,
    /// Read the external subset and external entities, from the example's files.
    ReadExternal,
    /// Check that it is fully normalized (XML 1.1, §2.13).
    CheckNormalization,
    /// Let entities expand to at most this many bytes.
    ExpansionLimit(usize),
    /// Let entities nest at most this deep.
    EntityDepthLimit(usize),
    /// Let the groups of a content model nest at most this deep.
    GroupDepthLimit(usize),
    /// Let elements nest at most this deep.
    ElementDepthLimit(usize),
    /// Hold at most this many bytes of text in memory at once.
    SizeLimit(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stored {
    Utf8,
    Latin1,
    Utf16Le,
}

impl Example {
    /// The document, to show. To check it, use [`bytes`](Self::bytes).
    pub fn text(&self) -> &'static str {
        self.text
    }

    /// The name of the encoding that its bytes are in, whatever it declares.
    pub fn encoding(&self) -> &'static str {
        self.stored.name()
    }

    /// The document as a file would hold it.
    pub fn bytes(&self) -> Vec<u8> {
        match self.stored {
            Stored::Utf8 => self.text.into(),
            Stored::Latin1 => {
                let byte = |c| u8::try_from(c).expect("the example fits its encoding");
                self.text.chars().map(byte).collect()
            }
            Stored::Utf16Le => self.text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }

    /// The name and the text of each file that lies beside the document.
    pub fn files(&self) -> &[(&'static str, &'static str)] {
        &self.files
    }

    /// How it must be read.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    /// The same example, to be read by `edition` unless it names one itself.
    pub fn under(mut self, edition: Edition) -> Self {
        // By default a document is read by the Fifth Edition, or by XML 1.1 if it says so.
        let is_named = self.settings.iter().any(|it| matches!(it, Setting::Edition(_)));
        if edition < Edition::Fifth && !is_named {
            self.settings.insert(0, Setting::Edition(edition));
        }
        self
    }

    /// Reads the example under `key` in a table of `grammar/`, which may also hold some of its keys.
    pub fn read(entry: &'static DeValue<'static>, key: &str) -> Self {
        let own = data::get(entry, key).expect("the table has this example");
        let field = |key| data::get(own, key).or_else(|| data::get(entry, key));
        let string = |key| field(key).and_then(DeValue::as_str);

        let mut settings = Vec::from_iter(string("edition").map(Setting::edition));
        settings.extend(data::strings(field("options")).map(Setting::option));
        settings.extend(data::pairs(field("limits")).map(Setting::limit));
        settings.extend(match string("kind").map(Kind::from_registry) {
            Some(Kind::Vc | Kind::Invalid) => Some(Setting::Validate),
            Some(Kind::AtUserOption) => Some(Setting::Pedantic),
            _ => None,
        });
        if settings.contains(&Setting::Validate) {
            settings.push(Setting::ReadExternal);
        }
        let file = |(name, text): (_, data::Value)| (name, text.as_str().expect("a file is text"));
        Self {
            text: string("text").expect("an example has a text"),
            stored: string("stored").map_or(Stored::Utf8, Stored::named),
            files: data::pairs(field("files")).map(file).collect(),
            settings,
        }
    }
}

impl Setting {
    fn edition(id: &str) -> Self {
        Self::Edition(id.parse().expect("an example's edition exists"))
    }

    fn option(name: &str) -> Self {
        match name {
            "validate" => Self::Validate,
            "pedantic" => Self::Pedantic,
            "external" => Self::ReadExternal,
            "normalization" => Self::CheckNormalization,
            _ => unreachable!("the registry has no option `{name}`"),
        }
    }

    fn limit((name, value): (&str, data::Value)) -> Self {
        let number = value.as_integer().and_then(|number| number.as_str().parse().ok());
        let number = number.expect("a limit is a number");
        match name {
            "expansion" => Self::ExpansionLimit(number),
            "entity-depth" => Self::EntityDepthLimit(number),
            "group-depth" => Self::GroupDepthLimit(number),
            "element-depth" => Self::ElementDepthLimit(number),
            "size" => Self::SizeLimit(number),
            _ => unreachable!("the registry has no limit `{name}`"),
        }
    }
}

impl Stored {
    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Latin1 => "ISO-8859-1",
            Self::Utf16Le => "UTF-16LE",
        }
    }

    fn named(name: &str) -> Self {
        let mut all = [Self::Utf8, Self::Latin1, Self::Utf16Le].into_iter();
        all.find(|stored| stored.name() == name).expect("an example's encoding is a known one")
    }
}

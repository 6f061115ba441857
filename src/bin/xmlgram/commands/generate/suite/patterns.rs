//! Reads the patterns: small pieces of XML, each about one rule, that go into random documents.
//! `faults.toml` describes their keys.

use toml::de::{DeTable, DeValue};
use xmlgram::{Edition, ebnf::Random, spec::Code};

#[derive(Clone)]
pub(super) enum Claim {
    /// Its wrong side breaks this rule, and no other.
    Breaks(Code),
    /// It has one side, which this section allows.
    Legal(String),
    /// This section lets processors differ on its wrong side.
    Contested(String),
}

/// What a pattern needs of the document around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Dtd,
    /// No external subset and no parameter entity.
    PlainDtd,
    Standalone,
    NotStandalone,
    Namespaces,
    NoNamespaces,
    Utf8,
    /// Its content stays in the document entity.
    InPlace,
}

#[derive(Default)]
pub(super) struct Pattern {
    pub claim: Option<Claim>,
    pub about: String,
    pub editions: Vec<Edition>,
    pub needs: Vec<Need>,
    pub declaration: Option<String>,
    pub doctype_name: String,
    pub notations: String,
    pub declares: String,
    pub dtd: String,
    pub internal: String,
    pub external: String,
    pub files: Vec<(String, String)>,
    pub content: String,
    pub output: Option<String>,
    pub epilog: String,
}

impl Pattern {
    pub(super) fn all(edition: Edition) -> Vec<Self> {
        let mut patterns = Vec::new();
        for source in [include_str!("faults.toml"), include_str!("legal.toml")] {
            let file = DeTable::parse(source).expect("the patterns are TOML");
            for (name, list) in file.get_ref() {
                let list = list.get_ref().as_array().expect("patterns come in lists");
                patterns.extend(list.iter().map(|it| Self::read(name.get_ref(), it.get_ref())));
            }
        }
        patterns.retain(|pattern| pattern.editions.contains(&edition));
        patterns
    }

    fn read(name: &str, table: &DeValue<'_>) -> Self {
        let editions = vec![Edition::Fourth, Edition::Fifth, Edition::Xml11];
        let mut pattern = Self { editions, ..Self::default() };
        pattern.claim = Code::from_name(name).map(Claim::Breaks);
        for (key, value) in table.as_table().expect("a pattern is a table") {
            let text = value.get_ref().as_str().expect("a pattern has only strings").to_owned();
            match &**key.get_ref() {
                "about" => pattern.about = text,
                "section" if name == "legal" => pattern.claim = Some(Claim::Legal(text)),
                "section" => pattern.claim = Some(Claim::Contested(text)),
                "editions" => pattern.editions = text.split(' ').flat_map(str::parse).collect(),
                "needs" => pattern.needs = text.split(' ').map(Need::named).collect(),
                "declaration" => pattern.declaration = Some(text),
                "doctype-name" => pattern.doctype_name = text,
                "notations" => pattern.notations = text,
                "declares" => pattern.declares = text,
                "dtd" => pattern.dtd = text,
                "internal" => pattern.internal = text,
                "external" => pattern.external = text,
                "content" => pattern.content = text,
                "output" => pattern.output = Some(text),
                "epilog" => pattern.epilog = text,
                suffix if suffix.contains('.') => pattern.files.push((suffix.to_owned(), text)),
                key => panic!("a pattern has no key {key}"),
            }
        }
        assert!(pattern.claim.is_some(), "a pattern under {name} claims nothing");
        pattern
    }

    pub(super) fn needs(&self, need: Need) -> bool {
        self.needs.contains(&need)
    }

    pub(super) fn needs_a_dtd(&self) -> bool {
        let parts =
            [&self.doctype_name, &self.notations, &self.dtd, &self.internal, &self.external];
        self.needs(Need::Dtd) || parts.iter().any(|part| !part.is_empty())
    }
}

impl Need {
    fn named(name: &str) -> Self {
        match name {
            "dtd" => Self::Dtd,
            "plain-dtd" => Self::PlainDtd,
            "standalone" => Self::Standalone,
            "not-standalone" => Self::NotStandalone,
            "namespaces" => Self::Namespaces,
            "no-namespaces" => Self::NoNamespaces,
            "utf-8" => Self::Utf8,
            "in-place" => Self::InPlace,
            _ => panic!("a pattern cannot need {name}"),
        }
    }
}

/// Each pattern once, in any order, among some turns that are left to chance alone.
pub(super) fn in_turns<'p>(all: &'p [Pattern], random: &mut Random) -> Vec<Option<&'p Pattern>> {
    let free = std::iter::repeat_n(None, all.len() / 3);
    let mut turns: Vec<_> = all.iter().map(Some).chain(free).collect();
    random.shuffle(&mut turns);
    turns
}

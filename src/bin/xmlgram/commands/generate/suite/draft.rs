//! A document in the making, and the places where its declarations and its content can go.

use std::collections::{BTreeMap, HashSet};

use xmlgram::{Edition, EntityKind, ebnf::Random};

use super::{
    files::{Encoding, File, STEM},
    patterns::{Need, Pattern},
    spelling::{self, entity_value, optional_space, quoted, space, spaced},
};

pub(super) struct Draft<'r> {
    pub random: &'r mut Random,
    pub shape: Shape,
    pub internal_subset: String,
    pub external_subset: String,
    /// The DTD's processing instructions, in canonical form.
    pub dtd_pis: String,
    /// Each notation's identifiers, in canonical form.
    pub notations: BTreeMap<String, String>,
    pub files: Vec<File>,
    names: HashSet<String>,
}

/// The choices that hold for a whole document.
pub(super) struct Shape {
    pub version: &'static str,
    pub dtd: Dtd,
    pub is_standalone: bool,
    pub namespaces: bool,
    /// Whether its names may have characters that the Fourth Edition does not allow.
    pub has_newer_names: bool,
    pub is_all_utf_8: bool,
}

/// How much a DTD may use. Each allows all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dtd {
    None,
    Plain,
    ParameterEntities,
    External,
}

impl Shape {
    pub(super) fn draw(pattern: &Pattern, edition: Edition, random: &mut Random) -> Self {
        let dtd = match random.below(10) {
            _ if !pattern.external.is_empty() => Dtd::External,
            0..4 if !pattern.needs_a_dtd() => Dtd::None,
            _ if pattern.needs(Need::PlainDtd) => Dtd::Plain,
            _ => random.one_of([
                Dtd::Plain,
                Dtd::Plain,
                Dtd::ParameterEntities,
                Dtd::External,
                Dtd::External,
            ]),
        };
        let may_stand_alone = !pattern.needs(Need::NotStandalone)
            && pattern.declaration.is_none()
            && pattern.external.is_empty()
            && !pattern.internal.contains('%')
            && !pattern.dtd.contains('%');
        Self {
            version: if edition == Edition::Xml11 { "1.1" } else { "1.0" },
            dtd,
            is_standalone: pattern.needs(Need::Standalone) || may_stand_alone && random.one_in(6),
            namespaces: pattern.needs(Need::Namespaces)
                || !pattern.needs(Need::NoNamespaces) && !random.one_in(8),
            has_newer_names: edition != Edition::Fourth && random.one_in(16),
            is_all_utf_8: pattern.needs(Need::Utf8) || pattern.declaration.is_some(),
        }
    }
}

impl<'r> Draft<'r> {
    pub(super) fn new(shape: Shape, random: &'r mut Random) -> Self {
        let (internal_subset, external_subset, dtd_pis, notations, files, names) =
            Default::default();
        Self { random, shape, internal_subset, external_subset, dtd_pis, notations, files, names }
    }

    /// A name that is new, and is none of those that patterns use, which have one letter.
    pub(super) fn name(&mut self) -> String {
        loop {
            let (random, shape) = (&mut *self.random, &self.shape);
            let mut first = match random.below(12) {
                0 if shape.has_newer_names => {
                    random.one_of(['ĳ', '\u{2070}', '\u{200C}', '\u{FDF0}', '\u{EFFFF}'])
                }
                1 => random.one_of(['_', 'é', 'Ж', '名', 'À', 'ö', 'ø', '\u{D7A3}']),
                _ => random.one_of(['b', 'd', 'h', 'k', 'r', 's', 'w', 'B', 'Z']),
            }
            .to_string();
            first.push(match random.below(12) {
                0 if shape.has_newer_names => {
                    random.one_of(['\u{203F}', '\u{36F}', '\u{10000}', '\u{FFFD}'])
                }
                1 if !shape.namespaces => ':',
                2 => random.one_of(['-', '.', '_', '·', '\u{300}', 'ß']),
                _ => random.one_of(['a', 'e', 'i', 'o', 'u', 'X']),
            });
            let name = format!("{first}{}", random.below(10));
            if self.names.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Puts declarations that a standalone document may not rely on from outside (§2.9).
    pub(super) fn declare(&mut self, declarations: &str) {
        match self.shape.is_standalone {
            true => self.declare_internally(declarations),
            false => self.declare_anywhere(declarations),
        }
    }

    pub(super) fn declare_internally(&mut self, declarations: &str) {
        self.internal_subset += optional_space(self.random);
        self.internal_subset += declarations;
    }

    pub(super) fn declare_externally(&mut self, declarations: &str) {
        self.external_subset += optional_space(self.random);
        self.external_subset += declarations;
    }

    pub(super) fn declare_anywhere(&mut self, declarations: &str) {
        if declarations.is_empty() {
            return;
        }
        let mut text = declarations.to_owned();
        if self.shape.dtd >= Dtd::ParameterEntities && self.random.one_in(5) {
            let name = self.name();
            let definition = self.definition(&text, EntityKind::ExtSubset);
            let start = spaced(&format!("<!ENTITY % {name} "), self.random);
            text = format!("{start}{definition}{}>%{name};", optional_space(self.random));
            // It is not clear whether §2.9 lets the external subset use an entity that it declares.
            if self.shape.is_standalone {
                return self.declare_internally(&text);
            }
        }
        if self.shape.dtd < Dtd::External || self.random.one_in(3) {
            return self.declare_internally(&text);
        }
        while self.random.one_in(5) {
            text = self.section("INCLUDE", &text);
        }
        self.declare_externally(&text);
    }

    /// A conditional section, whose keyword may come from an entity.
    pub(super) fn section(&mut self, keyword: &str, contents: &str) -> String {
        let (mut before, mut keyword) = (String::new(), keyword.to_owned());
        if !self.shape.is_standalone && self.random.one_in(8) {
            let name = self.name();
            before = format!("<!ENTITY % {name} {}>", quoted(&keyword, self.random));
            keyword = format!("%{name};");
        }
        format!("{before}{}{contents}]]>", spaced(&format!("<![~{keyword}~["), self.random))
    }

    /// Now and then moves content into an entity, and returns what is to stand in its place.
    pub(super) fn perhaps_in_entity(&mut self, content: String) -> String {
        if self.shape.dtd == Dtd::None || !self.random.one_in(6) {
            return content;
        }
        let definition = self.definition(&content, EntityKind::ExtParsedEnt);
        let (declaration, reference) = self.general_entity(&definition);
        self.declare(&declaration);
        reference
    }

    /// The declaration of a new entity, and a reference to it.
    pub(super) fn general_entity(&mut self, definition: &str) -> (String, String) {
        let name = self.name();
        let start = spaced(&format!("<!ENTITY {name} "), self.random);
        (format!("{start}{definition}{}>", optional_space(self.random)), format!("&{name};"))
    }

    /// A literal or an external identifier for an entity with this replacement text.
    fn definition(&mut self, text: &str, kind: EntityKind) -> String {
        if self.shape.dtd < Dtd::External || self.random.one_in(2) {
            return entity_value(text, self.random);
        }
        let extension = if kind == EntityKind::ExtSubset { "dtd" } else { "ent" };
        self.external_file(format!("-{}.{extension}", self.files.len()), kind, text)
    }

    /// Adds a file, and returns its external identifier.
    pub(super) fn external_file(&mut self, suffix: String, kind: EntityKind, text: &str) -> String {
        let system_id = quoted(&format!("{STEM}{suffix}"), self.random);
        let encoding = self.encoding();
        let mut declaration = String::new();
        if self.random.one_in(2) {
            let version = self.pseudo_attribute("version", self.shape.version);
            let name = encoding.name(self.random);
            let version = if self.random.one_in(2) { &version } else { "" };
            let encoding = self.pseudo_attribute("encoding", name);
            declaration = format!("<?xml{version}{encoding}{}?>", optional_space(self.random));
        }
        let line_end = self.line_end();
        self.files.push(File {
            suffix,
            kind: Some(kind),
            text: declaration + text,
            encoding,
            line_end,
        });
        match self.random.one_in(3) {
            true => format!("PUBLIC{}{}{system_id}", self.public_id().0, space(self.random)),
            false => format!("SYSTEM{}{system_id}", space(self.random)),
        }
    }

    /// White space and a public identifier, and that identifier after normalization (§4.2.2).
    pub(super) fn public_id(&mut self) -> (String, &'static str) {
        let (written, normalized) = self.random.one_of([
            ("-//A//B 1//EN", "-//A//B 1//EN"),
            (" one\n two ", "one two"),
            ("+(),.:=?;!*#@$_%", "+(),.:=?;!*#@$_%"),
        ]);
        (format!("{}{}", space(self.random), quoted(written, self.random)), normalized)
    }

    /// Such as ` version="1.0"`.
    pub(super) fn pseudo_attribute(&mut self, name: &str, value: &str) -> String {
        spaced(&format!(" {name}~=~"), self.random) + &quoted(value, self.random)
    }

    pub(super) fn encoding(&mut self) -> Encoding {
        if self.shape.is_all_utf_8 { Encoding::Utf8 } else { Encoding::required(self.random) }
    }

    pub(super) fn line_end(&mut self) -> &'static str {
        self.random.one_of(["\n", "\n", "\r\n", "\r"])
    }

    /// Perhaps a comment or a processing instruction, as it is written and in canonical form.
    pub(super) fn misc(&mut self) -> (String, String) {
        match self.random.below(12) {
            0 => (spelling::comment(self.random), String::new()),
            1 => {
                let target = self.name();
                spelling::pi(&target, self.random)
            }
            _ => Default::default(),
        }
    }
}

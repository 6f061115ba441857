//! Builds one random document, with the places where its twin differs.

use xmlgram::{Edition, EntityKind, ebnf::Random};

use super::{
    content::{Fault, Piece, Writer},
    draft::{Draft, Dtd, Shape},
    files::{Encoding, File, Side},
    patterns::{Claim, Need, Pattern},
    random_schema::{self, ROOT},
    spelling::{optional_space, space},
};
use crate::commands::generate::schema::{Instances, Schema};

/// How many steps of a tree are left to chance.
const STEPS: usize = 12;

pub(super) struct Family {
    /// The document entity is the last.
    pub files: Vec<File>,
    /// The canonical form of the right side.
    pub output: String,
    /// What its pattern or its wrong side shows, and that in words.
    pub twin: Option<(Claim, String)>,
    pub editions: Vec<Edition>,
    pub namespaces: bool,
    pub has_dtd: bool,
    pub has_optional_encoding: bool,
}

impl Family {
    pub(super) fn draw(pattern: Option<&Pattern>, edition: Edition, random: &mut Random) -> Self {
        let none = Pattern::default();
        let pattern = pattern.unwrap_or(&none);
        let mut draft = Draft::new(Shape::draw(pattern, edition, random), random);
        let has_dtd = draft.shape.dtd != Dtd::None;
        let (schema, notations) = random_schema::draw(&mut draft);
        if has_dtd {
            draft.declare_schema(&schema, &notations);
            draft.declare_pattern(pattern);
        }
        let (root, fault) = draft.root(&schema, pattern);
        let mut document = draft.around(root, &schema.types[ROOT].name, pattern);

        let fits_latin_1 = document.written.chars().all(|c| c <= '\u{FF}');
        let encoding = match draft.encoding() {
            Encoding::Utf8 if pattern.claim.is_none() && fits_latin_1 && draft.random.one_in(3) => {
                Encoding::Latin1
            }
            encoding => encoding,
        };
        let declaration = match &pattern.declaration {
            Some(declaration) => declaration.replace("VERSION", draft.shape.version),
            None => draft.xml_declaration(encoding),
        };
        let mut line_end = draft.line_end();
        if edition == Edition::Xml11 {
            document.canonical.insert_str(0, "<?xml version=\"1.1\"?>");
            // These are line ends only after the declaration (§2.11).
            if !declaration.contains('\n') && encoding != Encoding::Latin1 && draft.random.one_in(3)
            {
                line_end = draft.random.one_of(["\u{85}", "\r\u{85}", "\u{2028}"]);
            }
        }
        let (kind, text) = (Some(EntityKind::Document), declaration + &document.written);
        draft.files.push(File { suffix: ".xml".to_owned(), kind, text, encoding, line_end });

        let holds_in_fourth = !draft.shape.has_newer_names
            && (pattern.claim.is_none() || pattern.editions.contains(&Edition::Fourth));
        Self {
            files: draft.files,
            output: document.canonical,
            twin: match fault {
                Fault::Made(code, about) => Some((Claim::Breaks(code), about.to_owned())),
                _ => pattern.claim.clone().map(|claim| (claim, pattern.about.clone())),
            },
            editions: match edition {
                Edition::Fifth if holds_in_fourth => vec![Edition::Fourth, edition],
                _ => vec![edition],
            },
            namespaces: draft.shape.namespaces,
            has_dtd,
            has_optional_encoding: encoding == Encoding::Latin1,
        }
    }
}

impl Draft<'_> {
    fn declare_pattern(&mut self, pattern: &Pattern) {
        if pattern.claim.is_some() {
            self.declare("<!ELEMENT e ANY><!ATTLIST e a CDATA #IMPLIED b CDATA #IMPLIED>");
        }
        for name in pattern.notations.split_whitespace() {
            self.declare_anywhere(&format!("<!NOTATION {name} SYSTEM 'urn:{name}'>"));
            self.notations.insert(name.to_owned(), format!("SYSTEM 'urn:{name}'"));
        }
        self.declare(&pattern.declares);
        self.declare(&pattern.dtd);
        self.declare_internally(&pattern.internal);
        for (suffix, text) in pattern.files.iter().cloned() {
            self.files.push(File {
                suffix,
                kind: None,
                text,
                encoding: Encoding::Utf8,
                line_end: "\n",
            });
        }
    }

    /// The root element, and the fault that was made in it if there is no pattern.
    fn root(&mut self, schema: &Schema, pattern: &Pattern) -> (Piece, Fault) {
        let mut instances = Instances::new(schema, ROOT).expect("the root may be empty");
        let tags = instances.draw(STEPS, self.random).expect("no reference to an ID is required");
        let last = Piece {
            written: match pattern.needs(Need::InPlace) {
                true => pattern.content.clone(),
                false => self.perhaps_in_entity(pattern.content.clone()),
            },
            canonical: pattern.output.clone().unwrap_or_else(|| Side::Right.of(&pattern.content)),
        };
        let is_free = pattern.claim.is_none() && self.shape.dtd != Dtd::None;
        let fault = if is_free { Fault::Wanted } else { Fault::None };
        let mut writer = Writer { draft: self, schema, tags: tags.iter(), fault, ids: 0 };
        let (_, root) = writer.element(last).expect("a tree has a root");
        (root, writer.fault)
    }

    /// All of the document but its XML declaration.
    fn around(&mut self, root: Piece, name: &str, pattern: &Pattern) -> Piece {
        let mut document = Piece::default();
        self.add_misc(&mut document);
        if self.shape.dtd != Dtd::None {
            document.add(self.doctype(name, pattern));
            self.add_misc(&mut document);
        }
        document.add((root.written, root.canonical));
        self.add_misc(&mut document);
        document.written += &pattern.epilog;
        document
    }

    fn add_misc(&mut self, document: &mut Piece) {
        document.add(self.misc());
        document.written += optional_space(self.random);
    }

    fn doctype(&mut self, root: &str, pattern: &Pattern) -> (String, String) {
        let name = if pattern.doctype_name.is_empty() { "ROOT" } else { &pattern.doctype_name };
        let mut written = format!("<!DOCTYPE{}{}", space(self.random), name.replace("ROOT", root));
        if self.shape.dtd == Dtd::External {
            // The pattern comes last, so that nothing closes what it leaves open.
            let subset = std::mem::take(&mut self.external_subset) + &pattern.external;
            written += space(self.random);
            written += &self.external_file(".dtd".to_owned(), EntityKind::ExtSubset, &subset);
        }
        if !self.internal_subset.is_empty() {
            written += &format!("{}[{}]", self.random.one_of(["", " "]), self.internal_subset);
        }
        let mut canonical = self.dtd_pis.clone();
        if !self.notations.is_empty() {
            let lines = self
                .notations
                .iter()
                .map(|(name, ids)| ["<!NOTATION ", name, " ", ids, ">\n"].concat());
            canonical += &format!("<!DOCTYPE {root} [\n{}]>\n", lines.collect::<String>());
        }
        (written + optional_space(self.random) + ">", canonical)
    }

    fn xml_declaration(&mut self, encoding: Encoding) -> String {
        let is_needed =
            self.shape.is_standalone || self.shape.version != "1.0" || encoding == Encoding::Latin1;
        if !is_needed && self.random.one_in(2) {
            return String::new();
        }
        let mut declaration =
            format!("<?xml{}", self.pseudo_attribute("version", self.shape.version));
        if encoding == Encoding::Latin1 || self.random.one_in(2) {
            let name = encoding.name(self.random);
            declaration += &self.pseudo_attribute("encoding", name);
        }
        if self.shape.is_standalone || self.random.one_in(4) {
            let value = if self.shape.is_standalone { "yes" } else { "no" };
            declaration += &self.pseudo_attribute("standalone", value);
        }
        declaration + optional_space(self.random) + "?>"
    }
}

//! Puts a production's string into a whole document that is otherwise valid.

use xmlgram::spec::{Edition, Production, Rule};

/// A document, and the one external file that it may need.
pub(super) struct Framed {
    pub document: String,
    pub external: Option<(External, String)>,
}

#[derive(Clone, Copy)]
pub(super) enum External {
    Subset,
    Entity,
}

impl External {
    /// The name of that file, for the document `stem.xml`.
    pub(super) fn file_name(self, stem: &str) -> String {
        match self {
            Self::Subset => format!("{stem}.dtd"),
            Self::Entity => format!("{stem}.ent"),
        }
    }
}

/// The part of a document that a production's string goes into.
#[derive(Clone, Copy)]
enum Part {
    Whole,
    XmlDecl,
    Doctype,
    InternalSubset,
    Content,
    Epilog,
    External(External),
}

const DECLARATIONS: &str = "<!ELEMENT doc ANY><!ATTLIST doc a CDATA #IMPLIED>";

/// `stem` is what the document's file will be called, without `.xml`.
pub(super) fn frame(production: &Production, string: &str, stem: &str) -> Framed {
    let is_1_1 = production.edition() == Edition::Xml11;
    let version = if is_1_1 { "1.1" } else { "1.0" };
    let (part, template) = template(production.rule());
    let name = string.trim_start_matches(['<', '/']).split(['>', ' ', '\t', '\n', '\r']).next();
    let fill =
        |text: &str| text.replace("VERSION", version).replace("NAME", name.unwrap_or_default());
    let text = template.split("{}").map(fill).collect::<Vec<_>>().join(string);

    let mut xml_decl = if is_1_1 { "<?xml version='1.1'?>" } else { "" };
    let doctype_with = |id: &str, more: &str| format!("<!DOCTYPE doc {id}[{DECLARATIONS}{more}]>");
    let (mut doctype, mut content, mut epilog) = (doctype_with("", ""), "", "");
    let mut external = None;
    match part {
        Part::Whole => return Framed { document: text, external },
        Part::XmlDecl => xml_decl = &text,
        Part::Doctype => doctype.clone_from(&text),
        Part::InternalSubset => doctype = doctype_with("", &text),
        Part::Content => content = &text,
        Part::Epilog => epilog = &text,
        Part::External(kind) => {
            let id = format!("SYSTEM '{}' ", kind.file_name(stem));
            (doctype, content) = match kind {
                External::Subset => (doctype_with(&id, ""), ""),
                External::Entity => (doctype_with("", &format!("<!ENTITY e {id}>")), "&e;"),
            };
            external = Some((kind, text.clone()));
        }
    }
    Framed { document: format!("{xml_decl}{doctype}<doc>{content}</doc>{epilog}"), external }
}

/// Where a production stands, as `{}`. `NAME` is the name in the string, which is then a tag.
fn template(rule: Rule) -> (Part, &'static str) {
    use Rule as R;
    const SUBSET: Part = Part::InternalSubset;
    const DTD: Part = Part::External(External::Subset);
    match rule {
        R::Document => (Part::Whole, "{}"),
        R::Prolog => (Part::Whole, "{}<doc/>"),
        R::XmlDecl => (Part::XmlDecl, "{}"),
        R::VersionInfo => (Part::XmlDecl, "<?xml{}?>"),
        R::VersionNum => (Part::XmlDecl, "<?xml version='{}'?>"),
        R::EncodingDecl | R::SdDecl => (Part::XmlDecl, "<?xml version='VERSION'{}?>"),
        R::EncName => (Part::XmlDecl, "<?xml version='VERSION' encoding='{}'?>"),
        R::DoctypeDecl | R::NsDoctypeDecl => (Part::Doctype, "{}"),
        R::Misc | R::S => (Part::Epilog, "{}"),
        R::PiTarget => (Part::Epilog, "<?{}?>"),

        R::CdStart => (Part::Content, "{}]]>"),
        R::CData => (Part::Content, "<![CDATA[{}]]>"),
        R::CdEnd => (Part::Content, "<![CDATA[{}"),
        R::STag | R::NsSTag => (Part::Content, "{}</NAME>"),
        R::ETag | R::NsETag => (Part::Content, "<NAME>{}"),
        R::Attribute | R::NsAttribute => (Part::Content, "<doc {}/>"),
        R::Eq => (Part::Content, "<doc a{}'1'/>"),
        R::AttValue => (Part::Content, "<doc a={}/>"),
        R::NsAttName | R::PrefixedAttName | R::DefaultAttName => {
            (Part::Content, "<doc {}='urn:a'/>")
        }
        R::Prefix => (Part::Content, "<doc xmlns:{}='urn:a'/>"),
        R::LanguageId | R::Langcode | R::Iso639Code | R::IanaCode | R::UserCode => {
            (SUBSET, "<!ATTLIST doc xml:lang NMTOKEN '{}'>")
        }
        R::Subcode => (SUBSET, "<!ATTLIST doc xml:lang NMTOKEN 'en-{}'>"),

        R::Name | R::NameStartChar | R::Letter | R::BaseChar | R::Ideographic | R::QName => {
            (SUBSET, "<!ELEMENT {} ANY>")
        }
        R::PrefixedName | R::UnprefixedName => (SUBSET, "<!ELEMENT {} ANY>"),
        R::LocalPart | R::NcName | R::NcNameStartChar => (SUBSET, "<!ELEMENT p:{} ANY>"),
        R::NameChar | R::NcNameChar | R::CombiningChar | R::Digit | R::Extender => {
            (SUBSET, "<!ELEMENT a{} ANY>")
        }
        R::Names => (SUBSET, "<!ATTLIST other b IDREFS '{}'>"),
        R::Nmtokens => (SUBSET, "<!ATTLIST doc b NMTOKENS '{}'>"),
        R::Nmtoken => (SUBSET, "<!ATTLIST doc b ({}) #IMPLIED>"),
        R::IntSubset | R::MarkupDecl | R::DeclSep | R::PeReference | R::NotationDecl => {
            (SUBSET, "{}")
        }
        R::ElementDecl | R::NsElementDecl | R::AttlistDecl | R::NsAttlistDecl => (SUBSET, "{}"),
        R::EntityDecl | R::GeDecl | R::PeDecl => (SUBSET, "{}"),
        R::ContentSpec | R::Children | R::Choice | R::Seq | R::Mixed | R::NsMixed => {
            (SUBSET, "<!ELEMENT a {}>")
        }
        R::Cp | R::NsCp => (SUBSET, "<!ELEMENT a ({})>"),
        R::AttDef | R::NsAttDef => (SUBSET, "<!ATTLIST doc{}>"),
        R::AttType
        | R::StringType
        | R::TokenizedType
        | R::EnumeratedType
        | R::NotationType
        | R::Enumeration => (SUBSET, "<!ATTLIST doc b {} #IMPLIED>"),
        R::DefaultDecl => (SUBSET, "<!ATTLIST doc b CDATA {}>"),
        R::EntityValue | R::EntityDef | R::ExternalDef => (SUBSET, "<!ENTITY e {}>"),
        R::PeDef => (SUBSET, "<!ENTITY % e {}>"),
        R::NDataDecl => (SUBSET, "<!ENTITY e SYSTEM 'e'{}>"),
        R::ExternalId | R::PublicId => (SUBSET, "<!NOTATION n {}>"),
        R::SystemLiteral | R::SkipLit => (SUBSET, "<!NOTATION n SYSTEM {}>"),
        R::PubidLiteral => (SUBSET, "<!NOTATION n PUBLIC {}>"),
        R::PubidChar => (SUBSET, "<!NOTATION n PUBLIC \"{}\">"),

        R::ExtSubset | R::ExtSubsetDecl | R::ConditionalSect | R::IncludeSect | R::IgnoreSect => {
            (DTD, "{}")
        }
        R::IgnoreSectContents | R::Ignore => (DTD, "<![IGNORE[{}]]>"),
        R::ExtParsedEnt | R::TextDecl => (Part::External(External::Entity), "{}"),
        _ => (Part::Content, "{}"),
    }
}

//! Tells what a file is, by its name and its first markup.

use std::path::Path;

use xmlgram::{EntityKind, edit::FileText, text::Encoding};

use super::Input;

/// Extensions that only XML has.
#[rustfmt::skip]
const XML: &[&str] = &[
    "atom", "axaml", "bpmn", "csl", "csproj", "dbk", "dita", "ditamap", "ditaval", "docbook", "dtd",
    "fodg", "fodp", "fods", "fodt", "fsproj", "fxml", "glade", "gpx", "graphml", "jrxml", "kml",
    "mathml", "mei", "musicxml", "ncx", "nuspec", "nxml", "opf", "opml", "pom", "resx", "rng", "rss",
    "storyboard", "svg", "svgz", "tei", "tmx", "vbproj", "vcxproj", "wsdl", "wxs", "xaml", "xbrl",
    "xht", "xhtml", "xib", "xlf", "xliff", "xml", "xpl", "xsd", "xsl", "xslt", "xspf", "xul",
];

/// Extensions that XML shares with other formats: think of `go.mod`, or a binary property list.
const OFTEN_XML: &[&str] =
    &["ent", "entitlements", "fo", "mod", "plist", "props", "rdf", "sch", "targets", "ui"];

/// Whether the name ends in one of these, in any letter case.
pub(crate) fn has_extension(path: &Path, among: &[&str]) -> bool {
    path.extension().is_some_and(|found| among.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

impl<'p> Input<'p> {
    /// Its name, as it would be when unpacked.
    fn name(&self) -> &'p Path {
        let unpacked = self.path.file_stem().filter(|_| has_extension(self.path, &["gz"]));
        unpacked.map_or(self.path, Path::new)
    }

    /// Whether its name or its start says that it is XML.
    pub(crate) fn is_xml(&mut self) -> bool {
        if has_extension(self.name(), XML) {
            return true;
        }
        let is_often_xml = has_extension(self.name(), OFTEN_XML);
        let start = FileText::new(self.head(512), None);
        let text = start.text().trim_start();
        text.strip_prefix("<?xml").is_some_and(|rest| rest.starts_with(char::is_whitespace))
            || (is_often_xml && text.starts_with('<'))
    }

    /// What it is read as, unless the user says otherwise.
    pub(crate) fn kind(&mut self, encoding: Option<Encoding>) -> EntityKind {
        if has_extension(self.name(), &["dtd", "mod"]) {
            EntityKind::ExtSubset
        } else if has_extension(self.name(), &["ent"]) {
            // Comments alone are sound as either.
            self.sniff(encoding, kind_of_entity).unwrap_or(EntityKind::ExtParsedEnt)
        } else {
            EntityKind::Document
        }
    }
}

/// Whether the text holds declarations or content; `None` if more of it is needed to tell.
pub(crate) fn kind_of_entity(mut text: &str) -> Option<EntityKind> {
    // A DTD and an entity may both start with these.
    const EITHER: [(&str, &str); 2] = [("<!--", "-->"), ("<?", "?>")];
    loop {
        text = text.trim_start();
        let opened =
            EITHER.iter().find_map(|(open, close)| Some((text.strip_prefix(open)?, close)));
        let Some((inside, close)) = opened else { break };
        (_, text) = inside.split_once(close)?;
    }
    let is_dtd = if let Some(name) = text.strip_prefix('%') {
        let after = name.find(|c: char| c.is_whitespace() || ";<&%".contains(c))?;
        after > 0 && name[after..].starts_with(';')
    } else if "<![CDATA[".starts_with(text) || text == "<!-" {
        return None;
    } else {
        text.starts_with("<!") && !text.starts_with("<![CDATA[")
    };
    Some(if is_dtd { EntityKind::ExtSubset } else { EntityKind::ExtParsedEnt })
}

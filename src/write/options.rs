//! How a document is to be written.

use crate::{spec::Edition, text::Encoding};

/// The choices that a [`Writer`](super::Writer) must know before it starts.
///
/// By default it writes XML 1.0 with namespaces in UTF-8, after an XML declaration, and adds no
/// white space to the content.
///
/// ```
/// use xmlgram::write::{Options, OwnedElement, Writer};
///
/// let options = Options::new().encoding("ISO-8859-1".parse()?);
/// let mut writer = Writer::with_options(Vec::new(), options);
/// writer.element(&OwnedElement::new("price").with_text("3 £ or 4 €"))?;
/// assert!(writer.finish()?.ends_with(b"<price>3 \xA3 or 4 &#x20AC;</price>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options {
    pub(super) encoding: Encoding,
    pub(super) edition: Edition,
    pub(super) namespaces: bool,
    declaration: bool,
    standalone: Option<bool>,
    /// One level is so many of this string.
    pub(super) indent: Option<(usize, &'static str)>,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            encoding: Encoding::UTF_8,
            edition: Edition::Fifth,
            namespaces: true,
            declaration: true,
            standalone: None,
            indent: None,
        }
    }

    /// Any encoding that can be read. UTF-16, UCS-2 and UCS-4 get a byte order mark.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    /// The edition whose names and characters are allowed. [`Edition::Xml11`] declares version 1.1.
    pub fn edition(self, edition: Edition) -> Self {
        Self { edition, ..self }
    }

    /// Whether Namespaces in XML applies. Without it, a colon is just a character of a name.
    pub fn namespaces(self, namespaces: bool) -> Self {
        Self { namespaces, ..self }
    }

    /// Whether to write an XML declaration that the document could do without.
    pub fn declaration(self, declaration: bool) -> Self {
        Self { declaration, ..self }
    }

    /// Adds `standalone="yes"` or `"no"` to the XML declaration.
    pub fn standalone(self, standalone: bool) -> Self {
        Self { standalone: Some(standalone), ..self }
    }

    /// Gives each child its own line, with so many spaces for each level, in the elements that hold
    /// no text.
    pub fn indent(self, spaces: u8) -> Self {
        Self { indent: Some((spaces.into(), " ")), ..self }
    }

    /// The same with a tab for each level.
    pub fn indent_with_tabs(self) -> Self {
        Self { indent: Some((1, "\t")), ..self }
    }

    /// The XML declaration; empty if it is neither wanted nor needed.
    pub(super) fn xml_decl(self) -> String {
        let is_1_1 = self.edition.differences().xml_decl_required;
        let is_detected = ["UTF-8", "UTF-16"].contains(&self.encoding.name());
        if !self.declaration && !is_1_1 && is_detected && self.standalone.is_none() {
            return String::new();
        }
        let standalone = match self.standalone {
            Some(true) => " standalone=\"yes\"",
            Some(false) => " standalone=\"no\"",
            None => "",
        };
        let version = if is_1_1 { "1.1" } else { "1.0" };
        format!("<?xml version=\"{version}\" encoding=\"{}\"{standalone}?>", self.encoding)
    }
}

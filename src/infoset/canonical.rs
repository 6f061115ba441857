//! The second canonical form of the W3C conformance suite.

use std::{
    fmt::{self, Write},
    path::{Component, Path},
};

use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::{Element, Node, document::Document, item::Item, items::Items};
use crate::{
    dtd::{Dtd, Identifiers},
    entities::system_id,
    syntax::storage::Kind,
};

impl Document<'_> {
    /// What the application sees, in the second canonical form of the W3C conformance suite. This
    /// is not the Canonical XML of digital signatures.
    ///
    /// ```
    /// let document = xmlgram::parse("<a z='1' b=\"&#9;\"><!-- gone --><c/></a>")?;
    /// assert_eq!(document.canonical().to_string(), r#"<a b="&#9;" z="1"><c></c></a>"#);
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn canonical(&self) -> impl fmt::Display + '_ {
        Canonical(self)
    }
}

struct Canonical<'d>(&'d Document<'d>);

impl fmt::Display for Canonical<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (document, tree) = (self.0, self.0.syntax());
        if self.is_1_1() {
            f.write_str("<?xml version=\"1.1\"?>")?;
        }
        // A DTD that the user has named stands, as it were, just before the root.
        let doctype =
            tree.prolog.doctype_decl.as_ref().map_or(tree.element().span(), |it| it.span());
        let mut dtd = document.dtd();
        for node in document.children() {
            if let Some(dtd) = dtd.take_if(|_| node.syntax().span().start() >= doctype.start()) {
                self.doctype(dtd, f)?;
            }
            let (first, last) = (node.item(), node.item().partner());
            for (item, node) in Items::new(first, last).chain([(last, last.node())]) {
                self.item(item, node, f)?;
            }
        }
        Ok(())
    }
}

impl Canonical<'_> {
    fn item(
        &self,
        item: Item<'_>,
        node: Option<Node<'_>>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        match node {
            Some(Node::Element(element)) => self.start_tag(element, f)?,
            Some(Node::Text(text)) => self.data(text.as_str(), f)?,
            Some(Node::Pi(pi)) => write!(f, "<?{} {}?>", pi.target(), pi.data())?,
            Some(Node::Comment(_) | Node::SkippedEntity(_)) | None => {}
        }
        if !item.is_text() && matches!(item.record().kind, Kind::ETag | Kind::EmptyElemTag) {
            let name = item.record().tag_name(item.layer().text).text();
            ["</", name, ">"].into_iter().try_for_each(|part| f.write_str(part))?;
        }
        Ok(())
    }

    fn is_1_1(&self) -> bool {
        self.0.edition().differences().restricted_characters
    }

    fn start_tag(&self, element: Element<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut attributes: Vec<_> =
            element.attributes().map(|a| (a.name().as_str(), a.value())).collect();
        attributes.sort_unstable();
        f.write_char('<')?;
        f.write_str(element.name().as_str())?;
        for (name, value) in attributes {
            write!(f, " {name}=\"")?;
            self.data(value, f)?;
            f.write_char('"')?;
        }
        f.write_char('>')
    }

    fn data(&self, text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_1_1 = self.is_1_1();
        // A literal LS would be read back as a line feed.
        let is_escaped = |c: char| {
            c < ' '
                || matches!(c, '&' | '<' | '>' | '"')
                || (is_1_1 && (c.is_control() || c == '\u{2028}'))
        };
        let mut written = 0;
        for (at, c) in text.char_indices().filter(|&(_, c)| is_escaped(c)) {
            f.write_str(&text[written..at])?;
            written = at + c.len_utf8();
            match c {
                '&' => f.write_str("&amp;"),
                '<' => f.write_str("&lt;"),
                '>' => f.write_str("&gt;"),
                '"' => f.write_str("&quot;"),
                _ => write!(f, "&#{};", u32::from(c)),
            }?;
        }
        f.write_str(&text[written..])
    }

    fn doctype(&self, dtd: &Dtd, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (target, data) in dtd.processing_instructions() {
            write!(f, "<?{target} {data}?>")?;
        }
        let mut notations: Vec<_> = dtd.notations().collect();
        if notations.is_empty() {
            return Ok(());
        }
        notations.sort_unstable_by_key(|notation| notation.name());
        writeln!(f, "<!DOCTYPE {} [", self.0.root().name())?;
        for notation in notations {
            let identifiers = notation.identifiers();
            let keyword = if identifiers.public_id().is_some() { "PUBLIC" } else { "SYSTEM" };
            write!(f, "<!NOTATION {} {keyword}", notation.name())?;
            let system_id = relative_system_id(identifiers, &self.0.file.path);
            for literal in identifiers.public_id().into_iter().chain(system_id.as_deref()) {
                let quote = if literal.contains('\'') { '"' } else { '\'' };
                write!(f, " {quote}{literal}{quote}")?;
            }
            f.write_str(">\n")?;
        }
        f.write_str("]>\n")
    }
}

/// The system identifier relative to the document, escaped and without its fragment.
fn relative_system_id(identifiers: &Identifiers, document: &Path) -> Option<String> {
    let mut id = identifiers.system_id()?.split('#').next()?.to_owned();
    if identifiers.base() != document && system_id::scheme(&id).is_none() && !id.starts_with('/') {
        let beside = |file: &Path, name: &str| {
            let path = file.parent().unwrap_or(file).join(name);
            system_id::without_dots(
                &std::path::absolute(Path::new(".").join(&path)).unwrap_or(path),
            )
        };
        let (from, to) = (beside(document, ""), beside(identifiers.base(), &id));
        let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
        let up = from.components().skip(shared).map(|_| Component::ParentDir);
        let parts: Vec<_> = up
            .chain(to.components().skip(shared))
            .map(|part| part.as_os_str().to_string_lossy())
            .collect();
        id = parts.join("/");
    }
    Some(utf8_percent_encode(&id, CONTROLS).to_string())
}

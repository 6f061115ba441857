//! Canonical XML 1.0, the form that digital signatures use.

use std::{
    collections::BTreeMap,
    fmt::{self, Write},
};

use foldhash::HashMap;

use super::{Attribute, Document, Element, Node};
use crate::{entities::system_id, spec::Edition, text::Location};

/// A whole document in [Canonical XML 1.0](https://www.w3.org/TR/2001/REC-xml-c14n-20010315), to
/// be written with `Display`.
#[derive(Clone, Copy, Debug)]
pub struct CanonicalXml<'d> {
    document: &'d Document<'d>,
    has_comments: bool,
}

/// Why a document has no form in Canonical XML 1.0.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CanonicalXmlError {
    /// The form is defined only for XML 1.0.
    #[error("Canonical XML 1.0 is not defined for XML 1.1")]
    Xml11,
    /// The name, and the attribute that declares it.
    #[error("{1}: Canonical XML does not allow the relative namespace name {0:?}")]
    RelativeNamespaceName(String, Location),
    /// The entity's name, and the reference. Its text would be missing from the form.
    #[error("{1}: Canonical XML needs the text of the entity `{0}`, which was not read")]
    SkippedEntity(String, Location),
}

impl Document<'_> {
    /// The document in W3C Canonical XML 1.0, without comments. Attribute defaults come only from
    /// the declarations that were read, so an external subset needs a resolver.
    ///
    /// ```
    /// let document = xmlgram::parse("<a z='1' xmlns='urn:a'><!--b--><c xmlns='urn:a'/></a>")?;
    /// let form = document.canonical_xml()?;
    /// assert_eq!(form.to_string(), r#"<a xmlns="urn:a" z="1"><c></c></a>"#);
    /// assert!(form.with_comments().to_string().contains("<!--b-->"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn canonical_xml(&self) -> Result<CanonicalXml<'_>, CanonicalXmlError> {
        if self.edition() == Edition::Xml11 {
            return Err(CanonicalXmlError::Xml11);
        }
        let inherited = inherited(self.root()).into_values().find(|name| is_relative(name));
        let inherited = inherited.map(|name| {
            CanonicalXmlError::RelativeNamespaceName(name.into(), self.root().location())
        });
        match inherited.or_else(|| self.descendants().find_map(obstacle)) {
            Some(error) => Err(error),
            None => Ok(CanonicalXml { document: self, has_comments: false }),
        }
    }
}

fn obstacle(node: Node<'_>) -> Option<CanonicalXmlError> {
    match node {
        Node::SkippedEntity(skipped) => {
            Some(CanonicalXmlError::SkippedEntity(skipped.name().to_owned(), skipped.location()))
        }
        Node::Element(element) => {
            let mut declarations = element.attributes().filter(|it| declared_prefix(it).is_some());
            let found = declarations.find(|declaration| is_relative(declaration.value()))?;
            Some(CanonicalXmlError::RelativeNamespaceName(found.value().into(), found.location()))
        }
        _ => None,
    }
}

fn is_relative(name: &str) -> bool {
    // A namespace name is no path, so here one letter is a scheme and not a drive.
    let has_short_scheme =
        matches!(name.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    !name.is_empty() && !has_short_scheme && system_id::scheme(name).is_none()
}

/// The prefix that an attribute declares. That of the default namespace is empty.
fn declared_prefix<'d>(attribute: &Attribute<'d>) -> Option<&'d str> {
    let rest = attribute.name().as_str().strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}

/// By prefix, the namespaces that an element from a stream has from around it. A root declares them.
fn inherited<'d>(element: Element<'d>) -> BTreeMap<&'d str, &'d str> {
    let document = element.0.document;
    let around = if element == document.root() { document.inherited_namespaces() } else { &[] };
    let mut names: BTreeMap<_, _> = around.iter().map(|it| (&*it.prefix, &*it.name)).collect();
    if !names.is_empty() {
        for prefix in element.attributes().filter_map(|it| declared_prefix(&it)) {
            names.remove(prefix);
        }
    }
    names
}

/// For each prefix, the namespace names that the open elements give it, innermost last.
type Bindings<'d> = HashMap<&'d str, Vec<&'d str>>;

impl<'d> CanonicalXml<'d> {
    /// The variant that keeps comments.
    #[must_use]
    pub fn with_comments(self) -> Self {
        Self { has_comments: true, ..self }
    }

    /// Writes a node and all that is in it.
    fn tree(&self, top: Node<'d>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bindings = Bindings::default();
        let mut open = Vec::new();
        let mut next = Some(top);
        loop {
            match next {
                Some(Node::Element(element)) => {
                    start_tag(element, &mut bindings, f)?;
                    open.push((element, element.children()));
                }
                Some(Node::Text(text)) => escaped(text.as_str(), &['&', '<', '>', '\r'], f)?,
                Some(Node::Pi(pi)) if pi.data().is_empty() => write!(f, "<?{}?>", pi.target())?,
                Some(Node::Pi(pi)) => write!(f, "<?{} {}?>", pi.target(), pi.data())?,
                Some(Node::Comment(it)) if self.has_comments => {
                    write!(f, "<!--{}-->", it.as_str())?
                }
                Some(Node::Comment(_) | Node::SkippedEntity(_)) => {}
                None => {
                    let Some((element, _)) = open.pop() else { return Ok(()) };
                    end_tag(element, &mut bindings, f)?;
                }
            }
            next = open.last_mut().and_then(|(_, children)| children.next());
        }
    }
}

impl fmt::Display for CanonicalXml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_kept = |node: &Node<'_>| self.has_comments || !matches!(node, Node::Comment(_));
        for (index, node) in self.document.children().filter(is_kept).enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            self.tree(node, f)?;
        }
        Ok(())
    }
}

/// Namespace declarations come first, and only those that change a binding.
fn start_tag<'d>(
    element: Element<'d>,
    bindings: &mut Bindings<'d>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let (mut declarations, mut others) = (Vec::new(), Vec::new());
    let mut declare = |(prefix, name)| {
        let names = bindings.entry(prefix).or_default();
        if prefix != "xml" && names.last().copied().unwrap_or_default() != name {
            declarations.push((prefix, name));
        }
        names.push(name);
    };
    inherited(element).into_iter().for_each(&mut declare);
    for attribute in element.attributes() {
        match declared_prefix(&attribute) {
            Some(prefix) => declare((prefix, attribute.value())),
            None => others.push(attribute),
        }
    }
    declarations.sort_unstable();
    others.sort_unstable_by_key(|it| (it.name().namespace(), it.name().local_part()));

    write!(f, "<{}", element.name())?;
    for (prefix, name) in declarations {
        write!(f, " xmlns{}{prefix}", if prefix.is_empty() { "" } else { ":" })?;
        value(name, f)?;
    }
    for attribute in others {
        write!(f, " {}", attribute.name())?;
        value(attribute.value(), f)?;
    }
    f.write_char('>')
}

fn value(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str("=\"")?;
    escaped(text, &['&', '<', '"', '\t', '\n', '\r'], f)?;
    f.write_char('"')
}

fn end_tag<'d>(
    element: Element<'d>,
    bindings: &mut Bindings<'d>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    for prefix in element.attributes().filter_map(|it| declared_prefix(&it)) {
        bindings.entry(prefix).or_default().pop();
    }
    write!(f, "</{}>", element.name())
}

fn escaped(text: &str, special: &[char], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut written = 0;
    for (at, found) in text.match_indices(special) {
        f.write_str(&text[written..at])?;
        written = at + found.len();
        match found {
            "&" => f.write_str("&amp;"),
            "<" => f.write_str("&lt;"),
            ">" => f.write_str("&gt;"),
            "\"" => f.write_str("&quot;"),
            _ => write!(f, "&#x{:X};", found.as_bytes()[0]),
        }?;
    }
    f.write_str(&text[written..])
}

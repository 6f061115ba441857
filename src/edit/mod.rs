//! Edits that leave the rest of a document alone.
//!
//! [`Edits`] collects changes to one [`Document`], each of which names items of the document as it
//! was parsed. Applying them gives the new text and bytes.
//!
//! ```
//! use xmlgram::edit::{Edits, New, Position};
//!
//! let document = xmlgram::parse("<menu  day = 'Mon'><dish>Soup</dish></menu>")?;
//! let (menu, dish) = (document.root(), document.root().child("dish").unwrap());
//!
//! let mut edits = Edits::new(&document);
//! edits.set_attribute(menu, "day", "Fri")?;
//! edits.set_text(dish, "Fish & chips")?;
//! edits.insert(Position::after(dish), New::Comment("fresh"))?;
//! assert_eq!(
//!     edits.apply()?.text(),
//!     "<menu  day = 'Fri'><dish>Fish &amp; chips</dish><!--fresh--></menu>"
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod claims;
mod edited;
mod encoder;
mod error;
#[cfg(feature = "cli")]
mod file_text;
mod new;
mod writer;

use std::{collections::BTreeMap, fmt};

use foldhash::HashSet;

use claims::{Claim, Claims};
pub use edited::{Change, Edited};
use edited::{Patch, Rank};
pub use error::EditError;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use file_text::FileText;
pub use new::{New, Position};
use writer::Writer;

use crate::{
    infoset::{Element, NameQuery, Node, Text, document::Document},
    syntax::ElementTags,
    text::Span,
};

/// Changes to a document. An edit that is refused leaves them as they were.
pub struct Edits<'d> {
    document: &'d Document<'d>,
    writer: Writer<'d>,
    claims: Claims,
    patches: Vec<Patch>,
    /// The attributes that have been added, each with the offset of its element.
    added: HashSet<(usize, String)>,
    /// By the offset of their `/`, the empty-element tags that are renamed or are to get content.
    empty_tags: BTreeMap<usize, EmptyTag>,
}

struct EmptyTag {
    name: String,
    has_content: bool,
}

impl<'d> Edits<'d> {
    /// No changes yet.
    pub fn new(document: &'d Document<'d>) -> Self {
        let (claims, patches, added, empty_tags) = Default::default();
        Self { document, writer: Writer::new(document), claims, patches, added, empty_tags }
    }

    /// Gives an attribute a value, within the quotes that it has. If the tag lacks it, it is added.
    pub fn set_attribute(
        &mut self,
        element: Element<'_>,
        name: &str,
        value: &str,
    ) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let Some(attribute) = element.attribute_node(name).and_then(|it| it.syntax()) else {
            return self.add_attribute(element, name, value);
        };
        let literal =
            self.writer.value((element.name().as_str(), name), value, quote(attribute))?;
        self.claim(&[Claim::Inside(attribute.span())])?;
        self.patches.push(Patch::in_tag(attribute.value.inner().span(), literal));
        Ok(())
    }

    /// Adds an attribute after the others. It is an error if the tag has it already.
    pub fn add_attribute(
        &mut self,
        element: Element<'_>,
        name: &str,
        value: &str,
    ) -> Result<(), EditError> {
        let key = (self.span_of(element.into())?.start(), name.to_owned());
        if element.attribute_node(name).is_some_and(|attribute| attribute.is_specified()) {
            return Err(EditError::AttributeExists(key.1));
        }
        let (tag, last) = (element.syntax(), element.syntax().attributes().last());
        let at = last.map_or(tag.name().span(), |last| last.span()).end();
        let names = (tag.name().text(), name);
        let text = self.writer.attribute(names, value, last.map_or('"', quote))?;
        if self.added.contains(&key) {
            return Err(self.overlap(Span::at(at, 0)));
        }
        self.claim(&[Claim::Point(at)])?;
        self.added.insert(key);
        self.patches.push(Patch::in_tag(Span::at(at, 0), text));
        Ok(())
    }

    /// Removes an attribute and the white space before it. It is an error if the tag lacks it.
    pub fn remove_attribute<'q>(
        &mut self,
        element: Element<'_>,
        name: impl Into<NameQuery<'q>>,
    ) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let (name, tag) = (name.into(), element.syntax());
        let attribute = element.attribute_node(name).and_then(|it| it.syntax());
        let span = attribute.ok_or_else(|| EditError::NoSuchAttribute(name.to_string()))?.span();
        let ends = tag.attributes().map(|it| it.span().end());
        let start = ends.take_while(|&end| end < span.end()).last();
        let span = Span::new(start.unwrap_or(tag.name().span().end()), span.end());
        self.claim(&[Claim::Inside(span)])?;
        self.patches.push(Patch::in_tag(span, String::new()));
        Ok(())
    }

    /// Gives an element another name, in both its tags.
    pub fn rename(&mut self, element: Element<'_>, name: &str) -> Result<(), EditError> {
        self.span_of(element.into())?;
        self.writer.name(name)?;
        let spans = match element.syntax().tags() {
            ElementTags::Empty(tag) => vec![tag.name.span()],
            ElementTags::Pair(start, end) => vec![start.name.span(), end.name.span()],
        };
        self.claim(&spans.iter().copied().map(Claim::Inside).collect::<Vec<_>>())?;
        self.patches.extend(spans.into_iter().map(|span| Patch::in_tag(span, name.to_owned())));
        if let Some(tag) = self.empty_tag(element) {
            name.clone_into(&mut tag.name);
        }
        Ok(())
    }

    /// Replaces all the content of an element with text.
    pub fn set_text(&mut self, element: Element<'_>, text: &str) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let (span, text) = (content_span(element), self.writer.text(text)?);
        self.claim(&[Claim::WithEnds(span)])?;
        self.put(Some(element), span, Rank::Early, text);
        Ok(())
    }

    /// Replaces one run of text, with the references and CDATA sections that make it up.
    pub fn replace_text(&mut self, run: Text<'_>, text: &str) -> Result<(), EditError> {
        self.replace(run, New::Text(text))
    }

    /// Puts something new in the place of a node.
    pub fn replace<'n>(
        &mut self,
        node: impl Into<Node<'n>>,
        new: New<'_>,
    ) -> Result<(), EditError> {
        let node = node.into();
        let (span, text) = (self.span_of(node)?, self.write(new, node.parent())?);
        self.claim(&[Claim::Inside(span)])?;
        self.put(node.parent(), span, Rank::Early, text);
        Ok(())
    }

    /// Removes a node. The white space around it stays.
    pub fn remove<'n>(&mut self, node: impl Into<Node<'n>>) -> Result<(), EditError> {
        self.replace(node, New::Text(""))
    }

    /// Inserts something new. Several things at one position come in the order of the calls.
    pub fn insert(&mut self, position: Position<'_>, new: New<'_>) -> Result<(), EditError> {
        let (parent, at, rank) = match position {
            Position::Before(node) => (node.parent(), self.span_of(node)?.start(), Rank::Late),
            Position::After(node) => (node.parent(), self.span_of(node)?.end(), Rank::Early),
            Position::FirstIn(element) => {
                self.span_of(element.into())?;
                (Some(element), content_span(element).start(), Rank::Early)
            }
            Position::LastIn(element) => {
                self.span_of(element.into())?;
                (Some(element), content_span(element).end(), Rank::Late)
            }
        };
        let text = self.write(new, parent)?;
        self.claim(&[Claim::Point(at)])?;
        self.put(parent, Span::at(at, 0), rank, text);
        Ok(())
    }

    /// The document with the changes made. It is an error if that is not well-formed, for instance
    /// because a prefix is not declared. Validity is not checked.
    pub fn apply(&self) -> Result<Edited, EditError> {
        let mut patches = self.patches.clone();
        for (&slash, tag) in self.empty_tags.iter().filter(|(_, tag)| tag.has_content) {
            let end_tag = Patch::in_tag(Span::at(slash + 1, 0), format!("</{}", tag.name));
            patches.push(Patch::in_tag(Span::at(slash, 1), ">".to_owned()));
            patches.push(Patch { rank: Rank::EndTag, ..end_tag });
        }
        Edited::new(self.document, self.writer.encoder(), patches)
    }

    /// Where a node is written, if that is in this document's own text.
    fn span_of(&self, node: Node<'_>) -> Result<Span, EditError> {
        if !node.is_in(self.document) {
            return Err(EditError::OtherDocument);
        }
        node.written_span().map_err(|entity| EditError::FromEntity(entity.name().to_owned()))
    }

    fn write(&self, new: New<'_>, parent: Option<Element<'_>>) -> Result<String, EditError> {
        match parent {
            Some(_) => self.writer.content(new),
            None => self.writer.outside_root(new),
        }
    }

    fn claim(&mut self, claims: &[Claim]) -> Result<(), EditError> {
        self.claims.add(claims).map_err(|refused| self.overlap(refused.span()))
    }

    fn overlap(&self, span: Span) -> EditError {
        EditError::Overlap(Box::new(self.document.text().locate(span)))
    }

    fn put(&mut self, parent: Option<Element<'_>>, span: Span, rank: Rank, text: String) {
        if let Some(tag) = parent.and_then(|parent| self.empty_tag(parent)) {
            tag.has_content |= !text.is_empty();
        }
        self.patches.push(Patch { span, rank, text, is_content: parent.is_some() });
    }

    fn empty_tag(&mut self, element: Element<'_>) -> Option<&mut EmptyTag> {
        let ElementTags::Empty(tag) = element.syntax().tags() else { return None };
        let entry = self.empty_tags.entry(tag.span().end() - "/>".len());
        Some(entry.or_insert_with(|| EmptyTag { name: tag.name.to_string(), has_content: false }))
    }
}

impl fmt::Debug for Edits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Edits").field("document", self.document).finish_non_exhaustive()
    }
}

fn quote(attribute: crate::syntax::Attribute<'_>) -> char {
    if attribute.value.text().starts_with('"') { '"' } else { '\'' }
}

/// Where an element's content is. That of `<a/>` goes between the `/` and the `>`, which then become
/// the ends of its two tags.
fn content_span(element: Element<'_>) -> Span {
    match element.syntax().tags() {
        ElementTags::Empty(tag) => Span::at(tag.span().end() - 1, 0),
        ElementTags::Pair(start, end) => Span::new(start.span().end(), end.span().start()),
    }
}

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

mod agreed;
mod attributes;
mod claims;
mod edited;
mod encoder;
mod error;
mod file;
#[cfg(feature = "cli")]
mod file_text;
mod new;
mod writer;

use std::{collections::BTreeMap, fmt};

use attributes::TagEdits;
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
    infoset::{Element, Node, Text, document::Document},
    syntax::ElementTags,
    text::Span,
};

/// Changes to a document. An edit that is refused leaves them as they were.
pub struct Edits<'d> {
    document: &'d Document<'d>,
    writer: Writer<'d>,
    claims: Claims,
    patches: Vec<Patch>,
    /// By the offset of their `<`, the tags whose name or attributes change.
    tags: BTreeMap<usize, TagEdits>,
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
        let (claims, patches, tags, empty_tags) = Default::default();
        Self { document, writer: Writer::new(document), claims, patches, tags, empty_tags }
    }

    /// Gives an element another name, in both its tags. It is an error if the attribute types of the
    /// new name would change a value that an earlier edit gave.
    pub fn rename(&mut self, element: Element<'_>, name: &str) -> Result<(), EditError> {
        let start = self.span_of(element.into())?.start();
        self.writer.name(name)?;
        for (attribute, value) in self.tags.get(&start).iter().flat_map(|tag| &tag.values) {
            self.writer.keeps_spaces((name, attribute), value)?;
        }
        let spans = match element.syntax().tags() {
            ElementTags::Empty(tag) => vec![tag.name.span()],
            ElementTags::Pair(start, end) => vec![start.name.span(), end.name.span()],
        };
        self.claim(&spans.iter().copied().map(Claim::Inside).collect::<Vec<_>>())?;
        self.patches.extend(spans.into_iter().map(|span| Patch::in_tag(span, name.to_owned())));
        self.tags.entry(start).or_default().name = Some(name.to_owned());
        if let Some(tag) = self.empty_tag(element) {
            name.clone_into(&mut tag.name);
        }
        Ok(())
    }

    /// Replaces all the content of an element with text: its child elements and skipped entities too.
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
        EditError::Overlap(Box::new(self.document.text_ref().locate(span)))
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

/// Where an element's content is. That of `<a/>` goes between the `/` and the `>`, which then become
/// the ends of its two tags.
fn content_span(element: Element<'_>) -> Span {
    match element.syntax().tags() {
        ElementTags::Empty(tag) => Span::at(tag.span().end() - 1, 0),
        ElementTags::Pair(start, end) => Span::new(start.span().end(), end.span().start()),
    }
}

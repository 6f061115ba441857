//! Edits that leave the rest of a document alone.
//!
//! [`Edits`] collects changes to one [`Document`], each of which names items of the document as it
//! was parsed. Applying them gives the new text and bytes. A DTD, an external entity and a broken
//! text are edited in the same way, by [span](Edits::replace_span).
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

mod attributes;
mod claims;
mod edited;
mod error;
mod file;
mod file_text;
mod layout;
mod lines;
mod markup;
mod namespaces;
mod new;
mod nodes;
mod patches;
mod place;
mod references;
mod replacement_text;
mod spans;
mod splice;
mod wrapping;

use std::{collections::BTreeMap, fmt};

use attributes::TagEdits;
use claims::{Claim, Claims};
pub use edited::{Change, Edited};
pub use error::EditError;
use error::Outcome;
#[doc(hidden)]
pub use file_text::FileText;
use foldhash::HashMap;
use layout::Children;
use lines::Lines;
pub use new::{New, Position};
use patches::{Patch, Rank, Role};
use wrapping::Wrapped;

use crate::{
    diagnostic::Report,
    infoset::{Element, Node, document::Document},
    processor::{ExternalEntity, ExternalSubset, Original, Tolerant},
    spec::Rule,
    syntax::ElementTags,
    text::Span,
    write::Escaper,
};

/// Changes to a document. An edit that is refused leaves them as they were.
pub struct Edits<'d> {
    original: Original<'d>,
    /// `None` for a text that has no application's view.
    document: Option<&'d Document<'d>>,
    escaper: Escaper,
    claims: Claims,
    patches: Vec<Patch>,
    /// By the offset of their `<`, the elements that an edit has touched.
    tags: BTreeMap<usize, TagEdits>,
    /// By the offset of their `/`, the names of the empty-element tags that are to get content.
    filled_tags: BTreeMap<usize, Span>,
    wrapped: Wrapped,
    /// The new names of mentions.
    renamed: HashMap<Span, String>,
    follows_layout: bool,
    /// By the offset of their `<`, the elements whose layout has been looked at.
    layouts: HashMap<usize, Option<Children<'d>>>,
    /// No edit so far can have changed what the DTD declares.
    has_same_dtd: bool,
}

impl<'d> Edits<'d> {
    /// No changes yet.
    pub fn new(document: &'d Document<'d>) -> Self {
        let mut edits = Self { document: Some(document), ..Self::of(document.into()) };
        if replacement_text::is_text_of(document) {
            edits.escaper.end_lines_with("\n");
        }
        edits
    }

    /// No changes yet to a DTD file.
    pub fn of_subset(subset: &'d ExternalSubset<'d>) -> Self {
        Self::of(subset.into())
    }

    /// No changes yet to an external entity.
    pub fn of_entity(entity: &'d ExternalEntity<'d>) -> Self {
        Self::of(entity.into())
    }

    /// No changes yet to a text that may be broken. If it is, new markup need not be well-formed by
    /// itself, and the text may stay broken.
    ///
    /// ```
    /// use xmlgram::{Processor, edit::{Edits, New}};
    ///
    /// let draft = Processor::new().parse_tolerant("<list><item>one</list>")?;
    /// let mut edits = Edits::of_tolerant(&draft);
    /// edits.replace_span(15..15, New::Markup("</item>"))?;
    /// assert!(edits.apply()?.report().verdict().is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_tolerant(text: &'d Tolerant<'d>) -> Self {
        Self::of(text.into())
    }

    fn of(original: Original<'d>) -> Self {
        Self {
            escaper: markup::escaper_for(&original),
            original,
            document: None,
            claims: Claims::default(),
            patches: Vec::new(),
            tags: BTreeMap::new(),
            filled_tags: BTreeMap::new(),
            wrapped: Wrapped::default(),
            renamed: HashMap::default(),
            follows_layout: false,
            layouts: HashMap::default(),
            has_same_dtd: true,
        }
    }

    /// Whether the edits that follow keep to the lines and the indentation around them. By default
    /// they add and remove no white space.
    ///
    /// New markup then gets lines of its own where its neighbours have them, and what is removed
    /// takes its line with it. No white space is added among text.
    ///
    /// ```
    /// use xmlgram::edit::{Edits, New, Position};
    ///
    /// let document = xmlgram::parse("<menu>\n\t<soup/>\n</menu>")?;
    /// let mut edits = Edits::new(&document);
    /// edits.follow_layout(true);
    /// edits.remove(document.root().child("soup").unwrap())?;
    /// edits.insert(Position::LastIn(document.root()), New::Markup("<fish><chips/></fish>"))?;
    /// assert_eq!(edits.apply()?.text(), "<menu>\n\t<fish>\n\t\t<chips/>\n\t</fish>\n</menu>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn follow_layout(&mut self, follow: bool) {
        self.follows_layout = follow;
    }

    /// The document with the changes made. It is an error if that is not well-formed, for instance
    /// because a prefix is not declared. Validity is not checked, and the DTD is read again only if
    /// an edit has changed it.
    ///
    /// For a text that was broken, it is an error only if the new text adds a fatal error of its own.
    pub fn apply(&self) -> Result<Edited, EditError> {
        let mut patches = self.patches.clone();
        let replaced: HashMap<_, _> = self.patches.iter().map(|it| (it.span, &*it.text)).collect();
        for (&slash, name) in &self.filled_tags {
            let name = replaced.get(name).copied().unwrap_or(&self.text()[name.range()]);
            let end_tag = Patch::exact(Span::at(slash + 1, 0), format!("</{name}"));
            patches.push(Patch::exact(Span::at(slash, 1), ">".to_owned()));
            patches.push(Patch { rank: Rank::EndTag, ..end_tag });
        }
        let mut patches =
            patches::arranged(patches, self.lines()).map_err(|span| self.overlap(span))?;
        if self.document.is_some_and(replacement_text::is_text_of) {
            replacement_text::keep_line_end_characters(&self.original, &mut patches)?;
        }
        Edited::new(&self.original, &self.escaper.encoder, patches, |text| self.check(text))
    }

    fn check(&self, text: &str) -> Outcome<Report> {
        // An element that was read from a stream has the DTD and the namespaces of that stream.
        let is_part = self.document.is_some_and(|it| it.surroundings.is_some());
        if !is_part || !self.matches(Rule::Document, &[self.original.xml_decl(), text].concat()) {
            return Ok(self.original.check(text));
        }
        let declarations =
            self.scopes_in(None).declarations(&self.escaper).map_err(error::refusal)?;
        Ok(self.original.check_content_in(&declarations, text))
    }

    fn text(&self) -> &'d str {
        self.original.text()
    }

    fn lines(&self) -> Lines<'d> {
        Lines(self.text())
    }

    /// Where a node is written, if that is in this document's own text.
    fn span_of(&self, node: Node<'_>) -> Outcome<Span> {
        if !self.document.is_some_and(|document| node.is_in(document)) {
            return Err(EditError::OtherDocument);
        }
        node.written_span().map_err(|entity| EditError::FromEntity(entity.name().to_owned()))
    }

    /// What the edits so far do to an element. Only those of the document's own text have any.
    fn edits_of(&self, element: Element<'_>) -> Option<&TagEdits> {
        self.tags.get(&self.original.texts.own.span_of(element.syntax().text())?.start())
    }

    fn edits_of_mut(&mut self, element: Element<'_>) -> &mut TagEdits {
        self.tags.entry(element.syntax().span().start()).or_default()
    }

    fn claim(&mut self, claims: &[Claim]) -> Outcome {
        self.claims.add(claims).map_err(|refused| self.overlap(refused.span()))
    }

    fn overlap(&self, span: Span) -> EditError {
        EditError::Overlap(Box::new(self.original.texts.own.locate(span)))
    }

    /// Adds a patch to the content of `parent`, or outside the root.
    fn put(&mut self, parent: Option<Element<'_>>, patch: Patch) {
        let Some(parent) = parent else { return self.patches.push(patch) };
        if !patch.text.is_empty() {
            self.edits_of_mut(parent).has_new_content = true;
            if let ElementTags::Empty(tag) = parent.syntax().tags() {
                self.filled_tags.insert(tag.span().end() - "/>".len(), tag.name.span());
            }
        }
        self.patches.push(Patch { is_content: true, ..patch });
    }
}

impl fmt::Debug for Edits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Edits").field("file", &self.original.file.path).finish_non_exhaustive()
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

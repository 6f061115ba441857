//! Which part of the document's own text an item takes up.

use super::{Node, document::Document};
use crate::{dtd::Entity, entities::ParsedEntity, syntax::ElementTags, text::Span};

impl<'d> Node<'d> {
    pub(crate) fn is_in(&self, document: &Document<'_>) -> bool {
        std::ptr::addr_eq(self.item().document, document)
    }

    /// All of it in the document entity. The error is an entity that it cannot be told apart from.
    pub(crate) fn written_span(&self) -> Result<Span, &'d Entity> {
        let Self::Text(_) = self else {
            return self.covering(|_, _| false);
        };
        let parent = self.parent().expect("text stands only in elements");
        let ElementTags::Pair(start_tag, end_tag) = parent.syntax().tags() else {
            unreachable!("an empty-element tag holds no text")
        };
        Self::Element(parent).written_span()?;
        let start = match self.previous_sibling() {
            None => start_tag.span(),
            Some(before) => before.covering(|it, span| span.end() == it.source.text().len())?,
        };
        let end = match self.next_sibling() {
            None => end_tag.span(),
            Some(after) => after.covering(|it, span| span.start() == it.start)?,
        };
        Ok(Span::new(start.end(), end.start()))
    }

    /// Its span in the document entity, or that of the reference that brings it in, provided that it
    /// lies at the edge of every entity on the way.
    fn covering(&self, is_at_edge: fn(&ParsedEntity, Span) -> bool) -> Result<Span, &'d Entity> {
        let origin = self.item().origin();
        let mut entities = origin.entities.iter().enumerate().rev();
        entities.try_fold(self.syntax().span(), |span, (depth, &(entity, parsed, _))| {
            is_at_edge(parsed, span).then(|| origin.reference(depth).1).ok_or(entity)
        })
    }
}

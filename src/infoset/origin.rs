//! The way from an item of the view back to where it is written.

use std::iter::successors;

use super::{
    document::Document,
    item::{Item, Position},
};
use crate::{
    dtd::Entity,
    entities::{ParsedEntity, predefined},
    syntax::storage::{Kind, Record},
    text::{Location, Span, TextRef},
};

/// A piece of syntax, and the entities that bring it into the document.
#[derive(Clone)]
pub(super) struct Origin<'d> {
    document: &'d Document<'d>,
    /// Outermost first, each with the index of the reference to it in the text around it.
    pub entities: Vec<(&'d Entity, &'d ParsedEntity, usize)>,
    pub span: Span,
    /// `None` for character data.
    pub record: Option<Record>,
}

impl<'d> Origin<'d> {
    fn of_markup(document: &'d Document<'d>, at: Position) -> Self {
        let inclusions =
            successors(document.inclusion(at.inclusion), |it| document.inclusion(it.outer));
        let mut entities: Vec<_> =
            inclusions.map(|it| (&*it.entity, &*it.parsed, it.reference as usize)).collect();
        entities.reverse();
        let record = *Item::markup(document, at).record();
        Self { document, entities, span: record.span, record: Some(record) }
    }

    /// The text and the records that are `depth` entities in.
    fn level(&self, depth: usize) -> (TextRef<'d>, &'d [Record]) {
        match self.entities[..depth].last() {
            None => (self.document.text_ref(), &self.document.syntax().records),
            Some((_, parsed, _)) => (parsed.source.view(), &parsed.records),
        }
    }

    /// The text that its span is in.
    pub(super) fn text(&self) -> TextRef<'d> {
        self.level(self.entities.len()).0
    }

    /// The text and the span of the reference to the entity at `depth`.
    pub(super) fn reference(&self, depth: usize) -> (TextRef<'d>, Span) {
        let (text, records) = self.level(depth);
        (text, records[self.entities[depth].2].span)
    }

    /// Its span in the text that is `depth` entities in, or that of the reference that leads to it.
    fn span_at(&self, depth: usize) -> Span {
        if depth < self.entities.len() { self.reference(depth).1 } else { self.span }
    }

    /// Moves on to the next piece of a run of text that is not empty, and says whether there is one.
    /// `index` is that of the next record in its text.
    fn advance(&mut self, index: &mut usize) -> bool {
        loop {
            let (text, records) = self.level(self.entities.len());
            *index += records[*index..].iter().take_while(|it| it.kind == Kind::Attribute).count();
            let record = records.get(*index).copied();
            let gap =
                Span::new(self.span.end(), record.map_or(text.text.len(), |it| it.span.start()));
            if gap.len() > 0 {
                (self.span, self.record) = (gap, None);
                return true;
            }
            let Some(record) = record else {
                self.span = self.reference(self.entities.len() - 1).1;
                *index = self.entities.pop().map_or(0, |(.., reference)| reference + 1);
                continue;
            };
            (self.span, self.record, *index) = (record.span, Some(record), *index + 1);
            let name = || text.slice(record.span.shrink(1, 1));
            match record.kind {
                Kind::CdSect if record.c_data().len() == 0 => {}
                Kind::EntityRef if predefined(name()).is_none() => {
                    let Some((entity, parsed)) = self.document.texts().included(name()) else {
                        return false;
                    };
                    self.entities.push((entity, parsed, *index - 1));
                    (self.span, *index) = (Span::at(parsed.start, 0), 0);
                }
                kind => return matches!(kind, Kind::CdSect | Kind::CharRef | Kind::EntityRef),
            }
        }
    }
}

impl<'d> Item<'d> {
    /// Its markup, or the first piece of its text.
    pub(super) fn origin(self) -> Origin<'d> {
        let (mut origin, mut index) = self.before_text();
        if self.is_text() {
            origin.advance(&mut index);
        }
        origin
    }

    /// Where all of it is written. Text that runs into or out of an entity takes in the reference.
    pub(super) fn location(self) -> Location {
        let (mut origin, mut index) = self.before_text();
        if !self.is_text() {
            let end = self.partner().record().span.end();
            return origin.text().locate(Span::new(origin.span.start(), end));
        }
        origin.advance(&mut index);
        let first = origin.clone();
        // How many entities hold all the pieces so far, and where the last one ends in the innermost.
        let (mut depth, mut end) = (first.entities.len(), first.span.end());
        while origin.advance(&mut index) {
            let shared = origin.entities.iter().zip(&first.entities[..depth]);
            depth = shared.take_while(|(now, then)| now.2 == then.2).count();
            end = origin.span_at(depth).end();
        }
        first.level(depth).0.locate(Span::new(first.span_at(depth).start(), end))
    }

    /// Whether all of its text is written as character data, with no escape.
    pub(super) fn is_char_data(self) -> bool {
        let (mut origin, mut index) = self.before_text();
        std::iter::from_fn(|| origin.advance(&mut index).then_some(origin.record))
            .all(|record| record.is_none())
    }

    /// The markup that it is or that it follows, and the index of the record after that.
    fn before_text(self) -> (Origin<'d>, usize) {
        let at = if self.is_text() { self.previous().at() } else { self.at() };
        (Origin::of_markup(self.document, at), at.index as usize + 1)
    }
}

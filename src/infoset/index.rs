//! The flat storage of the application's view, built from the same events that a reader gives.

use std::sync::Arc;

use foldhash::HashMap;

use super::{
    Event, Name, StartTag,
    document::{Document, fragments},
};
use crate::{
    constraints::{Moved, Walker},
    dtd::Matching,
    entities::{Entity, ParsedEntity},
    syntax::storage::{Kind, Record},
    text::Span,
};

/// An index into one of the tables. A document whose view could outgrow it is refused when parsed.
pub(super) type Id = u32;

pub(super) const NONE: Id = Id::MAX;

#[derive(Default)]
pub(crate) struct Index {
    /// In document order.
    pub(super) items: Vec<ItemRecord>,
    pub(super) elements: Vec<ElementRecord>,
    pub(super) attributes: Vec<AttributeRecord>,
    pub(super) inclusions: Vec<Inclusion>,
    pub(super) ids: HashMap<Box<str>, Id>,
    pub(super) root: Id,
    /// The item that the document type declaration stands before.
    pub(super) doctype: Option<Id>,
    namespaces: Vec<Box<str>>,
    /// The strings that are not in the document's text as they stand.
    made: String,
}

/// A string in the document's text, or in [`Index::made`].
#[derive(Clone, Copy)]
pub(super) struct Stored {
    span: Span,
    is_made: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ItemKind {
    Element,
    Text,
    ElementContentSpace,
    Comment,
    Pi,
    SkippedEntity,
}

pub(super) struct ItemRecord {
    pub kind: ItemKind,
    pub parent: Id,
    /// The inclusion that it is written in, and where in that text it starts.
    pub inclusion: Id,
    pub span: Span,
    /// Its name, or its text.
    string: Span,
    is_made: bool,
    /// For an element, its index among the elements.
    pub detail: Id,
}

impl ItemRecord {
    pub(super) fn string(&self) -> Stored {
        Stored { span: self.string, is_made: self.is_made }
    }
}

pub(super) struct ElementRecord {
    /// The first item after its descendants.
    pub end: Id,
    pub attributes: std::ops::Range<Id>,
    pub resolved: Resolved,
}

pub(super) struct AttributeRecord {
    pub name: Stored,
    pub resolved: Resolved,
    pub value: Stored,
}

#[derive(Clone, Copy)]
pub(super) struct Resolved {
    local_start: u32,
    namespace: Id,
}

/// One inclusion of an entity.
pub(super) struct Inclusion {
    pub entity: Arc<Entity>,
    pub parsed: Arc<ParsedEntity>,
    /// The inclusion that holds the reference, and where.
    pub outer: Id,
    pub reference: Span,
}

impl Index {
    pub(super) fn build(document: &Document<'_>) -> Self {
        let text = document.text();
        let matching = document.dtd().map_or(Matching::Exact, |dtd| dtd.types.matching());
        let namespaces = HashMap::default();
        let mut builder = Builder {
            index: Self::with_room_for(&document.syntax().root.records),
            text: text.text,
            matching,
            parent: NONE,
            inclusion: NONE,
            namespaces,
            last_namespace: NONE,
        };
        let (mut walker, mut scratch) = (Walker::again(&document.learned), String::new());
        fragments(text, document.syntax(), |fragment| {
            walker.begin(fragment);
            while let Some(moved) = walker.advance(fragment) {
                match (moved, walker.entity()) {
                    (Moved::In(reference), Some((entity, parsed))) => {
                        builder.enter(entity, parsed, reference)
                    }
                    (Moved::Out, _) => {
                        builder.inclusion =
                            builder.index.inclusions[builder.inclusion as usize].outer
                    }
                    _ => {}
                }
                let view = walker.view(text.text, fragment.records);
                for &told in walker.told() {
                    let span = told.span(view.records).unwrap_or_default();
                    builder.add(Event::new(view, told, &mut scratch), span);
                }
            }
        });
        builder.index
    }

    /// Enough for what is written, so that only entities and defaults make the tables move.
    fn with_room_for(records: &[Record]) -> Self {
        let count = |kind| records.iter().filter(|record| record.kind == kind).count();
        let (attributes, end_tags) = (count(Kind::Attribute), count(Kind::ETag));
        let markup = records.len() - attributes;
        Self {
            items: Vec::with_capacity(2 * markup - end_tags),
            elements: Vec::with_capacity(markup - end_tags),
            attributes: Vec::with_capacity(attributes),
            ..Self::default()
        }
    }

    pub(super) fn string<'d>(&'d self, text: &'d str, stored: Stored) -> &'d str {
        let text = if stored.is_made { &self.made } else { text };
        &text[stored.span.range()]
    }

    pub(super) fn name<'d>(
        &'d self,
        text: &'d str,
        written: Stored,
        resolved: Resolved,
    ) -> Name<'d> {
        let namespace = self.namespaces.get(resolved.namespace as usize).map(|name| &**name);
        Name {
            written: self.string(text, written),
            local_start: resolved.local_start as usize,
            namespace,
        }
    }
}

struct Builder<'d> {
    index: Index,
    text: &'d str,
    matching: Matching,
    parent: Id,
    inclusion: Id,
    namespaces: HashMap<Box<str>, Id>,
    last_namespace: Id,
}

impl Builder<'_> {
    fn enter(&mut self, entity: &Arc<Entity>, parsed: &Arc<ParsedEntity>, reference: Span) {
        let outer = std::mem::replace(&mut self.inclusion, self.index.inclusions.len() as Id);
        self.index.inclusions.push(Inclusion {
            entity: entity.clone(),
            parsed: parsed.clone(),
            outer,
            reference,
        });
    }

    #[inline(always)]
    fn add(&mut self, event: Event<'_>, span: Span) {
        match event {
            Event::Dtd(_) => self.index.doctype = Some(self.index.items.len() as Id),
            Event::Start(tag) => self.start(tag, span),
            Event::End(_) => {
                let element = &self.index.items[self.parent as usize];
                self.index.elements[element.detail as usize].end = self.index.items.len() as Id;
                self.parent = element.parent;
            }
            Event::Text(text) => self.text(ItemKind::Text, text, span),
            Event::ElementContentSpace(text) => {
                self.text(ItemKind::ElementContentSpace, text, span)
            }
            Event::Comment(text) => self.item(ItemKind::Comment, text, span),
            Event::Pi { data, .. } => self.item(ItemKind::Pi, data, span),
            Event::SkippedEntity(name) => self.item(ItemKind::SkippedEntity, name, span),
        }
    }

    #[inline]
    fn item(&mut self, kind: ItemKind, string: &str, span: Span) {
        let Stored { span: string, is_made } = self.store(string);
        let (parent, inclusion, detail) =
            (self.parent, self.inclusion, self.index.elements.len() as Id);
        self.index.items.push(ItemRecord {
            kind,
            parent,
            inclusion,
            span,
            string,
            is_made,
            detail,
        });
    }

    fn start(&mut self, tag: StartTag<'_>, span: Span) {
        let (id, first) = (self.index.items.len() as Id, self.index.attributes.len() as Id);
        self.item(ItemKind::Element, tag.name().as_str(), span);
        for attribute in tag.attributes() {
            let (name, value) =
                (self.store(attribute.name().as_str()), self.store(attribute.value()));
            let resolved = self.resolved(attribute.name());
            self.index.attributes.push(AttributeRecord { name, resolved, value });
            if attribute.is_id() {
                self.index.ids.entry(self.matching.key(attribute.value()).into()).or_insert(id);
            }
        }
        let (attributes, resolved) =
            (first..self.index.attributes.len() as Id, self.resolved(tag.name()));
        self.index.elements.push(ElementRecord { end: id + 1, attributes, resolved });
        if self.parent == NONE {
            self.index.root = id;
        }
        self.parent = id;
    }

    /// Text joins the text before it, whatever references or sections come between.
    #[inline]
    fn text(&mut self, kind: ItemKind, text: &str, span: Span) {
        let Index { items, made, .. } = &mut self.index;
        let is_text = |item: &&mut ItemRecord| {
            matches!(item.kind, ItemKind::Text | ItemKind::ElementContentSpace)
        };
        let Some(last) = items.last_mut().filter(is_text).filter(|last| last.parent == self.parent)
        else {
            return self.item(kind, text, span);
        };
        if !std::mem::replace(&mut last.is_made, true) {
            let so_far = &self.text[last.string.range()];
            last.string = Span::at(made.len(), so_far.len());
            made.push_str(so_far);
        }
        made.push_str(text);
        last.string = Span::new(last.string.start(), made.len());
        if kind == ItemKind::Text {
            last.kind = kind;
        }
    }

    #[inline]
    fn store(&mut self, string: &str) -> Stored {
        let start = string.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        if start < self.text.len() {
            return Stored { span: Span::at(start, string.len()), is_made: false };
        }
        self.index.made.push_str(string);
        Stored { span: Span::at(self.index.made.len() - string.len(), string.len()), is_made: true }
    }

    #[inline]
    fn resolved(&mut self, name: Name<'_>) -> Resolved {
        let local_start = name.local_start as u32;
        let Some(namespace) = name.namespace else {
            return Resolved { local_start, namespace: NONE };
        };
        let known = &mut self.index.namespaces;
        if known.get(self.last_namespace as usize).is_none_or(|last| **last != *namespace) {
            self.last_namespace = self.namespaces.get(namespace).copied().unwrap_or_else(|| {
                self.namespaces.insert(namespace.into(), known.len() as Id);
                known.push(namespace.into());
                known.len() as Id - 1
            });
        }
        Resolved { local_start, namespace: self.last_namespace }
    }
}

//! The application's view as a tree, each item tied to the text that it comes from.

use std::ops::Range;

use serde_json::{Map, Value, json};
use xmlgram::{
    Document,
    infoset::{Element, Node},
};

use super::{
    literals::Literals,
    models::Models,
    outline::{self, Entry, to_json},
    places::{Place, Places},
};

/// A namespace or an entity is named on many rows, so only this much of it is.
const LONGEST_LABEL: usize = 80;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Element,
    Attribute,
    Default,
    Text,
    Space,
    Comment,
    Instruction,
    Skipped,
}

pub(super) struct View<'d> {
    text: &'d str,
    entries: Vec<Entry<Kind>>,
    /// What there is to say about each entry, as JSON.
    items: Vec<String>,
    open: Vec<Open<'d>>,
    models: Models<'d>,
    pub literals: Literals<'d>,
    places: &'d Places<'d>,
}

/// An element whose content is being added.
struct Open<'d> {
    element: Element<'d>,
    origin: Origin<'d>,
}

/// Where an item is written in the document entity.
#[derive(Clone)]
struct Origin<'d> {
    bytes: Range<usize>,
    /// The entity that it comes from, if `bytes` is a reference.
    entity: Option<&'d str>,
}

impl<'d> View<'d> {
    pub(super) fn new(document: &'d Document<'_>, places: &'d Places<'d>) -> Self {
        let text = document.syntax().text();
        let (entries, items, open, models, literals) = Default::default();
        let mut view = Self { text, entries, items, open, models, literals, places };
        for top in document.children() {
            view.add(top);
            top.as_element().iter().flat_map(Element::descendants).for_each(|node| view.add(node));
        }
        view
    }

    fn add(&mut self, node: Node<'d>) {
        while self.open.pop_if(|open| Some(open.element) != node.parent()).is_some() {}
        let mut origin = self.origin(node);
        let external = origin.entity.and_then(|_| self.in_external_entity(node));
        let (kind, mut item) = match node {
            Node::Element(element) => return self.add_element(element, origin, external),
            Node::Text(text) => {
                origin = self.whole_run(node, origin);
                let kind = if text.is_element_content_space() { Kind::Space } else { Kind::Text };
                (kind, json!({ "text": text.as_str() }))
            }
            Node::Comment(comment) => (Kind::Comment, json!({ "text": comment.as_str() })),
            Node::Pi(pi) => (Kind::Instruction, json!({ "name": pi.target(), "text": pi.data() })),
            Node::SkippedEntity(entity) => (Kind::Skipped, json!({ "name": entity.name() })),
        };
        item["external"] = json!(external);
        self.push(kind, origin, item);
    }

    /// Where a node is written, if that is in an external entity whose file is shown.
    fn in_external_entity(&self, node: Node<'d>) -> Option<Place> {
        let innermost = self.places.has_external_files().then(|| node.entities().next())??.0;
        innermost.identifiers()?;
        let location = node.location();
        match node {
            Node::Element(element) => {
                self.places.within(location.file(), element.syntax().span().range())
            }
            _ => self.places.of(&location),
        }
    }

    fn add_element(&mut self, element: Element<'d>, origin: Origin<'d>, external: Option<Place>) {
        let inherited = element.parent().and_then(|parent| parent.name().namespace());
        // Only a change is shown. An empty name stands for no namespace.
        let own = element.name().namespace();
        let namespace = (own != inherited).then(|| own.unwrap_or_default());
        let fit = self.models.fit(element);
        let item = json!({
            "name": element.name().as_str(),
            "namespace": namespace.map(label),
            "model": fit.as_ref().map(|fit| fit.model),
            "misfit": fit.and_then(|fit| fit.misfit),
            "external": external,
        });
        self.push(Kind::Element, origin.clone(), item);
        self.open.push(Open { element, origin: origin.clone() });

        for attribute in element.attributes() {
            let nowhere = origin.bytes.start..origin.bytes.start;
            let (kind, bytes) = match (attribute.syntax(), origin.entity) {
                (Some(written), None) => (Kind::Attribute, written.span().range()),
                (Some(_), Some(_)) => (Kind::Attribute, nowhere),
                (None, _) => (Kind::Default, nowhere),
            };
            let name = attribute.name();
            let is_reserved = name.as_str().starts_with("xml");
            let is_external = external.is_some() && attribute.is_specified();
            let item = json!({
                "name": name.as_str(),
                "namespace": name.namespace().filter(|_| !is_reserved).map(label),
                "text": attribute.value(),
                "literal": self.literals.of(attribute),
                "external": is_external.then(|| self.places.of(&attribute.location())),
            });
            self.push(kind, Origin { bytes, entity: None }, item);
        }
    }

    fn push(&mut self, kind: Kind, origin: Origin<'_>, mut item: Value) {
        if self.open.last().is_none_or(|parent| parent.origin.entity.is_none()) {
            item["entity"] = origin.entity.map(label).into();
        }
        if let Some(members) = item.as_object_mut() {
            Map::retain(members, |_, value| !value.is_null());
        }
        self.items.push(item.to_string());
        self.entries.push(Entry { kind, depth: self.open.len(), bytes: origin.bytes });
    }

    /// Where a child of the innermost open element starts.
    fn origin(&self, node: Node<'d>) -> Origin<'d> {
        if let Some(parent) = self.open.last().filter(|parent| parent.origin.entity.is_some()) {
            return parent.origin.clone();
        }
        let (place, entity) = match (node.entities().last(), node) {
            (Some((entity, reference)), _) => (reference, Some(entity.name())),
            (None, Node::Element(element)) => {
                return Origin { bytes: element.syntax().span().range(), entity: None };
            }
            (None, _) => (node.location(), None),
        };
        Origin { bytes: place.range().start as usize..place.range().end as usize, entity }
    }

    /// A run of text goes on across references and CDATA sections, up to the next item or end-tag.
    fn whole_run(&self, run: Node<'d>, start: Origin<'d>) -> Origin<'d> {
        let parent = self.open.last().map(|parent| &parent.origin);
        let end = match (run.next_sibling(), parent) {
            (Some(next), _) => Some(self.origin(next).bytes.start),
            (None, Some(Origin { bytes, entity: None })) => self.text[..bytes.end].rfind('<'),
            (None, _) => None,
        };
        match end.filter(|&end| end > start.bytes.end) {
            Some(end) => Origin { bytes: start.bytes.start..end, entity: None },
            None => start,
        }
    }

    pub(super) fn to_json(&self) -> String {
        let (kinds, numbers) = outline::pack(&self.entries, self.places.offsets(0));
        let kinds: Vec<_> = kinds.into_iter().map(Kind::name).collect();
        outline::object([
            ("kinds", to_json(&kinds)),
            ("outline", to_json(&numbers)),
            ("items", format!("[{}]", self.items.join(","))),
            ("literals", to_json(&self.literals.entries)),
            ("models", to_json(&self.models.cards)),
            ("expectations", to_json(&self.models.expectations)),
        ])
    }
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Element => "element",
            Self::Attribute => "attribute",
            Self::Default => "default",
            Self::Text => "text",
            Self::Space => "space",
            Self::Comment => "comment",
            Self::Instruction => "instruction",
            Self::Skipped => "skipped",
        }
    }
}

fn label(name: &str) -> &str {
    &name[..name.floor_char_boundary(LONGEST_LABEL)]
}

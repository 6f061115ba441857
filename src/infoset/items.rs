//! Goes through the view in document order.

use super::{
    Comment, Element, Node, Pi, SkippedEntity, Text,
    item::{Item, Layer, Position},
};
use crate::syntax::storage::{Kind, attributes_of};

/// The items from `front` up to `back`, each with its node if the view shows it.
pub(super) struct Items<'d> {
    front: Item<'d>,
    back: Item<'d>,
    /// That of `front`.
    layer: Layer<'d>,
    /// Where the markup before `front` ends.
    text_start: usize,
}

impl<'d> Items<'d> {
    /// `front` is markup.
    #[inline(always)]
    pub(super) fn new(front: Item<'d>, back: Item<'d>) -> Self {
        Self { front, back, layer: front.layer(), text_start: 0 }
    }

    /// What follows some markup, up to `back`.
    #[inline(always)]
    pub(super) fn after(markup: Item<'d>, back: Item<'d>) -> Self {
        let mut items = Self::new(markup, back);
        items.pass_markup();
        items
    }

    #[inline(always)]
    pub(super) fn nodes(self) -> Nodes<'d> {
        Nodes(self)
    }

    /// Gives the text that is in front, and moves on to the markup that ends it.
    #[inline(always)]
    fn pass_text(&mut self) -> Option<Node<'d>> {
        let (item, Layer { text, records, base }) = (self.front, self.layer);
        self.front.slot += 1;
        let overlay = &item.document.overlay;
        let text = match overlay.string(overlay.values.get(base + item.index())) {
            Some(joined) => joined,
            None => text.get(self.text_start..records.get(item.index())?.span.start())?,
        };
        (!text.is_empty()).then_some(Node::Text(Text(item, text)))
    }

    /// Gives the markup that is in front, and moves on to the text after it.
    #[inline(always)]
    fn pass_markup(&mut self) -> Option<Node<'d>> {
        let (item, records) = (self.front, self.layer.records);
        let record = &records[item.index()];
        let attributes =
            if record.is_tag() { attributes_of(records, item.index()).len() } else { 0 };
        let mut next = item.at().with(item.index() + 1 + attributes);
        if !records.get(next.index as usize).is_some_and(|it| it.is_tag() || it.kind == Kind::ETag)
        {
            next = item.document.markup_from(next);
            self.layer = item.document.layer(next.inclusion);
        }
        (self.front, self.text_start) = (Item::text_before(item.document, next), record.span.end());
        match record.kind {
            Kind::STag | Kind::EmptyElemTag => Some(Node::Element(Element(item))),
            Kind::ETag => None,
            Kind::Comment => Some(Node::Comment(Comment(item))),
            Kind::Pi => Some(Node::Pi(Pi(item))),
            _ => Some(Node::SkippedEntity(SkippedEntity(item))),
        }
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.front.slot == self.back.slot && self.front.inclusion == self.back.inclusion
    }
}

impl<'d> Iterator for Items<'d> {
    type Item = (Item<'d>, Option<Node<'d>>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = Some(self.front).filter(|_| !self.is_empty())?;
        Some((item, if item.is_text() { self.pass_text() } else { self.pass_markup() }))
    }
}

/// Only the nodes.
pub(super) struct Nodes<'d>(Items<'d>);

impl<'d> Iterator for Nodes<'d> {
    type Item = Node<'d>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'d>> {
        let items = &mut self.0;
        while !items.is_empty() {
            if items.front.is_text() {
                match items.pass_text() {
                    None if !items.is_empty() => {}
                    text => return text,
                }
            }
            if let Some(markup) = items.pass_markup() {
                return Some(markup);
            }
        }
        None
    }
}

impl DoubleEndedIterator for Nodes<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        while !self.0.is_empty() {
            self.0.back = self.0.back.previous();
            if let Some(node) = self.0.back.node() {
                return Some(node);
            }
        }
        None
    }
}

impl<'d> Item<'d> {
    /// The node that it is, if the view shows it.
    pub(super) fn node(self) -> Option<Node<'d>> {
        if self.is_text() {
            Items::after(self.previous(), self).pass_text()
        } else {
            Items::new(self, self).pass_markup()
        }
    }

    /// The first node after it, unless its parent ends first.
    #[inline]
    pub(super) fn node_after(self) -> Option<Node<'d>> {
        if self.is_text() {
            return Self::markup(self.document, self.at()).node();
        }
        let mut items = Items::after(self, self);
        if self.is_followed_by_content()
            && let Some(text) = items.pass_text()
        {
            return Some(text);
        }
        items.front.slot |= 1;
        items.layer.records.get(items.front.index()).and_then(|_| items.pass_markup())
    }

    /// The last node before it, unless its parent starts first.
    pub(super) fn node_before(self) -> Option<Node<'d>> {
        let markup = Self::markup(self.document, self.document.markup_before(self.at())?);
        let has_text_before = !self.is_text() && markup.is_followed_by_content();
        let text = has_text_before.then(|| self.previous().node()).flatten();
        text.or_else(|| (markup.record().kind != Kind::STag).then(|| markup.partner().node())?)
    }

    /// Whether what follows this markup is inside the root element. White space outside is not text.
    #[inline(always)]
    fn is_followed_by_content(self) -> bool {
        let root = Self::markup(self.document, Position::in_document(self.document.syntax().root));
        self.inclusion != 0 || (root.slot..root.partner().slot).contains(&self.slot)
    }
}

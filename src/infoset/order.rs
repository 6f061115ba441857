//! Document order, and an element's children from either end.

use std::{cmp::Ordering, iter::successors, ptr};

use super::{Element, Node, item::Item};

impl Item<'_> {
    /// The slots of the references that lead to it, outermost first, and then its own.
    fn path(self) -> Vec<u32> {
        let document = self.document;
        let inclusions =
            successors(document.inclusion(self.inclusion), |it| document.inclusion(it.outer));
        let references = inclusions.map(|it| Self::markup(document, it.position()).slot);
        let mut path: Vec<_> = [self.slot].into_iter().chain(references).collect();
        path.reverse();
        path
    }

    fn order(self, other: Self) -> Ordering {
        let document = |it: Self| ptr::from_ref(it.document).addr();
        document(self).cmp(&document(other)).then_with(|| match self.inclusion == other.inclusion {
            true => self.slot.cmp(&other.slot),
            false => self.path().cmp(&other.path()),
        })
    }
}

macro_rules! ordered {
    ($($node:ident),*) => {$(
        /// Document order, in which an element comes before what it holds. Between two documents
        /// the order is arbitrary, but all of one comes before all of the other.
        impl Ord for $node<'_> {
            fn cmp(&self, other: &Self) -> Ordering {
                Node::from(*self).item().order(Node::from(*other).item())
            }
        }

        impl PartialOrd for $node<'_> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }
    )*};
}

ordered!(Node, Element);

/// The children that have not been given from either end.
pub(super) struct Children<'d> {
    front: Option<Node<'d>>,
    /// What follows the last of them: the end-tag, or a child that has been given from the back.
    end: Item<'d>,
}

impl<'d> Children<'d> {
    #[inline]
    pub(super) fn of(parent: Element<'d>) -> Self {
        Self { front: parent.first_child(), end: parent.0.partner() }
    }
}

impl<'d> Iterator for Children<'d> {
    type Item = Node<'d>;

    #[inline]
    fn next(&mut self) -> Option<Node<'d>> {
        let child = self.front.filter(|child| child.item() != self.end)?;
        self.front = child.next_sibling();
        Some(child)
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.front.filter(|child| child.item() != self.end)?;
        self.end.node_before().inspect(|child| self.end = child.item())
    }
}

/// Only the elements among some [`Children`]. It goes from markup to markup, and never looks at text.
pub(super) struct ChildElements<'d> {
    /// The markup that is to be looked at next.
    front: Item<'d>,
    end: Item<'d>,
}

impl<'d> ChildElements<'d> {
    #[inline]
    pub(super) fn of(Element(parent): Element<'d>) -> Self {
        let end = parent.partner();
        Self { front: if end == parent { end } else { parent.markup_after() }, end }
    }
}

impl<'d> Iterator for ChildElements<'d> {
    type Item = Element<'d>;

    #[inline]
    fn next(&mut self) -> Option<Element<'d>> {
        while self.front != self.end {
            let markup = self.front;
            self.front = markup.partner().markup_after();
            if markup.record().is_tag() {
                return Some(Element(markup));
            }
        }
        None
    }
}

impl DoubleEndedIterator for ChildElements<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        while self.front != self.end {
            let document = self.end.document;
            self.end = Item::markup(document, document.markup_before(self.end.at())?).partner();
            if self.end.record().is_tag() {
                return Some(Element(self.end));
            }
        }
        None
    }
}

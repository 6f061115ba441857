//! Walks a tree of any depth.

use super::{Child, Node};

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug)]
pub enum WalkEvent<'t> {
    /// Before a node's children.
    Enter(Child<'t>),
    /// After them.
    Leave(Node<'t>),
}

/// Every node under a node, in source order, each entered and left.
#[derive(Clone, Debug)]
pub struct Walk<'t> {
    start: Option<Node<'t>>,
    open: Vec<(Node<'t>, std::vec::IntoIter<Child<'t>>)>,
}

impl<'t> Node<'t> {
    /// Walks this node and all under it.
    pub fn walk(self) -> Walk<'t> {
        Walk { start: Some(self), open: Vec::new() }
    }

    /// This node and all under it, in source order.
    ///
    /// ```
    /// use xmlgram::syntax::Node;
    ///
    /// let document = xmlgram::parse("<a><!--one--><b><!--two--></b></a>")?;
    /// let nodes = Node::from(document.syntax()).descendants();
    /// assert_eq!(nodes.filter(|node| matches!(node, Node::Comment(_))).count(), 2);
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().filter_map(|event| match event {
            WalkEvent::Enter(child) => Some(child.node),
            WalkEvent::Leave(_) => None,
        })
    }
}

impl Walk<'_> {
    /// Passes over the remaining children of the innermost open node, so that it is left next.
    pub fn skip_children(&mut self) {
        if let Some((_, children)) = self.open.last_mut() {
            *children = Default::default();
        }
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = WalkEvent<'t>;

    fn next(&mut self) -> Option<WalkEvent<'t>> {
        let start = self.start.take().map(|node| Child { field: None, node });
        match start.or_else(|| self.open.last_mut()?.1.next()) {
            Some(child) => {
                self.open.push((child.node, child.node.children().into_iter()));
                Some(WalkEvent::Enter(child))
            }
            None => self.open.pop().map(|(node, _)| WalkEvent::Leave(node)),
        }
    }
}

//! Finds what stands around a cursor, in a tree that may be broken.

use super::typing::{Cursor, holds};
use crate::{
    entities::ParsedEntity,
    syntax::{Context, Element, ElementTags, ErrorKind, Name, Node, Subset, Token, storage::Kind},
};

/// `included` gives the content of a general entity by its name.
pub(crate) fn context_at<'t>(
    root: Node<'t>,
    offset: usize,
    included: impl Fn(&str) -> Option<&'t ParsedEntity>,
) -> Context<'t> {
    let text = root.token();
    let offset = text.text().floor_char_boundary(offset);
    let mut search = Search {
        offset,
        open_elements: Vec::new(),
        passed: Vec::new(),
        is_in_subset: matches!(root, Node::ExtSubset(_)),
    };
    let top = root.children().into_iter().flat_map(|child| match child.node {
        Node::Prolog(_) => child.node.children(),
        _ => vec![child],
    });
    let mut step = search.among(top.map(|child| child.node));
    let markup = loop {
        step = match step {
            Step::Element(element) => search.in_element(element),
            Step::Subset(subset) => {
                search.is_in_subset = true;
                search.among(subset.items().iter().map(Node::from))
            }
            Step::Markup(markup) => break Some(markup),
            Step::Between => break None,
        };
    };
    let cursor = Cursor::new(text, offset);
    let (typing, word) =
        if search.is_in_subset { cursor.in_subset(markup) } else { cursor.in_content(markup) };
    let siblings = if search.is_in_subset { &[][..] } else { &search.passed };
    let earlier_siblings = element_names(siblings, included);
    Context { open_elements: search.open_elements, earlier_siblings, typing, word, markup }
}

/// What the cursor has been found to be in.
enum Step<'t> {
    Element(Element<'t>),
    Subset(&'t Subset<'t>),
    Markup(Token<'t>),
    Between,
}

struct Search<'t> {
    offset: usize,
    open_elements: Vec<Element<'t>>,
    /// The elements and references that the innermost open element has before the cursor.
    passed: Vec<Node<'t>>,
    is_in_subset: bool,
}

impl<'t> Search<'t> {
    fn among(&mut self, nodes: impl Iterator<Item = Node<'t>>) -> Step<'t> {
        let offset = self.offset;
        self.passed.clear();
        for node in nodes.take_while(|node| node.span().start() < offset) {
            if let Some(step) = (offset <= node.span().end()).then(|| self.enter(node)).flatten() {
                return step;
            }
            if node.span().end() <= offset
                && matches!(node, Node::Element(_) | Node::EntityRef(_) | Node::Error(_))
            {
                self.passed.push(node);
            }
        }
        Step::Between
    }

    /// The cursor is inside the node or at its end. `None` if it has left the node.
    fn enter(&self, node: Node<'t>) -> Option<Step<'t>> {
        let (offset, token) = (self.offset, node.token());
        let is_in = |it: &&Subset<'_>| (it.span().start()..=it.span().end()).contains(&offset);
        let is_markup = match node {
            Node::Element(element) => {
                let (start, end) = whole_tags(element);
                let is_open = |end: Token<'_>| offset <= end.span().start() || holds(end, offset);
                return match holds(start, offset) {
                    true => Some(Step::Markup(start)),
                    false => end.is_some_and(is_open).then_some(Step::Element(element)),
                };
            }
            Node::DoctypeDecl(doctype) => match &doctype.int_subset {
                Some(subset) if is_in(&subset) => return Some(Step::Subset(subset)),
                // A quote in a comment of the subset would be taken for the start of a literal.
                Some(_) if offset == token.span().end() && token.text().ends_with('>') => false,
                _ => true,
            },
            Node::IncludeSect(section) if is_in(&&section.declarations) => {
                return Some(Step::Subset(&section.declarations));
            }
            _ => token.text().starts_with('<'),
        };
        (is_markup && holds(token, offset)).then_some(Step::Markup(token))
    }

    fn in_element(&mut self, element: Element<'t>) -> Step<'t> {
        self.open_elements.push(element);
        match (self.among(element.content().map(Node::from)), whole_tags(element).1) {
            (Step::Between, Some(end)) if holds(end, self.offset) => Step::Markup(end),
            (step, _) => step,
        }
    }
}

/// All that was taken for its tags, even if they are broken.
fn whole_tags(element: Element<'_>) -> (Token<'_>, Option<Token<'_>>) {
    match (element.tags(), element.faulty_tags()) {
        (_, Some([start, end])) => (start.token, Some(end.token)),
        (ElementTags::Pair(start, end), _) => (start.token, Some(end.token)),
        (ElementTags::Empty(tag), _) => (tag.token, None),
    }
}

/// The names of the elements among `nodes`, and at the top of the entities that they refer to.
fn element_names<'t>(
    nodes: &[Node<'t>],
    included: impl Fn(&str) -> Option<&'t ParsedEntity>,
) -> Vec<&'t str> {
    // The text may be broken because its entities refer to themselves, or expand without end.
    let mut steps_left = 1_000_000_u32;
    let (mut names, mut open) = (Vec::new(), Vec::new());
    let content = |name| included(name).filter(|parsed| parsed.matches).map(|parsed| (parsed, 0));
    for node in nodes {
        match node {
            Node::Element(element) => names.push(element.name().text()),
            Node::Error(error) if error.kind() == ErrorKind::StartTag => {
                let name = Name::guessed(error.token.shrink("<".len(), 0)).text();
                names.extend((!name.is_empty()).then_some(name));
            }
            Node::EntityRef(reference) => open.extend(content(reference.name().text())),
            _ => {}
        }
        while steps_left > 0
            && let Some((parsed, index)) = open.pop()
        {
            steps_left -= 1;
            let (text, Some(record)) = (parsed.source.text(), parsed.records.get(index)) else {
                continue;
            };
            open.push((parsed, 1 + if record.kind == Kind::STag { record.link() } else { index }));
            if record.is_tag() {
                names.push(record.tag_name(text).text());
            } else if record.kind == Kind::EntityRef {
                open.extend(content(&text[record.span.shrink(1, 1).range()]));
            }
        }
    }
    names
}

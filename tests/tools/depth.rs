//! Depth costs heap, never stack.

use pretty_assertions::assert_eq;
use xmlgram::{
    Limits, Processor,
    edit::Edits,
    syntax::{
        Node,
        visit::{Flow, Visitor, walk_node},
    },
};

const DEPTH: usize = 200_000;

fn nested(open: &str, inside: &str, close: &str) -> String {
    [&open.repeat(DEPTH), inside, &close.repeat(DEPTH)].concat()
}

fn count(root: Node<'_>, is_wanted: fn(Node<'_>) -> bool) -> usize {
    struct Counter(fn(Node<'_>) -> bool, usize);
    impl<'t> Visitor<'t> for Counter {
        fn visit_node(&mut self, node: Node<'t>) -> Flow {
            self.1 += usize::from(self.0(node));
            Flow::Descend
        }
    }
    let mut counter = Counter(is_wanted, 0);
    walk_node(&mut counter, root);
    counter.1
}

#[test]
fn elements() {
    let text = nested("<a>", "x", "</a>");
    let document = xmlgram::parse(&text).unwrap();
    let root = Node::from(document.syntax());
    assert_eq!(count(root, |node| matches!(node, Node::Element(_))), DEPTH);
    assert!(document.canonical().to_string() == text && format!("{root:?}").contains(&text));
    assert_eq!(root.path_to(3 * DEPTH).len(), DEPTH + 2);

    let mut edits = Edits::new(&document);
    edits.set_text(document.element_at(3 * DEPTH).unwrap(), "y").unwrap();
    assert!(edits.apply().unwrap().text() == nested("<a>", "y", "</a>"));
}

#[test]
fn tags_that_never_pair() {
    let parsed = Processor::new().parse_tolerant(nested("<a>", "", "</b>")).unwrap();
    assert_eq!(count(parsed.syntax(), |node| matches!(node, Node::Error(_))), 2 * DEPTH);
}

#[test]
fn groups() {
    let mut limits = Limits::default();
    // Without optimization a level takes some 10 kB, so this is many times a thread's stack.
    limits.group_depth = 10_000;
    let text = format!("<!ELEMENT a {}b{}>", "(".repeat(10_000), ")".repeat(10_000));
    let subset = Processor::new().limits(limits).parse_ext_subset(text).unwrap();
    assert_eq!(count(subset.syntax().into(), |node| matches!(node, Node::Group(_))), 10_000);
}

#[test]
fn conditional_sections() {
    let subset = Processor::new().parse_ext_subset(nested("<![INCLUDE[", "", "]]>")).unwrap();
    assert_eq!(count(subset.syntax().into(), |node| matches!(node, Node::IncludeSect(_))), DEPTH);
}

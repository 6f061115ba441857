//! The serialized form of a tree, which `docs/tree-json.md` describes.
//!
//! It is a flat list of nodes that name their parents. Serializers and the programs that read their
//! output recurse on nesting, so a nested form could not hold every tree.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::*;
use crate::{diagnostic::Verdict, spec::Edition};

const VERSION: u32 = 1;

/// The text of a declaration with its entities included, and the tree of that text.
pub(crate) type Expansion<'t> = (&'t str, MarkupDecl<'t>);

/// A tree with what is known about it.
#[derive(Clone, Copy)]
pub(crate) struct Listing<'t> {
    pub root: Node<'t>,
    pub edition: Edition,
    pub verdict: Option<Verdict>,
    pub expand: &'t dyn Fn(Node<'_>) -> Option<Expansion<'t>>,
}

impl Serialize for Listing<'_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut map = serializer.serialize_map(Some(4))?;
        map.serialize_entry("version", &VERSION)?;
        map.serialize_entry("edition", self.edition.id())?;
        map.serialize_entry("verdict", &self.verdict.map(|verdict| verdict.to_string()))?;
        map.serialize_entry("nodes", &Nodes(self.root, self))?;
        map.end()
    }
}

struct Nodes<'l, 't>(Node<'l>, &'l Listing<'t>);

impl Serialize for Nodes<'_, '_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let Self(root, listing) = *self;
        // Some formats must know the length first.
        let length = 1 + root.descendants().skip(1).filter(|node| !is_left_out(node)).count();
        let mut list = serializer.serialize_seq(Some(length))?;
        // For each open node: the id that its children give as their parent, and any field that
        // they take over from it.
        let mut open: Vec<(Option<usize>, Option<&'static str>)> = Vec::new();
        let (mut walk, mut id) = (root.walk().peekable(), 0);
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(child) = event else {
                open.pop();
                continue;
            };
            let (parent, field) = open.last().copied().unwrap_or_default();
            let child = Child { field: field.or(child.field), ..child };
            if id > 0 && is_left_out(&child.node) {
                open.push((parent, child.field));
                continue;
            }
            let is_leaf = matches!(walk.peek(), Some(WalkEvent::Leave(_)));
            list.serialize_element(&Entry { id, parent, child, is_leaf, listing })?;
            open.push((Some(id), None));
            id += 1;
        }
        list.end()
    }
}

/// This version promises that an element has sound tags. The parts of any other stand in its place.
fn is_left_out(node: &Node<'_>) -> bool {
    matches!(node, Node::Element(element) if element.faulty_tags().is_some())
}

struct Entry<'l, 't> {
    id: usize,
    parent: Option<usize>,
    child: Child<'l>,
    is_leaf: bool,
    listing: &'l Listing<'t>,
}

impl Serialize for Entry<'_, '_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let Child { field, node } = self.child;
        let production = node.rule().map(|_| node.name(self.listing.edition));
        let values = values(node);
        let expansion =
            matches!(node, Node::UnexpandedDecl(_)).then(|| (self.listing.expand)(node));
        let expansion = expansion.flatten();
        let optional = usize::from(self.is_leaf) + 2 * usize::from(expansion.is_some());
        let mut map = serializer.serialize_map(Some(7 + values.len() + optional))?;
        map.serialize_entry("id", &self.id)?;
        map.serialize_entry("parent", &self.parent)?;
        map.serialize_entry("field", &field)?;
        map.serialize_entry("type", node.variant())?;
        map.serialize_entry("production", &production)?;
        map.serialize_entry("start", &node.span().start())?;
        map.serialize_entry("end", &node.span().end())?;
        for (key, value) in values {
            match value {
                Value::Text(text) => map.serialize_entry(key, text)?,
                Value::Flag(flag) => map.serialize_entry(key, &flag)?,
                Value::Number(number) => map.serialize_entry(key, &number)?,
            }
        }
        if self.is_leaf {
            map.serialize_entry("text", node.text())?;
        }
        if let Some((text, tree)) = &expansion {
            map.serialize_entry("expanded_text", text)?;
            map.serialize_entry("expanded_nodes", &Nodes(tree.into(), self.listing))?;
        }
        map.end()
    }
}

enum Value<'t> {
    Text(&'t str),
    Flag(bool),
    Number(Option<u32>),
}

/// A node's name, and those of its typed fields that are not nodes.
fn values(node: Node<'_>) -> Vec<(&'static str, Value<'_>)> {
    fn named(name: Name<'_>) -> (&'static str, Value<'_>) {
        ("name", Value::Text(name.text()))
    }
    let word = |key, word| (key, Value::Text(word));
    match node {
        Node::Element(n) => vec![named(n.name())],
        Node::EntityRef(n) => vec![named(n.name())],
        Node::PeReference(n) => vec![named(n.name())],
        Node::Pi(n) => vec![named(n.target())],
        Node::STag(STag { name, .. })
        | Node::EmptyElemTag(EmptyElemTag { name, .. })
        | Node::ETag(ETag { name, .. })
        | Node::Attribute(Attribute { name, .. })
        | Node::DoctypeDecl(&DoctypeDecl { name, .. })
        | Node::AttlistDecl(&AttlistDecl { name, .. })
        | Node::GeDecl(&GeDecl { name, .. })
        | Node::PeDecl(&PeDecl { name, .. })
        | Node::NotationDecl(&NotationDecl { name, .. })
        | Node::NDataDecl(&NDataDecl { name, .. }) => vec![named(name)],
        Node::ElementDecl(n) => {
            let spec = match n.content_spec {
                ContentSpec::Empty => "EMPTY",
                ContentSpec::Any => "ANY",
                ContentSpec::Mixed(_) => "mixed",
                ContentSpec::Children(_) => "children",
            };
            vec![named(n.name), word("content_spec", spec)]
        }
        Node::Cp(n) => {
            let occurrence = match n.occurrence {
                Occurrence::Once => "once",
                Occurrence::Optional => "optional",
                Occurrence::ZeroOrMore => "zero-or-more",
                Occurrence::OneOrMore => "one-or-more",
            };
            vec![word("occurrence", occurrence)]
        }
        Node::Group(n) => vec![word("connector", n.connector.rule().name())],
        Node::AttDef(n) => {
            let att_type = match n.att_type {
                AttType::String => "CDATA",
                AttType::Tokenized(tokenized) => tokenized.keyword(),
                AttType::Notation(_) => "NOTATION",
                AttType::Enumeration(_) => "enumeration",
            };
            let default = match n.default_decl {
                DefaultDecl::Required => "required",
                DefaultDecl::Implied => "implied",
                DefaultDecl::Fixed(_) => "fixed",
                DefaultDecl::Value(_) => "value",
            };
            vec![named(n.name), word("att_type", att_type), word("default_decl", default)]
        }
        Node::SdDecl(n) => vec![("standalone", Value::Flag(n.standalone))],
        Node::CharRef(n) => vec![("code_point", Value::Number(n.code_point()))],
        Node::Error(n) => vec![word("error", n.kind().id())],
        _ => Vec::new(),
    }
}

/// A node alone does not know its edition, so productions have the Fifth Edition's names.
impl Serialize for Node<'_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let (root, edition) = (*self, Edition::Fifth);
        Listing { root, edition, verdict: None, expand: &|_| None }.serialize(serializer)
    }
}

macro_rules! as_node {
    ($($tree:ident => |$it:ident| $node:expr,)*) => {$(
        /// As its [`Node`].
        impl Serialize for $tree<'_> {
            fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
                let $it = self;
                Node::from($node).serialize(serializer)
            }
        }
    )*};
}

as_node! {
    Document => |tree| tree,
    ExtSubset => |tree| tree,
    ExtParsedEnt => |tree| tree,
    DoctypeDecl => |tree| tree,
    MarkupDecl => |tree| tree,
    Element => |tree| *tree,
    ElementTree => |tree| tree.element(),
}

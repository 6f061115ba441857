//! The changes to a sample that follow its syntax trees.

use std::{collections::BTreeMap, ops::Range};

use xmlgram::{
    EntityKind, Processor, Tolerant,
    dtd::{Dtd, Entity},
    spec::Rule,
    syntax::Node,
};

use super::{
    sample::Sample,
    steps::{Edit, Step},
};

/// One file's tree.
struct Tree<'s> {
    file: usize,
    parsed: Tolerant<'s>,
    /// How much of the file comes before the tree's text: a byte order mark.
    offset: usize,
}

impl Tree<'_> {
    fn range(&self, node: Node<'_>) -> Range<usize> {
        self.offset + node.span().start()..self.offset + node.span().end()
    }

    fn edit(&self, node: Node<'_>, text: &str) -> Edit {
        Edit::new(self.file, self.range(node), text)
    }

    fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.parsed.syntax().descendants()
    }
}

fn trees(sample: &Sample) -> Vec<Tree<'_>> {
    let trees = sample.files.iter().enumerate().filter_map(|(index, file)| {
        let declares = ["<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION", "IGNORE", "INCLUDE"];
        let kind = match declares.iter().any(|keyword| file.text.contains(keyword)) {
            _ if index == 0 => EntityKind::Document,
            true => EntityKind::ExtSubset,
            false => EntityKind::ExtParsedEnt,
        };
        let parsed =
            Processor::new().namespaces(false).parse_tolerant_as(kind, &*file.text).ok()?;
        let offset = file.text.strip_suffix(parsed.text())?.len();
        Some(Tree { file: index, parsed, offset })
    });
    trees.collect()
}

fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children().into_iter().map(|child| child.node).collect()
}

/// The name that a declaration, a reference, an element or an attribute is about.
fn name_of(node: Node<'_>) -> Option<Node<'_>> {
    let inside = children(node);
    let tag = inside.first().filter(|_| matches!(node, Node::Element(_)));
    tag.map_or(inside.clone(), |&tag| children(tag))
        .into_iter()
        .find(|it| matches!(it, Node::Name(_)))
}

/// From the top down: runs of children are deleted, and nodes give way to something inside them.
pub(super) fn on_nodes(sample: &Sample) -> Vec<Step> {
    let mut steps = Vec::new();
    for tree in trees(sample) {
        for node in tree.nodes() {
            let parts: Vec<_> = children(node).into_iter().filter(|it| !is_needed(*it)).collect();
            let mut width = parts.len().next_power_of_two();
            while width > 0 {
                let deleted = |run: &[Node<'_>]| {
                    Step::Edit(run.iter().map(|&it| tree.edit(it, "")).collect())
                };
                steps.extend(parts.chunks(width).map(deleted));
                width /= 2;
            }
            steps.extend(
                simpler(node).into_iter().map(|text| Step::Edit(vec![tree.edit(node, text)])),
            );
        }
    }
    steps
}

/// Whether its parent could not do without it.
fn is_needed(node: Node<'_>) -> bool {
    match node {
        Node::Token(token) => {
            token.text().starts_with(['<', '>', '[', ']', '(', ')', '=', '"', '\''])
        }
        Node::Name(_) | Node::STag(_) | Node::ETag(_) | Node::EmptyElemTag(_) => true,
        _ => false,
    }
}

/// What might stand in a node's place.
fn simpler(node: Node<'_>) -> Vec<&str> {
    let between = |open, close| {
        let (_, rest) = node.text().split_once(open)?;
        Some(rest.rsplit_once(close)?.0)
    };
    match node {
        Node::Element(_) => {
            let elements = children(node).into_iter().filter(|it| matches!(it, Node::Element(_)));
            elements.map(|it| it.text()).chain(between(">", "</")).chain(["<a/>"]).collect()
        }
        Node::IncludeSect(_) => Vec::from_iter(
            node.text().get("<![".len()..).and_then(|it| it.split_once('[')?.1.strip_suffix("]]>")),
        ),
        Node::Cp(_) | Node::Mixed(_) => {
            ["ANY", "(a)"].into_iter().chain(between("(", ")")).collect()
        }
        Node::NotationType(_) | Node::Enumeration(_) => vec!["CDATA"],
        Node::CharRef(_) | Node::EntityRef(_) | Node::CdSect(_) => vec!["x"],
        Node::ExternalId(_) => vec!["''"],
        Node::S(_) => vec![" "],
        _ => Vec::new(),
    }
}

/// Changes in several places at once, none of which could be made alone in a valid document.
pub(super) fn on_names(sample: &Sample) -> Vec<Step> {
    let trees = trees(sample);
    let mut uses = BTreeMap::<&str, Vec<(&Tree<'_>, Node<'_>)>>::new();
    for (tree, node) in trees.iter().flat_map(|tree| tree.nodes().map(move |node| (tree, node))) {
        let is_whole = !matches!(node.rule(), Some(Rule::STag | Rule::EmptyElemTag | Rule::ETag));
        if let Some(name) = name_of(node).filter(|_| is_whole) {
            uses.entry(name.text()).or_default().push((tree, node));
        }
    }
    let mut steps = Vec::new();
    for (name, uses) in &uses {
        let all_as = |text: &dyn Fn(Node<'_>) -> String| {
            uses.iter().map(|&(tree, node)| tree.edit(node, &text(node))).collect::<Vec<_>>()
        };
        steps.push(Step::Edit(all_as(&|_| String::new())));
        let dtds = trees.iter().filter_map(|tree| tree.parsed.dtd());
        for (text, file) in
            dtds.flat_map(|dtd| entities_named(dtd, name)).filter_map(|it| replacement(it, sample))
        {
            let is_reference =
                |node: Node<'_>| matches!(node, Node::EntityRef(_) | Node::PeReference(_));
            let edits =
                all_as(&|node| if is_reference(node) { text.to_owned() } else { String::new() });
            steps
                .push(file.map_or(Step::Edit(edits.clone()), |file| Step::RemoveFile(file, edits)));
        }
    }
    if let Some(document) = trees.first().filter(|tree| tree.file == 0) {
        steps.extend(new_roots(document));
        steps.extend(subset_moved_in(document, sample));
    }
    // `<a></a>` becomes `<a/>`, and a public identifier goes.
    for (tree, node) in trees.iter().flat_map(|tree| tree.nodes().map(move |node| (tree, node))) {
        if let (Node::ExternalId(_), Some(&last)) = (node, children(node).last()) {
            steps.push(Edit::alone(
                tree.file,
                tree.range(node).start..tree.range(last).start,
                "SYSTEM ",
            ));
        }
        if let [start @ Node::STag(_), end @ Node::ETag(_)] = children(node)[..] {
            steps.push(Edit::alone(
                tree.file,
                tree.range(start).end - 1..tree.range(end).end,
                "/>",
            ));
        }
    }
    steps
}

fn entities_named<'d>(dtd: &'d Dtd, name: &str) -> impl Iterator<Item = &'d Entity> + use<'d> {
    dtd.general_entity(name).into_iter().chain(dtd.parameter_entity(name))
}

/// An entity's text, and the file that it comes from.
fn replacement<'a>(entity: &'a Entity, sample: &'a Sample) -> Option<(&'a str, Option<usize>)> {
    if let Some(text) = entity.replacement_text() {
        return Some((text, None));
    }
    let (text, file) = file_named(entity.identifiers()?.system_id()?, sample)?;
    Some((text, Some(file)))
}

/// The text of an external file, without what may stand only at the start of one.
fn file_named<'s>(system_id: &str, sample: &'s Sample) -> Option<(&'s str, usize)> {
    let index = sample
        .files
        .iter()
        .rposition(|file| file.name.ends_with(system_id))
        .filter(|&it| it > 0)?;
    Some((sample.files[index].text.trim_start_matches('\u{FEFF}'), index))
}

/// The root takes the document type's name, so that the reader does not wonder why they differ.
pub(super) fn root_named_as_declared(sample: &Sample) -> Option<Step> {
    let document = trees(sample).into_iter().find(|tree| tree.file == 0)?;
    let doctype =
        document.nodes().find(|node| matches!(node, Node::DoctypeDecl(_))).and_then(name_of)?;
    let root = document.nodes().find(|node| matches!(node, Node::Element(_)))?;
    let names = children(root)
        .into_iter()
        .filter(|it| matches!(it, Node::STag(_) | Node::ETag(_) | Node::EmptyElemTag(_)))
        .filter_map(name_of);
    let edits = names
        .filter(|name| name.text().len() >= doctype.text().len())
        .map(|name| document.edit(name, doctype.text()));
    Some(Step::Edit(edits.collect()))
}

/// An inner element becomes the root, and its name the document type.
fn new_roots(document: &Tree<'_>) -> Vec<Step> {
    let doctype =
        document.nodes().find(|node| matches!(node, Node::DoctypeDecl(_))).and_then(name_of);
    let mut elements = document.nodes().filter(|node| matches!(node, Node::Element(_)));
    let (Some(doctype), Some(root)) = (doctype, elements.next()) else { return Vec::new() };
    let step = |inner: Node<'_>| {
        Some(Step::Edit(vec![
            document.edit(doctype, name_of(inner)?.text()),
            document.edit(root, inner.text()),
        ]))
    };
    elements.filter_map(step).collect()
}

/// The external subset becomes the end of the internal one.
fn subset_moved_in(document: &Tree<'_>, sample: &Sample) -> Option<Step> {
    let doctype = document.nodes().find(|node| matches!(node, Node::DoctypeDecl(_)))?;
    let id = children(doctype).into_iter().find(|node| matches!(node, Node::ExternalId(_)))?;
    let literal = children(id).pop()?.text();
    let (subset, file) = file_named(literal.get(1..literal.len() - 1)?, sample)?;
    let after_id = document.range(id).end..document.range(doctype).end;
    let internal = sample.files[0].text[after_id.clone()].trim_start().strip_prefix('[');
    let internal = internal.and_then(|it| it.rsplit_once(']')).map_or("", |(inside, _)| inside);
    let edit =
        Edit::new(0, document.range(id).start..after_id.end, &format!("[{internal}{subset}]>"));
    Some(Step::RemoveFile(file, vec![edit]))
}

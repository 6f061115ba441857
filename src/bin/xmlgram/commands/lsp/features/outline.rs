//! The outline of a text: its elements and its declarations.

use std::{collections::VecDeque, ops::Range};

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind,
};
use xmlgram::syntax::{Content, Element, Node};

use super::{
    View,
    wording::{one_line, shortened},
};
use crate::commands::lsp::error::Answer;

/// A longer outline loses its deepest entries.
const MOST_ENTRIES: usize = 10_000;
/// Editors refuse JSON that is nested much deeper.
const DEEPEST: usize = 40;
const LONGEST_DETAIL: usize = 60;

struct Entry {
    name: String,
    detail: Option<String>,
    kind: SymbolKind,
    whole: Range<usize>,
    named_at: Range<usize>,
    /// The index of the entry that it is in.
    parent: Option<usize>,
}

#[expect(deprecated, reason = "the protocol's types have a field that it has given up")]
pub(crate) fn outline(
    view: &View<'_>,
    _: DocumentSymbolParams,
) -> Answer<Option<DocumentSymbolResponse>> {
    let entries = entries(view.parsed()?.syntax());
    if !view.client.has_nested_outline {
        let flat = entries.iter().map(|entry| SymbolInformation {
            name: entry.name.clone(),
            kind: entry.kind,
            location: Location::new(view.uri.clone(), view.text.range(entry.whole.clone())),
            container_name: entry.parent.map(|parent| entries[parent].name.clone()),
            tags: None,
            deprecated: None,
        });
        let mut flat: Vec<_> = flat.collect();
        flat.sort_by_key(|it| it.location.range.start);
        return Ok(Some(flat.into()));
    }
    // Children come after their parents, so going backwards finds each entry's list finished.
    let (mut lists, mut top) = (vec![Vec::new(); entries.len()], Vec::new());
    let in_order = |mut list: Vec<DocumentSymbol>| {
        list.sort_by_key(|it| it.range.start);
        list
    };
    for Entry { name, detail, kind, whole, named_at, parent } in entries.into_iter().rev() {
        let children = lists.pop().filter(|list| !list.is_empty()).map(in_order);
        let (range, selection_range) = (view.text.range(whole), view.text.range(named_at));
        let symbol = DocumentSymbol {
            name,
            detail,
            kind,
            range,
            selection_range,
            children,
            tags: None,
            deprecated: None,
        };
        parent.map_or(&mut top, |parent| &mut lists[parent]).push(symbol);
    }
    Ok(Some(in_order(top).into()))
}

/// Level by level, so that the upper ones are whole if there are too many.
fn entries(root: Node<'_>) -> Vec<Entry> {
    let (mut entries, mut waiting) = (Vec::new(), VecDeque::from([(root, None, 0)]));
    while let Some((node, parent, depth)) = waiting.pop_front() {
        for child in node.children().into_iter().map(|child| child.node) {
            if entries.len() == MOST_ENTRIES {
                return entries;
            }
            if matches!(child, Node::Prolog(_) | Node::IncludeSect(_)) {
                waiting.push_front((child, parent, depth));
            } else if let Some(entry) = entry(child, parent) {
                let has_entries = matches!(child, Node::Element(_) | Node::DoctypeDecl(_));
                waiting.extend((has_entries && depth < DEEPEST).then_some((
                    child,
                    Some(entries.len()),
                    depth + 1,
                )));
                entries.push(entry);
            }
        }
    }
    entries
}

fn entry(node: Node<'_>, parent: Option<usize>) -> Option<Entry> {
    let whole = node.span().range();
    let (named_at, kind, detail) = match node {
        Node::Element(element) => {
            (element.name().span().range(), SymbolKind::FIELD, caption(element))
        }
        Node::DoctypeDecl(it) => {
            (it.name.span().range(), SymbolKind::MODULE, Some("DOCTYPE".to_owned()))
        }
        Node::ElementDecl(_)
        | Node::AttlistDecl(_)
        | Node::GeDecl(_)
        | Node::PeDecl(_)
        | Node::NotationDecl(_)
        | Node::UnexpandedDecl(_) => {
            let (keyword, name) = declared(node)?;
            let kind = match keyword {
                "ELEMENT" => SymbolKind::CLASS,
                "ATTLIST" => SymbolKind::PROPERTY,
                "ENTITY %" => SymbolKind::VARIABLE,
                _ => SymbolKind::CONSTANT,
            };
            (name, kind, Some(keyword.to_owned()))
        }
        _ => return None,
    };
    let name = node.text().get(named_at.start - whole.start..named_at.end - whole.start)?;
    (!name.trim().is_empty()).then(|| Entry {
        name: name.to_owned(),
        detail,
        kind,
        whole,
        named_at,
        parent,
    })
}

/// The keyword of a declaration, and where its name is. A reference may stand for the name.
fn declared<'t>(declaration: Node<'t>) -> Option<(&'t str, Range<usize>)> {
    let children = declaration.children().into_iter().map(|child| child.node);
    let mut words = children.filter(|it| !matches!(it, Node::S(_)));
    let keyword = words.next()?.text().strip_prefix("<!")?;
    match words.next()? {
        sign if sign.text() == "%" => Some(("ENTITY %", words.next()?.span().range())),
        name => Some((keyword, name.span().range())),
    }
}

/// What tells an element from its siblings: its title, or an attribute that names it.
fn caption(element: Element<'_>) -> Option<String> {
    let title = element.content().take(6).find_map(|item| match item {
        Content::Element(child) if child.name().text() == "title" => Some(words(child)),
        _ => None,
    });
    let attribute = |name: &str| {
        let value = element.attributes().find(|it| it.name.text() == name)?.value;
        Some(one_line(value.inner().text(), LONGEST_DETAIL))
    };
    title
        .filter(|it| !it.is_empty())
        .or_else(|| ["id", "xml:id", "name"].into_iter().find_map(attribute))
}

/// The start of an element's text, without tags. References stay as they are written.
fn words(element: Element<'_>) -> String {
    let (mut text, mut open) = (String::new(), vec![element.content()]);
    for _ in 0..LONGEST_DETAIL {
        match open.last_mut().and_then(Iterator::next) {
            Some(Content::Element(child)) => open.push(child.content()),
            Some(item @ (Content::CharData(_) | Content::Reference(_))) => {
                text += &shortened(Node::from(item).text(), 4 * LONGEST_DETAIL);
            }
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    one_line(&text, LONGEST_DETAIL)
}

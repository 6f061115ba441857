//! An edit changes only its span, and the result parses to the intended content.

use std::ops::Range;

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::Index};
use xmlgram::{
    Document,
    edit::{EditError, Edits, New, Position},
    infoset::{Element, Node},
};

use crate::support::{documents, holds, soup};

#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "x", " ", "<", ">", "&", "&amp;", "'", "\"", "]", "]]>", "\n", "\r", "\t", "\u{85}", "\u{2028}", "\u{7F}", "𝄞",
];

/// What an application sees, in a form that a test can change without the code under test.
#[derive(Clone, Debug, PartialEq)]
enum Seen {
    Start(String, Vec<(String, String)>),
    End,
    Char(char),
    Other(String),
}

/// What is seen of `node` and all in it.
fn seen(node: Node<'_>) -> Vec<Seen> {
    match node {
        Node::Element(element) => {
            let attributes = element.attributes().filter(|it| it.is_specified());
            let attributes = attributes.map(|it| (it.name().to_string(), it.value().to_owned()));
            let start = Seen::Start(element.name().to_string(), attributes.collect());
            [start]
                .into_iter()
                .chain(element.children().flat_map(seen))
                .chain([Seen::End])
                .collect()
        }
        Node::Text(text) => text.as_str().chars().map(Seen::Char).collect(),
        other => vec![Seen::Other(format!("{other:?}"))],
    }
}

/// Where `node` lies in what is seen of the root.
fn range(node: Node<'_>) -> Range<usize> {
    let before = std::iter::successors(node.previous_sibling(), Node::previous_sibling);
    let start = node.parent().map_or(0, |parent| {
        range(parent.into()).start + 1 + before.map(|node| seen(node).len()).sum::<usize>()
    });
    start..start + seen(node).len()
}

/// Where a node starts in the document's text, or the reference that brings it in does.
fn start(node: Node<'_>) -> usize {
    node.entities().last().map_or(node.location(), |(_, reference)| reference).range().start
        as usize
}

/// Makes edit number `kind` both ways, and gives the bytes that it may touch.
fn edit(
    edits: &mut Edits<'_>,
    intended: &mut Vec<Seen>,
    (kind, element, child): (u8, Element<'_>, Index),
    text: &str,
) -> Result<Range<usize>, EditError> {
    let (at, syntax) = (range(element.into()), element.syntax());
    let chars = text.chars().map(Seen::Char);
    let children: Vec<_> = element.children().collect();
    let child = (!children.is_empty()).then(|| *child.get(&children));
    let Seen::Start(name, attributes) = &mut intended[at.start] else { unreachable!() };
    let written = syntax.attributes().find(|it| it.name.text() == "k");
    let point = |offset| offset..offset;
    Ok(match (kind, written, child) {
        (0, Some(written), _) => {
            attributes[0].1 = text.to_owned();
            edits.set_attribute(element, "k", text)?;
            written.value.inner().span().range()
        }
        (1, Some(written), _) => {
            attributes.remove(0);
            edits.remove_attribute(element, "k")?;
            syntax.name().span().end()..written.span().end()
        }
        (0..=2, ..) => {
            attributes.push(("new".to_owned(), text.to_owned()));
            edits.add_attribute(element, "new", text)?;
            point(syntax.attributes().last().map_or(syntax.name().span(), |it| it.span()).end())
        }
        (3, ..) => {
            *name = "p:renamed".to_owned();
            edits.rename(element, "p:renamed")?;
            syntax.span().range()
        }
        (4, ..) => {
            intended.splice(at.start + 1..at.end - 1, chars);
            edits.set_text(element, text)?;
            syntax.name().span().end()..syntax.span().end()
        }
        (5 | 6, _, Some(child)) => {
            intended.splice(range(child), chars.filter(|_| kind == 5));
            if kind == 5 {
                edits.replace(child, New::Text(text))?
            } else {
                edits.remove(child)?
            }
            start(child)..child.next_sibling().map_or(syntax.span().end(), start)
        }
        (7, _, Some(child)) => {
            intended.splice(point(range(child).start), chars);
            edits.insert(Position::Before(child), New::Text(text))?;
            point(start(child))
        }
        _ => {
            intended.splice(point(at.end - 1), chars);
            edits.insert(Position::LastIn(element), New::CdSect(text))?;
            syntax.text().rfind('/').unwrap() + syntax.span().start() - 1..syntax.span().end()
        }
    })
}

fn check(document: &Document<'_>, choice: (u8, Element<'_>, Index), text: &str) {
    let (mut edits, mut intended) = (Edits::new(document), seen(document.root().into()));
    let allowed = match edit(&mut edits, &mut intended, choice, text) {
        Err(EditError::FromEntity(name)) => return assert_eq!(name, "word"),
        outcome => outcome.unwrap(),
    };
    let (old, edited) = (document.syntax().text(), edits.apply().unwrap());
    let new = edited.text();
    assert!(
        new.starts_with(&old[..allowed.start]) && new.ends_with(&old[allowed.end..]),
        "{new:?}"
    );
    assert_eq!(seen(xmlgram::parse(new).unwrap().root().into()), intended, "{new:?}");

    let mut replayed = old.to_owned();
    for change in edited.changes().iter().rev() {
        assert!(allowed.start <= change.span.start() && change.span.end() <= allowed.end);
        replayed.replace_range(change.span.range(), &change.text);
    }
    assert_eq!(replayed, new);
}

#[test]
fn an_edit_changes_only_its_span_and_parses_to_the_intended_content() {
    let choices = (0..9_u8, any::<Index>(), any::<Index>());
    holds(600, (documents(), choices, soup(AWKWARD, 4)), |(text, (kind, element, child), new)| {
        let document = xmlgram::parse(&text).unwrap();
        let elements: Vec<_> = document.root().elements().collect();
        check(&document, (kind, *element.get(&elements), child), &new);
    });
}

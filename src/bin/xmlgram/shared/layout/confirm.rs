//! Compares a text with its formatted form. It shares no decision with the formatter, so that a
//! mistake there does not reach a file.

use xmlgram::{
    Tolerant,
    syntax::{Content, ContentItems, Element, Node},
};

/// Whether both are well-formed, and differ only in white space: that inside tags, and that in
/// elements that have other children, but no text.
pub(crate) fn has_same_content(old: &Tolerant<'_>, new: &Tolerant<'_>) -> bool {
    let (old_parts, new_parts) = (old.syntax().children(), new.syntax().children());
    let mut waiting = Vec::new();
    let mut same = old.report().verdict().is_ok()
        && new.report().verdict().is_ok()
        && old_parts.len() == new_parts.len()
        && old_parts.iter().zip(new_parts).all(|(a, b)| pairs(a.node, b.node, &mut waiting));
    while let Some((old, new)) = waiting.pop().filter(|_| same) {
        same = has_same_tag(old, new) && has_same_children(old, new, &mut waiting);
    }
    same
}

type Pair<'a, 'b> = (Element<'a>, Element<'b>);

/// Whether two nodes can be the same. Elements that are not written alike are left for later.
fn pairs<'a, 'b>(old: Node<'a>, new: Node<'b>, waiting: &mut Vec<Pair<'a, 'b>>) -> bool {
    match (old, new) {
        (Node::Element(old), Node::Element(new)) => {
            waiting.push((old, new));
            true
        }
        _ => old.text() == new.text(),
    }
}

fn has_same_tag(old: Element<'_>, new: Element<'_>) -> bool {
    fn attributes(element: Element<'_>) -> impl Iterator<Item = (&str, &str)> {
        element.attributes().map(|it| (it.name.text(), it.value.text()))
    }
    old.name().text() == new.name().text() && attributes(old).eq(attributes(new))
}

fn has_same_children<'a, 'b>(
    old: Element<'a>,
    new: Element<'b>,
    waiting: &mut Vec<Pair<'a, 'b>>,
) -> bool {
    let is_markup =
        |it: Content| matches!(it, Content::Element(_) | Content::Comment(_) | Content::Pi(_));
    let preserves =
        old.attributes().any(|it| (it.name.text(), it.value.inner().text()) == PRESERVE);
    let mut children = without_space(old.content()).peekable();
    if preserves || children.peek().is_none() || !children.all(is_markup) {
        fn texts(element: Element<'_>) -> impl Iterator<Item = &str> {
            element.content().map(|item| Node::from(item).text())
        }
        return texts(old).eq(texts(new));
    }
    let mut others = without_space(new.content());
    without_space(old.content())
        .all(|child| others.next().is_some_and(|other| pairs(child.into(), other.into(), waiting)))
        && others.next().is_none()
}

const PRESERVE: (&str, &str) = ("xml:space", "preserve");

fn without_space(content: ContentItems<'_>) -> impl Iterator<Item = Content<'_>> {
    const SPACE: [char; 6] = [' ', '\t', '\r', '\n', '\u{85}', '\u{2028}'];
    content.filter(|item| {
        !matches!(item, Content::CharData(data) if data.text().trim_start_matches(SPACE).is_empty())
    })
}

#[cfg(test)]
mod tests {
    use xmlgram::Processor;

    fn same(old: &str, new: &str) -> bool {
        let [old, new] = [old, new].map(|text| Processor::new().parse_tolerant(text).unwrap());
        super::has_same_content(&old, &new)
    }

    #[test]
    fn only_layout_may_differ() {
        assert!(same("<a x = '1'><b/><!--c--></a >", "<a\n x='1'>\n <b />\n <!--c-->\n</a>"));
        for (old, new) in [
            ("<a>x<b/></a>", "<a>x <b/></a>"),
            ("<a>x<b><c/></b></a>", "<a>x<b> <c/></b></a>"),
            ("<a> </a>", "<a>  </a>"),
            ("<a>&#32;<b/></a>", "<a>&#32; <b/></a>"),
            ("<a xml:space='preserve'><b/></a>", "<a xml:space='preserve'> <b/></a>"),
            ("<a x='1' y='2'/>", "<a y='2' x='1'/>"),
            ("<a x='1'/>", "<a x=\"1\"/>"),
            ("<a><b/></a>", "<a><b/><b/></a>"),
            ("<a><b/></a>", "<a>x<b/></a>"),
            ("<a><!--c--></a>", "<a><!-- c --></a>"),
            ("<a/>", "<a/>\n"),
            ("<a><b/></a>", "<a><b></a>"),
        ] {
            assert!(!same(old, new), "{old} and {new}");
        }
    }
}

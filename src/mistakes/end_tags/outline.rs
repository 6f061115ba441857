//! What an element that is never closed seems to hold, and how that is indented.

use crate::{
    mistakes::resuming::any_markup,
    productions::prelude::{Hooks, Plain},
    spec::{Edition, classes::is_space},
    text::Span,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Element,
    EmptyElement,
    /// Character data and references, without the white space around them.
    Text,
    /// A comment, a processing instruction or a CDATA section.
    Other,
}

pub(super) struct Item<'t> {
    pub kind: Kind,
    pub name: &'t str,
    /// Of an element, the start-tag.
    pub span: Span,
    pub end_tag: Option<Span>,
    pub children: Vec<usize>,
}

pub(super) struct Outline<'t> {
    pub text: &'t str,
    /// In the order of the text. The first is the element itself.
    pub items: Vec<Item<'t>>,
    /// It reaches the end of the text, and met no other error.
    pub is_whole: bool,
}

/// The name that a tag starts with.
pub(super) fn tag_name(tag: &str) -> &str {
    let name = tag.trim_start_matches(['<', '/']);
    name.split(|c| is_space(c) || matches!(c, '/' | '>')).next().unwrap_or_default()
}

impl<'t> Outline<'t> {
    /// Of the element whose start-tag is at `start`, unless that tag is broken.
    pub(super) fn new(text: &'t str, start: usize, edition: Edition) -> Option<Self> {
        let (mut items, mut open) = (Vec::<Item<'t>>::new(), Vec::<usize>::new());
        let mut at = start;
        while at < text.len() {
            let rest = &text[at..];
            let (kind, span) = if rest.starts_with('<') {
                let Ok((after, ())) = any_markup(Plain::trusted(text, at, edition)) else { break };
                let span = Span::new(at, after.at());
                match text[span.range()].as_bytes() {
                    [_, b'/', ..] => {
                        let closes = |it: &mut usize| *it > 0 && items[*it].name == tag_name(rest);
                        let Some(closed) = open.pop_if(closes) else { break };
                        (items[closed].end_tag, at) = (Some(span), span.end());
                        continue;
                    }
                    [_, b'!' | b'?', ..] => (Kind::Other, span),
                    [.., b'/', _] => (Kind::EmptyElement, span),
                    _ => (Kind::Element, span),
                }
            } else {
                let run = &rest[..rest.find('<').unwrap_or(rest.len())];
                let words = run.trim_start_matches(is_space);
                let length = words.trim_end_matches(is_space).len();
                (Kind::Text, Span::at(at + run.len() - words.len(), length))
            };
            at = span.end();
            if span.len() > 0 {
                let index = items.len();
                if let Some(&parent) = open.last() {
                    items[parent].children.push(index);
                }
                open.extend((kind == Kind::Element).then_some(index));
                let is_element = matches!(kind, Kind::Element | Kind::EmptyElement);
                let name = if is_element { tag_name(rest) } else { "" };
                items.push(Item { kind, name, span, end_tag: None, children: Vec::new() });
            }
        }
        let is_sound = items.first().is_some_and(|first| first.kind == Kind::Element);
        is_sound.then_some(Self { text, items, is_whole: at == text.len() })
    }

    pub(super) fn children<'o>(
        &'o self,
        parent: &'o Item<'t>,
    ) -> impl DoubleEndedIterator<Item = &'o Item<'t>> + Clone {
        parent.children.iter().map(|&index| &self.items[index])
    }

    /// The white space before `offset`, if nothing else is before it in its line.
    pub(super) fn margin(&self, offset: usize) -> Option<&'t str> {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with(['\n', '\r']))
            .then(|| &self.text[before.len()..offset])
    }

    /// The width of that margin.
    pub(super) fn indent(&self, offset: usize) -> Option<usize> {
        self.margin(offset).map(width)
    }

    /// The white space that the line of `offset` starts with. A very long line has none.
    pub(super) fn line_margin(&self, offset: usize) -> &'t str {
        let near = &self.text[self.text.ceil_char_boundary(offset.saturating_sub(256))..offset];
        let line = near.rsplit(['\n', '\r']).next().unwrap_or_default();
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    pub(super) fn line_indent(&self, offset: usize) -> usize {
        width(self.line_margin(offset))
    }
}

fn width(margin: &str) -> usize {
    margin.chars().fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

//! Goes through the tags and the white space that the formatter may change, in their order.

use std::ops::{ControlFlow, Range};

use xmlgram::{
    Tolerant,
    syntax::{Attributes, Comment, Content, ContentItems, ETag, Element, ElementTags, Misc, Node},
    text::Span,
};

use super::{
    habits::WhiteSpace,
    rules::{Rules, has_markup_inside},
};

/// The comments that turn formatting off for the next element. White space in them is free.
const OFF: [&str; 2] = ["xmlgram-fmt: off", "prettier-ignore"];

pub(super) enum Step<'t> {
    /// A start-tag or an empty-element tag, in an element that has `depth` ancestors.
    StartTag {
        tag: Span,
        name: Span,
        attributes: Attributes<'t>,
        depth: usize,
    },
    EndTag(ETag<'t>),
    Gap(Gap),
}

/// The white space beside a child of an element that is laid out. It may be empty.
pub(super) struct Gap {
    pub range: Range<usize>,
    pub place: Place,
    /// How many ancestors the markup after it has.
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Before the first child that has a line of its own.
    First,
    Between,
    /// Before a comment that ends the line of some other markup, and is about that.
    BeforeRemark,
    /// Before the end-tag.
    Last,
}

/// An element whose children are being laid out.
struct Open<'t> {
    rest: ContentItems<'t>,
    end_tag: ETag<'t>,
    /// Where the last child ended.
    done: usize,
    next_place: Place,
    skips_next: bool,
}

pub(super) fn walk<'t>(
    parsed: &'t Tolerant<'t>,
    rules: &mut Rules<'t>,
    take: impl FnMut(Step<'t>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (text, space) = (parsed.text(), WhiteSpace::of(parsed));
    let mut walker = Walker { text, space, rules, take, open: Vec::new() };
    outermost(parsed).into_iter().try_for_each(|element| walker.tree(element))
}

/// The elements that are in no other, and that may be formatted.
fn outermost<'t>(parsed: &'t Tolerant<'t>) -> Vec<Element<'t>> {
    match parsed.syntax() {
        Node::Document(document) => {
            let mut before = document.prolog.misc.iter().chain(&document.prolog.misc_after_doctype);
            let is_off = before.any(|misc| matches!(misc, Misc::Comment(it) if turns_off(it)));
            if is_off { Vec::new() } else { vec![document.element()] }
        }
        Node::ExtParsedEnt(entity) => {
            let (mut elements, mut skips_next) = (Vec::new(), false);
            for item in entity.content.items() {
                match item {
                    Content::Element(_) if skips_next => skips_next = false,
                    Content::Element(element) => elements.push(element),
                    Content::Comment(comment) => skips_next |= turns_off(&comment),
                    Content::Pi(_) => {}
                    Content::CharData(data) if WhiteSpace::of(parsed).is_all(data.text()) => {}
                    // The entity is part of some mixed content.
                    _ => return Vec::new(),
                }
            }
            elements
        }
        _ => Vec::new(),
    }
}

fn turns_off(comment: &Comment<'_>) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| !c.is_whitespace())
    }
    OFF.iter().any(|off| letters(off).eq(letters(comment.data().text())))
}

struct Walker<'t, 'r, F> {
    text: &'t str,
    space: WhiteSpace,
    rules: &'r mut Rules<'t>,
    take: F,
    open: Vec<Open<'t>>,
}

impl<'t, F: FnMut(Step<'t>) -> ControlFlow<()>> Walker<'t, '_, F> {
    fn tree(&mut self, root: Element<'t>) -> ControlFlow<()> {
        self.rules.start_at(root);
        self.enter(root)?;
        while let Some(parent) = self.open.last_mut() {
            match parent.rest.find(|item| !matches!(item, Content::CharData(_))) {
                Some(child) => self.child(child)?,
                None => self.leave()?,
            }
        }
        ControlFlow::Continue(())
    }

    fn enter(&mut self, element: Element<'t>) -> ControlFlow<()> {
        let depth = self.open.len();
        match element.tags() {
            ElementTags::Empty(tag) => {
                let (name, attributes) = (tag.name.span(), tag.attributes());
                (self.take)(Step::StartTag { tag: tag.span(), name, attributes, depth })
            }
            ElementTags::Pair(tag, end_tag) => {
                let (name, attributes) = (tag.name.span(), tag.attributes());
                (self.take)(Step::StartTag { tag: tag.span(), name, attributes, depth })?;
                if !has_markup_inside(element) || !self.rules.enter(element, tag) {
                    return (self.take)(Step::EndTag(end_tag));
                }
                let (rest, done) = (element.content(), tag.span().end());
                let next_place = Place::First;
                self.open.push(Open { rest, end_tag, done, next_place, skips_next: false });
                ControlFlow::Continue(())
            }
        }
    }

    fn child(&mut self, child: Content<'t>) -> ControlFlow<()> {
        let depth = self.open.len();
        let Some(parent) = self.open.last_mut() else { return ControlFlow::Continue(()) };
        let span = match child {
            Content::Element(element) => element.span(),
            other => Node::from(other).span(),
        };
        let range = std::mem::replace(&mut parent.done, span.end())..span.start();
        let is_remark = matches!(child, Content::Comment(_))
            && self.space.next_line(&self.text[range.clone()]).is_none()
            && self.space.next_line(&self.text[span.end()..]).is_some();
        let place = match is_remark {
            true => Place::BeforeRemark,
            false => std::mem::replace(&mut parent.next_place, Place::Between),
        };
        (self.take)(Step::Gap(Gap { range, place, depth }))?;
        match child {
            Content::Element(_) if parent.skips_next => parent.skips_next = false,
            Content::Element(element) => return self.enter(element),
            Content::Comment(comment) => parent.skips_next |= turns_off(&comment),
            _ => {}
        }
        ControlFlow::Continue(())
    }

    fn leave(&mut self) -> ControlFlow<()> {
        let Some(Open { end_tag, done, .. }) = self.open.pop() else {
            return ControlFlow::Continue(());
        };
        self.rules.leave();
        let (range, depth) = (done..end_tag.span().start(), self.open.len());
        (self.take)(Step::Gap(Gap { range, place: Place::Last, depth }))?;
        (self.take)(Step::EndTag(end_tag))
    }
}

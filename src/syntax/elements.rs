//! Elements and their content (§3), as views on flat storage.

use super::{
    Attributes, CdSect, CharData, Comment, ETag, EmptyElemTag, ErrorKind, ErrorNode, Name, Pi,
    Reference, STag, Token,
    storage::{Kind, Record, attributes_of},
};
use crate::text::Span;

/// An element.
///
/// In the tree of a broken text it may lack its end-tag, and then reaches as far as its parent's
/// content does. Its faulty tags are [`ErrorNode`]s among its [children](super::Node::children).
#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub(super) token: Token<'a>,
    records: &'a [Record],
    index: usize,
}

/// The two ways to write an element.
#[derive(Clone, Copy, Debug)]
pub enum ElementTags<'a> {
    /// `<a/>`
    Empty(EmptyElemTag<'a>),
    /// `<a>` and `</a>`. The grammar does not demand that their names match.
    ///
    /// In a broken text, a tag that is broken reaches only to the end of its name, and an end-tag
    /// that is missing is empty.
    Pair(STag<'a>, ETag<'a>),
}

impl<'a> Element<'a> {
    #[inline]
    pub(crate) fn new(source: &'a str, records: &'a [Record], index: usize) -> Self {
        let first = records[index];
        let last = if first.opens_element() { records[first.link()] } else { first };
        let token = Token::new(source, Span::new(first.span.start(), last.span.end()));
        Self { token, records, index }
    }

    /// The records of its start-tag and its end-tag, unless it is an empty-element tag.
    #[inline]
    fn pair(&self) -> Option<(Record, Record)> {
        let first = self.records[self.index];
        first.opens_element().then(|| (first, self.records[first.link()]))
    }

    /// Its tag or tags.
    #[inline]
    pub fn tags(&self) -> ElementTags<'a> {
        let source = self.token.source();
        match self.pair() {
            None => ElementTags::Empty(self.records[self.index].empty_elem_tag(source)),
            Some((_, end)) if end.kind == Kind::ETag => {
                ElementTags::Pair(self.opening(), end.e_tag(source))
            }
            Some((_, end)) => {
                let (token, name) = up_to_name(end.token(source), "</");
                ElementTags::Pair(self.opening(), ETag { token, name })
            }
        }
    }

    #[inline]
    fn opening(&self) -> STag<'a> {
        let (source, first) = (self.token.source(), self.records[self.index]);
        if first.is_tag() {
            return first.s_tag(source);
        }
        let (token, name) = up_to_name(first.token(source), "<");
        STag { token, name }
    }

    /// Whether it is an empty-element tag or has its own sound end-tag. Only in the tree of a
    /// broken text may it be neither.
    ///
    /// ```
    /// use xmlgram::{Processor, syntax::Node};
    ///
    /// let draft = Processor::new().parse_tolerant("<list><item>one</list>")?;
    /// let Node::Element(item) = draft.syntax().path_to(12)[2] else { panic!() };
    /// assert_eq!((item.text(), item.is_closed()), ("<item>one", false));
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn is_closed(&self) -> bool {
        self.pair().is_none_or(|(_, end)| end.closes_element())
    }

    /// Its two tags as errors, unless they are sound and pair up. A missing end-tag is empty.
    pub(crate) fn faulty_tags(&self) -> Option<[ErrorNode<'a>; 2]> {
        let (start, end) = self.pair()?;
        let is_sound = start.kind == Kind::STag && end.closes_element();
        (!is_sound).then(|| [start, end].map(|tag| error_node(tag, self.token.source())))
    }

    /// Its type, as its first tag gives it.
    #[inline]
    pub fn name(&self) -> Name<'a> {
        self.opening().name
    }

    /// Its attributes, as written: no defaults, no normalization.
    #[inline]
    pub fn attributes(&self) -> Attributes<'a> {
        self.opening().attributes()
    }

    /// What stands between its tags.
    #[inline]
    pub fn content(&self) -> ContentItems<'a> {
        let start = self.records[self.index].span.end();
        let end = self.pair().map_or(start, |(_, end)| end.span.start());
        let next = self.index + 1 + attributes_of(self.records, self.index).len();
        ContentItems { rest: self.token.at(Span::new(start, end)), records: self.records, next }
    }

    /// The index of the first record after it.
    #[inline]
    fn after(&self) -> usize {
        match self.records[self.index] {
            tag if tag.opens_element() => tag.link() + 1,
            _ => self.index + 1 + attributes_of(self.records, self.index).len(),
        }
    }
}

/// A broken tag from its `delimiter` to the end of its name, and that name.
fn up_to_name<'a>(tag: Token<'a>, delimiter: &str) -> (Token<'a>, Name<'a>) {
    let name = Name::guessed(tag.shrink(delimiter.len().min(tag.span().len()), 0));
    (tag.at(Span::new(tag.span().start(), name.span().end())), name)
}

/// Markup that is broken, or a tag without a sound partner.
fn error_node(record: Record, source: &str) -> ErrorNode<'_> {
    let token = record.token(source);
    match record.kind {
        Kind::STag => ErrorNode { token, kind: ErrorKind::UnpairedStartTag },
        Kind::ETag => ErrorNode { token, kind: ErrorKind::UnpairedEndTag },
        _ => ErrorNode::new(token),
    }
}

/// One item of content.
#[derive(Clone, Copy, Debug)]
pub enum Content<'a> {
    /// Text; never empty.
    CharData(CharData<'a>),
    /// A child element.
    Element(Element<'a>),
    /// A reference, not expanded.
    Reference(Reference<'a>),
    /// A CDATA section.
    CdSect(CdSect<'a>),
    /// A processing instruction.
    Pi(Pi<'a>),
    /// A comment.
    Comment(Comment<'a>),
    /// Broken markup. Only a tolerant parse yields it.
    Error(ErrorNode<'a>),
}

/// The items of some content, in order.
#[derive(Clone)]
pub struct ContentItems<'a> {
    rest: Token<'a>,
    records: &'a [Record],
    next: usize,
}

impl<'a> Iterator for ContentItems<'a> {
    type Item = Content<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Content<'a>> {
        let (source, rest) = (self.rest.source(), self.rest.span());
        let record = self.records.get(self.next).filter(|record| record.span.start() < rest.end());
        let text_end = record.map_or(rest.end(), |record| record.span.start());
        if text_end > rest.start() {
            let token;
            (token, self.rest) = self.rest.split_at(text_end - rest.start());
            return Some(Content::CharData(CharData { token }));
        }
        let record = *record?;
        let (mut token, mut after) = (record.token(source), self.next + 1);
        let item = match record.kind {
            _ if record.opens_element() || record.kind == Kind::EmptyElemTag => {
                let element = Element::new(source, self.records, self.next);
                (token, after) = (element.token, element.after());
                Content::Element(element)
            }
            Kind::EntityRef | Kind::CharRef => Content::Reference(record.reference(source)),
            Kind::CdSect => Content::CdSect(CdSect { token }),
            Kind::Pi => Content::Pi(record.pi(source)),
            Kind::Comment => Content::Comment(Comment { token }),
            _ => Content::Error(error_node(record, source)),
        };
        (self.rest, self.next) = (self.rest.shrink(token.span().len(), 0), after);
        Some(item)
    }
}

impl std::fmt::Debug for ContentItems<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// An element with the storage of everything in it, as the `element` production yields it.
pub struct ElementTree<'a> {
    pub(crate) token: Token<'a>,
    pub(crate) records: Vec<Record>,
}

impl<'a> ElementTree<'a> {
    #[inline(always)]
    pub(crate) fn new((token, (), records): (Token<'a>, (), Vec<Record>)) -> Self {
        Self { token, records }
    }
}

impl ElementTree<'_> {
    /// The element.
    pub fn element(&self) -> Element<'_> {
        Element::new(self.token.source(), &self.records, 0)
    }
}

/// Content with its storage, as the `content` production yields it.
pub struct ContentTree<'a> {
    pub(crate) token: Token<'a>,
    pub(crate) records: Vec<Record>,
}

impl<'a> ContentTree<'a> {
    #[inline(always)]
    pub(crate) fn new<Parts>((token, _, records): (Token<'a>, Parts, Vec<Record>)) -> Self {
        Self { token, records }
    }
}

impl ContentTree<'_> {
    /// Its items.
    pub fn items(&self) -> ContentItems<'_> {
        // The first record may be that of an entity's text declaration.
        let next =
            self.records.iter().take_while(|it| it.span.start() < self.span().start()).count();
        ContentItems { rest: self.token, records: &self.records, next }
    }
}

spanned!(Element, ElementTree, ContentTree);

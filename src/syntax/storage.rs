//! The flat storage behind content: one small record for each piece of markup, in source order.
//!
//! Character data has no record. It is whatever lies between two of them.

use super::*;
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    STag,
    EmptyElemTag,
    ETag,
    /// Follows its tag, whose span covers it.
    Attribute,
    EntityRef,
    CharRef,
    CdSect,
    Pi,
    Comment,
    /// An `XMLDecl` or a `TextDecl`.
    Declaration,
    Doctype,
    /// The data of a CDATA section that a window has cut: its first part, and any later one.
    CDataStart,
    CDataMore,
    /// The `]]>` of such a section.
    CDataEnd,
    Error(Salvage),
    /// A tag of which only the name has matched so far.
    Unfinished,
}

/// What broken markup was probably meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Salvage {
    STag,
    EmptyElemTag,
    ETag,
    Declaration,
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub span: Span,
    /// For a start-tag or an end-tag in a tree, the index of the other. For an attribute or a PI, the
    /// offset of its value or data.
    link: u32,
    /// Saturates; a longer name is measured again when it is needed.
    name_length: u16,
    pub kind: Kind,
    flags: u8,
}

const _: () = assert!(size_of::<Record>() == 16);

const SIMPLE_NAME: u8 = 1;
const VERBATIM_VALUE: u8 = 2;
/// For a tag: see [`Record::has_only_simple_attributes`].
const SIMPLE_ATTRIBUTES: u8 = 2;
/// The other bits of a tag's flags count its attributes, up to this many.
const MOST_COUNTED: usize = 63;

impl Record {
    /// In the tree of a broken text, the link of an end-tag that names no open element.
    pub(crate) const STRAY: usize = u32::MAX as usize;

    /// Stands in the tree of a broken text for an end-tag that is not there.
    pub(crate) fn missing_end_tag(at: usize) -> Self {
        Self::new(Kind::Error(Salvage::Nothing), Span::at(at, 0))
    }

    /// Whether it is a start-tag, sound or broken, that is linked to the end of its element.
    #[inline]
    pub(crate) fn opens_element(self) -> bool {
        self.kind == Kind::STag || (self.kind == Kind::Error(Salvage::STag) && self.link != 0)
    }

    /// Whether it is a sound end-tag that names its element.
    pub(crate) fn closes_element(self) -> bool {
        self.kind == Kind::ETag && self.link() != Self::STRAY
    }

    #[inline(always)]
    pub(crate) fn new(kind: Kind, span: Span) -> Self {
        Self { span, link: 0, name_length: 0, kind, flags: 0 }
    }

    #[inline(always)]
    fn named(kind: Kind, span: Span, name: Name<'_>) -> Self {
        let name_length = name.span().len().min(u16::MAX.into()) as u16;
        Self { span, link: 0, name_length, kind, flags: u8::from(name.simple) * SIMPLE_NAME }
    }

    #[inline(always)]
    pub(crate) fn link(self) -> usize {
        self.link as usize
    }

    #[inline(always)]
    pub(crate) fn link_to(&mut self, link: usize) {
        self.link = link as u32;
    }

    #[inline(always)]
    pub(crate) fn token(self, source: &str) -> Token<'_> {
        Token::new(source, self.span)
    }

    /// Whether it is a start-tag or an empty-element tag.
    #[inline(always)]
    pub(crate) fn is_tag(self) -> bool {
        matches!(self.kind, Kind::STag | Kind::EmptyElemTag)
    }

    /// For a tag: its attributes all have verbatim values, and simple names that do not start with `x`.
    #[inline(always)]
    pub(crate) fn has_only_simple_attributes(self) -> bool {
        self.flags & SIMPLE_ATTRIBUTES != 0
    }

    /// The name in a tag of any kind.
    #[inline(always)]
    pub(crate) fn tag_name(self, source: &str) -> Name<'_> {
        self.name(source, if self.kind == Kind::ETag { "</".len() } else { "<".len() })
    }

    /// The name that starts `offset` bytes in.
    #[inline(always)]
    fn name(self, source: &str, offset: usize) -> Name<'_> {
        let start = self.span.start() + offset;
        let length = if self.name_length == u16::MAX {
            measure_name(source, start)
        } else {
            self.name_length.into()
        };
        let span = Span::at(start, length);
        Name { token: Token::new(source, span), simple: self.flags & SIMPLE_NAME != 0 }
    }

    #[inline(always)]
    pub(crate) fn s_tag(self, source: &str) -> STag<'_> {
        STag { token: self.token(source), name: self.name(source, "<".len()) }
    }

    pub(crate) fn empty_elem_tag(self, source: &str) -> EmptyElemTag<'_> {
        EmptyElemTag { token: self.token(source), name: self.name(source, "<".len()) }
    }

    #[inline(always)]
    pub(crate) fn e_tag(self, source: &str) -> ETag<'_> {
        ETag { token: self.token(source), name: self.name(source, "</".len()) }
    }

    #[inline(always)]
    pub(crate) fn attribute(self, source: &str) -> Attribute<'_> {
        let token = Token::new(source, Span::new(self.link(), self.span.end()));
        let value = AttValue { token, verbatim: self.flags & VERBATIM_VALUE != 0 };
        Attribute { token: self.token(source), name: self.name(source, 0), value }
    }

    pub(crate) fn pi(self, source: &str) -> Pi<'_> {
        Pi { token: self.token(source), data_start: self.link() }
    }

    /// The data of a CDATA section, or of a piece of one.
    pub(crate) fn c_data(self) -> Span {
        let starts = matches!(self.kind, Kind::CdSect | Kind::CDataStart);
        let ends = matches!(self.kind, Kind::CdSect | Kind::CDataEnd);
        self.span
            .shrink(if starts { "<![CDATA[".len() } else { 0 }, if ends { "]]>".len() } else { 0 })
    }

    #[inline(always)]
    pub(crate) fn reference(self, source: &str) -> Reference<'_> {
        match self.kind {
            Kind::CharRef => Reference::Char(CharRef { token: self.token(source) }),
            _ => Reference::Entity(EntityRef { token: self.token(source) }),
        }
    }
}

#[cold]
fn measure_name(source: &str, start: usize) -> usize {
    Name::leading(Token::new(source, Span::new(start, source.len()))).span().len()
}

/// The attributes of the tag at `index`.
#[inline(always)]
pub(crate) fn attributes_of(records: &[Record], index: usize) -> &[Record] {
    let after = &records[index + 1..];
    match usize::from(records[index].flags >> 2) {
        MOST_COUNTED => &after[..after.iter().take_while(|it| it.kind == Kind::Attribute).count()],
        count => &after[..count],
    }
}

/// The records of a text, while it is being matched.
#[derive(Default)]
pub(crate) struct Storage {
    records: Vec<Record>,
    /// The index of the last tag that was begun.
    tag: usize,
    /// One more than the index of the innermost open start-tag. Until its end-tag comes, the link of
    /// that tag says the same of the next one out.
    innermost: usize,
    /// Whether that last tag has only simple attributes so far.
    is_simple: bool,
}

impl Storage {
    pub(crate) fn after(records: Vec<Record>) -> Self {
        Self { records, tag: 0, innermost: 0, is_simple: true }
    }

    /// The records, without those of a tag that did not match to its end.
    pub(crate) fn finish(mut self) -> Vec<Record> {
        if self.records.get(self.tag).is_some_and(|tag| tag.kind == Kind::Unfinished) {
            self.records.truncate(self.tag);
        }
        self.records
    }

    #[inline(always)]
    fn finish_tag(&mut self, kind: Kind, span: Span) {
        let attributes = (self.records.len() - self.tag - 1).min(MOST_COUNTED) as u8;
        let tag = &mut self.records[self.tag];
        (tag.kind, tag.span) = (kind, span);
        tag.flags |= attributes << 2 | (u8::from(self.is_simple) * SIMPLE_ATTRIBUTES);
        tag.link_to(self.innermost);
    }
}

/// A node that has a record.
pub(crate) trait Storable {
    fn store(&self, storage: &mut Storage);
}

macro_rules! storable {
    ($($node:ident: |$it:ident, $storage:ident| $store:expr;)*) => {$(
        impl Storable for $node<'_> {
            #[inline(always)]
            fn store(&self, $storage: &mut Storage) {
                let $it = self;
                $store
            }
        }
    )*};
}

storable! {
    // A tag's record comes before those of its attributes, so it is begun at the tag's name.
    Name: |name, storage| {
        (storage.tag, storage.is_simple) = (storage.records.len(), true);
        storage.records.push(Record::named(Kind::Unfinished, name.span(), *name));
    };
    Attribute: |attribute, storage| {
        let mut record = Record::named(Kind::Attribute, attribute.span(), attribute.name);
        record.link_to(attribute.value.span().start());
        record.flags |= u8::from(attribute.value.verbatim) * VERBATIM_VALUE;
        let first = attribute.token.source().as_bytes().get(attribute.span().start());
        storage.is_simple &= attribute.value.verbatim & attribute.name.simple & (first != Some(&b'x'));
        storage.records.push(record);
    };
    EmptyElemTag: |tag, storage| storage.finish_tag(Kind::EmptyElemTag, tag.span());
    STag: |tag, storage| {
        storage.finish_tag(Kind::STag, tag.span());
        storage.innermost = storage.tag + 1;
    };
    ETag: |tag, storage| {
        let (mut record, index) = (Record::named(Kind::ETag, tag.span(), tag.name), storage.records.len());
        // In a stream the start-tag may have been in an earlier window.
        if let Some(start) = storage.records.get_mut(storage.innermost.wrapping_sub(1)) {
            record.link_to(storage.innermost - 1);
            storage.innermost = start.link();
            start.link_to(index);
        }
        storage.records.push(record);
    };
    Reference: |reference, storage| {
        let kind = if let Reference::Char(_) = reference { Kind::CharRef } else { Kind::EntityRef };
        storage.records.push(Record::new(kind, reference.span()));
    };
    Pi: |pi, storage| {
        storage.records.push(Record { link: pi.data_start as u32, ..Record::new(Kind::Pi, pi.span()) })
    };
    Comment: |it, storage| storage.records.push(Record::new(Kind::Comment, it.span()));
    CdSect: |it, storage| storage.records.push(Record::new(Kind::CdSect, it.span()));
    XmlDecl: |it, storage| storage.records.push(Record::new(Kind::Declaration, it.span()));
        TextDecl: |it, storage| storage.records.push(Record::new(Kind::Declaration, it.span()));
    DoctypeDecl: |it, storage| storage.records.push(Record::new(Kind::Doctype, it.span()));
    Misc: |misc, storage| match misc {
        Misc::Comment(comment) => comment.store(storage),
        Misc::Pi(pi) => pi.store(storage),
        Misc::S(_) => {}
    };
}

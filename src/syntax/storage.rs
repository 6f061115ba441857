//! The flat storage behind content: one small record for each piece of markup, in source order.
//!
//! Character data has no record. It is whatever lies between two of them.

use super::{
    AttValue, Attribute, CdSect, CharRef, Comment, ETag, EmptyElemTag, EntityRef, Name, Pi,
    Reference, STag, Token,
};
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
    /// The remaining kinds stand only in a run of items, which has no grammar above it.
    /// This one is an `XMLDecl` or a `TextDecl`.
    Declaration,
    Doctype,
    /// The data of a CDATA section that a window has cut: its first part, and any later one.
    CDataStart,
    CDataMore,
    /// The `]]>` of such a section.
    CDataEnd,
    Error(Salvage),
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
    /// For a start-tag in a tree, the index of its end-tag. For an attribute or a PI, the offset of
    /// its value or data.
    link: u32,
    /// Saturates; a longer name is measured again when it is needed.
    name_length: u16,
    pub kind: Kind,
    flags: u8,
}

const _: () = assert!(size_of::<Record>() == 16);

const SIMPLE_NAME: u8 = 1;
const VERBATIM_VALUE: u8 = 2;

impl Record {
    #[inline(always)]
    pub(crate) fn new(kind: Kind, span: Span) -> Self {
        Self { span, link: 0, name_length: 0, kind, flags: 0 }
    }

    #[inline(always)]
    pub(crate) fn named(kind: Kind, span: Span, name: Name<'_>) -> Self {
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
    &after[..after.iter().take_while(|record| record.kind == Kind::Attribute).count()]
}

impl From<Attribute<'_>> for Record {
    #[inline(always)]
    fn from(attribute: Attribute<'_>) -> Self {
        let mut record = Self::named(Kind::Attribute, attribute.span(), attribute.name);
        record.link_to(attribute.value.span().start());
        record.flags |= u8::from(attribute.value.verbatim) * VERBATIM_VALUE;
        record
    }
}

impl From<ETag<'_>> for Record {
    #[inline(always)]
    fn from(tag: ETag<'_>) -> Self {
        Self::named(Kind::ETag, tag.span(), tag.name)
    }
}

impl From<Reference<'_>> for Record {
    #[inline(always)]
    fn from(reference: Reference<'_>) -> Self {
        match reference {
            Reference::Entity(reference) => Self::new(Kind::EntityRef, reference.span()),
            Reference::Char(reference) => Self::new(Kind::CharRef, reference.span()),
        }
    }
}

impl From<Pi<'_>> for Record {
    fn from(pi: Pi<'_>) -> Self {
        let mut record = Self::new(Kind::Pi, pi.span());
        record.link_to(pi.data_start);
        record
    }
}

impl From<Comment<'_>> for Record {
    fn from(comment: Comment<'_>) -> Self {
        Self::new(Kind::Comment, comment.span())
    }
}

impl From<CdSect<'_>> for Record {
    fn from(section: CdSect<'_>) -> Self {
        Self::new(Kind::CdSect, section.span())
    }
}

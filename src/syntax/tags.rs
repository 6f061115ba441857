//! Tags and their attributes (§3.1).

use super::{AttValue, Name, Token, tokens::is_separator};
use crate::text::Span;

/// A start-tag: `<name attribute="value">`.
#[derive(Clone, Copy)]
pub struct STag<'a> {
    pub(crate) token: Token<'a>,
    /// The element type.
    pub name: Name<'a>,
}

impl<'a> STag<'a> {
    /// The attributes, as written and in that order.
    pub fn attributes(&self) -> Attributes<'a> {
        Attributes::after(self.name, self.token)
    }
}

/// An empty-element tag: `<name attribute="value"/>`.
#[derive(Clone, Copy)]
pub struct EmptyElemTag<'a> {
    pub(crate) token: Token<'a>,
    /// The element type.
    pub name: Name<'a>,
}

impl<'a> EmptyElemTag<'a> {
    /// The attributes, as written and in that order.
    pub fn attributes(&self) -> Attributes<'a> {
        Attributes::after(self.name, self.token)
    }
}

/// An end-tag: `</name>`.
#[derive(Clone, Copy)]
pub struct ETag<'a> {
    pub(crate) token: Token<'a>,
    /// The element type.
    pub name: Name<'a>,
}

/// An attribute in a tag: `name="value"`.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub(crate) token: Token<'a>,
    /// Its name.
    pub name: Name<'a>,
    /// Its value, as written.
    pub value: AttValue<'a>,
}

impl<'a> Attribute<'a> {
    #[inline]
    pub(crate) fn new(name: Name<'a>, value: AttValue<'a>) -> Self {
        let token = value.token.at(Span::new(name.span().start(), value.span().end()));
        Self { token, name, value }
    }
}

/// The attributes of a tag.
#[derive(Clone, Debug)]
pub struct Attributes<'a> {
    rest: Token<'a>,
}

impl<'a> Attributes<'a> {
    fn after(name: Name<'a>, tag: Token<'a>) -> Self {
        Self { rest: tag.at(Span::new(name.span().end(), tag.span().end())) }
    }
}

/// The tag has matched already, so its quotes are enough to tell the attributes apart. That lets a
/// tag be `Copy` whether or not it lies in a tree.
impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[inline]
    fn next(&mut self) -> Option<Attribute<'a>> {
        let rest = self.rest.text();
        let (head, literal) =
            self.rest.split_at(rest.bytes().position(|it| matches!(it, b'"' | b'\''))?);
        let (quote, inside) = literal.text().as_bytes().split_first()?;
        let token;
        (token, self.rest) = literal.split_at(memchr::memchr(*quote, inside)? + 2);
        // The tag has matched, so only white space and `=` stand around the name.
        let from_name = head.text().trim_start_matches(is_separator);
        let name = from_name.trim_end_matches(|c| c == '=' || is_separator(c));
        let name = Name::new(head.at(Span::at(head.span().end() - from_name.len(), name.len())));
        Some(Attribute::new(name, AttValue { token, verbatim: false }))
    }
}

spanned!(STag, EmptyElemTag, ETag, Attribute);

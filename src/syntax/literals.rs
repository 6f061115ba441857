//! Quoted strings (§2.3).

use super::{CharRef, EntityRef, PeReference, Reference, Token};

/// A part of an attribute value or an entity value.
#[derive(Clone, Copy, Debug)]
pub enum LiteralPart<'a> {
    /// Characters that stand for themselves.
    Text(Token<'a>),
    /// A character or general-entity reference.
    Reference(Reference<'a>),
    /// A parameter-entity reference. An attribute value has none.
    PeReference(PeReference<'a>),
}

/// Takes apart the inside of a literal that has matched, where each of `marks` starts a reference.
fn parts<'a>(mut rest: Token<'a>, marks: &'static [char]) -> impl Iterator<Item = LiteralPart<'a>> {
    std::iter::from_fn(move || {
        let text = rest.text();
        let length = match text.find(marks) {
            Some(0) => text.find(';')? + 1,
            Some(length) => length,
            None if text.is_empty() => return None,
            None => text.len(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some(match text.as_bytes() {
            [b'&', b'#', ..] => LiteralPart::Reference(Reference::Char(CharRef { token })),
            [b'&', ..] => LiteralPart::Reference(Reference::Entity(EntityRef { token })),
            _ if text.starts_with(marks) => LiteralPart::PeReference(PeReference { token }),
            _ => LiteralPart::Text(token),
        })
    })
}

/// An attribute's value, with its quotes.
#[derive(Clone, Copy)]
pub struct AttValue<'a> {
    pub(crate) token: Token<'a>,
    /// Known to hold no reference, tab, carriage return or line feed.
    pub(crate) verbatim: bool,
}

impl<'a> AttValue<'a> {
    /// What stands between the quotes, neither expanded nor normalized.
    #[inline]
    pub fn inner(&self) -> Token<'a> {
        self.token.shrink(1, 1)
    }

    /// Its text and references, in order.
    pub fn parts(&self) -> impl Iterator<Item = LiteralPart<'a>> + use<'a> {
        parts(self.inner(), &['&'])
    }
}

/// The literal value of an internal entity, with its quotes.
#[derive(Clone, Copy)]
pub struct EntityValue<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> EntityValue<'a> {
    /// What stands between the quotes.
    pub fn inner(&self) -> Token<'a> {
        self.token.shrink(1, 1)
    }

    /// Its text and references, in order.
    pub fn parts(&self) -> impl Iterator<Item = LiteralPart<'a>> + use<'a> {
        parts(self.inner(), &['&', '%'])
    }
}

/// A system identifier, with its quotes.
#[derive(Clone, Copy)]
pub struct SystemLiteral<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> SystemLiteral<'a> {
    /// What stands between the quotes.
    pub fn inner(&self) -> Token<'a> {
        self.token.shrink(1, 1)
    }
}

/// A public identifier, with its quotes.
#[derive(Clone, Copy)]
pub struct PubidLiteral<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> PubidLiteral<'a> {
    /// What stands between the quotes.
    pub fn inner(&self) -> Token<'a> {
        self.token.shrink(1, 1)
    }

    /// The identifier with its white space collapsed and trimmed, as it is matched (§4.2.2).
    pub fn normalized(&self) -> String {
        self.inner().text().split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

spanned!(AttValue, EntityValue, SystemLiteral, PubidLiteral);

//! Character and entity references (§4.1).

use super::{Name, Token};
use crate::text::Span;

/// A reference that may stand in content or in an attribute value.
#[derive(Clone, Copy, Debug)]
pub enum Reference<'a> {
    /// `&name;`
    Entity(EntityRef<'a>),
    /// `&#60;` or `&#x3C;`
    Char(CharRef<'a>),
}

impl Reference<'_> {
    /// Where it stands in its entity's text.
    pub fn span(&self) -> Span {
        match self {
            Self::Entity(reference) => reference.span(),
            Self::Char(reference) => reference.span(),
        }
    }
}

/// A reference to a character by its number.
#[derive(Clone, Copy)]
pub struct CharRef<'a> {
    pub(crate) token: Token<'a>,
}

impl CharRef<'_> {
    /// The number, unless it is too large for 32 bits.
    #[inline]
    pub fn code_point(&self) -> Option<u32> {
        let digits =
            &self.token.source().as_bytes()[self.span().shrink("&#".len(), ";".len()).range()];
        let (radix, digits) = digits.strip_prefix(b"x").map_or((10, digits), |digits| (16, digits));
        // The low bits of a digit are its value. Those of a letter lack 9, and it has bit 6 set.
        let value = |digit: u8| u64::from((digit & 0x0F) + 9 * (digit >> 6));
        let add = |number: u32, &digit| (u64::from(number) * radix + value(digit)).try_into().ok();
        digits.iter().try_fold(0, add)
    }

    /// The character, if the number is that of one.
    #[inline]
    pub fn character(&self) -> Option<char> {
        self.code_point().and_then(char::from_u32)
    }
}

/// A reference to a general entity.
#[derive(Clone, Copy)]
pub struct EntityRef<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> EntityRef<'a> {
    /// The entity's name.
    pub fn name(&self) -> Name<'a> {
        Name::new(self.token.shrink(1, 1))
    }
}

/// A reference to a parameter entity: `%name;`.
#[derive(Clone, Copy)]
pub struct PeReference<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> PeReference<'a> {
    /// The entity's name.
    pub fn name(&self) -> Name<'a> {
        Name::new(self.token.shrink(1, 1))
    }
}

spanned!(CharRef, EntityRef, PeReference);

//! The one trait that every combinator is generic over.

use nom::{Compare, Offset};

use super::{Expected, Mismatch};
use crate::{
    spec::{Edition, Rule},
    syntax::Token,
    text::Span,
};

/// Text that a production can be matched against. It holds only legal characters.
///
/// [`Plain`](super::Plain) is the implementation to parse with. The other one records what the
/// combinators do, for [`trace`](crate::productions::trace).
pub trait Input<'a>:
    nom::Input<Item = char> + Compare<&'static str> + Offset + Copy + Hooks<'a>
{
    /// The edition whose grammar applies.
    fn edition(&self) -> Edition;

    /// The text that is left.
    #[inline(always)]
    fn rest(&self) -> &'a str {
        &self.source()[self.at()..][..self.input_len()]
    }
}

/// The part of [`Input`] that only productions use. The hooks that record are empty unless an
/// input overrides them, and then compile to nothing. Users cannot name it, which seals `Input`.
pub trait Hooks<'a>: Sized {
    /// The text from its very start.
    fn source(&self) -> &'a str;

    /// The offset in that text of what is left.
    fn at(&self) -> usize;

    /// A production starts here. The result is for [`Hooks::fail`].
    #[inline(always)]
    fn enter(&self, _: Rule) -> usize {
        0
    }

    /// The innermost production turns out to be another that starts the same way.
    #[inline(always)]
    fn rename(&self, _: Rule) {}

    /// The innermost production ends here.
    #[inline(always)]
    fn leave(&self) {}

    /// An entered production does not match, nor does any still open inside it.
    #[inline(always)]
    fn fail(&self, _entered: usize) {}

    /// Something could have stood here.
    #[inline(always)]
    fn expect(&self, _: Expected) {}

    /// What is left, for scanning.
    fn bytes(&self) -> &'a [u8] {
        &self.source().as_bytes()[self.at()..]
    }

    /// The text from `start` up to here.
    #[inline(always)]
    fn since(&self, start: usize) -> Token<'a> {
        Token::new(self.source(), Span::new(start, self.at()))
    }

    /// The error of not finding `expected` here.
    #[inline(always)]
    fn missing(&self, expected: Expected) -> nom::Err<Mismatch> {
        self.expect(expected);
        nom::Err::Error(Mismatch::at(self.at()))
    }
}

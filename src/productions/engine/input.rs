//! The one trait that every combinator is generic over.

mod searching;

use nom::{Compare, FindSubstring, Offset};

use super::{Expected, Mismatch, Workspace, recorder::Nesting};
use crate::{
    spec::{Edition, Rule},
    syntax::Token,
    text::Span,
};

/// Text that a production can be matched against. It holds only legal characters.
///
/// [`Plain`](super::Plain) is the implementation to parse with. The others carry room for a tree,
/// or record what the combinators do for [`trace`](crate::productions::trace).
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
pub trait Hooks<'a>: Sized + for<'s> FindSubstring<&'s str> {
    /// A [`Workspace`] if this input has none, and else nothing.
    type OwnWorkspace: Default;
    /// This input once it has one.
    type Working<'w>: Input<'a>
    where
        Self: 'w,
        'a: 'w;

    fn with<'w>(self, own: &'w Self::OwnWorkspace) -> Self::Working<'w>
    where
        Self: 'w,
        'a: 'w;

    fn without<'w>(working: Self::Working<'w>) -> Self
    where
        Self: 'w,
        'a: 'w;

    /// This input inside the loop of [`nested`](super::nested). Where that is a type of its own, the
    /// compiler knows that no second loop can start there, and can make all of it one function.
    type Inside: Input<'a>;
    const IS_INSIDE: bool = false;
    /// Speed does not matter for it, so nothing is [`inlined`](super::inlined).
    const IS_SLOW: bool = false;

    fn inside(self) -> Self::Inside;

    /// The workspace that was made for this input, if it needed one.
    #[inline(always)]
    fn as_workspace(_: &Self::OwnWorkspace) -> Option<&Workspace<'a>> {
        None
    }

    fn workspace(&self) -> Option<&Workspace<'a>>;

    /// How many calls of [`recursive`](super::recursive) may be under way at once.
    fn max_recursion(&self) -> u32;

    /// The text from its very start.
    fn source(&self) -> &'a str;

    /// The offset in that text of what is left.
    fn at(&self) -> usize;

    /// A production starts here. The result is for [`Hooks::fail`].
    #[inline(always)]
    fn enter(&self, _: Rule) -> usize {
        0
    }

    /// The production that has just started goes on from what the last one to fail had matched.
    #[inline(always)]
    fn take_over(&self) {}

    /// [`nested`](super::nested) does what a recursive call, or the return from one, would do.
    #[inline(always)]
    fn nest(&self, _: Nesting) {}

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

//! The input that records nothing.

use std::{
    fmt,
    str::{CharIndices, Chars},
};

use nom::{Compare, CompareResult, Finish, Needed, Offset, Parser, combinator::all_consuming};

use super::{Hooks, Input, Mismatch, Working, Workspace};
use crate::{
    spec::Edition,
    text::{MAX_TEXT, find_non_char},
};

/// Matches the whole of `text` against a production of the Fifth Edition.
///
/// ```
/// use xmlgram::productions::{comment, parse};
///
/// assert_eq!(parse(comment, "<!-- a -- b -->").unwrap_err().offset(), 7);
/// ```
pub fn parse<'a, P>(parser: P, text: &'a str) -> Result<P::Output, Mismatch>
where
    P: Parser<Plain<'a>, Error = Mismatch>,
{
    Plain::new(text, Edition::Fifth)?.parse(parser)
}

/// Text to parse under some edition.
///
/// ```
/// use xmlgram::productions::{Plain, name};
/// use xmlgram::spec::Edition;
///
/// assert!(Plain::new("ſ", Edition::Fifth)?.parse(name).is_ok());
/// assert!(Plain::new("ſ", Edition::Fourth)?.parse(name).is_err());
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[derive(Clone, Copy)]
pub struct Plain<'a> {
    source: &'a str,
    /// A part of `source`. As bytes it can be cut without checking for a character's boundary.
    rest: &'a [u8],
    /// Its place in [`Edition::ALL`]. An `Edition` would leave padding, which is copied at every step.
    edition: u32,
    max_recursion: u32,
}

impl<'a> Plain<'a> {
    /// Fails at the first character that is not a `Char`, or at 4 GiB.
    pub fn new(text: &'a str, edition: Edition) -> Result<Self, Mismatch> {
        let too_long = (text.len() > MAX_TEXT).then_some(MAX_TEXT);
        match too_long.or_else(|| find_non_char(text, edition)) {
            Some(offset) => Err(Mismatch::at(offset)),
            None => Ok(Self::trusted(text, 0, edition).nesting_up_to(usize::MAX)),
        }
    }

    /// For a caller that reports illegal characters itself.
    #[inline(always)]
    pub(crate) fn trusted(source: &'a str, at: usize, edition: Edition) -> Self {
        Self {
            source,
            rest: &source.as_bytes()[at..],
            edition: edition as u32,
            max_recursion: Self::USUAL_NESTING,
        }
    }

    /// How deep groups and included sections may nest, unless the caller says otherwise. Each
    /// level takes far more memory than its one `(`.
    pub(crate) const USUAL_NESTING: u32 = 1_000;

    pub(crate) fn nesting_up_to(self, levels: usize) -> Self {
        Self { max_recursion: levels.try_into().unwrap_or(u32::MAX), ..self }
    }

    /// The same text, from another offset on.
    #[inline(always)]
    pub(crate) fn moved_to(self, at: usize) -> Self {
        Self { rest: &self.source.as_bytes()[at..], ..self }
    }

    /// Runs `parser`, which must match all that is left.
    pub fn parse<P: Parser<Self, Error = Mismatch>>(
        self,
        parser: P,
    ) -> Result<P::Output, Mismatch> {
        all_consuming(parser).parse_complete(self).finish().map(|(_, output)| output)
    }
}

impl fmt::Debug for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Plain").field(&self.rest()).field(&self.edition()).finish()
    }
}

impl<'a> Input<'a> for Plain<'a> {
    #[inline(always)]
    fn edition(&self) -> Edition {
        Edition::ALL[self.edition as usize % Edition::ALL.len()]
    }
}

impl<'a> Hooks<'a> for Plain<'a> {
    type OwnWorkspace = Workspace<'a>;
    type Working<'w>
        = Working<'a, 'w>
    where
        'a: 'w;

    #[inline(always)]
    fn with<'w>(self, workspace: &'w Workspace<'a>) -> Working<'a, 'w>
    where
        Self: 'w,
        'a: 'w,
    {
        Working(self, workspace)
    }

    #[inline(always)]
    fn without<'w>(working: Working<'a, 'w>) -> Self
    where
        Self: 'w,
        'a: 'w,
    {
        working.0
    }

    type Inside = Self;

    fn inside(self) -> Self {
        self
    }

    fn as_workspace<'w>(workspace: &'w Workspace<'a>) -> Option<&'w Workspace<'a>> {
        Some(workspace)
    }

    #[inline(always)]
    fn workspace(&self) -> Option<&Workspace<'a>> {
        None
    }

    fn max_recursion(&self) -> u32 {
        self.max_recursion
    }

    #[inline(always)]
    fn source(&self) -> &'a str {
        self.source
    }

    #[inline(always)]
    fn at(&self) -> usize {
        self.rest.as_ptr().addr() - self.source.as_ptr().addr()
    }

    #[inline(always)]
    fn bytes(&self) -> &'a [u8] {
        self.rest
    }
}

impl<'a> nom::Input for Plain<'a> {
    type Item = char;
    type Iter = Chars<'a>;
    type IterIndices = CharIndices<'a>;

    #[inline(always)]
    fn input_len(&self) -> usize {
        self.rest.len()
    }

    /// It has no path that panics, so it costs nothing when nom drops the result.
    #[inline(always)]
    fn take(&self, length: usize) -> Self {
        Self { rest: self.rest.get(..length).unwrap_or(self.rest), ..*self }
    }

    #[inline(always)]
    fn take_from(&self, length: usize) -> Self {
        Self { rest: &self.rest[length..], ..*self }
    }

    #[inline(always)]
    fn take_split(&self, length: usize) -> (Self, Self) {
        (self.take_from(length), self.take(length))
    }

    fn position<P: Fn(char) -> bool>(&self, predicate: P) -> Option<usize> {
        self.rest().find(predicate)
    }

    fn iter_elements(&self) -> Chars<'a> {
        self.rest().chars()
    }

    fn iter_indices(&self) -> CharIndices<'a> {
        self.rest().char_indices()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.rest().slice_index(count)
    }
}

impl Compare<&str> for Plain<'_> {
    #[inline(always)]
    fn compare(&self, literal: &str) -> CompareResult {
        match self.bytes().starts_with(literal.as_bytes()) {
            true => CompareResult::Ok,
            false => CompareResult::Error,
        }
    }

    fn compare_no_case(&self, literal: &str) -> CompareResult {
        match self.rest().get(..literal.len()) {
            Some(start) => start.compare_no_case(literal),
            None => CompareResult::Error,
        }
    }
}

impl Offset for Plain<'_> {
    #[inline(always)]
    fn offset(&self, later: &Self) -> usize {
        later.at() - self.at()
    }
}

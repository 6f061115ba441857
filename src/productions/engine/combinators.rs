//! The few combinators of our own that productions are written with.

use nom::{Parser, branch::alt, bytes::complete::tag, sequence::delimited};

use super::{Expected, Input, Mismatch, Parsed};
use crate::{spec::Rule, syntax::Token};

/// Runs `parser` as the body of a production, and tells the input so.
#[inline(always)]
pub(crate) fn rule<'a, I: Input<'a>, P>(rule: Rule, input: I, mut parser: P) -> Parsed<I, P::Output>
where
    P: Parser<I, Error = Mismatch>,
{
    let entered = input.enter(rule);
    let result = parser.parse_complete(input);
    match &result {
        Ok((rest, _)) => rest.leave(),
        Err(_) => input.fail(entered),
    }
    result
}

/// The text that `parser` matches, and its output.
#[inline(always)]
pub(crate) fn spanned<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    mut parser: P,
) -> impl Parser<I, Output = (Token<'a>, P::Output), Error = Mismatch> {
    #[inline(always)]
    move |input: I| {
        let (rest, output) = parser.parse_complete(input)?;
        Ok((rest, (rest.since(input.at()), output)))
    }
}

/// Only the text that `parser` matches.
#[inline(always)]
pub(crate) fn recognized<'a, I: Input<'a>>(
    parser: impl Parser<I, Error = Mismatch>,
) -> impl Parser<I, Output = Token<'a>, Error = Mismatch> {
    spanned(parser).map(|(token, _)| token)
}

/// `'"' inside '"' | "'" inside "'"`, where `inside` is told which quote it is in.
#[inline(always)]
pub(crate) fn in_quotes<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    inside: impl Fn(u8) -> P,
) -> impl Parser<I, Output = P::Output, Error = Mismatch> {
    alt((
        delimited(tag("\""), inside(b'"'), tag("\"")),
        delimited(tag("'"), inside(b'\''), tag("'")),
    ))
}

/// `A - B`: a match of `parser` that also meets a condition, which `expected` puts in words.
pub(crate) fn such_that<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    mut parser: P,
    expected: &'static str,
    condition: impl Fn(&P::Output) -> bool,
) -> impl Parser<I, Output = P::Output, Error = Mismatch> {
    move |input: I| match parser.parse_complete(input)? {
        (rest, output) if condition(&output) => Ok((rest, output)),
        _ => Err(input.missing(Expected::Described(expected))),
    }
}

/// Stops `parser` before the first character that is a `stop`.
pub(crate) fn stopping_at<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    stop: impl Fn(char) -> bool,
    mut parser: P,
) -> impl Parser<I, Output = P::Output, Error = Mismatch> {
    move |input: I| {
        let length = input.position(&stop).unwrap_or(input.input_len());
        let (rest, output) = parser.parse_complete(input.take(length))?;
        Ok((input.take_from(input.offset(&rest)), output))
    }
}

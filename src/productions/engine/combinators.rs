//! The few combinators of our own that productions are written with.

use nom::{
    Complete, Emit, Mode, OutputM, OutputMode, PResult, Parser, branch::alt, bytes::complete::tag,
    sequence::delimited,
};

use super::{Expected, Input, Mismatch, Parsed};
use crate::{spec::Rule, syntax::Token};

/// Runs `parser` as the body of a production, and tells the input so.
#[inline(always)]
#[cfg_attr(test, track_caller)]
pub(crate) fn rule<'a, I: Input<'a>, P>(rule: Rule, input: I, mut parser: P) -> Parsed<I, P::Output>
where
    P: Parser<I, Error = Mismatch>,
{
    #[cfg(test)]
    super::calls::count(std::panic::Location::caller());
    let entered = input.enter(rule);
    let result = run(&mut parser, input);
    match &result {
        Ok((rest, _)) => rest.leave(),
        Err(_) => input.fail(entered),
    }
    result
}

/// `parser.parse_complete(input)`, inlined.
#[inline(always)]
pub(super) fn run<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    parser: &mut P,
    input: I,
) -> Parsed<I, P::Output> {
    parser.process::<OutputM<Emit, Emit, Complete>>(input)
}

/// The same parser, compiled into its caller. nom inlines its own combinators but not the functions
/// given to them, and in a tag a call for each part would double the time.
#[inline(always)]
pub(crate) fn inlined<'a, I: Input<'a>, O>(
    function: fn(I) -> Parsed<I, O>,
) -> impl Parser<I, Output = O, Error = Mismatch> {
    #[inline(never)]
    fn call<I, R>(function: fn(I) -> R, input: I) -> R {
        function(input)
    }
    Inlined(
        #[inline(always)]
        move |input| if I::IS_SLOW { call(function, input) } else { function(input) },
    )
}

/// [`inlined`], for a closure that is marked `#[inline(always)]`.
pub(crate) struct Inlined<F>(pub F);

impl<'a, I: Input<'a>, O, F: FnMut(I) -> Parsed<I, O>> Parser<I> for Inlined<F> {
    type Output = O;
    type Error = Mismatch;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: I) -> PResult<M, I, O, Mismatch> {
        match (self.0)(input) {
            Ok((rest, output)) => Ok((rest, M::Output::bind(|| output))),
            Err(nom::Err::Error(error)) => Err(nom::Err::Error(M::Error::bind(|| error))),
            Err(nom::Err::Failure(error)) => Err(nom::Err::Failure(error)),
            Err(nom::Err::Incomplete(needed)) => Err(nom::Err::Incomplete(needed)),
        }
    }
}

/// `parser` without its output, as a call from a hot loop. Only the length of the match comes back,
/// so the compiler sees that the rest of the input stays the same, and keeps that out of the loop.
#[inline(always)]
pub(crate) fn outlined<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    mut parser: P,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    #[inline(never)]
    fn length<'a, I: Input<'a>>(
        parser: &mut impl Parser<I, Error = Mismatch>,
        input: I,
    ) -> Result<usize, nom::Err<Mismatch>> {
        run(parser, input).map(|(rest, _)| input.offset(&rest))
    }
    Inlined(
        #[inline(always)]
        move |input: I| Ok((input.take_from(length(&mut parser, input)?), ())),
    )
}

/// The text that `parser` matches, and its output.
#[inline(always)]
pub(crate) fn spanned<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    mut parser: P,
) -> impl Parser<I, Output = (Token<'a>, P::Output), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            let (rest, output) = run(&mut parser, input)?;
            Ok((rest, (rest.since(input.at()), output)))
        },
    )
}

/// `parser*`, without collecting its matches. `parser` must consume.
#[inline(always)]
pub(crate) fn skip_many0<'a, I: Input<'a>>(
    mut parser: impl Parser<I, Error = Mismatch>,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |mut input: I| {
            while let Ok((rest, _)) = run(&mut parser, input) {
                input = rest;
            }
            Ok((input, ()))
        },
    )
}

/// `parser*`, where the next bytes tell whether it `comes` again. Then it must match.
#[inline(always)]
pub(crate) fn while_next<'a, I: Input<'a>>(
    comes: impl Fn(&[u8]) -> bool,
    mut parser: impl Parser<I, Error = Mismatch>,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |mut input: I| {
            while comes(input.bytes()) {
                input = run(&mut parser, input)?.0;
            }
            Ok((input, ()))
        },
    )
}

/// `parser` without its output, tried only if the next bytes show that it `comes`.
#[inline(always)]
pub(crate) fn when<'a, I: Input<'a>>(
    comes: impl Fn(&[u8]) -> bool,
    mut parser: impl Parser<I, Error = Mismatch>,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| match comes(input.bytes()) {
            true => Ok((run(&mut parser, input)?.0, ())),
            false => Err(nom::Err::Error(Mismatch::at(input.at()))),
        },
    )
}

/// `parser?`, or just `parser` in an edition where it `is_required`.
#[inline(always)]
pub(crate) fn opt_unless<'a, I: Input<'a>, O>(
    is_required: bool,
    mut parser: impl Parser<I, Output = O, Error = Mismatch>,
) -> impl Parser<I, Output = Option<O>, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| match run(&mut parser, input) {
            Ok((rest, output)) => Ok((rest, Some(output))),
            Err(error) if is_required => Err(error),
            Err(_) => Ok((input, None)),
        },
    )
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

/// `parser`, which sees only the start of the input. `length` says how many bytes that is.
#[inline(always)]
pub(crate) fn within<'a, I: Input<'a>, P: Parser<I, Error = Mismatch>>(
    length: impl Fn(I) -> usize,
    mut parser: P,
) -> impl Parser<I, Output = P::Output, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            let (rest, output) = run(&mut parser, input.take(length(input)))?;
            Ok((input.take_from(input.offset(&rest)), output))
        },
    )
}

//! Rules that contain themselves, matched so that no depth of input can overflow the call stack.

use nom::Parser;

use super::{
    Expected, Hooks, Inlined, Input, Mismatch, Parsed, Workspace, combinators::run, inlined,
    recorder::Nesting, workspace::Remembered,
};
use crate::{
    syntax::{Cp, Name, Token},
    text::Span,
};

/// `open inside close`, where `inside` is a repetition that may hold more of the same.
///
/// Only the outermost call goes through all three. An inner one returns as soon as `open` has
/// matched: what follows is `inside` again, so the repetition that is running just goes on with it.
/// When that stops, the outermost call matches a `close` and starts `inside` once more, until no
/// level is open. So depth is only a number, and matching can stop at any depth and go on later.
#[inline(always)]
pub(crate) fn nested<'a, I: Input<'a>, O>(
    mut open: impl Parser<I, Error = Mismatch>,
    inside: fn(I::Inside) -> Parsed<I::Inside, O>,
    close: impl Parser<I::Inside, Error = Mismatch>,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    let mut level = (inlined(inside), close);
    Inlined(
        #[inline(always)]
        move |mut input: I| {
            let outer = input;
            let Workspace { depth, is_looping, .. } =
                outer.workspace().expect("a production that nests supplies one");
            // `IS_INSIDE` is `is_looping`, where the compiler can know it.
            let is_inner = I::IS_INSIDE || is_looping.get();
            // A stream that goes on at some depth has matched `open` in an earlier part of its text.
            if is_inner || depth.get() == 0 {
                input = run(&mut open, input)?.0;
                depth.set(depth.get() + 1);
            }
            if is_inner {
                input.nest(Nesting::Descend);
                return Ok((input, ()));
            }
            input.nest(Nesting::Begin);
            is_looping.set(true);
            let mut rest = input.inside();
            let end = loop {
                match run(&mut level, rest) {
                    Ok((after, _)) => rest = after,
                    // Once `open` has matched, no other alternative can.
                    Err(error) => break Err(nom::Err::Failure(Mismatch::of(error))),
                }
                depth.set(depth.get() - 1);
                if depth.get() == 0 {
                    break Ok((input.take_from(rest.at() - input.at()), ()));
                }
                rest.nest(Nesting::Ascend);
            };
            is_looping.set(false);
            end
        },
    )
}

/// What a text lacks where it nests deeper than its input allows.
pub(crate) const LESS_NESTING: Expected = Expected::Described("less nesting");

/// A `parser` that may come to call itself. When the stack runs short it moves to one on the heap.
///
/// Content models and included sections use this and not [`nested`]: their nodes are built from the
/// nodes inside them, and they are too few for the calls to cost anything.
pub(crate) fn recursive<'a, I: Input<'a>, O>(
    mut parser: impl Parser<I, Output = O, Error = Mismatch>,
) -> impl Parser<I, Output = O, Error = Mismatch> {
    move |input: I| {
        let depth = &input.workspace().expect("a production that nests supplies one").recursion;
        if depth.get() >= input.max_recursion() {
            return Err(input.missing(LESS_NESTING));
        }
        depth.update(|depth| depth + 1);
        let result = with_enough_stack(depth.get() as usize, || run(&mut parser, input));
        depth.update(|depth| depth - 1);
        result
    }
}

/// Does `work`, which is `depth` levels into some recursion, with room for one more level.
pub(crate) fn with_enough_stack<T>(depth: usize, work: impl FnOnce() -> T) -> T {
    // Finding the end of the stack costs more than real DTDs, which are shallow, take to parse.
    #[cfg(not(target_family = "wasm"))]
    const SHALLOW: usize = 8;
    match depth {
        // A browser's stack cannot be swapped, so there only the limits bound it.
        #[cfg(not(target_family = "wasm"))]
        SHALLOW.. => stacker::maybe_grow(256 << 10, 4 << 20, work),
        _ => work(),
    }
}

/// `start rest`, where another alternative has the same `start`. It gives the output of both.
///
/// If `rest` fails, the match of `start` is left in the workspace for that alternative. Without
/// this, a tag would be read twice, and a group twice as often for each group around it.
#[inline(always)]
pub(crate) fn factored<'a, I: Input<'a>, Start: CommonStart<'a>, Rest>(
    mut start: impl Parser<I, Output = Start, Error = Mismatch>,
    mut rest: impl Parser<I, Output = Rest, Error = Mismatch>,
) -> impl Parser<I, Output = (Start, Rest), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| -> Parsed<I, (Start, Rest)> {
            let memory = input.workspace().map(Start::memory);
            let started = match memory.filter(|it| it.at.get() == input.at()) {
                None => run(&mut start, input).map_err(Mismatch::of),
                Some(Remembered { at, length, output }) => {
                    at.set(usize::MAX);
                    input.take_over();
                    let first = || Start::unpack(output.take(), input.source());
                    length.get().map(|length| (input.take_from(length), first()))
                }
            };
            let (error, matched) = match started {
                Ok((after, first)) => match run(&mut rest, after) {
                    Ok((end, second)) => return Ok((end, (first, second))),
                    Err(error) => (error, Ok((input.offset(&after), first.pack()))),
                },
                Err(mismatch) => (nom::Err::Error(mismatch), Err(mismatch)),
            };
            if let Some(Remembered { at, length, output }) = memory {
                at.set(input.at());
                length.set(matched.map(|(length, first)| {
                    output.set(first);
                    length
                }));
            }
            Err(error)
        },
    )
}

/// The output of a start that two alternatives share: a tag's name, or a group's first particle.
pub(crate) trait CommonStart<'a> {
    /// What is remembered of it. Every empty-element tag pays for that, so it is as little as can be.
    type Packed: Default;

    fn memory<'w>(workspace: &'w Workspace<'a>) -> &'w Remembered<Self::Packed>;
    fn pack(self) -> Self::Packed;
    fn unpack(packed: Self::Packed, source: &'a str) -> Self;
}

impl<'a> CommonStart<'a> for Name<'a> {
    type Packed = (Span, bool);

    #[inline(always)]
    fn memory<'w>(workspace: &'w Workspace<'a>) -> &'w Remembered<Self::Packed> {
        &workspace.tag_start
    }

    #[inline(always)]
    fn pack(self) -> Self::Packed {
        (self.span(), self.simple)
    }

    #[inline(always)]
    fn unpack((span, simple): Self::Packed, source: &'a str) -> Self {
        Self { token: Token::new(source, span), simple }
    }
}

impl<'a> CommonStart<'a> for Cp<'a> {
    type Packed = Option<Self>;

    fn memory<'w>(workspace: &'w Workspace<'a>) -> &'w Remembered<Self::Packed> {
        &workspace.group_start
    }

    fn pack(self) -> Self::Packed {
        Some(self)
    }

    fn unpack(packed: Self::Packed, _: &'a str) -> Self {
        packed.expect("a start that has matched is remembered with its output")
    }
}

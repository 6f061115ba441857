//! Rules that contain themselves, matched so that no depth of input can overflow the call stack.

use nom::Parser;

use super::{
    Expected, Inlined, Input, Mismatch, Parsed, Workspace, combinators::run, recorder::Nesting,
    workspace::Remembered,
};
use crate::syntax::{Cp, Name};

/// `open inside close`, where `inside` is a repetition that may hold more of the same.
///
/// Only the outermost call goes through all three. An inner one returns as soon as `open` has
/// matched: what follows is `inside` again, so the repetition that is running just goes on with it.
/// When that stops, the outermost call matches a `close` and starts `inside` once more, until no
/// level is open. So depth is only a number, and matching can stop at any depth and go on later.
#[inline(always)]
pub(crate) fn nested<'a, I: Input<'a>>(
    mut open: impl Parser<I, Error = Mismatch>,
    mut inside: impl Parser<I, Error = Mismatch>,
    mut close: impl Parser<I, Error = Mismatch>,
) -> impl Parser<I, Output = (), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            let workspace =
                input.workspace().expect("a production that nests supplies a workspace");
            let (is_inner, depth) = (workspace.is_looping.get(), workspace.depth.get());
            let mut rest = input;
            // A stream that goes on at some depth has matched `open` in an earlier window.
            if is_inner || depth == 0 {
                rest = run(&mut open, input)?.0;
                workspace.depth.set(depth + 1);
            }
            if is_inner {
                rest.nest(Nesting::Descend);
                return Ok((rest, ()));
            }
            workspace.is_looping.set(true);
            let length = close_all(rest, workspace, &mut inside, &mut close);
            workspace.is_looping.set(false);
            // Once `open` has matched, no other alternative can.
            Ok((rest.take_from(length.map_err(nom::Err::Failure)?), ()))
        },
    )
}

/// The loop of [`nested`]. Gives the length of what it matched.
#[inline(never)]
fn close_all<'a, I: Input<'a>>(
    start: I,
    workspace: &Workspace<'a>,
    inside: &mut impl Parser<I, Error = Mismatch>,
    close: &mut impl Parser<I, Error = Mismatch>,
) -> Result<usize, Mismatch> {
    let mut input = start;
    input.nest(Nesting::Begin);
    loop {
        input = run(inside, input).map_err(Mismatch::of)?.0;
        input = run(close, input).map_err(Mismatch::of)?.0;
        workspace.depth.update(|depth| depth - 1);
        if workspace.depth.get() == 0 {
            return Ok(start.offset(&input));
        }
        input.nest(Nesting::Ascend);
    }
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
/// If `rest` fails, the match of `start` is left in the workspace for that alternative. Otherwise
/// a tag would be read twice, and a group twice as often for each group around it.
#[inline(always)]
pub(crate) fn factored<'a, I: Input<'a>, Start: CommonStart<'a>, Rest>(
    mut start: impl Parser<I, Output = Start, Error = Mismatch>,
    mut rest: impl Parser<I, Output = Rest, Error = Mismatch>,
) -> impl Parser<I, Output = (Start, Rest), Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| -> Parsed<I, (Start, Rest)> {
            let memory = input.workspace().map(Start::memory);
            let matched = match memory.and_then(Remembered::take) {
                Some((at, matched)) if at == input.at() => {
                    input.take_over();
                    matched
                }
                _ => match run(&mut start, input) {
                    Ok((after, output)) => Ok((input.offset(&after), output)),
                    Err(error) => Err(Mismatch::of(error)),
                },
            };
            let (error, matched) = match matched {
                Ok((length, first)) => match run(&mut rest, input.take_from(length)) {
                    Ok((after, second)) => return Ok((after, (first, second))),
                    Err(error) => (error, Ok((length, first))),
                },
                Err(mismatch) => (nom::Err::Error(mismatch), Err(mismatch)),
            };
            if let Some(memory) = memory {
                memory.set(Some((input.at(), matched)));
            }
            Err(error)
        },
    )
}

/// The output of a start that two alternatives share: a tag's name, or a group's first particle.
pub(crate) trait CommonStart<'a>: Sized {
    fn memory<'w>(workspace: &'w Workspace<'a>) -> &'w Remembered<Self>;
}

impl<'a> CommonStart<'a> for Name<'a> {
    #[inline(always)]
    fn memory<'w>(workspace: &'w Workspace<'a>) -> &'w Remembered<Self> {
        &workspace.tag_start
    }
}

impl<'a> CommonStart<'a> for Cp<'a> {
    fn memory<'w>(workspace: &'w Workspace<'a>) -> &'w Remembered<Self> {
        &workspace.group_start
    }
}

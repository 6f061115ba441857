//! What productions that nest need to remember between them.
//!
//! The outermost such production makes a [`Workspace`], and the input carries it to the others.

use std::cell::{Cell, RefCell};

use nom::{Compare, CompareResult, Parser};

use super::{Hooks, Inlined, Input, Mismatch, Parsed, Plain, combinators::run};
use crate::{
    spec::Edition,
    syntax::{
        Cp, Token,
        storage::{Record, Storable, Storage},
    },
    text::Span,
};

/// The parts that stand at most once in an entity, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    /// An `XMLDecl` or a `TextDecl`.
    Declaration,
    Doctype,
    Root,
}

/// How far matching had got when its text ran out. Given that, it can go on in the next text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    pub passed: Option<Part>,
    /// How many levels of [`nested`](super::nested) are open.
    pub depth: usize,
}

/// A common start that one alternative has matched, for the next to take.
pub(crate) struct Remembered<O> {
    /// The offset where it begins, or `usize::MAX` if there is none.
    pub at: Cell<usize>,
    pub length: Cell<Result<usize, Mismatch>>,
    pub output: Cell<O>,
}

impl<O: Default> Default for Remembered<O> {
    fn default() -> Self {
        Self { at: usize::MAX.into(), length: Ok(0).into(), output: Cell::default() }
    }
}

#[derive(Default)]
pub struct Workspace<'a> {
    pub(super) storage: RefCell<Storage>,
    pub(super) passed: Cell<Option<Part>>,
    pub(super) depth: Cell<usize>,
    /// The loop of [`nested`](super::nested) is running.
    pub(super) is_looping: Cell<bool>,
    /// How many calls of [`recursive`](super::recursive) are under way.
    pub(super) recursion: Cell<u32>,
    /// No tree is kept, so a long list may be cut short.
    is_streaming: bool,
    pub(super) tag_start: Remembered<(Span, bool)>,
    pub(super) group_start: Remembered<Option<Cp<'a>>>,
}

impl<'a> Workspace<'a> {
    /// One that goes on from `progress`, and adds to `records`.
    #[inline(always)]
    pub(crate) fn resume(progress: Progress, records: Vec<Record>, is_streaming: bool) -> Self {
        let (passed, depth) = (progress.passed.into(), progress.depth.into());
        Self {
            storage: Storage::after(records).into(),
            passed,
            depth,
            is_streaming,
            ..Self::default()
        }
    }

    /// One that keeps no tree.
    pub(crate) fn streaming() -> Self {
        Self { is_streaming: true, ..Self::default() }
    }

    /// How far matching has got, and the records of all the markup that matched whole.
    pub(crate) fn suspend(&self) -> (Progress, Vec<Record>) {
        let progress = Progress { passed: self.passed.get(), depth: self.depth.get() };
        (progress, self.storage.take().finish())
    }
}

/// A workspace for `input`, or nothing if it carries one already.
#[inline(always)]
pub(crate) fn workspace<'a, I: Input<'a>>(_: I) -> MaybeWorkspace<'a, I> {
    MaybeWorkspace(I::OwnWorkspace::default())
}

pub(crate) struct MaybeWorkspace<'a, I: Hooks<'a>>(I::OwnWorkspace);

impl<'a, I: Input<'a>> MaybeWorkspace<'a, I> {
    /// `parser`, run with the workspace.
    #[inline(always)]
    pub(crate) fn run<'w, O>(
        &'w self,
        mut parser: impl Parser<I::Working<'w>, Output = O, Error = Mismatch>,
    ) -> impl Parser<I, Output = O, Error = Mismatch> {
        Inlined(
            #[inline(always)]
            move |input: I| match run(&mut parser, input.with(&self.0)) {
                Ok((rest, output)) => Ok((I::without(rest), output)),
                // A failure rules out the alternatives in `parser`, but not those around it.
                Err(nom::Err::Failure(mismatch)) => Err(nom::Err::Error(mismatch)),
                Err(error) => Err(error),
            },
        )
    }

    /// The same, with the text that matched and the records of what was [`kept`]. Those stay where
    /// they are if the workspace belongs to a production further out.
    #[inline(always)]
    pub(crate) fn tree<'w, O>(
        &'w self,
        parser: impl Parser<I::Working<'w>, Output = O, Error = Mismatch>,
    ) -> impl Parser<I, Output = (Token<'a>, O, Vec<Record>), Error = Mismatch> {
        let mut parser = self.run(parser);
        Inlined(
            #[inline(always)]
            move |input: I| {
                let (rest, output) = run(&mut parser, input)?;
                let records =
                    I::as_workspace(&self.0).map_or(Vec::new(), |own| own.storage.take().finish());
                Ok((rest, (rest.since(input.at()), output, records)))
            },
        )
    }
}

/// A `production`, with what it matches added to the tree that is being built, if one is.
#[inline(always)]
pub(crate) fn kept<'a, I: Input<'a>, O: Storable>(
    production: fn(I) -> Parsed<I, O>,
) -> impl Parser<I, Output = O, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            let (rest, node) = run(&mut super::inlined(production), input)?;
            if let Some(workspace) = input.workspace() {
                node.store(&mut workspace.storage.borrow_mut());
            }
            Ok((rest, node))
        },
    )
}

/// `parser*`, as a list. A stream keeps no tree, so there only the first thousand are listed.
pub(crate) fn listed<'a, I: Input<'a>, O>(
    mut parser: impl Parser<I, Output = O, Error = Mismatch>,
) -> impl Parser<I, Output = Vec<O>, Error = Mismatch> {
    move |mut input: I| {
        let is_streaming = input.workspace().is_some_and(|workspace| workspace.is_streaming);
        let mut list = Vec::new();
        while let Ok((rest, item)) = run(&mut parser, input) {
            list.extend((!is_streaming || list.len() < 1000).then_some(item));
            input = rest;
        }
        Ok((input, list))
    }
}

/// A `part` of an entity. A stream is matched anew for each window, and skips what it has passed.
#[inline(always)]
pub(crate) fn once<'a, I: Input<'a>, O: Default>(
    part: Part,
    mut parser: impl Parser<I, Output = O, Error = Mismatch>,
) -> impl Parser<I, Output = O, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            let Some(workspace) = input.workspace() else { return run(&mut parser, input) };
            if workspace.passed.get() >= Some(part) {
                return Ok((input, O::default()));
            }
            let result = run(&mut parser, input);
            let has_matched = result.as_ref().is_ok_and(|(rest, _)| rest.at() > input.at());
            if has_matched || workspace.depth.get() > 0 {
                workspace.passed.set(Some(part));
            }
            result
        },
    )
}

/// A [`Plain`] input that carries a workspace.
#[derive(Clone, Copy)]
pub struct Working<'a, 'w, const INSIDE: bool = false>(
    pub(super) Plain<'a>,
    pub(super) &'w Workspace<'a>,
);

delegate_input!(Working<'a, '_, INSIDE>, INSIDE);

impl<'a, const INSIDE: bool> Input<'a> for Working<'a, '_, INSIDE> {
    #[inline(always)]
    fn edition(&self) -> Edition {
        self.0.edition()
    }
}

impl<'a, 'w, const INSIDE: bool> Hooks<'a> for Working<'a, 'w, INSIDE> {
    carries_workspace!(|input| input.1);

    type Inside = Working<'a, 'w, true>;
    const IS_INSIDE: bool = INSIDE;

    #[inline(always)]
    fn inside(self) -> Self::Inside {
        Working(self.0, self.1)
    }

    #[inline(always)]
    fn source(&self) -> &'a str {
        self.0.source()
    }

    #[inline(always)]
    fn at(&self) -> usize {
        self.0.at()
    }

    #[inline(always)]
    fn bytes(&self) -> &'a [u8] {
        self.0.bytes()
    }

    fn max_recursion(&self) -> u32 {
        self.0.max_recursion()
    }
}

impl<const INSIDE: bool> Compare<&str> for Working<'_, '_, INSIDE> {
    #[inline(always)]
    fn compare(&self, literal: &str) -> CompareResult {
        self.0.compare(literal)
    }

    fn compare_no_case(&self, literal: &str) -> CompareResult {
        self.0.compare_no_case(literal)
    }
}

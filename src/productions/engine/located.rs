//! The input that records: nom_locate's span, with a recorder as its extra.

use nom::{Compare, CompareResult};
use nom_locate::LocatedSpan;

use super::{Expected, Hooks, Input, Recorder, Workspace, recorder::Nesting};
use crate::spec::{Edition, Rule};

#[derive(Clone, Copy)]
pub(crate) struct Located<'a, 'r>(LocatedSpan<&'a str, &'r Recorder<'a>>);

impl<'a, 'r> Located<'a, 'r> {
    pub(crate) fn new(recorder: &'r Recorder<'a>) -> Self {
        Self(LocatedSpan::new_extra(recorder.text.rest(), recorder))
    }
}

impl<'a> Input<'a> for Located<'a, '_> {
    fn edition(&self) -> Edition {
        self.0.extra.text.edition()
    }
}

impl<'a> Hooks<'a> for Located<'a, '_> {
    carries_workspace!(|input| &input.0.extra.workspace);

    const IS_SLOW: bool = true;
    type Inside = Self;

    fn inside(self) -> Self {
        self
    }

    fn max_recursion(&self) -> u32 {
        self.0.extra.text.max_recursion()
    }

    fn source(&self) -> &'a str {
        &self.0.extra.text.source()[..self.at() + self.0.fragment().len()]
    }

    fn at(&self) -> usize {
        self.0.extra.text.at() + self.0.location_offset()
    }

    fn enter(&self, rule: Rule) -> usize {
        self.0.extra.enter(rule, self.at(), self.0.location_line())
    }

    fn take_over(&self) {
        self.0.extra.take_over();
    }

    fn nest(&self, step: Nesting) {
        self.0.extra.nest(step, self.at(), self.0.location_line());
    }

    fn leave(&self) {
        self.0.extra.leave(self.at());
    }

    fn fail(&self, entered: usize) {
        self.0.extra.fail(entered);
    }

    fn expect(&self, expected: Expected) {
        self.0.extra.expect(expected, self.at());
    }
}

delegate_input!(Located<'a, '_>);

/// nom's `tag` asks here, which is how the recorder learns what terminals were expected.
impl Compare<&'static str> for Located<'_, '_> {
    fn compare(&self, literal: &'static str) -> CompareResult {
        if self.rest().starts_with(literal) {
            self.0.extra.resume(self.at());
            return CompareResult::Ok;
        }
        self.expect(Expected::Literal(literal));
        CompareResult::Error
    }

    fn compare_no_case(&self, literal: &'static str) -> CompareResult {
        self.0.compare_no_case(literal)
    }
}

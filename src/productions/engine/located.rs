//! The input that records: nom_locate's span, with a recorder as its extra.

use std::str::{CharIndices, Chars};

use nom::{Compare, CompareResult, Needed, Offset};
use nom_locate::LocatedSpan;

use super::{Expected, Hooks, Input, Recorder};
use crate::spec::{Edition, Rule};

#[derive(Clone, Copy)]
pub(crate) struct Located<'a, 'r>(LocatedSpan<&'a str, &'r Recorder<'a>>);

impl<'a, 'r> Located<'a, 'r> {
    pub(crate) fn new(recorder: &'r Recorder<'a>) -> Self {
        Self(LocatedSpan::new_extra(&recorder.source[recorder.start..], recorder))
    }
}

impl<'a> Input<'a> for Located<'a, '_> {
    fn edition(&self) -> Edition {
        self.0.extra.edition
    }
}

impl<'a> Hooks<'a> for Located<'a, '_> {
    fn source(&self) -> &'a str {
        &self.0.extra.source[..self.at() + self.0.fragment().len()]
    }

    fn at(&self) -> usize {
        self.0.extra.start + self.0.location_offset()
    }

    fn enter(&self, rule: Rule) -> usize {
        self.0.extra.enter(rule, self.at(), self.0.location_line())
    }

    fn rename(&self, rule: Rule) {
        self.0.extra.rename(rule);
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

impl<'a> nom::Input for Located<'a, '_> {
    type Item = char;
    type Iter = Chars<'a>;
    type IterIndices = CharIndices<'a>;

    fn input_len(&self) -> usize {
        self.0.input_len()
    }

    fn take(&self, length: usize) -> Self {
        Self(self.0.take(length))
    }

    fn take_from(&self, length: usize) -> Self {
        Self(self.0.take_from(length))
    }

    fn take_split(&self, length: usize) -> (Self, Self) {
        (self.take_from(length), self.take(length))
    }

    fn position<P: Fn(char) -> bool>(&self, predicate: P) -> Option<usize> {
        self.0.position(predicate)
    }

    fn iter_elements(&self) -> Chars<'a> {
        self.rest().chars()
    }

    fn iter_indices(&self) -> CharIndices<'a> {
        self.rest().char_indices()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.0.slice_index(count)
    }
}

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

impl Offset for Located<'_, '_> {
    fn offset(&self, later: &Self) -> usize {
        self.0.offset(&later.0)
    }
}

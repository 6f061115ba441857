//! A reference to an entity, and where it stands.

use super::{Provenance, predefined};
use crate::{
    spec::Rule,
    text::{Location, Span, TextRef},
};

#[derive(Clone, Copy)]
pub(crate) struct Site<'t> {
    pub text: TextRef<'t>,
    pub span: Span,
    pub provenance: Provenance,
}

impl<'t> Site<'t> {
    /// The reference with its delimiters.
    pub(crate) fn written(self) -> &'t str {
        self.text.slice(self.span)
    }

    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        self.text.slice(self.span.shrink(1, 1))
    }

    /// The character that it stands for, if it names a predefined entity.
    #[inline(always)]
    pub(crate) fn predefined(self) -> Option<char> {
        predefined(&self.text.text.as_bytes()[self.span.shrink(1, 1).range()])
    }

    #[inline(always)]
    pub(crate) fn is_parameter(self) -> bool {
        self.text.text.as_bytes()[self.span.start()] == b'%'
    }

    pub(crate) fn rule(self) -> Rule {
        if self.is_parameter() { Rule::PeReference } else { Rule::EntityRef }
    }

    pub(crate) fn locate(self) -> Location {
        self.text.locate(self.span)
    }
}

//! What the pass tells whoever wants a document's content as well as its verdict.

use std::sync::Arc;

use super::{Fragment, Pass, Wants};
use crate::{
    constraints::Resolved,
    dtd::TypeId,
    entities::{Entity, ParsedEntity},
    text::Span,
};

/// Each method is told of one thing in a `Fragment`. Markup is given by the index of its record.
#[allow(unused_variables)]
pub(crate) trait Listener {
    const WANTS: Wants = Wants::Values;
    /// It keeps notes to look at later, so the pass must pause before it forgets what they refer to.
    const LAGS: bool = false;

    /// The document, or a window on it, has this many records.
    fn begin(&mut self, records: usize) {}

    /// The pass goes on after a pause.
    fn resume(&mut self, pass: &Pass) {}

    /// The text, which may be empty, that stands in an element before the record `next`. It
    /// `is_as_written` unless its line ends need normalizing.
    fn char_data(
        &mut self,
        pass: &Pass,
        fragment: &Fragment<'_>,
        span: Span,
        is_as_written: bool,
        next: usize,
    ) {
    }

    fn start_tag(&mut self, pass: &Pass, fragment: &Fragment<'_>, index: usize, tag: CheckedTag) {}

    /// An end-tag, or an empty-element tag for the second time.
    fn end_tag(&mut self, pass: &Pass, fragment: &Fragment<'_>, index: usize) {}

    fn other(&mut self, fragment: &Fragment<'_>, index: usize, markup: Markup) {}

    /// All the text of an entity that has no markup, unless it [`LAGS`](Self::LAGS).
    fn entity_text(&mut self, text: &str) {}

    fn enter_entity(&mut self, entity: &Arc<Entity>, parsed: &Arc<ParsedEntity>, reference: usize) {
    }

    fn leave_entity(&mut self) {}

    /// All that it has been told is checked. It must not pass on the rest unless the text `is_sound`.
    fn checked(&mut self, is_sound: bool) {}

    /// How many notes it has still to look at.
    fn backlog(&self) -> usize {
        0
    }
}

/// The listener of a plain check.
impl Listener for () {
    const WANTS: Wants = Wants::Nothing;
}

#[derive(Clone, Copy)]
pub(crate) struct CheckedTag {
    pub element_type: Option<TypeId>,
    pub name: Resolved,
    /// Its attributes are in the pass's `TagParts`. Otherwise they mean just what they say: it has no
    /// defaults, no value is changed, and no name has a prefix but `xml:lang`. Unless the listener
    /// lags, one may be `xmlns`.
    pub is_examined: bool,
    /// It may have brought a namespace into scope.
    pub may_declare: bool,
}

/// Content other than a tag or character data.
#[derive(Clone, Copy)]
pub(crate) enum Markup {
    /// A reference to one character.
    Character(char),
    /// A CDATA section that is not empty, or a piece of one.
    CData,
    Comment,
    Pi,
    /// A reference to an entity that is not read.
    Skipped,
    Doctype,
}

//! A general entity's text, parsed once however often it is included.

use std::sync::Arc;

use crate::{syntax::storage::Record, text::SourceText};

#[derive(Debug)]
pub(crate) struct ParsedEntity {
    pub source: Arc<SourceText>,
    /// Where its replacement text starts: after any text declaration.
    pub start: usize,
    pub records: Vec<Record>,
    /// Whether the text matches `content`. If not, its tags are not linked.
    pub matches: bool,
}

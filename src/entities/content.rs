//! A general entity's text, parsed once however often it is included.

use std::sync::Arc;

use crate::{
    productions::{
        Hooks, Plain, content,
        recovery::{Arrived, Scanner},
    },
    spec::Edition,
    syntax::storage::Record,
    text::SourceText,
};

#[derive(Debug)]
pub(crate) struct ParsedEntity {
    pub source: Arc<SourceText>,
    /// Where its replacement text starts: after any text declaration.
    pub start: usize,
    pub records: Vec<Record>,
    /// Whether the text matches `content`. If not, its tags are not linked.
    pub matches: bool,
}

impl ParsedEntity {
    pub(crate) fn new(source: Arc<SourceText>, start: usize, edition: Edition) -> Arc<Self> {
        let input = Plain::trusted(source.text(), start, source.view().grammar(edition));
        let (records, matches) = match content(input) {
            Ok((rest, tree)) if rest.bytes().is_empty() => (tree.records, true),
            _ => {
                let mut records = Vec::new();
                Scanner::BetweenItems.scan(input, Arrived::All, &mut records);
                (records, false)
            }
        };
        Arc::new(Self { source, start, records, matches })
    }
}

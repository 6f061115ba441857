//! Guesses how a name was meant to be written, from the DTD and the text around it.

use std::cmp::Ordering;

use crate::dtd::Dtd;

/// No longer name is guessed at.
const LONGEST: usize = 100;

fn is_declared(dtd: &Dtd, element: &str) -> bool {
    dtd.element_type(element).is_some()
}

fn has_word(text: &str, word: &str) -> bool {
    let is_wordy = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(is_wordy) && !text[at + word.len()..].starts_with(is_wordy)
    })
}

/// Whether the `first` of two spellings of an element's name is more likely right, or less.
pub(super) fn compare(first: &str, second: &str, dtd: &Dtd, around: &str) -> Ordering {
    let evidence = |name: &str| {
        let prefix = name.split_once(':').map(|(prefix, _)| format!("<{prefix}:"));
        let letters = name.as_bytes().windows(3).take(LONGEST);
        (
            is_declared(dtd, name),
            has_word(around, name),
            prefix.is_some_and(|prefix| around.contains(&prefix)),
            // Failing all that, a slip makes runs of letters that the text has nowhere else.
            letters.filter(|run| memchr::memmem::find(around.as_bytes(), run).is_some()).count(),
        )
    };
    evidence(first).cmp(&evidence(second))
}

/// Where an element's name ends and an attribute's starts, in a name that `=` follows.
pub(super) fn split(joined: &str, dtd: &Dtd, around: &str) -> Option<usize> {
    const COMMON: [&str; 9] =
        ["class", "href", "id", "name", "src", "style", "type", "value", "xmlns"];
    let evidence = |at: usize| {
        let (element, attribute) = joined.split_at(at);
        let is_tag = |end| around.contains(&format!("<{element}{end}"));
        let is_element =
            is_declared(dtd, element) || [' ', '>', '/', '\n', '\r'].into_iter().any(is_tag);
        let is_attribute = COMMON.contains(&attribute)
            || attribute.starts_with("xmlns:")
            || attribute.starts_with("xml:")
            || [' ', '\t'].iter().any(|space| around.contains(&format!("{space}{attribute}=")));
        (u8::from(is_element) + u8::from(is_attribute), is_element, attribute.len())
    };
    let starts = joined.char_indices().skip(1).filter(|(_, c)| c.is_alphabetic());
    let splits = starts.filter(|&(at, _)| joined.len() <= LONGEST && !joined[..at].ends_with(':'));
    let ((clues, ..), at) = splits.map(|(at, _)| (evidence(at), at)).max()?;
    (clues > 0).then_some(at)
}

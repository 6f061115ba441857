//! Faults of markup that holds what it may not: a comment in a tag, a quote in an entity's value.

use super::{Recognized, Recognizer, failed::Failed};
use crate::{
    mistakes::{
        Confidence,
        resuming::{CommentsInTag, quotes_in_entity_value},
    },
    spec::{Code, Rule},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] = &[comment_in_tag, quote_in_entity_value];

fn comment_in_tag(failed: &Failed<'_>) -> Recognized {
    let bytes = failed.text.text.as_bytes();
    let found =
        Some(CommentsInTag::after(bytes, &failed.look)).filter(|it| it.are_inside(bytes))?;
    let moved = found.comments.iter().map(|&comment| failed.text.normalized(comment)).collect();
    let removed = found.comments.iter().map(|&comment| (comment, " ".to_owned()));
    let edits = removed.chain([(Span::at(failed.start, 0), moved)]);
    let finding = failed
        .at(failed.look.offset, "<!--".len(), "a comment cannot stand inside a tag")
        .rule(Rule::STag)
        .help("move it before the tag, or after its `>`")
        .mended((failed.text, Confidence::Guess), "move it before the tag", edits);
    Some((Code::Syntax, finding))
}

fn quote_in_entity_value(failed: &Failed<'_>) -> Recognized {
    let value =
        quotes_in_entity_value(failed.text.text.as_bytes(), failed.start, failed.look.offset)?;
    let quote = &failed.text.text[value.end()..=value.end()];
    let escape = if quote == "'" { "&apos;" } else { "&quot;" };
    let inner: Vec<_> = (failed.text.slice(value).match_indices(quote))
        .map(|(at, _)| Span::at(value.start() + at, 1))
        .collect();
    // Around an attribute's value it must be a quote again by the time that the entity is read.
    let is_markup = failed.text.slice(value).contains('<');
    let escape = if is_markup { format!("&#{};", quote.as_bytes()[0]) } else { escape.to_owned() };
    let finding = failed
        .at(inner.first()?.start(), 1, format!("this `{quote}` ends the entity's value too soon"))
        .rule(Rule::EntityValue)
        .help(format!(
            "write `{escape}` inside the value, or use the other kind of quote around it"
        ))
        .mended(
            (failed.text, Confidence::Guess),
            format!("write `{escape}`"),
            inner.iter().map(|&at| (at, &escape)),
        );
    Some((Code::Syntax, finding))
}

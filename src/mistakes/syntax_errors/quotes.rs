//! Faults in the quotes around a literal.

use super::{
    Recognized, Recognizer,
    failed::{Failed, word},
};
use crate::{
    diagnostic::wording::{character, quoted},
    mistakes::resuming::{CURLY, Slip, Trial, literal_end, unquoted_value},
    spec::{Code, Rule, classes::is_space},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] = &[missing_closing_quote, missing_opening_quote];

impl<'t> Failed<'t> {
    /// The literal that has ended just where matching stopped: its opening quote, and its text.
    pub(super) fn closed_literal(&self) -> Option<(usize, &'t str)> {
        let before =
            self.before().strip_suffix(['"', '\'']).filter(|_| self.look.literal().is_none())?;
        let open = before.rfind(&self.before()[before.len()..])?;
        Some((self.start + open, &before[open + 1..]))
    }

    /// The literal that has run over the end of its markup, or into the next literal.
    fn runaway_literal(&self) -> Option<(usize, &'t str)> {
        let Some(open) = self.look.literal() else {
            let (open, inside) = self.closed_literal().filter(|_| !self.is_declaration())?;
            let took_an_opening_quote = match self.is_in_dtd() {
                true => {
                    inside.ends_with(is_space)
                        || inside.trim_end().ends_with('=') && inside.contains('>')
                }
                false => {
                    inside.trim_end().ends_with('=') && inside.contains(is_space)
                        || inside.contains('>')
                }
            };
            return (took_an_opening_quote && !self.found().is_empty()).then_some((open, inside));
        };
        let (bytes, inside) =
            (self.text.text.as_bytes(), &self.text.text[open + 1..self.look.offset]);
        let has_passed_the_end = inside.contains('>') || self.found().starts_with('>');
        let is_whole = literal_end(bytes, self.look.offset, bytes[open]).is_some();
        (has_passed_the_end && !is_whole).then_some((open, inside))
    }
}

fn missing_closing_quote(failed: &Failed<'_>) -> Recognized {
    let (open, inside) = match failed.trial {
        Some(Trial { slip: Slip::NoClosingQuote(open), ref edits, .. })
            if !failed.is_declaration() =>
        {
            (open, &failed.text.text[open + 1..edits[0].0.end()])
        }
        Some(_) => return None,
        None => failed.runaway_literal()?,
    };
    let quote = &failed.text.text[open..=open];
    let meant = inside.split('>').next().unwrap_or_default().trim_end_matches([' ', '/', '?']);
    let is_quote = |c: &char| CURLY.contains(c) || "\"'".contains(*c);
    // It may have run on to the opening quote of the next attribute.
    let before_next = meant.strip_suffix('=').and_then(|it| it.rsplit_once(is_space));
    let meant = before_next.map_or(meant, |(value, _)| value.trim_end());
    let help = match meant.chars().last().filter(is_quote) {
        Some(other) => {
            format!("end it with `{quote}`, as it starts, not with {}", character(other))
        }
        None => format!("add `{quote}` where it ends"),
    };
    let code = if failed.found().is_empty() { Code::UnexpectedEnd } else { Code::Syntax };
    let message = format!("a value in this {} has no closing quote", failed.construct());
    let end = open + 1 + inside.len();
    let finding = match failed.trial.is_some() && inside.contains(['\n', '\r']) {
        true => (failed.at(end, 0, message))
            .related(failed.text.locate(Span::at(open, 1)), "it starts here"),
        false => failed.at(open, 1, message).label("it starts here"),
    };
    Some((code, finding.help(help)))
}

fn missing_opening_quote(failed: &Failed<'_>) -> Recognized {
    let found = failed.found();
    if let Some(Trial { slip: Slip::NoOpeningQuote, edits, .. }) = &failed.trial
        && let [(at, quote)] = edits[..]
    {
        let is_attribute = failed.is_in_start_tag();
        let code = if is_attribute { Code::UnquotedAttributeValue } else { Code::Syntax };
        let finding = failed
            .at(at.start(), 0, "this value has no opening quote")
            .help(format!("add `{quote}`"));
        return Some((code, if is_attribute { finding.rule(Rule::AttValue) } else { finding }));
    }
    if !failed.look.expects("\"") || failed.look.literal().is_some() || found.is_empty() {
        return None;
    }
    let is_attribute = failed.look.is_in(Rule::Attribute);
    let (code, subject) = match failed.before().trim_end().strip_suffix('=') {
        Some(before) => {
            let name = before.trim_end().rsplit([' ', '\t', '\r', '\n']).next().unwrap_or_default();
            let code = if is_attribute { Code::UnquotedAttributeValue } else { Code::Syntax };
            (code, format!("the value of {}", quoted(name)))
        }
        None if found.starts_with(CURLY) => (Code::Syntax, "this value".to_owned()),
        None if !failed.look.expects("SYSTEM") && failed.look.is_in(Rule::ExternalId) => {
            (Code::Syntax, "this identifier".to_owned())
        }
        // In a declaration a bare word may be a keyword.
        None => return None,
    };
    let value = unquoted_value(found);
    let is_next_name =
        failed.before().ends_with(is_space) && found[word(found).len()..].starts_with('=');
    let (fault, help) = if found.starts_with(CURLY) {
        ("is in curly quotes", "use straight quotes: `\"` or `'`".to_owned())
    } else if found.starts_with("\\\"") || found.starts_with("&quot;") {
        (
            "is in escaped quotes",
            "write plain `\"`; this text has been escaped once too often".to_owned(),
        )
    } else if found.starts_with("=\"") || found.starts_with("='") {
        ("follows a second `=`", "remove one `=`".to_owned())
    } else if value.is_empty() || is_next_name {
        ("is missing", "write `\"\"` for an empty value".to_owned())
    } else {
        let bare = value.trim_end_matches(['"', '\'']);
        ("is not in quotes", format!("write {}", quoted(&format!("\"{bare}\""))))
    };
    let finding =
        failed.at(failed.look.offset, value.len(), format!("{subject} {fault}")).help(help);
    // The tag may have other faults, so that no one change makes it match.
    let is_plain = fault == "is not in quotes" && !value.contains(['"', '\'', '&']);
    let finding =
        match is_plain && is_attribute && failed.tag_goes_on_at(failed.look.offset + value.len()) {
            true => {
                let at = Span::at(failed.look.offset, value.len());
                failed.guess(finding, "put the value in quotes", at, &format!("\"{value}\""))
            }
            false => finding,
        };
    Some((code, if is_attribute { finding.rule(Rule::AttValue) } else { finding }))
}

//! A character that cannot stand where it does in a name (§2.3).

use super::{
    Recognized, Recognizer,
    failed::{Failed, is_wordy},
};
use crate::{
    diagnostic::wording::character,
    productions::trace::Expected,
    spec::{Code, Rule},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] = &[name_character];

fn name_character(failed: &Failed<'_>) -> Recognized {
    let c = failed.found().chars().next()?;
    let is_delimiter = c.is_whitespace()
        || "<>/=\"'&;%?*+|,()[]".contains(c)
        || (c == '{' && failed.declares("ELEMENT"));
    if is_delimiter || failed.look.literal().is_some() {
        return None;
    }
    let starts = failed.look.expected.contains(&Expected::Rule(Rule::Name))
        && !failed.before().ends_with(['"', '\'']);
    let follows_name = failed.before().ends_with(|c: char| is_wordy(c) || !c.is_ascii());
    let has_ranges = Rule::NameStartChar.production(failed.edition).is_some();
    let (fault, rule, help) = match (starts, follows_name) {
        (true, _) if c != '#' => {
            let rule = if has_ranges { Rule::NameStartChar } else { Rule::Letter };
            ("cannot start a name", rule, "start it with a letter or `_`")
        }
        // After a keyword, a letter is only a space short.
        (_, true) if !c.is_ascii_alphanumeric() && c != '#' => {
            let help = "a name holds letters, digits, `-`, `_`, `.` and `:`";
            ("cannot be part of a name", Rule::NameChar, help)
        }
        _ => return None,
    };
    let span = Span::of_char(failed.text.text, failed.look.offset);
    let may_be_text = failed.is_in_start_tag() && failed.last_word().0 <= failed.start + 1;
    let by_appendix = !has_ranges && !c.is_ascii();
    let finding = failed
        .at(span.start(), span.len(), format!("{} {fault}", character(c)))
        .rule(rule)
        .help(if by_appendix {
            "this edition takes its name characters from Appendix B"
        } else {
            help
        })
        .maybe_help(may_be_text.then_some(super::failed::IF_TEXT));
    Some((Code::Syntax, finding))
}

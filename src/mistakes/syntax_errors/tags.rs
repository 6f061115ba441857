//! Faults in tags, and in text that has been taken for one (§3.1).

use nom::Parser;

use super::{
    Recognized, Recognizer,
    failed::{Failed, word},
};
use crate::{
    diagnostic::wording::{clipped, quoted},
    mistakes::resuming::is_closed_like_a_tag,
    productions::{Plain, eq, name},
    spec::{Code, Rule, classes::is_space},
};

pub(super) const FAULTS: &[Recognizer] =
    &[less_than_in_value, no_name, in_end_tag, after_value, unclosed_start_tag, no_value, address];

pub(super) const IF_TEXT: &str = "if it is text, write `&lt;` for the `<`";

impl<'t> Failed<'t> {
    pub(super) fn is_in_start_tag(&self) -> bool {
        self.look.is_in(Rule::STag) && self.markup().starts_with('<')
    }

    fn tag_name(&self) -> &'t str {
        word(self.markup().trim_start_matches(['<', '/', ' ']))
    }
}

fn less_than_in_value(failed: &Failed<'_>) -> Recognized {
    (failed.look.is_in(Rule::AttValue) && failed.found().starts_with('<')).then(|| {
        let finding = failed.here("a `<` in an attribute value must be written `&lt;`");
        (Code::BareLessThan, finding.help("write `&lt;` for each `<`; a value cannot hold markup"))
    })
}

/// No name follows the `<`.
fn no_name(failed: &Failed<'_>) -> Recognized {
    let found = failed.found();
    if !(failed.is_in_start_tag() && failed.before() == "<") {
        return None;
    }
    let is_tag = is_closed_like_a_tag(failed.text.text.as_bytes(), failed.start);
    if found.starts_with('\\') && is_tag {
        return failed.syntax("an end-tag starts with `</`, not `<\\`", "write `/`");
    }
    let help = if found.starts_with("<<<<<<") {
        "this looks like the marker of a merge conflict: resolve that first"
    } else if found.starts_with("--") {
        "a comment starts with `<!--`"
    } else if found.starts_with('%') {
        "this looks like a template that has not been filled in"
    } else if found.starts_with(|c: char| !c.is_ascii()) {
        return None;
    } else if is_tag && !word(found).is_empty() {
        "write `&lt;`; or if a tag was meant, start its name with a letter or `_`"
    } else if is_tag && found.starts_with(is_space) {
        "write `&lt;`; or if a tag was meant, remove the space after `<`"
    } else {
        "write `&lt;`, or put the text in `<![CDATA[ … ]]>`"
    };
    let finding = failed.at(failed.start, 1, "a bare `<` must be written `&lt;`");
    Some((Code::BareLessThan, finding.label("this starts no tag").help(help)))
}

fn in_end_tag(failed: &Failed<'_>) -> Recognized {
    let (found, name) = (failed.found(), clipped(failed.tag_name()));
    if !failed.look.is_in(Rule::ETag) {
        return None;
    }
    let write = format!("write `</{name}>`");
    let is_closed = is_closed_like_a_tag(failed.text.text.as_bytes(), failed.look.offset - 1);
    match (failed.before(), found.chars().next()?) {
        ("</", '>') => {
            failed.syntax("this end-tag has no name", "repeat the name of the start-tag")
        }
        ("</", ' ') => failed.syntax("a space cannot follow `</`", write),
        ("</", _) => None,
        _ if !is_closed => {
            let length = failed.before().trim_end().len();
            let message = format!("the end-tag `</{name}` has no `>`");
            Some((Code::Syntax, failed.at(failed.start, length, message).help(write)))
        }
        (before, _) if before.ends_with(is_space) || found.starts_with('/') => {
            failed.syntax("an end-tag holds nothing but its name", write)
        }
        _ => None,
    }
}

/// Something follows a closing quote directly.
fn after_value(failed: &Failed<'_>) -> Recognized {
    let (open, _) = failed.closed_literal().filter(|_| failed.is_in_start_tag())?;
    let (found, at) = (failed.found(), failed.look.offset);
    let near = Plain::trusted(found, 0, failed.edition);
    if (name, eq).parse(near).is_ok() {
        let message = format!("there is no space before the attribute {}", quoted(word(found)));
        return failed.syntax(message, "add a space");
    }
    if found.starts_with([',', ';']) {
        let message = format!("attributes are separated by spaces, not by `{}`", &found[..1]);
        return failed.syntax(message, "remove it");
    }
    let quote = &failed.text.text[open..=open];
    let rest_of_tag = found.split(['<', '>']).next().unwrap_or_default();
    (rest_of_tag.contains(quote) && !found.starts_with(char::is_whitespace)).then(|| {
        let escape = if quote == "'" { "&apos;" } else { "&quot;" };
        let backslash = failed.before().ends_with(&format!("\\{quote}"));
        let finding = failed
            .at(at - 1, 1, format!("this `{quote}` ends the attribute value too soon"))
            .maybe_help(backslash.then_some("a backslash escapes nothing in XML"))
            .help(format!(
                "write `{escape}` inside the value, or use the other kind of quote around it"
            ));
        (Code::Syntax, finding.rule(Rule::AttValue))
    })
}

fn unclosed_start_tag(failed: &Failed<'_>) -> Recognized {
    let name = clipped(failed.tag_name());
    if !failed.is_in_start_tag() {
        return None;
    }
    if failed.found().strip_prefix('/').is_some_and(|rest| rest.trim_start().starts_with('>')) {
        return failed.syntax("a space cannot stand between `/` and `>`", "write `/>`");
    }
    let is_closed = is_closed_like_a_tag(failed.text.text.as_bytes(), failed.look.offset - 1);
    (!is_closed).then(|| {
        let has_attributes = failed.closed_literal().is_some() || failed.last_word().1.is_empty();
        let finding = failed
            .at(failed.start, 1 + failed.tag_name().len(), format!("the tag `<{name}` has no `>`"))
            .rule(Rule::STag)
            .help("end the tag with `>` or `/>`");
        match has_attributes {
            true => (Code::Syntax, finding),
            false => (Code::BareLessThan, finding.help(IF_TEXT)),
        }
    })
}

fn no_value(failed: &Failed<'_>) -> Recognized {
    if !(failed.look.is_in(Rule::Attribute) && failed.look.expects("=")) {
        return None;
    }
    let (found, (start, written)) = (failed.found(), failed.last_word());
    let (name, is_first) =
        (clipped(written), start == failed.start + failed.tag_name().len() + "< ".len());
    if found.starts_with(['"', '\'']) {
        return failed.syntax(format!("there is no `=` after the attribute `{name}`"), "add `=`");
    }
    (found.starts_with(['>', '/']) || failed.before().ends_with(is_space)).then(|| {
        let finding = failed
            .at(start, written.len(), format!("the attribute `{name}` has no value"))
            .help(format!("unlike HTML, XML wants one: write `{name}=\"{name}\"`"))
            .maybe_help(is_first.then_some("the name of an element cannot hold a space"));
        (Code::Syntax, finding.rule(Rule::Attribute))
    })
}

/// `<https://…>`
fn address(failed: &Failed<'_>) -> Recognized {
    (failed.is_in_start_tag() && failed.before().ends_with(':') && failed.found().starts_with("//"))
        .then(|| {
            let finding =
                failed.at(failed.start, 1, "a `<` before an address must be written `&lt;`");
            (Code::BareLessThan, finding.help("write `&lt;`"))
        })
}

//! Faults in tags, and in text that has been taken for one (§3.1).

use nom::Parser;

use super::{
    Recognized, Recognizer,
    failed::{Failed, IF_TEXT, word},
};
use crate::{
    diagnostic::{
        Finding,
        wording::{character, clipped, quoted},
    },
    mistakes::{
        Confidence,
        resuming::{Slip, Trial, is_closed_like_a_tag},
    },
    productions::{Plain, eq, name},
    spec::{Code, Rule, classes::is_space},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] = &[
    lost_end,
    less_than_in_value,
    illegal_name,
    no_name,
    in_end_tag,
    after_value,
    unclosed_start_tag,
    no_value,
    address,
];

/// The commonest attributes that HTML lets stand without a value.
const HTML_FLAGS: [&str; 14] = [
    "allowfullscreen",
    "async",
    "autofocus",
    "autoplay",
    "checked",
    "controls",
    "crossorigin",
    "defer",
    "disabled",
    "hidden",
    "multiple",
    "readonly",
    "required",
    "selected",
];

impl<'t> Failed<'t> {
    pub(super) fn is_in_start_tag(&self) -> bool {
        self.look.is_in(Rule::STag) && self.markup().starts_with('<')
    }

    /// Its name may have run into the text after it.
    pub(super) fn end_tag_without_end(&self) -> Finding {
        let written = self.before()["</".len()..].trim_end();
        let innermost = self.innermost.map(|(name, _)| name).filter(|it| written.starts_with(it));
        let (name, length) = innermost.map_or((written, written.len()), |it| (it, it.len()));
        let (name, length) = (clipped(name), "</".len() + length);
        let finding = self
            .at(self.start, length, format!("the end-tag `</{name}` has no `>`"))
            .help(format!("write `</{name}>`"));
        match innermost {
            Some(_) => self.guess(finding, "add `>`", Span::at(self.start + length, 0), ">"),
            None => finding,
        }
    }

    fn tag_name(&self) -> &'t str {
        word(self.markup().trim_start_matches(['<', '/', ' ']))
    }
}

/// A tag over several lines lacks its `>`, so its start is not the place to point at.
fn lost_end(failed: &Failed<'_>) -> Recognized {
    let Some(Trial { slip: Slip::NoEnd, edits, .. }) = &failed.trial else { return None };
    let (at, name) = (edits.first()?.0.start(), failed.tag_name());
    let is_long = failed.text.text[failed.start..at].contains(['\n', '\r']);
    (is_long && failed.is_in_start_tag()).then(|| {
        let finding = failed
            .at(at, 0, format!("the tag `<{}` has no `>`", clipped(name)))
            .rule(Rule::STag)
            .related(failed.text.locate(Span::at(failed.start, 1 + name.len())), "it starts here")
            .help("end the tag with `>` or `/>`");
        (Code::Syntax, finding)
    })
}

fn less_than_in_value(failed: &Failed<'_>) -> Recognized {
    (failed.look.is_in(Rule::AttValue) && failed.found().starts_with('<')).then(|| {
        let finding = failed.here("a `<` in an attribute value must be written `&lt;`");
        (Code::BareLessThan, finding.help("write `&lt;` for each `<`; a value cannot hold markup"))
    })
}

/// A whole tag whose name starts with what no name may, as when a key of JSON has become one.
fn illegal_name(failed: &Failed<'_>) -> Recognized {
    let found =
        Some(failed.found()).filter(|_| failed.is_in_start_tag() && failed.before() == "<")?;
    let (written, rest) = found.split_at(found.find(|c| is_space(c) || "/><".contains(c))?);
    let first = written.chars().next().filter(|c| c.is_ascii() && !"=%\\[".contains(*c))?;
    let has_attribute =
        (name, eq).parse(Plain::trusted(rest.trim_start(), 0, failed.edition)).is_ok();
    let is_tag = rest.starts_with('>') || rest.trim_start().starts_with("/>") || has_attribute;
    (is_tag && written.contains(char::is_alphanumeric) && !written.starts_with("--")).then(|| {
        let message =
            format!("{} is not a name: {} cannot start one", quoted(written), character(first));
        let finding = failed
            .at(failed.look.offset, written.len(), message)
            .rule(Rule::Name)
            .help("start it with a letter or `_`, in its end-tag too")
            .help(IF_TEXT);
        (Code::Syntax, finding)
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
    let help = if found.starts_with("--") {
        "a comment starts with `<!--`"
    } else if found.starts_with('%') {
        "this looks like a template that has not been filled in"
    } else if found.starts_with(|c: char| !c.is_ascii()) {
        return None;
    } else if is_tag && found.starts_with(is_space) {
        "write `&lt;`; or if a tag was meant, remove the space after `<`"
    } else {
        "write `&lt;`, or put the text in `<![CDATA[ … ]]>`"
    };
    let finding = failed.at(failed.start, 1, "a bare `<` must be written `&lt;`");
    let finding = finding.label("this starts no tag").help(help);
    // Each `<` of `<<` is text, but for a last one that starts markup.
    let run = failed.markup().trim_start_matches('<');
    let count = failed.markup().len() - run.len();
    let starts_markup = run.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c));
    let count = count - usize::from(count > 1 && starts_markup);
    let is_sure = run.starts_with([' ', '=']) && !is_tag && !failed.may_be_in_section(failed.start);
    let edit = help
        .starts_with("write `&lt;`")
        .then(|| (Span::at(failed.start, count), "&lt;".repeat(count)));
    let may_be_tag =
        is_tag && run.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '/');
    let how = (failed.text, Confidence::sure_if(is_sure));
    Some((Code::BareLessThan, finding.mended(how, "write `&lt;`", edit.filter(|_| !may_be_tag))))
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
        _ if !is_closed => Some((Code::Syntax, failed.end_tag_without_end())),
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
    if found.starts_with([',', ';']) && is_closed_like_a_tag(failed.text.text.as_bytes(), at) {
        let message = format!("attributes are separated by spaces, not by `{}`", &found[..1]);
        return failed.syntax(message, "remove it");
    }
    let quote = &failed.text.text[open..=open];
    let rest_of_tag = found.split(['<', '>']).next().unwrap_or_default();
    let lacks_end = matches!(failed.trial, Some(Trial { slip: Slip::NoEnd, .. }));
    (rest_of_tag.contains(quote) && !lacks_end && !found.starts_with(char::is_whitespace)).then(
        || {
            let escape = if quote == "'" { "&apos;" } else { "&quot;" };
            let backslash = failed.before().ends_with(&format!("\\{quote}"));
            let finding = failed
                .at(at - 1, 1, format!("this `{quote}` ends the attribute value too soon"))
                .maybe_help(backslash.then_some("a backslash escapes nothing in XML"))
                .help(format!(
                    "write `{escape}` inside the value, or use the other kind of quote around it"
                ));
            (Code::Syntax, finding.rule(Rule::AttValue))
        },
    )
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
        let finding =
            failed.at(start, written.len(), format!("the attribute `{name}` has no value"));
        let finding = if HTML_FLAGS.contains(&written) {
            let help = format!("unlike HTML, XML wants one: write `{name}=\"{name}\"`");
            let (at, value) = (Span::at(start + written.len(), 0), format!("=\"{name}\""));
            match failed.tag_goes_on_at(at.start()) {
                true => failed.guess(finding.help(help), "give it a value", at, &value),
                false => finding.help(help),
            }
        } else {
            let what = if is_first { "the name of an element or an attribute" } else { "a name" };
            finding.help(format!(
                "write `{name}=\"…\"`; or if it is part of {what}, that cannot hold a space"
            ))
        };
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

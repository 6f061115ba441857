//! Faults in the declarations of a DTD (§2.8, §3.2, §3.3, §4.2).

use super::{
    Recognized, Recognizer,
    failed::{Failed, word},
};
use crate::{
    diagnostic::wording::{did_you_mean, quoted},
    mistakes::resuming::{Attempted, starts_declaration},
    productions::trace::Expected,
    spec::{Code, Rule},
};

pub(super) const FAULTS: &[Recognizer] = &[
    bare_percent,
    unspaced_percent,
    not_a_declaration,
    unclosed_declaration,
    mixed_content,
    content_model,
    attribute_definition,
    misspelled_keyword,
    document_type,
];

fn bare_percent(failed: &Failed<'_>) -> Recognized {
    let start =
        failed.look.start_of(Rule::PeReference).filter(|_| failed.look.literal().is_some())?;
    let finding = failed.at(start, 1, "a `%` in an entity's value must be written `&#37;`");
    Some((Code::Syntax, finding.label("this starts no reference").help("write `&#37;`")))
}

fn unspaced_percent(failed: &Failed<'_>) -> Recognized {
    (failed.declares("ENTITY") && failed.before().ends_with('%')).then_some(())?;
    let help = format!("write {}", quoted(&format!("% {}", word(failed.found()))));
    failed.syntax("in a declaration, a space must follow the `%`", help)
}

fn not_a_declaration(failed: &Failed<'_>) -> Recognized {
    let markup = failed.markup();
    (failed.attempted == Attempted::SubsetItem && failed.before().is_empty()).then_some(())?;
    let opener = markup.len() - markup.trim_start_matches(['<', '!', '[', ' ']).len();
    let written = &markup[..opener + word(&markup[opener..]).len()];
    let openers = ["<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION", "<!--"];
    let help = if markup.starts_with("<![") {
        "a conditional section may stand only in an external DTD".to_owned()
    } else if markup.starts_with("<!DOCTYPE") {
        "a DTD file holds only the declarations: remove `<!DOCTYPE … [` and `]>`".to_owned()
    } else {
        let otherwise = "a DTD holds only declarations, comments and processing instructions";
        did_you_mean(written, openers).unwrap_or_else(|| otherwise.to_owned())
    };
    (!written.is_empty()).then(|| {
        let message = format!("{} starts no declaration that may stand here", quoted(written));
        let finding = failed.at(failed.start, written.len(), message).rule(Rule::MarkupDecl);
        (Code::Syntax, finding.help(help))
    })
}

fn unclosed_declaration(failed: &Failed<'_>) -> Recognized {
    if failed.attempted == Attempted::DoctypeDecl && starts_declaration(failed.found()) {
        let help = "put the declarations in brackets: `<!DOCTYPE name [ … ]>`";
        return failed.syntax("a `[` is missing before this declaration", help);
    }
    let is_over = failed.is_in_dtd() && failed.found().starts_with(['<', ']']);
    (is_over && failed.look.expects(">")).then(|| {
        let end = failed.start + failed.before().trim_end().len();
        let finding = failed.at(end, 0, format!("this {} has no `>`", failed.construct()));
        (Code::Syntax, finding.help("end it with `>`"))
    })
}

fn mixed_content(failed: &Failed<'_>) -> Recognized {
    let (before, found) = (failed.before(), failed.found());
    let message = if !failed.declares("ELEMENT") {
        return None;
    } else if found.starts_with("#PCDATA") && !before.contains('(') {
        return failed.syntax("`#PCDATA` must be in parentheses", "write `(#PCDATA)`");
    } else if found.starts_with("#PCDATA") {
        "`#PCDATA` must come first, in the outermost group"
    } else if !before.contains("#PCDATA") {
        return None;
    } else if found.starts_with([')', '+', '?']) {
        "mixed content must end with `)*`"
    } else if found.starts_with([',', '(', '*']) {
        "mixed content can only list names, with `|` between them"
    } else {
        return None;
    };
    failed.syntax(message, "text and elements mix only as `(#PCDATA | a | b)*`")
}

fn content_model(failed: &Failed<'_>) -> Recognized {
    let (before, found) = (failed.before(), failed.found());
    let is_connected = failed.look.expects(",") || failed.look.expects("|");
    match found.chars().next().filter(|_| failed.declares("ELEMENT"))? {
        ',' | '|' if is_connected => failed.syntax(
            "one group cannot have both `,` and `|`",
            "add parentheses, as in `(a, (b | c))`",
        ),
        '*' | '+' | '?' if before.ends_with(char::is_whitespace) => failed
            .syntax(format!("a space cannot stand before `{}`", &found[..1]), "remove the space"),
        '{' if before.contains('(') => failed.syntax(
            "a content model cannot count with `{`",
            "use `?`, `*` or `+`, or repeat the name, as in `(a, a, a?)`",
        ),
        '>' if failed.look.expects(")") => failed.syntax("a `(` is never closed", "add `)`"),
        first
            if (first == '>' || failed.look.expects("EMPTY"))
                && !before.contains('(')
                && failed.misspelling().is_none() =>
        {
            let help = "write `EMPTY`, `ANY`, `(#PCDATA)`, or its children in parentheses";
            failed.syntax("this element type declaration has no content model", help)
        }
        _ => None,
    }
}

fn attribute_definition(failed: &Failed<'_>) -> Recognized {
    let (found, (_, last)) = (failed.found(), failed.last_word());
    let near = failed.misspelling();
    if !failed.declares("ATTLIST") || failed.look.literal().is_some() {
        None
    } else if failed.look.expects("CDATA") && near.is_none() {
        let help = "write `CDATA` for any text, a list such as `(a | b)`, or another type";
        failed.syntax(format!("the attribute {} has no type that XML knows", quoted(last)), help)
    } else if near.is_none()
        && (failed.look.expects("#IMPLIED")
            || found.starts_with('>') && failed.look.is_in(Rule::AttDef))
    {
        let help = match last {
            "#FIXED" => "add the fixed value, in quotes",
            _ => "write `#REQUIRED`, `#IMPLIED`, or a default value in quotes",
        };
        failed.syntax("this attribute definition has no default that XML knows", help)
    } else if found.starts_with(['"', '\'']) && matches!(last, "#REQUIRED" | "#IMPLIED") {
        let help = format!("remove either the value or `{last}`");
        failed.syntax(format!("an attribute that is `{last}` has no default value"), help)
    } else if found.starts_with('(') && failed.look.expects(">") {
        let help = "write the element's name, then each attribute's name, type and default";
        failed.syntax("an attribute's name is missing before this list of values", help)
    } else if failed.look.is_in(Rule::Enumeration) && found.starts_with([',', '"', '\'']) {
        failed.syntax("values are listed without quotes, with `|` between them", "write `(a | b)`")
    } else {
        None
    }
}

fn document_type(failed: &Failed<'_>) -> Recognized {
    let is_quoted = failed.found().starts_with(['"', '\'']);
    let help = if failed.attempted != Attempted::DoctypeDecl || !failed.look.expects("[") {
        return None;
    } else if is_quoted && failed.look.expects("SYSTEM") {
        "write `SYSTEM` before the address of the DTD"
    } else if is_quoted {
        "`SYSTEM` takes one identifier, and `PUBLIC` two"
    } else if failed.found().starts_with("/>") {
        "remove the `/`: this is no tag"
    } else {
        return None;
    };
    Some((Code::Syntax, failed.describe().help(help)))
}

fn misspelled_keyword(failed: &Failed<'_>) -> Recognized {
    let meant = failed.misspelling().filter(|_| failed.is_in_dtd())?;
    Some((Code::Syntax, failed.describe().help(meant)))
}

impl Failed<'_> {
    /// Suggests the expected keyword that the word here is near to.
    fn misspelling(&self) -> Option<String> {
        let keywords = self.look.expected.iter().filter_map(|expected| match expected {
            Expected::Literal(keyword) if keyword.len() > 2 => Some(*keyword),
            _ => None,
        });
        did_you_mean(word(self.found()), keywords)
    }
}

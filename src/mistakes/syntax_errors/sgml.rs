//! What SGML allows in a DTD, and XML does not.

use super::{
    Recognized, Recognizer,
    failed::{Failed, word},
};
use crate::{
    diagnostic::wording::quoted,
    spec::{Code, Rule, classes::is_space},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] = &[
    comment_in_declaration,
    tag_omission,
    and_connector,
    exceptions,
    name_group,
    keyword,
    lower_case_keyword,
    no_system_id,
    unquoted_default,
    unended_reference,
];

impl Failed<'_> {
    fn sgml(&self, habit: &str, help: impl Into<String>) -> Recognized {
        Some((Code::SgmlSyntax, self.here(format!("{habit} is SGML, not XML")).help(help)))
    }

    /// Whether it is a declaration with this keyword, which has matched.
    pub(super) fn declares(&self, keyword: &str) -> bool {
        self.is_in_dtd()
            && self.before().strip_prefix("<!").is_some_and(|it| it.starts_with(keyword))
    }
}

fn comment_in_declaration(failed: &Failed<'_>) -> Recognized {
    let found = failed.found();
    let is_inside = failed.is_in_dtd() && failed.look.offset > failed.start;
    if failed.is_in_dtd() && failed.markup().starts_with("<!>") {
        return failed.sgml("the empty comment `<!>`", "remove it");
    }
    (is_inside && found.starts_with("--") && failed.look.literal().is_none()).then_some(())?;
    failed.sgml("a comment inside a declaration", "move it out, as `<!-- … -->`")
}

fn tag_omission(failed: &Failed<'_>) -> Recognized {
    let mut words = failed.found().split(|c| is_space(c) || c == '(').filter(|it| !it.is_empty());
    let mut is_flag = || words.next().is_some_and(|flag| ["-", "O", "o"].contains(&flag));
    (failed.look.expects("EMPTY") && is_flag() && is_flag()).then_some(())?;
    failed.sgml("tag omission (`- -`, `- O`)", "remove both flags; XML never leaves a tag out")
}

fn and_connector(failed: &Failed<'_>) -> Recognized {
    (failed.declares("ELEMENT") && failed.found().starts_with('&')).then_some(())?;
    failed.sgml("the connector `&`", "fix the order with `,`, or allow any with `(a | b)*`")
}

fn exceptions(failed: &Failed<'_>) -> Recognized {
    match failed.found().get(..2).filter(|_| failed.declares("ELEMENT"))? {
        "+(" => {
            failed.sgml("an inclusion, `+(…)`,", "add those names to each model that allows them")
        }
        "-(" => failed.sgml("an exclusion, `-(…)`,", "leave those names out of the models instead"),
        _ => None,
    }
}

fn name_group(failed: &Failed<'_>) -> Recognized {
    let is_first = matches!(failed.before().trim_end(), "<!ELEMENT" | "<!ATTLIST");
    (is_first && failed.found().starts_with('(')).then_some(())?;
    failed.sgml("one declaration for a group of names", "write a declaration for each name")
}

fn keyword(failed: &Failed<'_>) -> Recognized {
    let found = word(failed.found());
    let (is_element, is_attlist) = (failed.declares("ELEMENT"), failed.declares("ATTLIST"));
    let help = match found {
        "CDATA" | "RCDATA" if is_element => "write `(#PCDATA)`",
        "NAME" | "NUMBER" | "NUTOKEN" if is_attlist => "use the type `NMTOKEN`",
        "NAMES" | "NUMBERS" | "NUTOKENS" if is_attlist => "use the type `NMTOKENS`",
        "#CURRENT" | "#CONREF" if is_attlist => "write `#IMPLIED`",
        "#NOTATION" if is_attlist => "remove the declaration: notations have no attributes",
        "#DEFAULT" if failed.declares("ENTITY") => "declare each entity by its name",
        "SDATA" | "CDATA" | "PI" | "STARTTAG" | "ENDTAG" | "MS" | "MD" | "SUBDOC"
            if failed.declares("ENTITY") =>
        {
            "remove the keyword, and give the text itself, such as `\"&#233;\"`"
        }
        "TEMP" | "CDATA" | "RCDATA" if failed.look.expects("INCLUDE") => {
            "write `INCLUDE` or `IGNORE`"
        }
        _ => {
            let declared = word(failed.markup().strip_prefix("<!").filter(|_| failed.is_in_dtd())?);
            ["SHORTREF", "USEMAP", "LINKTYPE", "SGML"].contains(&declared).then_some(())?;
            return failed.sgml(&format!("`<!{declared}`"), "remove the declaration");
        }
    };
    failed.sgml(&format!("`{found}` here"), help)
}

fn lower_case_keyword(failed: &Failed<'_>) -> Recognized {
    let found = failed.found();
    let opener = if found.starts_with("<!") { 2 } else { 0 };
    let written = &found[..opener + word(&found[opener..]).len()];
    let upper = written.to_ascii_uppercase();
    let openers = ["<!DOCTYPE", "<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION"];
    let is_keyword = failed.look.expects(&upper) || openers.contains(&&*upper);
    (failed.is_in_dtd() && upper != written && is_keyword).then(|| {
        let message = format!("`{written}` must be in upper case, unlike in SGML and HTML");
        let is_html = found.get(..14).is_some_and(|it| it.eq_ignore_ascii_case("<!doctype html"));
        let finding = failed
            .at(failed.look.offset, written.len(), message)
            .help(format!("write `{upper}`"))
            .maybe_help(
                is_html.then_some("this may be an HTML page, which need not be XML at all"),
            );
        (Code::SgmlSyntax, finding)
    })
}

fn no_system_id(failed: &Failed<'_>) -> Recognized {
    let before = failed.before().trim_end();
    let is_over = failed.is_in_dtd() && failed.found().starts_with(['>', '[']);
    if is_over && before.ends_with("SYSTEM") {
        return failed
            .sgml("`SYSTEM` without a system identifier", "add the file's address, in quotes");
    }
    let is_public = failed.look.is_in(Rule::ExternalId) && before.ends_with(['"', '\'']);
    (is_over && is_public).then_some(())?;
    let help = match before.contains("//DTD HTML") {
        true => "this is an HTML page, which need not be XML at all; XHTML has DTDs of its own",
        false => "add the file's address, in quotes, after the public identifier",
    };
    failed.sgml("`PUBLIC` without a system identifier", help)
}

fn unquoted_default(failed: &Failed<'_>) -> Recognized {
    let value = word(failed.found());
    let is_default = failed.declares("ATTLIST") && failed.look.expects("\"");
    // A word with a type after it is rather the next attribute's name.
    let next = failed.found()[value.len()..].trim_start();
    let is_name =
        next.starts_with('(') || ["CDATA", "ID", "IDREF", "NMTOKEN"].contains(&word(next));
    let is_keyword = value.starts_with('#') || failed.look.expects(&format!("#{value}"));
    (is_default && !value.is_empty() && !is_name && !is_keyword).then_some(())?;
    failed.sgml("a default without quotes", format!("write {}", quoted(&format!("\"{value}\""))))
}

fn unended_reference(failed: &Failed<'_>) -> Recognized {
    let (start, name) = match failed.found().strip_prefix('%') {
        Some(rest) => (failed.look.offset, word(rest)),
        None => {
            failed.look.start_of(Rule::PeReference).map(|at| (at, word(&failed.near(at)[1..])))?
        }
    };
    (failed.is_in_dtd() && name.starts_with(char::is_alphabetic)).then(|| {
        let message =
            format!("the reference `%{name}` does not end with `;`, which only SGML allows");
        let in_value = failed.look.literal().map(|_| "for a percent sign, write `&#37;`");
        let finding = failed.at(start, 1 + name.len(), message).rule(Rule::PeReference);
        let finding = finding.help(format!("write `%{name};`")).maybe_help(in_value);
        (
            Code::SgmlSyntax,
            failed.guess(finding, "add `;`", Span::at(start + 1 + name.len(), 0), ";"),
        )
    })
}

//! Faults in an XML or text declaration, and in its place (§2.8, §4.3.1).

use super::{
    Recognized, Recognizer,
    failed::{Failed, word},
};
use crate::{
    diagnostic::wording::{did_you_mean, quoted},
    mistakes::resuming::{Attempted, Opener},
    spec::{Code, Rule},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] = &[misplaced, misspelled_start, wrong_value, wrong_part];

const PARTS: [&str; 3] = ["version", "encoding", "standalone"];

impl Failed<'_> {
    pub(super) fn is_declaration(&self) -> bool {
        matches!(self.attempted, Attempted::XmlDecl | Attempted::TextDecl)
    }
}

fn misplaced(failed: &Failed<'_>) -> Recognized {
    (Opener::is_attempted(failed.input(failed.start)) && failed.look.is_in(Rule::Pi)).then(|| {
        let message = "an XML declaration is allowed only at the very start of a file";
        let finding = failed.at(failed.start, "<?xml".len(), message).rule(Rule::PiTarget);
        let help = match failed.innermost {
            Some(_) => "remove it, if a document was pasted in here; or has the one before it been cut off?",
            None => "remove all that stands before it, even blank lines, or remove the declaration",
        };
        (Code::MisplacedXmlDeclaration, finding.help(help))
    })
}

fn misspelled_start(failed: &Failed<'_>) -> Recognized {
    let rest = failed.markup().strip_prefix("<?").filter(|_| !failed.is_declaration())?;
    let target = word(rest.trim_start());
    let length = failed.markup().len() - rest.trim_start().len() + target.len();
    if target == "xmlversion" {
        let at = Span::at(failed.start + "<?xml".len(), 0);
        let finding =
            failed.at(at.start(), 0, "there is no space before `version`").help("add a space");
        return Some((Code::Syntax, failed.guess(finding, "add a space", at, " ")));
    }
    let (message, help) = if target.eq_ignore_ascii_case("xml") {
        (
            "this XML declaration starts wrongly",
            "write exactly `<?xml`, at the very start of the file",
        )
    } else if rest.starts_with([' ', '\t', '\r', '\n', '?', '[', '=', '>']) {
        ("this processing instruction has no target", "put a name right after `<?`")
    } else {
        return None;
    };
    Some((Code::Syntax, failed.at(failed.start, length, message).rule(Rule::PiTarget).help(help)))
}

fn wrong_value(failed: &Failed<'_>) -> Recognized {
    let open = failed.before().rfind('=').filter(|_| failed.is_declaration())?;
    let literal = failed.near(failed.start + open + 1).trim_start();
    let quote = literal.chars().next().filter(|c| ['"', '\''].contains(c))?;
    let (value, after) = literal[1..].split_once(quote).unwrap_or((&literal[1..], ""));
    if failed.before()[open..].matches(quote).count() > 1 {
        return None;
    }
    let name = failed.before()[..open].trim_end();
    let (what, help) = if value.contains(['=', '>']) || after.is_empty() {
        let message = format!("a value in this {} has no closing quote", failed.construct());
        return failed.syntax(message, format!("add `{quote}` where it ends"));
    } else if name.ends_with("version") && value == "1.1" {
        ("a version that this edition has", "write `1.0`, or read it with `--edition 1.1`")
    } else if name.ends_with("version") {
        ("a version of XML", "write `1.0`; it is the version of XML, not of the document")
    } else if name.ends_with("encoding") {
        ("the name of an encoding", "write a name such as `UTF-8` or `ISO-8859-1`, without spaces")
    } else {
        ("a value of `standalone`", "write `yes` or `no`, in lower case")
    };
    let message = format!("{} is not {what}", quoted(&format!("{quote}{value}{quote}")));
    let finding = failed.here(message).help(help);
    Some((
        Code::Syntax,
        if name.ends_with("version") { finding.rule(Rule::VersionNum) } else { finding },
    ))
}

fn wrong_part(failed: &Failed<'_>) -> Recognized {
    let (found, construct) = (failed.found(), failed.construct());
    let part = word(found);
    let is_text_decl = failed.attempted == Attempted::TextDecl;
    let form = match is_text_decl {
        true => "a DTD or an entity starts like `<?xml version=\"1.0\" encoding=\"UTF-8\"?>`",
        false => "write `version`, then any `encoding`, then any `standalone`, each once",
    };
    let required = if is_text_decl { "encoding" } else { "version" };
    let whole = failed.markup().split('>').next().unwrap_or_default();
    if !failed.is_declaration() {
        None
    } else if found.starts_with(['>', '<', '/', '?']) && failed.look.expects("?>") {
        failed.syntax(format!("this {construct} does not end with `?>`"), "end it with `?>`")
    } else if let Some(meant) = did_you_mean(part, PARTS) {
        failed.syntax(format!("{} is not part of this {construct}", quoted(part)), meant)
    } else if PARTS.contains(&part) && !failed.before().ends_with(char::is_whitespace) {
        failed.syntax(format!("there is no space before `{part}`"), "add a space")
    } else if !whole.contains(required) {
        let example = if is_text_decl { form } else { "start it with `<?xml version=\"1.0\"`" };
        failed.syntax(format!("this {construct} has no `{required}`"), example)
    } else if !part.is_empty() && !failed.look.expects("=") {
        failed.syntax(format!("{} cannot stand here in this {construct}", quoted(part)), form)
    } else {
        None
    }
}

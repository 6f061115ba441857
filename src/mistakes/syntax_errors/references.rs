//! Faults in references, and in an `&` that was meant as text (§4.1).

use super::{Recognized, Recognizer, failed::Failed, text::unexpected_end};
use crate::{
    diagnostic::{
        Finding,
        wording::{clipped, code_point, decimal_references, quoted},
    },
    entities::predefined,
    mistakes::html_entities::html_entity,
    mistakes::{Confidence, resuming::literal_end},
    productions::{Plain, name, reference},
    spec::{Code, Rule, classes},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] =
    &[reference_in_dtd, cut_off_reference, broken_character_reference, bare_ampersand];

/// No name that is longer is looked for at the start of a word.
const LONGEST_NAME: usize = 40;

/// What an `&` that starts no reference was likely meant to be.
enum Meant<'t> {
    Ampersand,
    /// A reference to this entity, without its `;`.
    Entity(&'t str),
    /// The same for an entity of HTML, which stands for this text.
    HtmlEntity(&'t str, &'static str),
    /// A reference to this character, which is written so far.
    Character(&'t str, Option<char>),
}

fn reference_in_dtd(failed: &Failed<'_>) -> Recognized {
    let at = failed.look.offset;
    let follows_name = failed.before().ends_with(char::is_alphanumeric);
    let (_, found) =
        reference(failed.input(at)).ok().filter(|_| failed.is_in_dtd() && !follows_name)?;
    let message = "in a DTD, this reference may stand only inside quotes";
    let finding = failed.at(at, found.span().len(), message);
    let is_escaped_markup = failed.text.file().is_none() && failed.found().starts_with("&lt;");
    let help = match is_escaped_markup {
        true => "write `<` or `&#60;` in the entity's value: `&lt;` stays as it is there",
        false => "a parameter entity is referenced with `%`",
    };
    Some((Code::ReferenceInDtd, finding.help(help)))
}

fn cut_off_reference(failed: &Failed<'_>) -> Recognized {
    (failed.text.file().is_some() && failed.before() != "&").then(|| unexpected_end(failed))?
}

fn broken_character_reference(failed: &Failed<'_>) -> Recognized {
    let start =
        failed.look.start_of(Rule::CharRef).filter(|&at| failed.near(at).starts_with("&#"))?;
    let digits = &failed.near(start)["&#".len()..];
    let digits = digits.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    let length = "&#".len() + digits.len();
    let is_ended = failed.near(start)[length..].starts_with(';');
    let written = &failed.near(start)[..length + usize::from(is_ended)];
    let finding = |fault: &str| {
        let message = format!("the character reference {} {fault}", quoted(written));
        failed.at(start, written.len(), message).rule(Rule::CharRef)
    };
    let hex = digits.strip_prefix('X').unwrap_or(digits);
    let is_hex = failed.legal_character(hex, 16).is_some();
    let as_hex = |finding: Finding| {
        let meant = format!("&#x{hex};");
        let confidence = Confidence::sure_if(is_ended && hex != digits);
        let edit = (Span::at(start, written.len()), &meant);
        finding.mended((failed.text, confidence), format!("write {}", quoted(&meant)), [edit])
    };
    let finding = match failed.meant(start).0 {
        _ if is_hex && hex != digits => {
            as_hex(finding("has an upper-case `X`").help(format!("write `&#x{};`", clipped(hex))))
        }
        Meant::Character(matched, Some(_)) if !is_ended => failed.mend_ampersands(
            start,
            finding("does not end with `;`").help(format!("write `{};`", clipped(matched))),
        ),
        Meant::Character(matched, None) if !is_ended => {
            let c = number(matched).and_then(char::from_u32);
            let what = c.map_or("that number".to_owned(), code_point);
            finding("does not end with `;`").help(format!(
                "it may have been cut short, since XML does not allow {what}; \
                 write `&amp;` if the `&` is text"
            ))
        }
        _ if is_hex => {
            let help = format!("a hexadecimal one is written `&#x{};`", clipped(digits));
            as_hex(finding("is not decimal").help(help))
        }
        _ => finding("is not a number")
            .help("write it like `&#233;` or `&#xE9;`, or `&amp;` for an ampersand"),
    };
    Some((Code::Syntax, finding))
}

/// The number of `&#233` or `&#xE9`.
fn number(matched: &str) -> Option<u32> {
    match matched.strip_prefix("&#x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok(),
        None => matched["&#".len()..].parse().ok(),
    }
}

fn bare_ampersand(failed: &Failed<'_>) -> Recognized {
    let start =
        failed.look.start_of(Rule::EntityRef).filter(|&at| failed.near(at).starts_with('&'))?;
    let name = &failed.text.text[start + 1..failed.look.offset];
    let unended = |name: &str| {
        failed.at(start, 1 + name.len(), format!("the reference `&{name}` does not end with `;`"))
    };
    let finding = match failed.meant(start) {
        (Meant::Entity(name), confidence) => {
            let otherwise = (confidence == Confidence::Guess && name != "amp")
                .then_some("or `&amp;` for an ampersand");
            unended(name).help(format!("write `&{name};`")).maybe_help(otherwise)
        }
        (Meant::HtmlEntity(name, text), _) => unended(name)
            .help(format!("write `{}`, or `&amp;` for an ampersand", decimal_references(text))),
        _ => failed
            .at(start, 1 + name.len(), "a bare `&` must be written `&amp;`")
            .label("this starts no reference")
            .help(match failed.found().chars().next() {
                Some('=') if !name.is_empty() => "write `&amp;` for each `&`, even in a URL",
                _ if name.is_empty() => "write `&amp;` for each `&`",
                _ => "write `&amp;`; or if a reference was meant, end it with `;`",
            }),
    };
    Some((Code::BareAmpersand, failed.mend_ampersands(start, finding)))
}

impl<'t> Failed<'t> {
    fn legal_character(&self, digits: &str, radix: u32) -> Option<char> {
        let c = char::from_u32(u32::from_str_radix(digits, radix).ok()?);
        c.filter(|&c| classes::is_char(c, self.edition))
    }

    fn meant(&self, ampersand: usize) -> (Meant<'t>, Confidence) {
        let near = self.near(ampersand);
        if let Some(rest) = near.strip_prefix("&#") {
            let (digits, radix) = rest.strip_prefix('x').map_or((rest, 10), |hex| (hex, 16));
            let after = digits.trim_start_matches(|c: char| c.is_digit(radix));
            let digits = &digits[..digits.len() - after.len()];
            if digits.is_empty() {
                return (Meant::Ampersand, Confidence::Guess);
            }
            let c = self.legal_character(digits, radix);
            // Dots may show where the number was cut short.
            let is_whole = !after.starts_with(char::is_alphanumeric) && !after.starts_with("..");
            let meant = Meant::Character(&near[..near.len() - after.len()], c);
            return (meant, Confidence::sure_if(is_whole));
        }
        let word = name(Plain::trusted(near, 1, self.edition)).map_or("", |(_, it)| it.text());
        let is_parameter = !word.is_empty() && near[1 + word.len()..].starts_with('=');
        let is_declared = |name: &&str| match is_parameter {
            true => *name == "amp",
            false => {
                predefined(name).is_some()
                    || self.dtd.is_some_and(|dtd| dtd.general_entity(name).is_some())
            }
        };
        let starts = (1..=word.len().min(LONGEST_NAME)).rev().filter_map(|end| word.get(..end));
        if let Some(name) = starts.into_iter().find(is_declared) {
            let is_whole = word[name.len()..].bytes().all(|byte| b".:-".contains(&byte));
            return (Meant::Entity(name), Confidence::sure_if(is_whole && !is_parameter));
        }
        let word = word.trim_end_matches(['.', ':', '-']);
        let knows_all = self.dtd.is_some_and(|dtd| dtd.is_complete());
        match html_entity(word) {
            _ if is_parameter => (Meant::Ampersand, Confidence::Sure),
            Some(_) if self.dtd.is_some() && !knows_all => (Meant::Entity(word), Confidence::Guess),
            Some(text) => (Meant::HtmlEntity(word, text), Confidence::Guess),
            None => {
                // `& amp;` and `&233;` are references with a slip.
                let rest = near[1..].trim_start_matches(' ');
                let has_end = rest.trim_start_matches(char::is_alphanumeric).starts_with(';');
                (Meant::Ampersand, Confidence::sure_if(!has_end && (knows_all || word.is_empty())))
            }
        }
    }

    /// Mends the `&` at `start`, and the others that its error stands for: the rest of `&&`, or of
    /// its literal.
    fn mend_ampersands(&self, start: usize, finding: Finding) -> Finding {
        let (bytes, near) = (self.text.text.as_bytes(), self.near(start));
        let end = match self.look.literal() {
            Some(open) => literal_end(bytes, start, bytes[open]).unwrap_or(start + 1),
            None => start + near.len() - near.trim_start_matches('&').len(),
        };
        let mut confidence = Confidence::sure_if(!self.may_be_in_section(start));
        let (mut edits, mut message) = (Vec::new(), None);
        for at in memchr::memchr_iter(b'&', &bytes[start..end]).map(|at| start + at) {
            if reference(Plain::trusted(self.near(at), 0, self.edition)).is_ok() {
                continue;
            }
            let (meant, how_sure) = self.meant(at);
            let (span, new) = match meant {
                Meant::Ampersand | Meant::Character(_, None) => (Span::at(at, 1), "&amp;".into()),
                Meant::Entity(name) => (Span::at(at + 1 + name.len(), 0), ";".into()),
                Meant::Character(matched, _) => (Span::at(at + matched.len(), 0), ";".into()),
                Meant::HtmlEntity(name, text) => {
                    (Span::at(at, 1 + name.len()), decimal_references(text))
                }
            };
            let is_legal = !matches!(meant, Meant::Character(_, None));
            confidence = confidence.min(how_sure).min(Confidence::sure_if(is_legal));
            let verb = if span.len() == 0 { "add" } else { "write" };
            message.get_or_insert_with(|| format!("{verb} `{new}`"));
            edits.push((span, new));
        }
        finding.mended((self.text, confidence), message.unwrap_or_default(), edits)
    }
}

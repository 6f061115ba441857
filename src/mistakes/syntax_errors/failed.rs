//! Markup that has failed to match, and what can be asked about it.

use super::Recognized;
use crate::{
    constraints::Context,
    diagnostic::{
        Finding,
        wording::{alternatives, character, is_invisible, quoted},
    },
    dtd::Dtd,
    mistakes::{
        Confidence,
        resuming::{Attempted, NEARBY, Opener, SecondLook, Trial},
    },
    productions::{Plain, pe_reference, trace::Expected},
    spec::{Code, Edition, Rule, classes},
    text::{Span, TextRef},
};

pub(super) const IF_TEXT: &str = "if it is text, write `&lt;` for the `<`";

pub(super) struct Failed<'t> {
    pub text: TextRef<'t>,
    pub start: usize,
    pub attempted: Attempted,
    pub edition: Edition,
    pub look: SecondLook,
    /// `None` in the DTD itself, where not all is declared yet.
    pub dtd: Option<&'t Dtd>,
    /// The name of the innermost open element, and how many are open.
    pub innermost: Option<(&'t str, usize)>,
    /// The one slip that explains the failure, if there is one.
    pub trial: Option<Trial>,
    /// How deep groups may nest.
    group_depth: usize,
}

fn as_read(input: Plain<'_>, attempted: Attempted) -> Plain<'_> {
    if attempted == Attempted::TextDecl { Opener::TextDecl.input(input) } else { input }
}

fn look(input: Plain<'_>, attempted: Attempted) -> SecondLook {
    SecondLook::at(as_read(input, attempted), attempted)
}

/// Whether the character could be part of a name or a keyword, in any edition.
pub(super) fn is_wordy(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | ':' | '#')
}

/// The name or keyword that `text` starts with.
pub(super) fn word(text: &str) -> &str {
    text.split(|c| !is_wordy(c)).next().unwrap_or_default()
}

impl<'t> Failed<'t> {
    pub(super) fn new(cx: &Context, text: TextRef<'t>, start: usize, attempted: Attempted) -> Self {
        let (edition, group_depth) = (text.grammar(cx.edition), cx.settings.limits.group_depth);
        let input = cx.input(text, start);
        let look = look(input, attempted);
        let trial = Trial::run(as_read(input, attempted), attempted, &look);
        Self {
            text,
            start,
            attempted,
            edition,
            look,
            dtd: None,
            innermost: None,
            trial,
            group_depth,
        }
    }

    /// Whether a tag ends at `offset`, or has its next attribute there.
    pub(super) fn tag_goes_on_at(&self, offset: usize) -> bool {
        let rest = self
            .found()
            .get(offset.saturating_sub(self.look.offset)..)
            .unwrap_or_default()
            .trim_start();
        rest.starts_with(['>', '/']) || rest[word(rest).len()..].starts_with('=')
    }

    /// Adds a fix that guesses.
    pub(super) fn guess(&self, finding: Finding, message: &str, at: Span, new: &str) -> Finding {
        finding.mended((self.text, Confidence::Guess), message, [(at, new)])
    }

    /// Whether the start of a comment or a CDATA section may have been lost, so that `<` and `&` are
    /// right where the markup starts.
    pub(super) fn may_be_in_section(&self, at: usize) -> bool {
        let closes = |opener, closer| {
            self.near(at).split(opener).next().is_some_and(|it| it.contains(closer))
        };
        closes("<!--", "-->") || closes("<![CDATA[", "]]>")
    }

    pub(super) fn input(&self, at: usize) -> Plain<'t> {
        Plain::trusted(self.text.text, at, self.edition)
    }

    /// The text from `offset` on, no further than a stream is sure to have it.
    pub(super) fn near(&self, offset: usize) -> &'t str {
        &self.text.text[offset..self.text.text.floor_char_boundary(offset + NEARBY)]
    }

    /// The text from the start of the markup on.
    pub(super) fn markup(&self) -> &'t str {
        self.near(self.start)
    }

    /// The markup as far as it matched.
    pub(super) fn before(&self) -> &'t str {
        &self.text.text[self.start..self.look.offset]
    }

    /// The text from where matching stopped.
    pub(super) fn found(&self) -> &'t str {
        self.near(self.look.offset)
    }

    /// The last word that matched, and where it starts.
    pub(super) fn last_word(&self) -> (usize, &'t str) {
        let before = self.before().trim_end_matches(classes::is_space);
        let start = before.trim_end_matches(is_wordy).len();
        (self.start + start, &before[start..])
    }

    pub(super) fn is_in_dtd(&self) -> bool {
        use Attempted::*;
        matches!(self.attempted, SubsetItem | DoctypeDecl | SectionStart)
    }

    pub(super) fn at(&self, offset: usize, length: usize, message: impl Into<String>) -> Finding {
        let finding = Finding::new(self.text.locate(Span::at(offset, length)), message);
        match self.blamed() {
            Some(rule) => finding.rule(rule),
            None => finding,
        }
    }

    /// The production to cite: the only one that could start here, or else the one under way.
    fn blamed(&self) -> Option<Rule> {
        let &(innermost, _) = self.look.open.first()?;
        let expects = |literal| self.look.expects(literal);
        Some(match innermost {
            _ if expects("CDATA") => Rule::AttType,
            _ if expects("#IMPLIED") => Rule::DefaultDecl,
            _ if expects("EMPTY") => Rule::ContentSpec,
            _ if expects("SYSTEM") && !expects("\"") && !expects(">") => Rule::ExternalId,
            Rule::Mixed if expects("#PCDATA") => Rule::Cp,
            Rule::EncodingDecl | Rule::SdDecl if expects("?>") => self.look.open.last()?.0,
            innermost => innermost,
        })
    }

    /// A finding at the word or the character where matching stopped.
    pub(super) fn here(&self, message: impl Into<String>) -> Finding {
        let character = Span::of_char(self.text.text, self.look.offset);
        self.at(self.look.offset, word(self.found()).len().max(character.len()), message)
    }

    /// A fault there that has no code of its own.
    pub(super) fn syntax(&self, message: impl Into<String>, help: impl Into<String>) -> Recognized {
        Some((Code::Syntax, self.here(message).help(help)))
    }

    pub(super) fn reference_inside_declaration(&self) -> Option<Span> {
        let is_inside = self.attempted == Attempted::SubsetItem && self.before().starts_with('<');
        // In `%a%b;` the fault is that the first reference has no end.
        let is_inside = is_inside
            && self.look.start_of(Rule::PeReference).is_none_or(|at| at + 1 >= self.look.offset);
        // In `<!ENTITY %name;` the `%` has been taken for that of a declaration.
        let mut starts = [self.look.offset, self.look.offset.saturating_sub(1)]
            .into_iter()
            .filter(|_| is_inside);
        starts.find_map(|at| {
            Some(pe_reference(Plain::trusted(self.text.text, at, self.edition)).ok()?.1.span())
        })
    }

    /// What the markup is, in words.
    pub(super) fn construct(&self) -> &'static str {
        let named = self.look.open.iter().find_map(|(rule, _)| {
            Some(match rule {
                Rule::STag | Rule::EmptyElemTag => "start-tag",
                Rule::ETag => "end-tag",
                Rule::Comment => "comment",
                Rule::Pi => "processing instruction",
                Rule::XmlDecl => "XML declaration",
                Rule::TextDecl => "text declaration",
                Rule::DoctypeDecl => "document type declaration",
                Rule::ElementDecl => "element type declaration",
                Rule::AttlistDecl => "attribute-list declaration",
                Rule::GeDecl | Rule::PeDecl => "entity declaration",
                Rule::NotationDecl => "notation declaration",
                Rule::ConditionalSect => "conditional section",
                Rule::CharRef | Rule::EntityRef | Rule::PeReference => "reference",
                _ => return None,
            })
        });
        named.filter(|_| self.look.offset > self.start).unwrap_or("markup")
    }

    /// `expected …, found …`
    pub(super) fn describe(&self) -> Finding {
        let expected = &self.look.expected;
        let is_spaced = self.before().ends_with(classes::is_space);
        let mut wanted: Vec<_> = expected
            .iter()
            .filter(|&&e| !(is_spaced && e == Expected::Rule(Rule::S)))
            .map(|expected| in_words(expected, self.edition))
            .collect();
        wanted.dedup();
        let word =
            self.found().split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
        let word = &word[..word.len().min(40)];
        let (found, length) = match self.found().chars().next() {
            Some(_) if word.len() > 1 => (quoted(word), word.len()),
            Some(c) => (character(c), c.len_utf8()),
            None => ("the end".to_owned(), 0),
        };
        let message = format!(
            "expected {} in this {}, found {found}",
            alternatives(wanted),
            self.construct()
        );
        let may_be_text = self.is_in_start_tag() && !self.before().contains('=');
        let help = match self.found().chars().next() {
            Some('\u{85}' | '\u{2028}') if self.text.file().is_none() => {
                Some("in replacement text it is never a line end: type a plain space or line feed")
            }
            Some('\u{85}' | '\u{2028}') if self.edition != Edition::Xml11 => {
                Some("only XML 1.1 takes it for a line end: type a plain space or line feed")
            }
            Some(c) if is_invisible(c) => Some("it cannot be seen: remove it"),
            Some(c) if c.is_whitespace() && !classes::is_space(c) => {
                Some("it looks like a space, but is not one in markup: type a plain space")
            }
            _ => may_be_text.then_some(IF_TEXT),
        };
        self.at(self.look.offset, length, message).maybe_help(help)
    }

    pub(super) fn later_edition(&self, declares_1_1: bool) -> Option<String> {
        let accepts = |later| {
            let input = Plain::trusted(self.text.text, self.start, self.text.grammar(later));
            look(input.nesting_up_to(self.group_depth), self.attempted).matched
        };
        // No later edition lets a document of XML 1.0 use an entity of XML 1.1.
        let is_in_version = self.attempted == Attempted::TextDecl && self.look.expects("1.0");
        if is_in_version && !declares_1_1 && word(self.found()) == "1.1" {
            return None;
        }
        let as_declared = || {
            let is_pinned = declares_1_1 && self.edition != Edition::Xml11;
            (is_pinned && accepts(Edition::Xml11))
                .then(|| format!("a later edition, {}, would accept this", Edition::Xml11))
        };
        self.edition.later_accepting(accepts).or_else(as_declared)
    }
}

fn in_words(expected: &Expected, edition: Edition) -> String {
    match *expected {
        Expected::Literal(literal) => format!("`{literal}`"),
        Expected::Described(words) => words.to_owned(),
        Expected::End => "the end".to_owned(),
        Expected::Rule(Rule::S) => "white space".to_owned(),
        Expected::Rule(Rule::Name) => "a name".to_owned(),
        Expected::Rule(Rule::Nmtoken) => "a name token".to_owned(),
        Expected::Rule(Rule::EncName) => "the name of an encoding".to_owned(),
        Expected::Rule(Rule::VersionNum) => "a version number".to_owned(),
        Expected::Rule(Rule::MarkupDecl) => "a declaration".to_owned(),
        Expected::Rule(rule) => {
            format!("`{}`", rule.production(edition).map_or(rule.name(), |it| it.name()))
        }
    }
}

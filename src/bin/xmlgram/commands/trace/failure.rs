//! Puts in words why a text does not match.

use xmlgram::{
    productions::{
        self, Plain,
        trace::{Expected, Failure},
    },
    spec::{Production, Rule},
};

use super::View;
use crate::shared::reference::output::{escaped, label};

/// The failure of a trace, with the text from there on.
pub(super) struct Stop<'v> {
    pub failure: &'v Failure,
    view: &'v View<'v>,
    rest: &'v str,
}

impl<'v> Stop<'v> {
    pub(super) fn of(view: &'v View<'v>) -> Option<Self> {
        view.trace.failure().map(|failure| Self {
            failure,
            view,
            rest: &view.text[failure.offset..],
        })
    }

    /// What stands there: a word, or as much as it takes to differ from each expected literal.
    pub(super) fn found(&self) -> &'v str {
        const LONGEST_WORD: usize = 20;
        let shared = |expected: &Expected| match expected {
            Expected::Literal(it) => {
                it.bytes().zip(self.rest.bytes()).take_while(|(a, b)| a == b).count()
            }
            _ => 0,
        };
        let shared = self.failure.expected.iter().map(shared).max().unwrap_or(0);
        let word = self.rest.bytes().skip(shared).take_while(u8::is_ascii_alphanumeric);
        let length = match self.rest.starts_with("]]>") {
            true => "]]>".len(),
            false => shared + word.take(LONGEST_WORD).count().max(1),
        };
        &self.rest[..self.rest.ceil_char_boundary(length)]
    }

    /// ``expected `-->`, found `-- ` ``
    pub(super) fn message(&self) -> String {
        let mut expected: Vec<_> =
            self.failure.expected.iter().map(|&e| self.in_words(e)).collect();
        let last = expected.pop().unwrap_or_default();
        let others = if expected.is_empty() { String::new() } else { expected.join(", ") + " or " };
        let found = match self.found() {
            "" => self.in_words(Expected::End),
            found => format!("`{}`", escaped(found)),
        };
        format!("expected {others}{last}, found {found}")
    }

    /// Why a character is refused, where "expected a quote" would hide that it is the character's
    /// own fault: the rule leaves it out of a class, so the literal seems to end before it.
    pub(super) fn reason(&self) -> Option<&'static str> {
        let innermost = self.view.open().next()?;
        let is_inside = innermost.span.start() < self.failure.offset;
        match (innermost.production.rule(), self.rest.chars().next()?) {
            (Rule::AttValue, '<') if is_inside => Some(
                "an attribute value may not hold `<`, which always starts markup; write `&lt;`",
            ),
            (Rule::PubidLiteral, _) if is_inside => {
                Some("a public identifier may hold only the characters of `PubidChar`")
            }
            _ => None,
        }
    }

    pub(super) fn in_words(&self, expected: Expected) -> String {
        match expected {
            Expected::Literal(literal) => format!("`{literal}`"),
            Expected::Rule(Rule::S) => "white space".to_owned(),
            Expected::Rule(rule) => self.production(rule).map_or(rule.name().to_owned(), label),
            Expected::Described(words) => words.to_owned(),
            _ => "the end of the text".to_owned(),
        }
    }

    /// The production whose rule explains the failure. That is the innermost open one, unless what
    /// was found is excluded by a rule that it uses.
    pub(super) fn cited(&self) -> &'static Production {
        let innermost =
            self.view.open().next().map_or(self.view.production, |step| step.production);
        let excluding = match Plain::new(self.found(), self.view.production.edition()) {
            Err(illegal) if illegal.offset() == 0 => Some(Rule::Char),
            Ok(found)
                if self.forbids_restricted()
                    && found.parse(productions::restricted_char).is_ok() =>
            {
                Some(Rule::RestrictedChar)
            }
            _ => match (innermost.rule(), &*self.found().to_lowercase()) {
                (Rule::Element | Rule::Content | Rule::ExtParsedEnt, "]]>") => Some(Rule::CharData),
                (Rule::Pi, "xml") => Some(Rule::PiTarget),
                _ => None,
            },
        };
        excluding.and_then(|rule| self.production(rule)).unwrap_or(innermost)
    }

    /// Whether it is a parameter-entity reference inside a declaration, which no rule describes.
    pub(super) fn is_at_reference_in_dtd(&self) -> bool {
        let is_dtd = |rule| matches!(rule, Rule::ExtSubset | Rule::ExtSubsetDecl);
        self.rest.starts_with('%') && self.view.open().any(|step| is_dtd(step.production.rule()))
    }

    fn forbids_restricted(&self) -> bool {
        self.view.production.expression().contains(Rule::RestrictedChar.name())
    }

    fn production(&self, rule: Rule) -> Option<&'static Production> {
        rule.production(self.view.production.edition())
    }
}

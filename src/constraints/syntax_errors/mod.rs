//! Says why markup does not match the grammar, in the user's terms.
//!
//! A second look at the markup tells where matching stopped and what was expected there. The common
//! faults are recognized from that; any other is described by it.

mod common_faults;

use super::{Context, well_formedness::dtd::pes_in_internal_subset};
use crate::{
    diagnostic::{
        Finding,
        wording::{alternatives, character, quoted},
    },
    productions::{
        Plain, pe_reference,
        recovery::{Attempted, Opener, SecondLook},
        trace::Expected,
    },
    spec::{Code, Edition, Rule, classes},
    text::{Location, Span, TextRef},
};

/// Markup that failed to match.
struct Failed<'t> {
    text: TextRef<'t>,
    start: usize,
    attempted: Attempted,
    edition: Edition,
    look: SecondLook,
}

/// Reports the markup at `start`, which has failed as `attempted`.
pub(super) fn report(cx: &mut Context, text: TextRef<'_>, start: usize, attempted: Attempted) {
    let edition = text.grammar(cx.edition);
    let failed =
        Failed { text, start, attempted, edition, look: look(text, start, attempted, edition) };
    // An illegal character has its own error.
    if text.file().is_some()
        && failed.found().starts_with(|c| !classes::is_literal_char(c, cx.edition))
    {
        return;
    }
    if let Some(reference) = failed.reference_inside_declaration() {
        return pes_in_internal_subset(&mut cx.log, text, reference);
    }
    let (code, finding) =
        common_faults::recognize(&failed).unwrap_or_else(|| (Code::Syntax, failed.describe()));
    cx.log.report(code, || finding.maybe_help(failed.later_edition()));
}

/// Reports a CDATA section that runs to the end of its entity.
pub(super) fn unclosed_cdata(cx: &mut Context, start: Location) {
    cx.log.report(Code::UnexpectedEnd, || {
        Finding::new(start, "this CDATA section is never closed")
            .rule(Rule::CdSect)
            .help("end it with `]]>`")
    });
}

/// Reports a document type declaration that lacks its end at `offset`.
pub(super) fn unclosed_doctype(cx: &mut Context, text: TextRef<'_>, start: usize, offset: usize) {
    let code = if offset == text.text.len() { Code::UnexpectedEnd } else { Code::Syntax };
    cx.log.report(code, || {
        Finding::new(
            text.locate(Span::of_char(text.text, offset)),
            "the document type declaration is not closed",
        )
        .rule(Rule::DoctypeDecl)
        .related(text.locate(Span::at(start, "<!DOCTYPE".len())), "it starts here")
        .help("end it with `]>`")
    });
}

fn look(text: TextRef<'_>, start: usize, attempted: Attempted, edition: Edition) -> SecondLook {
    let input = Plain::trusted(text.text, start, edition);
    SecondLook::at(
        if attempted == Attempted::TextDecl { Opener::TextDecl.input(input) } else { input },
        attempted,
    )
}

impl<'t> Failed<'t> {
    /// The text from the start of the markup on.
    fn markup(&self) -> &'t str {
        &self.text.text[self.start..]
    }

    /// The text from where matching stopped.
    fn found(&self) -> &'t str {
        &self.text.text[self.look.offset..]
    }

    fn at(&self, offset: usize, length: usize, message: impl Into<String>) -> Finding {
        let finding = Finding::new(self.text.locate(Span::at(offset, length)), message);
        match self.look.open.first() {
            Some(&(rule, _)) => finding.rule(rule),
            None => finding,
        }
    }

    /// A finding at the character where matching stopped.
    fn here(&self, message: impl Into<String>) -> Finding {
        self.at(self.look.offset, Span::of_char(self.text.text, self.look.offset).len(), message)
    }

    fn reference_inside_declaration(&self) -> Option<Span> {
        let is_inside = self.attempted == Attempted::SubsetItem && self.look.offset > self.start;
        // In `<!ENTITY %name;` the `%` has been taken for that of a declaration.
        let mut starts = [self.look.offset, self.look.offset.saturating_sub(1)]
            .into_iter()
            .filter(|_| is_inside);
        starts.find_map(|at| {
            Some(pe_reference(Plain::trusted(self.text.text, at, self.edition)).ok()?.1.span())
        })
    }

    /// What the markup is, in words.
    fn construct(&self) -> &'static str {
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
    fn describe(&self) -> Finding {
        let expected = &self.look.expected;
        let is_spaced = self.text.text[self.start..self.look.offset].ends_with(classes::is_space);
        let mut wanted: Vec<_> = expected
            .iter()
            .filter(|&&e| !(is_spaced && e == Expected::Rule(Rule::S)))
            .map(in_words)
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
        self.at(self.look.offset, length, message)
    }

    fn later_edition(&self) -> Option<String> {
        let later =
            [Edition::Fourth, Edition::Fifth].into_iter().filter(|&later| later > self.edition);
        let mut accepting =
            later.filter(|&later| look(self.text, self.start, self.attempted, later).matched);
        accepting.next().map(|later| format!("a later edition, {later}, would accept this"))
    }
}

fn in_words(expected: &Expected) -> String {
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
        Expected::Rule(rule) => format!("`{}`", rule.name()),
    }
}

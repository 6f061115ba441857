//! The optional check that XML 1.1 text is fully normalized (§2.13).

use unicode_normalization::{IsNormalized, char::canonical_combining_class, is_nfc, is_nfc_quick};

use crate::{
    constraints::Tag,
    diagnostic::{Finding, Log, wording::character},
    dtd::AttributeDefinition,
    spec::Code,
    syntax::{MarkupDecl, Node, WalkEvent},
    text::{Location, Span, TextRef},
};

/// Whether `c` could combine with what stands before it.
fn is_composing(c: char) -> bool {
    canonical_combining_class(c) != 0 || is_nfc_quick([c].into_iter()) == IsNormalized::Maybe
}

/// Follows one construct character by character, so that it can arrive in pieces.
#[derive(Default)]
pub(crate) struct NfcChecker {
    /// The last character that composes with nothing before it, and those since.
    cluster: String,
    reported: bool,
}

impl NfcChecker {
    /// A construct starts here, and must not start with a composing character.
    pub(crate) fn restart(&mut self) {
        self.cluster.clear();
        self.reported = false;
    }

    /// Checks each name and value in a tag as a construct of its own.
    pub(crate) fn tag(&mut self, log: &mut Log, tag: &Tag<'_>) {
        self.whole(log, tag.name(), || tag.locate_name());
        for attribute in tag.attributes().filter(|attribute| attribute.is_specified()) {
            self.whole(log, attribute.name(), || attribute.locate_name());
            self.value(log, attribute.value(), attribute.definition(), || attribute.locate_value());
        }
        self.restart();
    }

    /// A default is a value too. A `literal` that is not normalized itself has been reported.
    pub(crate) fn default_value(&mut self, log: &mut Log, literal: &str, of: &AttributeDefinition) {
        if let Some(value) = of.default().value().filter(|_| is_nfc(literal)) {
            self.value(log, value, Some(of), || of.location());
        }
    }

    fn value(
        &mut self,
        log: &mut Log,
        value: &str,
        definition: Option<&AttributeDefinition>,
        at: impl Fn() -> Location,
    ) {
        if definition.is_some_and(|it| !it.attribute_type.is_string()) {
            value.split(' ').for_each(|token| self.whole(log, token, &at));
        } else {
            // Any other value may start with a composing character.
            self.whole(log, &format!(" {value}"), at);
        }
    }

    /// A name does not start with a composing character. The rest of it is checked with the text
    /// that it stands in.
    pub(crate) fn name(&mut self, log: &mut Log, text: TextRef<'_>, name: Span) {
        self.restart();
        self.written(log, text, Span::of_char(text.text, name.start()));
        self.restart();
    }

    /// The same for each name and name token in a declaration.
    pub(crate) fn declaration(
        &mut self,
        log: &mut Log,
        text: TextRef<'_>,
        declaration: &MarkupDecl<'_>,
    ) {
        for event in Node::from(declaration).walk() {
            if let WalkEvent::Leave(node @ (Node::Name(_) | Node::Nmtoken(_))) = event {
                self.name(log, text, node.span());
            }
        }
    }

    /// Replacement text is a construct too, and character references may have spoiled it. A
    /// `literal` that is not normalized itself has been reported.
    pub(crate) fn replacement_text(&mut self, log: &mut Log, literal: &str, text: TextRef<'_>) {
        if is_nfc(literal) {
            self.restart();
            self.written(log, text, Span::new(0, text.text.len()));
        }
    }

    fn whole(&mut self, log: &mut Log, construct: &str, at: impl Fn() -> Location) {
        self.restart();
        construct.chars().for_each(|c| self.character(log, c, &at));
    }

    /// Goes on with text as it is written.
    pub(crate) fn written(&mut self, log: &mut Log, text: TextRef<'_>, span: Span) {
        for (at, c) in text.slice(span).char_indices() {
            self.character(log, c, || text.locate(Span::at(span.start() + at, c.len_utf8())));
        }
    }

    /// Goes on with a character that is written or referred to.
    pub(crate) fn character(&mut self, log: &mut Log, c: char, at: impl FnOnce() -> Location) {
        const LONGEST_CLUSTER: usize = 128;
        let starts_badly = self.cluster.is_empty() && is_composing(c);
        if !is_composing(c) || self.cluster.len() > LONGEST_CLUSTER {
            self.restart();
        }
        self.cluster.push(c);
        if !self.reported && !c.is_ascii() && (starts_badly || !is_nfc(&self.cluster)) {
            self.reported = true;
            log.report(Code::NotNormalized, || {
                let why = if starts_badly {
                    "it starts with the composing character"
                } else {
                    "Normalization Form C would change"
                };
                Finding::new(
                    at(),
                    format!("the text is not fully normalized: {why} {}", character(c)),
                )
            });
        }
    }
}

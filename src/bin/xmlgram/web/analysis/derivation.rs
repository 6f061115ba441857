//! How the grammar derives a text, or as much of a broken text as it does.

use std::{
    collections::{BTreeSet, HashMap},
    ops::Range,
};

use serde_json::{Value, json};
use xmlgram::{
    Edition,
    productions::trace::{Outcome, Trace},
    spec::Rule,
    syntax::{Node, WalkEvent},
};

use super::{
    outline::{self, Entry, Utf16Offsets, to_json},
    slug,
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Matched(Rule),
    /// The text begins as this production does, but breaks it.
    Unfinished(Rule),
    /// Markup that can match only once its parameter entities are included.
    Unexpanded,
    /// A parameter entity that holds only a part of a declaration.
    Part,
    /// A text whose content models nest past the limit.
    TooDeep,
    Unmatched,
}

/// What a piece of broken markup may have been meant as.
const MARKUP: &[Rule] = &[
    Rule::STag,
    Rule::EmptyElemTag,
    Rule::ETag,
    Rule::Reference,
    Rule::Comment,
    Rule::CdSect,
    Rule::XmlDecl,
    Rule::Pi,
    Rule::DoctypeDecl,
    Rule::MarkupDecl,
];

pub(crate) struct Derivation<'t> {
    text: &'t str,
    edition: Edition,
    steps: Vec<Entry<Kind>>,
    /// The steps that the next one goes inside of.
    open: Vec<usize>,
    /// A mistake is often made many times over, and each guess takes several traces.
    guesses: HashMap<&'t str, Option<Rule>>,
}

impl<'t> Derivation<'t> {
    pub(crate) fn new(text: &'t str, edition: Edition) -> Self {
        let (steps, open, guesses) = Default::default();
        Self { text, edition, steps, open, guesses }
    }

    /// Derives the whole text. Where it does not match `goal`, its tree shows how to go on.
    pub(super) fn add_tree(&mut self, goal: Rule, tree: Node<'_>) {
        let whole = 0..self.text.len();
        if self.add_match(goal, whole.clone()) {
            return;
        }
        self.enter(Kind::Unfinished(goal), whole);
        for child in tree.children() {
            // Outside the root element, white space is no character data.
            let bytes = child.node.span().range();
            if !(goal == Rule::Document && self.add_match(Rule::Misc, bytes)) {
                self.add_piece_by_piece(child.node);
            }
        }
    }

    /// Derives a text that is sound where it is included, even if it does not match `goal`.
    pub(super) fn add_part(&mut self, goal: Rule) {
        if !self.add_match(goal, 0..self.text.len()) {
            self.push(Kind::Part, 0, 0..self.text.len());
        }
    }

    /// Stands in for the derivation of a text that would take more stack than a browser has.
    pub(super) fn add_too_deep(&mut self) {
        self.push(Kind::TooDeep, 0, 0..self.text.len());
    }

    fn add_piece_by_piece(&mut self, top: Node<'_>) {
        // How deep the walk is inside a node that has been dealt with as a whole.
        let mut inside = 0;
        for event in top.walk() {
            match event {
                WalkEvent::Enter(_) if inside > 0 => inside += 1,
                WalkEvent::Leave(_) if inside > 1 => inside -= 1,
                WalkEvent::Enter(child) => {
                    let bytes = child.node.span().range();
                    if child.node.rule() == Some(Rule::ETag) {
                        self.leave_content(bytes.start);
                    }
                    match self.add_whole(child.node) {
                        Ok(()) => inside = 1,
                        Err(kind) => self.enter(kind, bytes),
                    }
                }
                WalkEvent::Leave(node) => {
                    let end = node.span().end();
                    if std::mem::take(&mut inside) == 0 {
                        // Content that is still open here has met no end-tag.
                        if self.leave_content(end) {
                            self.break_innermost();
                        }
                        self.leave();
                    }
                    if node.rule() == Some(Rule::STag) {
                        self.enter(Kind::Matched(Rule::Content), end..end);
                    }
                }
            }
        }
    }

    /// Ends the innermost step if it is `content`, for which the tree has no node.
    fn leave_content(&mut self, end: usize) -> bool {
        let Some(step) = self.open.last().map(|&step| &mut self.steps[step]) else { return false };
        let is_content =
            matches!(step.kind, Kind::Matched(Rule::Content) | Kind::Unfinished(Rule::Content));
        if is_content {
            step.bytes.end = end;
            self.leave();
        }
        is_content
    }

    /// Adds all that there is to say about a node, or else gives the step to put its parts under.
    fn add_whole(&mut self, node: Node<'_>) -> Result<(), Kind> {
        let bytes = node.span().range();
        match (node, node.rule()) {
            (Node::Token(_), _) => {}
            (Node::Error(_), _) => self.add_broken(bytes),
            // These nest, so to trace each as a whole would take quadratic time.
            (Node::Element(_) | Node::IncludeSect(_), Some(rule)) => {
                return Err(Kind::Matched(rule));
            }
            (_, Some(rule)) if self.add_match(rule, bytes) => {}
            (_, Some(rule)) => return Err(Kind::Unfinished(rule)),
            (_, None) => return Err(Kind::Unexpanded),
        }
        Ok(())
    }

    fn add_match(&mut self, rule: Rule, bytes: Range<usize>) -> bool {
        let trace = Trace::new(rule, self.edition, &self.text[bytes.clone()]);
        let matches = trace.failure().is_none();
        if matches {
            self.add_trace(&trace, bytes.start);
        }
        matches
    }

    /// Adds the attempt that gets furthest into broken markup, and then what is left over.
    fn add_broken(&mut self, bytes: Range<usize>) {
        let text = &self.text[bytes.clone()];
        let edition = self.edition;
        let guess = *self.guesses.entry(text).or_insert_with(|| best_guess(text, edition));
        match guess {
            Some(rule) => self.add_attempt(&Trace::new(rule, edition, text), bytes),
            None if bytes.is_empty() => {}
            None => self.push(Kind::Unmatched, 0, bytes),
        }
        self.break_innermost();
    }

    /// Adds as much as a trace of these bytes has matched, and then what is left over.
    pub(crate) fn add_attempt(&mut self, trace: &Trace, bytes: Range<usize>) {
        self.add_trace(trace, bytes.start);
        let reached = trace.failure().map_or(bytes.end, |failure| bytes.start + failure.offset);
        if reached < bytes.end {
            self.push(Kind::Unmatched, 0, reached..bytes.end);
        }
    }

    fn add_trace(&mut self, trace: &Trace, offset: usize) {
        for step in trace.steps() {
            let kind = match step.outcome {
                Outcome::Matched => Kind::Matched(step.production.rule()),
                Outcome::Open => Kind::Unfinished(step.production.rule()),
                Outcome::Abandoned | Outcome::Failed => continue,
            };
            self.push(kind, step.depth, offset + step.span.start()..offset + step.span.end());
        }
    }

    fn push(&mut self, kind: Kind, depth: usize, bytes: Range<usize>) {
        self.steps.push(Entry { kind, depth: self.open.len() + depth, bytes });
    }

    fn enter(&mut self, kind: Kind, bytes: Range<usize>) {
        self.push(kind, 0, bytes);
        self.open.push(self.steps.len() - 1);
    }

    fn leave(&mut self) {
        if self.open.pop().is_some_and(|step| matches!(self.steps[step].kind, Kind::Unfinished(_)))
        {
            self.break_innermost();
        }
    }

    fn break_innermost(&mut self) {
        if let Some(&step) = self.open.last()
            && let Kind::Matched(rule) = self.steps[step].kind
        {
            self.steps[step].kind = Kind::Unfinished(rule);
        }
    }

    /// The productions that take part.
    pub(super) fn rules(&self) -> BTreeSet<Rule> {
        let rule = |step: &Entry<Kind>| match step.kind {
            Kind::Matched(rule) | Kind::Unfinished(rule) => Some(rule),
            Kind::Unexpanded | Kind::Part | Kind::TooDeep | Kind::Unmatched => None,
        };
        self.steps.iter().filter_map(rule).collect()
    }

    /// Each reference, as it is written.
    pub(super) fn references(&self) -> impl Iterator<Item = &'t str> {
        let is_reference = |step: &&Entry<Kind>| {
            matches!(step.kind, Kind::Matched(Rule::CharRef | Rule::EntityRef | Rule::PeReference))
        };
        self.steps.iter().filter(is_reference).map(|step| &self.text[step.bytes.clone()])
    }

    /// The file of this name, with its text and this derivation.
    pub(crate) fn to_json(&self, name: &str, offsets: &Utf16Offsets) -> String {
        let (kinds, numbers) = outline::pack(&self.steps, offsets);
        let kinds: Vec<_> = kinds.into_iter().map(|kind| self.describe(kind)).collect();
        outline::object([
            ("name", to_json(&name)),
            ("text", to_json(&self.text)),
            ("unicodeLineEnds", to_json(&(self.edition == Edition::Xml11))),
            ("kinds", to_json(&kinds)),
            ("outline", to_json(&numbers)),
        ])
    }

    fn describe(&self, kind: Kind) -> Value {
        let name = |rule: Rule| rule.production(self.edition).map_or(rule.name(), |it| it.name());
        match kind {
            Kind::Matched(rule) => json!({ "rule": slug(rule), "name": name(rule) }),
            Kind::Unfinished(rule) => {
                json!({ "rule": slug(rule), "name": name(rule), "broken": true })
            }
            Kind::Unexpanded => json!({
                "name": "unexpanded",
                "remark": "The grammar applies to this once its parameter entities are included.",
            }),
            Kind::Part => json!({
                "name": "part of a declaration",
                "remark": "The grammar applies to this where it is included.",
            }),
            Kind::TooDeep => json!({
                "name": "not derived",
                "remark": "The groups of a content model nest deeper than the limit allows.",
            }),
            Kind::Unmatched => json!({
                "name": "no match",
                "remark": "No production matches this text.",
                "broken": true,
            }),
        }
    }
}

/// The first kind of markup that matches `text`, or else the one that gets furthest.
fn best_guess(text: &str, edition: Edition) -> Option<Rule> {
    let mut best = None;
    for &rule in MARKUP {
        let trace = Trace::new(rule, edition, text);
        let Some(failure) = trace.failure() else { return Some(rule) };
        if failure.offset > best.map_or(0, |(_, reach)| reach) {
            best = Some((rule, failure.offset));
        }
    }
    best.map(|(rule, _)| rule)
}

//! The listener of a tree. It notes only what the application sees differently from what is written.
//!
//! Each record of the document has a number, and so has each record of an entity, anew for each time
//! that the entity is included. The notes are kept by those numbers.

use std::sync::Arc;

use super::{
    Fragment, Listener, Pass,
    listener::{CheckedTag, Markup},
};
use crate::{
    constraints::Namespace,
    dtd::TypeId,
    entities::{Entity, ParsedEntity},
    syntax::storage::Kind,
    text::{MAX_TEXT, Span, TextRef},
};

/// A value for each record. Most documents need few, so only as many are stored as reach the last
/// that is not 0.
#[derive(Default)]
pub(crate) struct Notes(Vec<u32>);

impl Notes {
    #[inline(always)]
    pub(crate) fn get(&self, record: usize) -> u32 {
        self.0.get(record).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn set(&mut self, record: usize, value: u32) {
        if self.0.len() <= record {
            self.reach(record);
        }
        self.0[record] = value;
    }

    fn forget(&mut self, record: usize) {
        if let Some(value) = self.0.get_mut(record) {
            *value = 0;
        }
    }

    #[cold]
    fn reach(&mut self, record: usize) {
        self.0.resize((record + 1).next_multiple_of(128), 0);
    }
}

#[derive(Default)]
pub(crate) struct Overlay {
    /// A [`string`](Self::string): an attribute's value, or the run of text that ends at other markup.
    pub values: Notes,
    /// For a name, its namespace, and for a comment or a processing instruction its text: both are
    /// strings. For an entity reference, [`SKIPPED`](Self::SKIPPED) or its inclusion, if that has markup.
    /// An element in no namespace has [`EMPTY`](Self::EMPTY), unless the root is in none either.
    pub details: Notes,
    /// The namespace of every element that has no note of its own. Most documents have no other.
    root_namespace: Option<Box<str>>,
    /// For a tag, one more than the index of its first default.
    pub first_defaults: Notes,
    pub defaults: Vec<DefaultedAttribute>,
    /// Inclusion 0 is the document itself, so these are numbered from 1.
    pub inclusions: Vec<Inclusion>,
    strings: String,
    string_ends: Vec<u32>,
}

pub(crate) struct DefaultedAttribute {
    pub element_type: TypeId,
    pub definition: u32,
    pub namespace: u32,
    /// How many defaults its tag has.
    pub count: u32,
}

pub(crate) struct Inclusion {
    pub entity: Arc<Entity>,
    pub parsed: Arc<ParsedEntity>,
    /// The inclusion that holds the reference, and the index of its record there.
    pub outer: u32,
    pub reference: u32,
    /// The number of its first record.
    pub base: u32,
}

impl Overlay {
    pub(crate) const SKIPPED: u32 = u32::MAX;
    /// The first strings are the built-in namespace names, and then the empty one.
    pub(crate) const EMPTY: u32 = Namespace::BUILT_IN.len() as u32;

    /// The string that a note stands for; `None` for 0.
    #[inline(always)]
    pub(crate) fn string(&self, note: u32) -> Option<&str> {
        if note == 0 { None } else { self.stored_string(note as usize) }
    }

    /// The namespace of the element whose tag has this number.
    #[inline(always)]
    pub(crate) fn element_namespace(&self, tag: usize) -> Option<&str> {
        match self.details.get(tag) {
            0 => self.root_namespace.as_deref(),
            Self::EMPTY => None,
            note => self.string(note),
        }
    }

    #[inline(always)]
    fn stored_string(&self, note: usize) -> Option<&str> {
        let Some(index) = note.checked_sub(Self::EMPTY as usize + 1) else {
            return Some(Namespace::BUILT_IN.get(note).unwrap_or(&""));
        };
        let start = self.string_ends.get(index.wrapping_sub(1)).map_or(0, |&end| end as usize);
        self.strings.get(start..*self.string_ends.get(index)? as usize)
    }

    /// Makes one string of what has been appended since the last, and gives its note.
    fn end_string(&mut self) -> u32 {
        if self.strings.len() == self.string_ends.last().map_or(0, |&end| end as usize) {
            return Self::EMPTY;
        }
        self.string_ends.push(self.strings.len() as u32);
        Self::EMPTY + self.string_ends.len() as u32
    }

    /// A document whose strings could not be numbered is refused, so they need not all be kept.
    #[inline(always)]
    fn append(&mut self, text: &str) {
        if self.strings.len() < MAX_TEXT {
            self.strings.push_str(text);
        }
    }

    fn append_normalized(&mut self, text: TextRef<'_>, span: Span) {
        if self.strings.len() < MAX_TEXT {
            text.push_normalized(span, &mut self.strings);
        }
    }

    fn add_string(&mut self, text: &str) -> u32 {
        self.append(text);
        self.end_string()
    }
}

#[derive(Default)]
pub(crate) struct OverlayBuilder {
    overlay: Overlay,
    /// The current inclusion, and the number of its first record.
    inclusion: u32,
    base: usize,
    /// How many records have numbers.
    numbered: usize,
    /// The current run of text is not one piece as written, so it is being put together.
    is_joining: bool,
    /// The last inclusion that is known to have markup. Those without any are forgotten.
    last_with_markup: u32,
    /// The note for each namespace in scope, or 0 until it is needed.
    namespaces: Notes,
    /// `None` before the root element.
    root_namespace: Option<Namespace>,
}

impl OverlayBuilder {
    /// Gives what it has built, and starts anew.
    #[inline(always)]
    pub(crate) fn finish(&mut self) -> Overlay {
        let Self {
            overlay,
            inclusion,
            base,
            numbered,
            is_joining,
            last_with_markup,
            namespaces,
            root_namespace,
        } = self;
        (*inclusion, *base, *numbered, *is_joining, *last_with_markup) = Default::default();
        (*namespaces, *root_namespace) = Default::default();
        std::mem::take(overlay)
    }

    /// Markup ends the run of text before it.
    #[inline(always)]
    fn end_text(&mut self, index: usize) {
        if self.is_joining {
            self.end_joined_text(index);
        }
    }

    #[inline(never)]
    fn end_joined_text(&mut self, index: usize) {
        let note = self.overlay.end_string();
        self.overlay.values.set(self.base + index, note);
        // The first markup of an entity always ends joined text.
        (self.is_joining, self.last_with_markup) =
            (false, self.last_with_markup.max(self.inclusion));
    }

    #[inline(always)]
    fn note_for(&mut self, pass: &Pass, namespace: Namespace) -> u32 {
        match self.namespaces.get(namespace.0 as usize) {
            _ if namespace.0 < Overlay::EMPTY => namespace.0,
            0 => self.add_namespace(pass, namespace),
            note => note,
        }
    }

    #[inline(never)]
    fn add_namespace(&mut self, pass: &Pass, namespace: Namespace) -> u32 {
        let note = self.overlay.add_string(pass.scopes.name(namespace).unwrap_or_default());
        self.namespaces.set(namespace.0 as usize, note);
        note
    }

    #[inline(always)]
    fn note_element_namespace(&mut self, pass: &Pass, tag: usize, namespace: Namespace) {
        if self.root_namespace.is_none() {
            self.root_namespace = Some(namespace);
            self.overlay.root_namespace = pass.scopes.name(namespace).map(Box::from);
        } else {
            let note = Some(self.note_for(pass, namespace)).filter(|&note| note != 0);
            self.overlay.details.set(tag, note.unwrap_or(Overlay::EMPTY));
        }
    }

    #[inline(never)]
    fn examined_tag(&mut self, pass: &Pass, tag: usize) {
        let (parts, first_default) = (&pass.tag, self.overlay.defaults.len());
        let defaults = parts.attributes.iter().rev().take_while(|it| it.record.is_none()).count();
        for (record, slot) in (tag + 1..).zip(&parts.attributes) {
            let namespace = self.note_for(pass, slot.resolved.namespace);
            if let (None, Some(element_type), Some(definition)) =
                (slot.record, parts.element_type, slot.definition)
            {
                self.overlay.defaults.push(DefaultedAttribute {
                    element_type,
                    definition,
                    namespace,
                    count: defaults as u32,
                });
            } else if namespace >= Overlay::EMPTY {
                // A built-in namespace shows in the name, and needs no note.
                self.overlay.details.set(record, namespace);
            }
            if let Some((start, end)) = slot.normalized {
                let value = self.overlay.add_string(&parts.values[start..end]);
                self.overlay.values.set(record, value);
            }
        }
        if defaults > 0 {
            self.overlay.first_defaults.set(tag, first_default as u32 + 1);
        }
    }
}

impl Listener for OverlayBuilder {
    #[inline(always)]
    fn char_data(
        &mut self,
        _: &Pass,
        fragment: &Fragment<'_>,
        span: Span,
        is_as_written: bool,
        next: usize,
    ) {
        let goes_on = fragment
            .records
            .get(next)
            .is_none_or(|it| matches!(it.kind, Kind::EntityRef | Kind::CharRef | Kind::CdSect));
        self.is_joining |= goes_on || !is_as_written;
        match (self.is_joining && span.len() > 0, is_as_written) {
            (false, _) => {}
            (true, true) => self.overlay.append(fragment.text.slice(span)),
            (true, false) => self.overlay.append_normalized(fragment.text, span),
        }
    }

    #[inline(always)]
    fn start_tag(&mut self, pass: &Pass, _: &Fragment<'_>, index: usize, tag: CheckedTag) {
        self.end_text(index);
        if tag.may_declare {
            // A new namespace may have the number of one that has gone out of scope.
            for Namespace(number) in pass.scopes.new_at(pass.open.depth()) {
                self.namespaces.forget(number as usize);
            }
        }
        if tag.is_examined {
            self.examined_tag(pass, self.base + index);
        }
        if Some(tag.name.namespace) != self.root_namespace {
            self.note_element_namespace(pass, self.base + index, tag.name.namespace);
        }
    }

    #[inline(always)]
    fn end_tag(&mut self, _: &Pass, _: &Fragment<'_>, index: usize) {
        self.end_text(index);
    }

    #[inline(always)]
    fn other(&mut self, fragment: &Fragment<'_>, index: usize, markup: Markup) {
        let (text, record) = (fragment.text, &fragment.records[index]);
        let detail = match markup {
            Markup::Character(c) => return self.overlay.strings.push(c),
            Markup::CData => return self.overlay.append_normalized(text, record.c_data()),
            Markup::Doctype => return,
            Markup::Skipped => None,
            Markup::Comment => Some(record.span.shrink("<!--".len(), "-->".len())),
            Markup::Pi => Some(record.pi(text.text).data().span()),
        };
        self.end_text(index);
        let note = match detail {
            None => Overlay::SKIPPED,
            Some(data) if text.normalized_up_to(data) == data.end() => return,
            Some(data) => self.overlay.add_string(&text.normalized(data)),
        };
        self.overlay.details.set(self.base + index, note);
    }

    #[inline(always)]
    fn entity_text(&mut self, text: &str) {
        self.overlay.append(text);
    }

    fn enter_entity(&mut self, entity: &Arc<Entity>, parsed: &Arc<ParsedEntity>, reference: usize) {
        let (entity, parsed, outer) = (entity.clone(), parsed.clone(), self.inclusion);
        (self.base, self.numbered) = (self.numbered, self.numbered + parsed.records.len());
        self.overlay.inclusions.push(Inclusion {
            entity,
            parsed,
            outer,
            reference: reference as u32,
            base: self.base as u32,
        });
        self.inclusion = self.overlay.inclusions.len() as u32;
    }

    fn leave_entity(&mut self) {
        let (left, inclusions) = (self.inclusion, &mut self.overlay.inclusions);
        let Inclusion { outer, reference, base, .. } = inclusions[left as usize - 1];
        self.inclusion = outer;
        self.base = outer.checked_sub(1).map_or(0, |it| inclusions[it as usize].base as usize);
        if left <= self.last_with_markup {
            self.overlay.details.set(self.base + reference as usize, left);
        } else {
            inclusions.pop();
            self.numbered = base as usize;
        }
    }

    fn begin(&mut self, records: usize) {
        self.numbered = records;
    }
}

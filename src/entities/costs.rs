//! What including an entity is sure to cost, worked out without including it.
//!
//! Nested entities multiply, but each has one cost. Summing those once finds a runaway in time that
//! is linear in the DTD, however much expansion the size of the document would allow first.

use std::sync::Arc;

use nom::{Input as _, Parser, branch::alt, combinator::iterator};

use super::{Definition, Entity, limits::Cost, predefined};
use crate::{
    productions::{
        Input, Plain, cd_sect, comment, decl_sep, markup_decl, pi, reference, subset_item,
    },
    spec::{Edition, Rule},
    syntax::{Reference, SubsetItem},
    text::{Span, Table, hashing::HashMap},
};

#[derive(Clone, Copy, Default)]
enum ExpansionCost {
    #[default]
    Unasked,
    /// It is being worked out; or it recurs, and that error will end its expansion.
    Open,
    AtLeast(Cost),
}

/// By entity id.
#[derive(Default)]
pub(crate) struct ExpansionCosts(HashMap<usize, ExpansionCost>);

/// An entity, the references in it that are still to be counted, and the sum so far.
struct Sum<'d> {
    entity: &'d Entity,
    names: std::vec::IntoIter<&'d str>,
    cost: Cost,
}

impl ExpansionCosts {
    /// The least that an entity costs, whose references are of this `kind`.
    #[inline]
    pub(crate) fn of<'d>(
        &mut self,
        entity: &'d Entity,
        kind: Rule,
        edition: Edition,
        declared: &'d Table<Arc<Entity>>,
    ) -> Cost {
        // Most entities have no references in them, so there is nothing to sum or to remember.
        if let Definition::Internal { text, weight } = &entity.definition
            && *weight == text.text().len()
        {
            return Cost { bytes: *weight as u64, references: 1 };
        }
        if let ExpansionCost::Unasked = self.slot(entity) {
            let declared = |name: &str| declared.get(name).map(|it| &**it);
            self.work_out(entity, |entity| Sum::new(entity, kind, edition), declared);
        }
        match *self.slot(entity) {
            ExpansionCost::AtLeast(cost) => cost,
            _ => Cost::default(),
        }
    }

    /// Notes the size of an external entity, which has now been read.
    pub(crate) fn learn(&mut self, entity: &Entity, bytes: usize) {
        *self.slot(entity) = ExpansionCost::AtLeast(Cost { bytes: bytes as u64, references: 1 });
    }

    #[inline]
    fn slot(&mut self, entity: &Entity) -> &mut ExpansionCost {
        self.0.entry(entity.id).or_default()
    }

    #[cold]
    fn work_out<'d>(
        &mut self,
        outermost: &'d Entity,
        begin: impl Fn(&'d Entity) -> Sum<'d>,
        declared: impl Fn(&str) -> Option<&'d Entity>,
    ) {
        *self.slot(outermost) = ExpansionCost::Open;
        let mut open = vec![begin(outermost)];
        while let Some(mut sum) = open.pop() {
            let Some(name) = sum.names.as_slice().first() else {
                *self.slot(sum.entity) = ExpansionCost::AtLeast(sum.cost);
                continue;
            };
            let cost = match declared(name).map(|inner| (inner, *self.slot(inner))) {
                None => Cost::default(),
                Some((_, ExpansionCost::AtLeast(cost))) => cost,
                Some((_, ExpansionCost::Open)) => return,
                Some((inner, ExpansionCost::Unasked)) => {
                    *self.slot(inner) = ExpansionCost::Open;
                    open.extend([sum, begin(inner)]);
                    continue;
                }
            };
            sum.names.next();
            sum.cost = sum.cost.plus(cost);
            open.push(sum);
        }
    }
}

impl<'d> Sum<'d> {
    fn new(entity: &'d Entity, kind: Rule, edition: Edition) -> Self {
        let (text, bytes) = match &entity.definition {
            Definition::Internal { text, weight } => (text.text(), *weight as u64),
            _ => ("", 0),
        };
        let mut names = Vec::new();
        if text.contains(if kind == Rule::PeReference { '%' } else { '&' }) {
            let references = references_ahead(Plain::trusted(text, 0, edition.as_xml_1_0()), kind);
            names.extend(references.map(|span| &text[span.shrink(1, 1).range()]));
            names.retain(|name| kind == Rule::PeReference || predefined(name).is_none());
        }
        Self { entity, names: names.into_iter(), cost: Cost { bytes, references: 1 } }
    }
}

/// References of this `kind` that are sure to be included if the rest of a text is read.
pub(crate) fn references_ahead(rest: Plain<'_>, kind: Rule) -> Box<dyn Iterator<Item = Span> + '_> {
    match kind {
        Rule::PeReference => Box::new(between_declarations(rest)),
        _ => Box::new(in_content(rest)),
    }
}

fn between_declarations(input: Plain<'_>) -> impl Iterator<Item = Span> {
    iterator(input, subset_item(markup_decl, decl_sep)).filter_map(|item| match item {
        SubsetItem::PeReference(reference) => Some(reference.span()),
        _ => None,
    })
}

/// Those in attribute values too. They end at a declaration, and at what is broken or cut off.
fn in_content(mut input: Plain<'_>) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        loop {
            input = input.take_from(memchr::memchr2(b'&', b'<', input.rest().as_bytes())?);
            match input.rest().as_bytes() {
                [b'&', ..] => {
                    let found;
                    (input, found) = reference(input).ok()?;
                    if let Reference::Entity(_) = found {
                        return Some(found.span());
                    }
                }
                [b'<', b'!' | b'?', ..] => {
                    let mut verbatim = alt((comment.map(drop), cd_sect.map(drop), pi.map(drop)));
                    (input, ()) = verbatim.parse(input).ok()?;
                }
                _ => input = input.take_from(1),
            }
        }
    })
}

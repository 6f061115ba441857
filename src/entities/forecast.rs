//! What including an entity is sure to cost, worked out without including it.
//!
//! Nested entities multiply, but each has one cost. Summing those once finds a runaway in time that
//! is linear in the DTD, however much expansion the size of the document would allow first.

use nom::combinator::iterator;

use super::{Definition, Entity, limits::Cost, predefined};
use crate::{
    productions::{Plain, markup_decl_or_decl_sep},
    spec::{Edition, Rule},
    syntax::{SubsetItem, storage::Kind},
};

#[derive(Clone, Copy, Default)]
enum Forecast {
    #[default]
    Unasked,
    /// It is being worked out; or it recurs, and that error will end its expansion.
    Open,
    AtLeast(Cost),
}

/// By entity id.
#[derive(Default)]
pub(crate) struct Forecasts(Vec<Forecast>);

/// An entity, the references in it that are still to be counted, and the sum so far.
struct Sum<'d> {
    entity: &'d Entity,
    names: std::vec::IntoIter<&'d str>,
    cost: Cost,
}

impl Forecasts {
    /// The least that an entity costs, whose references are of this `kind`.
    #[inline]
    pub(crate) fn of<'d>(
        &mut self,
        entity: &'d Entity,
        kind: Rule,
        edition: Edition,
        declared: impl Fn(&str) -> Option<&'d Entity>,
    ) -> Cost {
        if let Forecast::Unasked = self.slot(entity) {
            self.work_out(entity, |entity| Sum::new(entity, kind, edition), declared);
        }
        match *self.slot(entity) {
            Forecast::AtLeast(cost) => cost,
            _ => Cost::default(),
        }
    }

    #[inline]
    fn slot(&mut self, entity: &Entity) -> &mut Forecast {
        if self.0.len() <= entity.id {
            self.0.resize(entity.id + 1, Forecast::Unasked);
        }
        &mut self.0[entity.id]
    }

    #[cold]
    fn work_out<'d>(
        &mut self,
        outermost: &'d Entity,
        begin: impl Fn(&'d Entity) -> Sum<'d>,
        declared: impl Fn(&str) -> Option<&'d Entity>,
    ) {
        *self.slot(outermost) = Forecast::Open;
        let mut open = vec![begin(outermost)];
        while let Some(mut sum) = open.pop() {
            let Some(name) = sum.names.as_slice().first() else {
                *self.slot(sum.entity) = Forecast::AtLeast(sum.cost);
                continue;
            };
            let cost = match declared(name).map(|inner| (inner, *self.slot(inner))) {
                None => Cost::default(),
                Some((_, Forecast::AtLeast(cost))) => cost,
                Some((_, Forecast::Open)) => return,
                Some((inner, Forecast::Unasked)) => {
                    *self.slot(inner) = Forecast::Open;
                    open.extend([sum, begin(inner)]);
                    continue;
                }
            };
            sum.names.next();
            sum.cost.bytes = sum.cost.bytes.saturating_add(cost.bytes);
            sum.cost.references = sum.cost.references.saturating_add(cost.references);
            open.push(sum);
        }
    }
}

impl<'d> Sum<'d> {
    fn new(entity: &'d Entity, kind: Rule, edition: Edition) -> Self {
        let (names, bytes) = match &entity.definition {
            Definition::Internal { text, weight } if kind == Rule::PeReference => {
                (parameter_references(text.text(), edition), *weight)
            }
            Definition::Internal { text, weight } if text.text().contains('&') => {
                (general_references(entity, edition), *weight)
            }
            Definition::Internal { weight, .. } => (Vec::new(), *weight),
            _ => (Vec::new(), 0),
        };
        Self { entity, names: names.into_iter(), cost: Cost { bytes: bytes as u64, references: 1 } }
    }
}

/// The entities that an entity's content refers to.
fn general_references(entity: &Entity, edition: Edition) -> Vec<&str> {
    let Some(parsed) = entity.parsed(edition) else { return Vec::new() };
    let references = parsed.records.iter().filter(|record| record.kind == Kind::EntityRef);
    let names = references.map(|record| &parsed.source.text()[record.span.shrink(1, 1).range()]);
    names.filter(|name| predefined(name).is_none()).collect()
}

/// The parameter entities that a text refers to between declarations.
fn parameter_references(text: &str, edition: Edition) -> Vec<&str> {
    if !text.contains('%') {
        return Vec::new();
    }
    let items = iterator(Plain::trusted(text, 0, edition.as_xml_1_0()), markup_decl_or_decl_sep);
    let name = |item| match item {
        SubsetItem::PeReference(reference) => Some(&text[reference.span().shrink(1, 1).range()]),
        _ => None,
    };
    items.filter_map(name).collect()
}

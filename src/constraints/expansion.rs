//! Keeps the inclusion of entities within the limits.

use std::sync::Arc;

use super::{Context, context::Site, well_formedness::references};
use crate::{
    diagnostic::{Finding, wording::quoted},
    dtd::{Dtd, Table},
    entities::{Cost, Entity, Forecasts, Limits, predefined, references_ahead},
    productions::Plain,
    spec::{Code, Rule},
    text::Location,
};

/// How much work may be done before the references ahead are summed again.
const SURVEY_EVERY: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct Expansion {
    /// By entity id.
    is_open: Vec<bool>,
    depth: usize,
    forecasts: Forecasts,
    /// The work that is known to be affordable.
    surveyed: u64,
}

fn entities(dtd: &Dtd, kind: Rule) -> &Table<Arc<Entity>> {
    if kind == Rule::PeReference { &dtd.parameter_entities } else { &dtd.general_entities }
}

impl Context {
    /// Starts to include an entity that adds `bytes`, unless that would recur or pass a limit.
    #[inline]
    pub(super) fn open(&mut self, entity: &Entity, site: Site<'_>, bytes: usize) -> bool {
        if self.expansion.is_open.len() <= entity.id {
            self.expansion.is_open.resize(entity.id + 1, false);
        }
        let limit = self.limits.entity_depth;
        if !references::no_recursion(&mut self.log, site, self.expansion.is_open[entity.id]) {
            return false;
        }
        if self.expansion.depth >= limit {
            self.log.halt(Code::EntityDepthLimit, || {
                Finding::new(site.locate(), format!("entities nest more than {limit} deep"))
                    .help("raise the limit with `--max-entity-depth`")
            });
            return false;
        }
        if entity.identifiers().is_some() {
            self.expansion.forecasts.learn(entity, bytes);
        }
        let affordable = self.spend(bytes, || (site.locate(), quoted(site.written())));
        self.expansion.is_open[entity.id] = affordable;
        self.expansion.depth += usize::from(affordable);
        affordable
    }

    #[inline]
    pub(super) fn close(&mut self, entity: &Entity) {
        self.expansion.is_open[entity.id] = false;
        self.expansion.depth -= 1;
    }

    /// Charges for one reference or default, and halts if it cannot be afforded.
    #[inline]
    pub(super) fn spend(
        &mut self,
        bytes: usize,
        culprit: impl FnOnce() -> (Location, String),
    ) -> bool {
        let affordable = self.budget.spend(bytes, &self.limits);
        if !affordable {
            self.too_expansive(culprit);
        }
        affordable
    }

    /// Whether all that an entity is sure to bring in can be afforded. If not, checking halts now,
    /// and not after the work.
    #[inline]
    pub(super) fn can_expand(&mut self, dtd: &Dtd, entity: &Entity, site: Site<'_>) -> bool {
        let cost = self.forecast(dtd, entity, site.rule());
        if !self.budget.affords(cost, &self.limits) {
            self.too_expansive(|| (site.locate(), quoted(site.written())));
            return false;
        }
        self.budget.work(cost) < self.expansion.surveyed + SURVEY_EVERY
            || self.can_expand_the_rest(dtd, site, cost)
    }

    #[inline]
    fn forecast(&mut self, dtd: &Dtd, entity: &Entity, kind: Rule) -> Cost {
        let declared = |name: &str| entities(dtd, kind).get(name).map(|it| &**it);
        self.expansion.forecasts.of(entity, kind, self.edition, declared)
    }

    /// The same for the references after one that has this `cost`, as far as their text is in
    /// memory: each may be affordable, and not all.
    #[cold]
    fn can_expand_the_rest(&mut self, dtd: &Dtd, site: Site<'_>, mut cost: Cost) -> bool {
        let (text, kind, start) = (site.text, site.rule(), site.span.end());
        let room = (text.text.len() - start) / "&e;".len();
        // Cheap references are not worth a second reading.
        if !self.budget.affords(cost.times(room), &self.limits) {
            let rest = Plain::trusted(text.text, start, text.grammar(self.edition));
            for next in references_ahead(rest, kind).map(|span| Site { span, ..site }) {
                let is_predefined = kind == Rule::EntityRef && predefined(next.name()).is_some();
                let entity = entities(dtd, kind).get(next.name()).filter(|_| !is_predefined);
                let Some(entity) = entity else { continue };
                let more = self.forecast(dtd, entity, kind);
                // A file that is still to be read will add to the allowance.
                if more.bytes == 0
                    && entity.identifiers().is_some()
                    && self.settings.resolver.is_some()
                {
                    break;
                }
                cost = cost.plus(more);
                if !self.budget.affords(cost, &self.limits) {
                    self.too_expansive(|| (next.locate(), quoted(next.written())));
                    return false;
                }
            }
            // The reading counts too, so that no text is read again and again.
            cost = cost.plus(Cost { bytes: (text.text.len() - start) as u64, references: 0 });
        }
        self.expansion.surveyed = self.budget.work(cost).min(u64::MAX - SURVEY_EVERY);
        true
    }

    #[cold]
    fn too_expansive(&mut self, culprit: impl FnOnce() -> (Location, String)) {
        let Limits { amplification, expansion, .. } = self.limits;
        self.log.halt(Code::ExpansionLimit, || {
            let (location, what) = culprit();
            let message = format!(
                "{what} takes entity expansion past the limit of {amplification} times the input \
                 (`--max-amplification`), or {expansion} bytes if that is more (`--max-expansion`)"
            );
            Finding::new(location, message).help("raise either, if you trust the document")
        });
    }
}

//! Keeps the inclusion of entities within the limits.

use std::sync::Arc;

use super::{Budget, Cost, Entity, ExpansionCosts, Limits, Site, predefined, references_ahead};
use crate::{
    diagnostic::{Finding, Log, wording::quoted},
    productions::Plain,
    spec::Code,
    text::{Location, Table},
};

/// How many bytes and references may be expanded before the references ahead are summed again.
const LOOK_AHEAD_EVERY: u64 = 1 << 20;

/// The entities whose replacement text is being read.
#[derive(Default)]
pub(crate) struct OpenEntities {
    /// By entity id.
    is_open: Vec<bool>,
    count: usize,
}

impl OpenEntities {
    #[inline(always)]
    pub(crate) fn contains(&self, entity: &Entity) -> bool {
        self.is_open.get(entity.id) == Some(&true)
    }
}

/// The expansion of one document's entities and defaults.
pub(crate) struct Expansion {
    pub budget: Budget,
    pub open: OpenEntities,
    limits: Limits,
    costs: ExpansionCosts,
    /// The work that is known to be affordable.
    affordable_work: u64,
    /// External entities will be read, and each will add to the allowance.
    reads_files: bool,
}

impl Expansion {
    #[inline(always)]
    pub(crate) fn new(limits: Limits, reads_files: bool) -> Self {
        let (open, costs) = Default::default();
        Self { budget: Budget::new(&limits), open, limits, costs, affordable_work: 0, reads_files }
    }

    /// Charges for including an entity that adds `bytes`. If that passes a limit, checking halts.
    #[inline(always)]
    pub(crate) fn charge<'t>(
        &mut self,
        log: &mut Log,
        site: impl Fn() -> Site<'t>,
        bytes: usize,
    ) -> bool {
        let limit = self.limits.entity_depth;
        if self.open.count >= limit {
            let site = site();
            log.halt(Code::EntityDepthLimit, || {
                Finding::new(site.locate(), format!("entities nest more than {limit} deep"))
                    .help("raise the limit with `--max-entity-depth`")
            });
            return false;
        }
        self.spend(log, bytes, || (site().locate(), quoted(site().written())))
    }

    /// Starts to include an entity that has been charged for.
    #[inline]
    pub(crate) fn enter(&mut self, entity: &Entity, bytes: usize) {
        if self.open.is_open.len() <= entity.id {
            self.open.is_open.resize(entity.id + 1, false);
        }
        if entity.identifiers().is_some() {
            self.costs.learn(entity, bytes);
        }
        (self.open.is_open[entity.id], self.open.count) = (true, self.open.count + 1);
    }

    #[inline]
    pub(crate) fn leave(&mut self, entity: &Entity) {
        (self.open.is_open[entity.id], self.open.count) = (false, self.open.count - 1);
    }

    /// Charges for one reference or default, and halts if it cannot be afforded.
    #[inline(always)]
    pub(crate) fn spend(
        &mut self,
        log: &mut Log,
        bytes: usize,
        culprit: impl FnOnce() -> (Location, String),
    ) -> bool {
        let is_affordable = self.budget.spend(bytes);
        if !is_affordable {
            self.refuse(log, culprit);
        }
        is_affordable
    }

    /// Whether all that one of the `declared` entities is sure to bring in can be afforded. If not,
    /// checking halts now, and not after the work.
    #[inline(always)]
    pub(crate) fn can_expand(
        &mut self,
        log: &mut Log,
        declared: &Table<Arc<Entity>>,
        entity: &Entity,
        site: Site<'_>,
    ) -> bool {
        let cost = self.costs.of(entity, site.rule(), log.edition(), declared);
        if !self.budget.affords(cost) {
            self.refuse(log, || (site.locate(), quoted(site.written())));
            return false;
        }
        self.budget.work(cost) < self.affordable_work + LOOK_AHEAD_EVERY
            || self.can_expand_the_rest(log, declared, site, cost)
    }

    /// The same for the references after one that has this `cost`, as far as their text is in
    /// memory: each may be affordable, and not all.
    #[cold]
    fn can_expand_the_rest(
        &mut self,
        log: &mut Log,
        declared: &Table<Arc<Entity>>,
        site: Site<'_>,
        mut cost: Cost,
    ) -> bool {
        let (text, start, edition) = (site.text, site.span.end(), log.edition());
        let most_references = (text.text.len() - start) / "&e;".len();
        // Cheap references are not worth a second reading.
        if !self.budget.affords(cost.times(most_references)) {
            let rest = Plain::trusted(text.text, start, text.grammar(edition));
            for next in references_ahead(rest, site.rule()).map(|span| Site { span, ..site }) {
                let is_predefined = !site.is_parameter() && predefined(next.name()).is_some();
                let Some(entity) = declared.get(next.name()).filter(|_| !is_predefined) else {
                    continue;
                };
                let more = self.costs.of(entity, site.rule(), edition, declared);
                if more.bytes == 0 && entity.identifiers().is_some() && self.reads_files {
                    break;
                }
                cost = cost.plus(more);
                if !self.budget.affords(cost) {
                    self.refuse(log, || (next.locate(), quoted(next.written())));
                    return false;
                }
            }
            // The reading counts too, so that no text is read again and again.
            cost = cost.plus(Cost { bytes: (text.text.len() - start) as u64, references: 0 });
        }
        self.affordable_work = self.budget.work(cost).min(u64::MAX - LOOK_AHEAD_EVERY);
        true
    }

    #[cold]
    fn refuse(&self, log: &mut Log, culprit: impl FnOnce() -> (Location, String)) {
        let Limits { amplification, expansion, .. } = self.limits;
        log.halt(Code::ExpansionLimit, || {
            let (location, what) = culprit();
            let message = format!(
                "{what} takes entity expansion past the limit of {amplification} times the input \
                 (`--max-amplification`), or {expansion} bytes if that is more (`--max-expansion`)"
            );
            let share = what
                .starts_with("`%")
                .then_some("parameter entities may add only a tenth of the multiple");
            Finding::new(location, message)
                .maybe_help(share)
                .help("raise either, if you trust the document")
        });
    }
}

//! The validity constraints on IDs and references to them (§3.3.1).

use foldhash::HashMap;

use super::forms::has_form;
use crate::{
    constraints::{Context, TagAttribute},
    diagnostic::{
        Finding,
        wording::{did_you_mean, quoted},
    },
    dtd::AttributeDefinition,
    spec::Code,
    text::Location,
};

/// While more names than this are awaited, a reference is kept without the text around it.
const MOST_EXCERPTS: usize = 20_000;

#[derive(Default)]
pub(crate) struct Ids {
    declared: HashMap<Box<str>, Location>,
    /// The names that have been referred to, but are not IDs yet.
    awaited: HashMap<Box<str>, Referrers>,
    references: u64,
}

#[derive(Default)]
struct Referrers {
    /// As many as could be shown, each with its rank among all references.
    located: Vec<(u64, Location)>,
    others: usize,
}

impl Ids {
    /// VC ID (§3.3.1): the value is a name that no other element has as its ID.
    pub(crate) fn id(
        &mut self,
        cx: &mut Context,
        attribute: TagAttribute<'_, '_>,
        definition: &AttributeDefinition,
    ) -> bool {
        let has_form = has_form(cx, Code::Id, attribute, definition);
        let key = cx.matching.key(attribute.value());
        match self.declared.get(&*key) {
            Some(_) if !attribute.is_specified() => {}
            Some(first) => cx.log.report(Code::Id, || {
                Finding::new(
                    attribute.locate_value(),
                    format!("the ID {} is used twice", quoted(attribute.value())),
                )
                .related(first.clone(), "first used here")
            }),
            None => {
                self.awaited.remove(&*key);
                self.declared.insert(key.into(), attribute.pinpoint_value());
            }
        }
        has_form
    }

    /// VC IDREF (§3.3.1): each name in the value is the ID of some element, maybe a later one.
    pub(crate) fn idref(
        &mut self,
        cx: &mut Context,
        attribute: TagAttribute<'_, '_>,
        definition: &AttributeDefinition,
    ) -> bool {
        let has_form = has_form(cx, Code::Idref, attribute, definition);
        for name in attribute.value().split(' ').filter(|_| has_form) {
            let key = cx.matching.key(name);
            if !self.declared.contains_key(&*key) {
                let keeps_excerpt = self.awaited.len() < MOST_EXCERPTS;
                let referrers = self.awaited.entry(key.into()).or_default();
                self.references += 1;
                if referrers.located.len() <= cx.settings.reporting.max_errors {
                    referrers.located.reserve_exact(usize::from(referrers.located.is_empty()));
                    let location = if keeps_excerpt {
                        attribute.locate_value()
                    } else {
                        attribute.pinpoint_value()
                    };
                    referrers.located.push((self.references, location));
                } else {
                    referrers.others += 1;
                }
            }
        }
        has_form
    }

    /// Reports the references that no ID has answered.
    pub(crate) fn finish(&self, cx: &mut Context) {
        let mut dangling = Vec::new();
        for (name, Referrers { located, others }) in &self.awaited {
            let unlocated = located.last().into_iter().cycle().take(*others);
            dangling.extend(
                located.iter().chain(unlocated).map(|(rank, location)| (rank, name, location)),
            );
        }
        dangling.sort_by_key(|&(rank, ..)| rank);
        // Looking for a near name costs a pass over all IDs.
        let mut suggestions = 2_000_000 / (self.declared.len() + 1) + 1;
        for (_, name, location) in dangling {
            cx.log.report(Code::Idref, || {
                let ids = self.declared.keys().map(|id| &**id);
                let near = if suggestions > 0 { did_you_mean(name, ids) } else { None };
                suggestions = suggestions.saturating_sub(1);
                Finding::new(location.clone(), format!("no element has the ID {}", quoted(name)))
                    .maybe_help(near)
            });
        }
    }
}

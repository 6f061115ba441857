//! The validity constraints on IDs and references to them (§3.3.1).

use super::forms::has_form;
use crate::{
    constraints::{Context, TagAttribute},
    diagnostic::{
        Finding,
        wording::{did_you_mean, quoted},
    },
    dtd::AttributeDefinition,
    spec::Code,
    text::{Location, Matching, Named, Table},
};

/// While more references than this wait for their IDs, the next is kept without the text around it;
/// and only if it is the first to its name, or the user wants to see that many errors.
const MOST_KEPT_IN_FULL: usize = 20_000;

#[derive(Default)]
pub(crate) struct Ids {
    /// Each name that is an ID or has been referred to. Most documents have none.
    names: Option<Box<Table<Id>>>,
    /// References that came before their IDs, by index in `names`. Some may have been answered since.
    waiting: Vec<(usize, Location)>,
}

struct Id {
    name: Box<str>,
    declared: Option<Location>,
    /// How often it was referred to before that.
    references: usize,
}

impl Named for Id {
    #[inline]
    fn name(&self) -> &str {
        &self.name
    }
}

/// The table, and the index of a name in it.
fn intern<'n>(
    names: &'n mut Option<Box<Table<Id>>>,
    matching: Matching,
    name: &str,
) -> (&'n mut Table<Id>, usize) {
    let names = names.get_or_insert_with(|| Box::new(Table::new(matching)));
    let index = names.intern(name, || Id { name: name.into(), declared: None, references: 0 });
    (names, index)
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
        let (names, index) = intern(&mut self.names, cx.matching, attribute.value());
        match &names[index].declared {
            Some(_) if !attribute.is_specified() => {}
            Some(first) => cx.log.report(Code::Id, || {
                Finding::new(
                    attribute.locate_value(),
                    format!("the ID {} is used twice", quoted(attribute.value())),
                )
                .related(first.clone(), "first used here")
            }),
            None => names[index].declared = Some(attribute.pinpoint_value()),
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
            let (names, index) = intern(&mut self.names, cx.matching, name);
            if names[index].declared.is_some() {
                continue;
            }
            names[index].references += 1;
            let waiting = &mut self.waiting;
            if waiting.len() == waiting.capacity() {
                waiting.retain(|&(index, _)| names[index].declared.is_none());
                waiting.reserve(waiting.len());
            }
            if waiting.len() < MOST_KEPT_IN_FULL {
                waiting.push((index, attribute.locate_value()));
            } else if names[index].references == 1
                || waiting.len() < cx.settings.reporting.max_errors
            {
                waiting.push((index, attribute.pinpoint_value()));
            }
        }
        has_form
    }

    /// Reports the references that no ID has answered.
    pub(crate) fn finish(&self, cx: &mut Context) {
        let Some(names) = &self.names else { return };
        let dangling = names.iter().filter(|id| id.declared.is_none());
        let mut unreported: usize = dangling.map(|id| id.references).sum();
        // Looking for a near name costs a pass over all names.
        let mut suggestions = 2_000_000 / names.len() + 1;
        for (index, location) in self.waiting.iter().filter(|(it, _)| names[*it].declared.is_none())
        {
            let name = names[*index].name();
            unreported -= 1;
            cx.log.report(Code::Idref, || {
                let ids = names.iter().filter(|id| id.declared.is_some()).map(Id::name);
                let near = if suggestions > 0 { did_you_mean(name, ids) } else { None };
                suggestions = suggestions.saturating_sub(1);
                Finding::new(location.clone(), format!("no element has the ID {}", quoted(name)))
                    .maybe_help(near)
            });
        }
        cx.log.omit(Code::Idref, unreported);
    }
}

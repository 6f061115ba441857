//! The validity constraint on references (§4.1).

use crate::{
    constraints::{
        Context,
        well_formedness::references::{Undeclared, entity_declared_is_a_wfc},
    },
    dtd::Dtd,
    entities::{Entity, Site},
    mistakes::entities::undeclared,
    spec::Code,
};

/// VC Entity Declared (§4.1): where the WFC of that name does not apply, a reference must still name
/// an entity. Its declaration may be in either subset, but must have been read before the reference.
#[inline(always)]
pub(crate) fn entity_declared(
    cx: &mut Context,
    dtd: &Dtd,
    site: Site<'_>,
    entity: Option<&Entity>,
    undeclared: Undeclared,
) {
    if !entity_declared_is_a_wfc(cx, dtd, site) {
        let budget = if entity.is_none() { cx.log.suggestion_budget() } else { 0 };
        cx.log.check(Code::EntityDeclaredVc, entity.is_some(), || undeclared(dtd, site, budget));
    }
}

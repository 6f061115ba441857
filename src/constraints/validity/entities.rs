//! The validity constraint on references (§4.1).

use crate::{
    constraints::{
        Context,
        well_formedness::references::{ReportUndeclared, entity_declared_is_a_wfc},
    },
    dtd::Dtd,
    entities::{Entity, Site},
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
    report_undeclared: ReportUndeclared,
) {
    if !entity_declared_is_a_wfc(cx, dtd, site) {
        cx.log.exercise(Code::EntityDeclaredVc);
        if entity.is_none() {
            report_undeclared(cx, Code::EntityDeclaredVc, dtd, site);
        }
    }
}

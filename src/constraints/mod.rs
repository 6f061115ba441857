//! The separate pass: everything that the grammar alone does not say.
//!
//! Each named constraint is one function, in [`well_formedness`], [`validity`] or [`namespaces`];
//! [`advice`] has the rules that give only warnings. [`subsets`] takes a DTD through them, and
//! [`pass`] the rest of a document, as a stream of nodes.

mod advice;
mod attribute_values;
mod context;
mod expansion;
mod external;
mod namespaces;
mod pass;
mod scopes;
mod subsets;
mod syntax_errors;
mod validity;
mod well_formedness;

pub(crate) use attribute_values::collapse;
pub(crate) use context::{Context, Settings};
pub(crate) use external::read_bounded;
pub(crate) use pass::{
    Fragment, Goal, Learned, Listed, ListedAttribute, Moved, ResolvedName, Tag, TagAttribute, Told,
    View, Walker,
};
pub(crate) use scopes::XML as XML_NAMESPACE;
pub(crate) use subsets::{SharedDtds, check_subset};
#[cfg(feature = "cli")]
pub(crate) use well_formedness::encoding::illegal_bytes;
pub(crate) use well_formedness::encoding::{Flaws, report_opening};

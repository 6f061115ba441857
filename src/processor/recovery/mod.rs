//! Trees for texts that do not match their production as they are written.

mod content;
mod subset;

pub(super) use content::{recovered, tags_pair_up};
pub(super) use subset::written_subset;

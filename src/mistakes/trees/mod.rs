//! Trees for texts that do not match their production as they are written.

mod content;
mod subset;

pub(crate) use content::{recovered, tags_pair_up};
pub(crate) use subset::written_subset;

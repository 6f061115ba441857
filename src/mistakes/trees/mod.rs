//! Trees for texts that do not match their production as they are written, and what they tell.

mod content;
mod context;
mod sound_parts;
mod subset;
mod typing;

pub(crate) use content::{recovered, tags_pair_up};
pub(crate) use context::context_at;
pub(crate) use sound_parts::SoundParts;
pub(crate) use subset::written_subset;

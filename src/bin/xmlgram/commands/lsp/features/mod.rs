//! The answers to an editor's questions, one kind in each file.

pub(super) mod completion;
pub(super) mod diagnostics;
pub(super) mod fixes;
pub(super) mod folding;
pub(super) mod formatting;
pub(super) mod hover;
pub(super) mod navigation;
pub(super) mod outline;
mod places;
pub(super) mod rename;
pub(super) mod selection;
mod view;
mod wording;

pub(super) use view::View;

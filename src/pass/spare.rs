//! A driver that has built one tree, kept to build the next on the same thread.
//!
//! Setting one up and taking it down would be a good part of the work for a small document.

use std::{cell::Cell, sync::Arc};

use super::{Driver, Goal, SharedDtds, overlay::OverlayBuilder};
use crate::constraints::{Context, Settings};

/// In bytes. The lists of a longer document may be large, and must not stay in memory for good.
const LONGEST: usize = 16 << 10;

thread_local!(static SPARE: Cell<Option<Box<Driver<OverlayBuilder>>>> = const { Cell::new(None) });

impl Driver<OverlayBuilder> {
    /// One that is to build the tree of a document.
    #[inline(always)]
    pub(crate) fn for_tree(
        settings: &Arc<Settings>,
        declares_1_1: bool,
        shared_dtds: &Option<Arc<SharedDtds>>,
    ) -> Box<Self> {
        // A thread that is ending may have freed its spare already.
        let spare = SPARE.try_with(Cell::take).ok().flatten().filter(|spare| {
            let cx = &spare.pass.cx;
            Arc::ptr_eq(&cx.settings, settings) && cx.declares_1_1 == declares_1_1
        });
        let mut driver = spare.unwrap_or_else(|| Self::boxed(settings, declares_1_1));
        driver.pass.shared_dtds.clone_from(shared_dtds);
        driver
    }

    #[inline(never)]
    fn boxed(settings: &Arc<Settings>, declares_1_1: bool) -> Box<Self> {
        let cx = Context::new(settings.clone(), declares_1_1);
        Box::new(Self::new(cx, Goal::Document, None, OverlayBuilder::default()))
    }

    /// Keeps it after a document of `length` bytes, if that had no DTD and no diagnostic. Then all
    /// elements have ended, no file was read and no error was recovered from, so little needs a reset.
    #[inline(always)]
    pub(crate) fn keep_as_spare(mut self: Box<Self>, length: usize) {
        let pass = &mut self.pass;
        // A resolver is the caller's, and must be dropped when the caller expects it to be.
        let is_callers = pass.cx.settings.resolver.is_some();
        if length > LONGEST || pass.has_dtd || !pass.cx.log.is_silent() || is_callers {
            return;
        }
        pass.cx.forget_document();
        pass.recovery.outside_root = Default::default();
        pass.nfc.restart();
        pass.shared_dtds = None;
        self.start_over();
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }
}

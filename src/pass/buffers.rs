//! The lists that a pass fills and empties as it goes, kept for the next document on the same thread.
//!
//! Allocating them anew would be a tenth of the work for a small document.

use std::cell::Cell;

use super::{Driver, overlay::OverlayBuilder, scopes::Binding};
use crate::constraints::{AttributeSlot, well_formedness::elements::OpenElement};

/// In bytes. A larger list is freed, so that one odd document does not hold memory for good.
const LARGEST: usize = 4096;

#[derive(Default)]
struct Buffers {
    open: Vec<OpenElement>,
    attributes: Vec<AttributeSlot>,
    bindings: Vec<Binding>,
    strings: String,
}

thread_local!(static SPARE: Cell<Option<Box<Buffers>>> = const { Cell::new(None) });

impl Driver<OverlayBuilder> {
    /// Does `work` with this thread's spare lists. The driver must not have begun yet.
    #[inline(always)]
    pub(crate) fn with_spare_buffers<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        // A thread that is ending may have freed them already.
        let mut spare = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        self.swap(&mut spare);
        let result = work(self);
        self.swap(&mut spare);
        if spare.empty() <= LARGEST {
            let _ = SPARE.try_with(|slot| slot.set(Some(spare)));
        }
        result
    }

    #[inline(always)]
    fn swap(&mut self, buffers: &mut Buffers) {
        use std::mem::swap;
        swap(&mut self.pass.open.elements, &mut buffers.open);
        swap(&mut self.pass.tag.attributes, &mut buffers.attributes);
        swap(&mut self.pass.scopes.bindings, &mut buffers.bindings);
        swap(&mut self.pass.scopes.strings, &mut buffers.strings);
    }
}

impl Buffers {
    /// Empties them, and gives the size of the largest.
    #[inline(always)]
    fn empty(&mut self) -> usize {
        fn emptied<T>(list: &mut Vec<T>) -> usize {
            list.clear();
            list.capacity() * size_of::<T>()
        }
        let Self { open, attributes, bindings, strings } = self;
        strings.clear();
        let lists = [emptied(open), emptied(attributes), emptied(bindings)];
        lists.into_iter().fold(strings.capacity(), usize::max)
    }
}

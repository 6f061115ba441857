//! The table of a deterministic automaton.

use super::TypeId;

#[derive(Debug, Default)]
pub(super) struct Transitions {
    rows: Vec<Row>,
    /// A child and the row that it leads to.
    cells: Vec<(TypeId, u32)>,
}

/// A row has a power of two of cells, and the low bits of a child's id choose one. Types are
/// numbered as models mention them, so few bits tell a row's children apart.
#[derive(Debug)]
struct Row {
    first_cell: usize,
    mask: u32,
    may_end: bool,
}

const VACANT: (TypeId, u32) = (TypeId(u32::MAX), 0);

impl Transitions {
    pub(super) fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Adds a row with these moves, each for another child, unless that takes more cells than the
    /// `allowance` has.
    pub(super) fn add_row(
        &mut self,
        moves: &[(TypeId, u32)],
        may_end: bool,
        allowance: &mut usize,
    ) -> Option<()> {
        let (first_cell, mut width) = (self.cells.len(), moves.len().next_power_of_two());
        loop {
            *allowance = allowance.checked_sub(width)?;
            self.cells.truncate(first_cell);
            self.cells.resize(first_cell + width, VACANT);
            let (cells, mask) = (&mut self.cells[first_cell..], width as u32 - 1);
            let mut place = |step: (TypeId, u32)| {
                std::mem::replace(&mut cells[(step.0.0 & mask) as usize], step) == VACANT
            };
            if moves.iter().all(|&step| place(step)) {
                self.rows.push(Row { first_cell, mask, may_end });
                return Some(());
            }
            width *= 2;
        }
    }

    #[inline(always)]
    pub(super) fn next(&self, row: u32, child: TypeId) -> Option<u32> {
        let Row { first_cell, mask, .. } = self.rows[row as usize];
        let (found, next) = self.cells[first_cell + (child.0 & mask) as usize];
        (found == child).then_some(next)
    }

    #[inline(always)]
    pub(super) fn may_end(&self, row: u32) -> bool {
        self.rows[row as usize].may_end
    }
}

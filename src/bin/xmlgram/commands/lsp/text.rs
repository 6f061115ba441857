//! A text, with lines and columns as the protocol counts them.
//!
//! A library `Location` will not do: XML 1.1 has more line ends than the protocol, and a change must
//! be applied to a text that has not been parsed yet.

use std::{
    ops::Range,
    sync::{Mutex, MutexGuard, PoisonError},
};

use lsp_types::Position;

/// Columns are counted a block of so many bytes at a time, since a whole file may be one line.
const BLOCK: usize = 256;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// A character counts at its first byte, so the bytes may be cut anywhere.
    fn count(self, bytes: &[u8]) -> usize {
        let characters = || bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        match self {
            Self::Utf8 => bytes.len(),
            _ if bytes.is_ascii() => bytes.len(),
            Self::Utf16 => characters() + bytes.iter().filter(|&&byte| byte >= 0xF0).count(),
            Self::Utf32 => characters(),
        }
    }
}

/// Its offsets count from after any byte order mark, as those of the library do.
pub(super) struct Text {
    whole: String,
    unit: Unit,
    /// Where each line starts in the whole.
    lines: Vec<usize>,
    /// How many units stand before each block, as far as that has been needed.
    blocks: Mutex<Vec<usize>>,
}

impl Clone for Text {
    fn clone(&self) -> Self {
        Self::new(self.whole.clone(), self.unit)
    }
}

impl Text {
    pub(super) fn new(whole: String, unit: Unit) -> Self {
        let lines = [0].into_iter().chain(line_starts(&whole, 0..whole.len())).collect();
        Self { whole, unit, lines, blocks: Mutex::new(vec![0]) }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.whole[self.mark()..]
    }

    /// The text as the editor has it, with any byte order mark.
    pub(super) fn whole(&self) -> &str {
        &self.whole
    }

    fn mark(&self) -> usize {
        if self.whole.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }

    /// The kind of its first line end.
    pub(super) fn line_end(&self) -> &'static str {
        match self.whole.as_bytes()[..self.lines.get(1).copied().unwrap_or(0)] {
            [.., b'\r', b'\n'] => "\r\n",
            [.., b'\r'] => "\r",
            _ => "\n",
        }
    }

    pub(super) fn replace(&mut self, range: lsp_types::Range, new: &str) {
        let ends = [range.start, range.end].map(|position| self.offset_in_whole(position));
        let (start, end) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        self.whole.replace_range(start..end, new);
        self.blocks_until(|_| true).truncate(start / BLOCK + 1);
        // A carriage return just before the change may have gained or lost its line feed.
        let from = start.saturating_sub(1);
        let first = self.lines.partition_point(|&line| line <= from);
        let after = self.lines.partition_point(|&line| line <= end);
        self.lines[after..].iter_mut().for_each(|line| *line = *line - end + start + new.len());
        self.lines.splice(first..after, line_starts(&self.whole, from..start + new.len()));
    }

    /// A position beyond the end of its line is that end, and likewise for the text.
    pub(super) fn offset(&self, position: Position) -> usize {
        self.offset_in_whole(position).saturating_sub(self.mark())
    }

    fn offset_in_whole(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.lines.get(line as usize) else { return self.whole.len() };
        let end = self.lines.get(line as usize + 1).copied().unwrap_or(self.whole.len());
        let end = start + self.whole[start..end].trim_end_matches(['\r', '\n']).len();
        let (mut offset, mut left) = (start, character as usize);
        if left > BLOCK {
            let wanted = self.units_before(start) + left;
            let blocks =
                self.blocks_until(|it| it.len() > end / BLOCK || it.last() > Some(&wanted));
            let block = blocks.partition_point(|&units| units <= wanted) - 1;
            if block * BLOCK > start {
                (offset, left) = (end.min(block * BLOCK), wanted - blocks[block]);
            }
        }
        for byte in self.whole.as_bytes()[offset..end].chunks(1) {
            let Some(rest) = left.checked_sub(self.unit.count(byte)) else { break };
            (offset, left) = (offset + 1, rest);
        }
        self.whole.floor_char_boundary(offset)
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let mut offset = self.whole.floor_char_boundary(offset + self.mark());
        // No position lies between the two halves of a line end.
        if self.whole[..offset].ends_with('\r') && self.whole[offset..].starts_with('\n') {
            offset -= 1;
        }
        let line = self.lines.partition_point(|&start| start <= offset) - 1;
        let character = match &self.whole.as_bytes()[self.lines[line]..offset] {
            before if before.len() <= BLOCK => self.unit.count(before),
            _ => self.units_before(offset) - self.units_before(self.lines[line]),
        };
        Position::new(line as u32, character as u32)
    }

    pub(super) fn range(&self, Range { start, end }: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(start), self.position(end))
    }

    fn units_before(&self, offset: usize) -> usize {
        let (block, rest) =
            (offset / BLOCK, &self.whole.as_bytes()[offset - offset % BLOCK..offset]);
        self.blocks_until(|it| it.len() > block)[block] + self.unit.count(rest)
    }

    /// Counts further blocks until there are enough.
    fn blocks_until(&self, are_enough: impl Fn(&[usize]) -> bool) -> MutexGuard<'_, Vec<usize>> {
        let mut blocks = self.blocks.lock().unwrap_or_else(PoisonError::into_inner);
        while !are_enough(&blocks) {
            let last = blocks.len() - 1;
            let units =
                blocks[last] + self.unit.count(&self.whole.as_bytes()[last * BLOCK..][..BLOCK]);
            blocks.push(units);
        }
        blocks
    }
}

/// The offset after each line end whose last byte is in `range`.
fn line_starts(text: &str, range: Range<usize>) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\r', b'\n', &bytes[range.clone()]);
    ends.map(move |at| range.start + at)
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        .map(|at| at + 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Each offset where a cursor can be, with its position, counted a character at a time.
    fn positions(text: &str, unit: Unit) -> Vec<(usize, Position)> {
        let (mut all, mut position) = (vec![(0, Position::default())], Position::default());
        for (at, c) in text.char_indices().filter(|(at, _)| !text[*at..].starts_with("\r\n")) {
            position.character += match unit {
                Unit::Utf8 => c.len_utf8() as u32,
                Unit::Utf16 => c.len_utf16() as u32,
                Unit::Utf32 => 1,
            };
            if matches!(c, '\r' | '\n') {
                position = Position::new(position.line + 1, 0);
            }
            all.push((at + c.len_utf8(), position));
        }
        all
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(64))]
        #[test]
        fn positions_are_right_after_any_changes(
            unit in prop::sample::select(vec![Unit::Utf8, Unit::Utf16, Unit::Utf32]),
            changes in prop::collection::vec(
                (any::<[prop::sample::Index; 2]>(), "[a\r\n😀\u{2028}]{0,5}|[aé😀]{280}"),
                1..8,
            ),
        ) {
            let (mut text, mut wanted) = (Text::new(String::new(), unit), String::new());
            for (ends, new) in changes {
                let [a, b] = ends.map(|end| *end.get(&positions(&wanted, unit)));
                text.replace(lsp_types::Range::new(a.1, b.1), &new);
                wanted.replace_range(a.0.min(b.0)..a.0.max(b.0), &new);
                prop_assert_eq!(text.as_str(), &wanted);
                for (offset, position) in positions(&wanted, unit) {
                    prop_assert_eq!((text.offset(position), text.position(offset)), (offset, position));
                }
            }
        }
    }

    #[test]
    fn a_position_that_does_not_exist_is_moved_back() {
        let text = Text::new("a😀\r\nb".to_owned(), Unit::Utf16);
        let offsets =
            [(0, 2), (0, 99), (7, 0)].map(|(line, at)| text.offset(Position::new(line, at)));
        assert_eq!(offsets, [1, 5, 8]);
        let long = Text::new(format!("{0}\n{0}", "é".repeat(512)), Unit::Utf16);
        assert_eq!([0, 1].map(|line| long.offset(Position::new(line, u32::MAX))), [1024, 2049]);
    }
}

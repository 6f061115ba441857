//! Finds the end of a run of bytes, sixteen at a time.
//!
//! Most runs in XML are a few bytes long. There a call into `memchr` costs more than the search,
//! and a loop over bytes mispredicts its exit, so these are inlined and branch once per block.

use wide::{bytemuck::cast, i8x16, u8x16};

use super::Span;

/// Sixteen bytes of text.
#[derive(Clone, Copy)]
pub(crate) struct Block(u8x16);

/// Which bytes of a block have some property.
#[derive(Clone, Copy)]
pub(crate) struct Hits(u8x16);

impl Block {
    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> Hits {
        Hits(self.0.simd_eq(u8x16::splat(byte)))
    }

    #[inline(always)]
    pub(crate) fn within(self, first: u8, last: u8) -> Hits {
        // The range is moved to the top of the signed bytes, so that one comparison will do.
        let moved: i8x16 = cast(self.0 + u8x16::splat(0x7F_u8.wrapping_sub(last)));
        Hits(cast(moved.simd_gt(i8x16::splat((0x7E - (last - first) as i16) as i8))))
    }

    /// `[a-zA-Z]`
    #[inline(always)]
    pub(crate) fn is_letter(self) -> Hits {
        Self(self.0 | u8x16::splat(b'a' - b'A')).within(b'a', b'z')
    }

    /// The ASCII members of `S`.
    #[inline(always)]
    pub(crate) fn is_space(self) -> Hits {
        self.is(b' ') | self.within(b'\t', b'\n') | self.is(b'\r')
    }
}

impl std::ops::BitOr for Hits {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::Not for Hits {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// How many bytes come before the first that is a `stop`; all of them if none is.
#[inline(always)]
pub(crate) fn until(bytes: &[u8], stop: impl Fn(Block) -> Hits) -> usize {
    let hits = |block: [u8; 16]| stop(Block(u8x16::from(block))).0.to_bitmask();
    let mut done = 0;
    // The first block is apart from the loop, because it is nearly always the only one.
    if let Some(block) = bytes.first_chunk() {
        match hits(*block) {
            0 => done = 16,
            found => return found.trailing_zeros() as usize,
        }
    }
    let (blocks, tail) = bytes[done..].as_chunks();
    for block in blocks {
        match hits(*block) {
            0 => done += 16,
            found => return done + found.trailing_zeros() as usize,
        }
    }
    let found = hits(padded(bytes, tail.len()).to_le_bytes()) | 1 << tail.len();
    done + found.trailing_zeros() as usize
}

/// [`until`], for a part of a text. It is quicker for being able to look past the end of that.
#[inline(always)]
pub(crate) fn until_in(text: &str, part: Span, stop: impl Fn(Block) -> Hits) -> usize {
    until(&text.as_bytes()[part.start()..text.len().min(part.end() + 16)], stop).min(part.len())
}

/// The last `length` bytes, fewer than sixteen, with zeros after them. They are put together in
/// registers, because a block that has just been written to memory in pieces is slow to read.
#[cold]
fn padded(bytes: &[u8], length: usize) -> u128 {
    // Two pieces of one size cover any length up to twice that, if they may overlap.
    fn ends<const N: usize>(bytes: &[u8], number: fn([u8; N]) -> u128) -> Option<u128> {
        let (first, last) = (number(*bytes.first_chunk()?), number(*bytes.last_chunk()?));
        Some(first | last << (8 * (bytes.len() - N)))
    }
    if let Some(last) = bytes.last_chunk() {
        return u128::from_le_bytes(*last).unbounded_shr(8 * (16 - length) as u32);
    }
    ends(bytes, |it| u64::from_le_bytes(it).into())
        .or_else(|| ends(bytes, |it| u32::from_le_bytes(it).into()))
        .unwrap_or_else(|| bytes.iter().rfold(0, |high, &byte| high << 8 | u128::from(byte)))
}

/// A name of up to sixteen bytes as one number, to compare or hash without a loop or a call. No
/// name holds a zero byte, so the padding is unambiguous.
#[inline(always)]
pub(crate) fn packed(text: &str, name: Span) -> Option<u128> {
    const MASKS: [u128; 17] = {
        let (mut masks, mut length) = ([0; 17], 1);
        while length <= 16 {
            masks[length] = masks[length - 1] << 8 | 0xFF;
            length += 1;
        }
        masks
    };
    let (mask, rest) = (MASKS.get(name.len())?, &text.as_bytes()[name.start()..]);
    Some(
        rest.first_chunk().map_or_else(|| padded(rest, rest.len()), |it| u128::from_le_bytes(*it))
            & mask,
    )
}

/// Whether two names in one text are the same.
#[inline(always)]
pub(crate) fn same_name(text: &str, a: Span, b: Span) -> bool {
    let block =
        |name: Span| text.as_bytes().get(name.start()..)?.first_chunk().map(|it| u8x16::from(*it));
    match (block(a), block(b)) {
        _ if a.len() != b.len() => false,
        (Some(one), Some(other)) if a.len() <= 16 => {
            one.simd_eq(other).to_bitmask().trailing_ones() as usize >= a.len()
        }
        _ => text.as_bytes()[a.range()] == text.as_bytes()[b.range()],
    }
}

/// Whether there is no control but tab and line feed, and no byte from 0xEF on. Most text is so.
#[inline(always)]
pub(crate) fn is_ordinary(bytes: &[u8; 128]) -> bool {
    // Each sum wraps around, so that the bytes in question become the lowest: first those from 0xEF
    // up to the tab, and then the controls after the line feed.
    let (mut lowest, mut lowest_control) = (u8x16::MAX, u8x16::MAX);
    for block in bytes.as_chunks::<16>().0.iter().map(|it| u8x16::from(*it)) {
        lowest = lowest.min(block - u8x16::splat(0xEF));
        lowest_control = lowest_control.min(block - u8x16::splat(0x0B));
    }
    let (before_tab, before_space) = (b'\t'.wrapping_sub(0xEF) - 1, b' ' - 0x0B - 1);
    let unusual =
        Block(lowest).within(0, before_tab) | Block(lowest_control).within(0, before_space);
    unusual.0.to_bitmask() == 0
}

#[cfg(test)]
mod tests {
    use super::until;

    #[test]
    fn a_stop_is_found_at_every_place_and_padding_is_never_one() {
        for length in 0..50 {
            let mut bytes = vec![b'a'; length];
            assert_eq!(until(&bytes, |block| block.is(0)), length);
            for place in (0..length).rev() {
                bytes[place] = b'7';
                assert_eq!(until(&bytes, |block| block.within(b'0', b'9')), place);
            }
        }
    }
}

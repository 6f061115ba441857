//! The characters that must not reach a terminal as they are. The command uses these too.

/// Whether a terminal would act on the character, or it would break or reorder a line.
pub fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The character, or a picture of it if it is unsafe.
pub fn pictured(c: char) -> char {
    const PICTURES: u32 = 0x2400;
    match c {
        '\0'..'\x20' => char::from_u32(PICTURES + u32::from(c)).unwrap_or_default(),
        _ if is_unsafe(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

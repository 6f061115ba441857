//! The character classes of §2.2 and §2.3. One-character productions and the scanners of runs both
//! read them here.

use super::appendix_b::{BASE_CHAR, COMBINING_CHAR, Class, DIGIT, EXTENDER, IDEOGRAPHIC};
use super::{Edition, LineEnds, NameClasses};

#[rustfmt::skip]
const NAME_START: Class = Class(&[
    (0x3A, 0x3A), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A), (0xC0, 0xD6), (0xD8, 0xF6),
    (0xF8, 0x2FF), (0x370, 0x37D), (0x37F, 0x1FFF), (0x200C, 0x200D), (0x2070, 0x218F),
    (0x2C00, 0x2FEF), (0x3001, 0xD7FF), (0xF900, 0xFDCF), (0xFDF0, 0xFFFD), (0x10000, 0xEFFFF),
]);

#[rustfmt::skip]
const NAME_REST: Class = Class(&[
    (0x2D, 0x2E), (0x30, 0x39), (0xB7, 0xB7), (0x300, 0x36F), (0x203F, 0x2040),
]);

pub(crate) const NEL: char = '\u{85}';
pub(crate) const LS: char = '\u{2028}';

pub(crate) fn is_char(c: char, edition: Edition) -> bool {
    match c {
        '\t' | '\n' | '\r' => true,
        '\0' | '\u{FFFE}' | '\u{FFFF}' => false,
        '\u{1}'..='\u{1F}' => edition.differences().restricted_characters,
        _ => true,
    }
}

pub(crate) fn is_restricted_char(c: char) -> bool {
    c.is_control() && !matches!(c, '\0' | '\t' | '\n' | '\r' | NEL)
}

/// Whether `c` may stand for itself in an entity, as against in a character reference.
pub(crate) fn is_literal_char(c: char, edition: Edition) -> bool {
    is_char(c, edition) && !(edition.differences().restricted_characters && is_restricted_char(c))
}

/// `S`, in text whose line ends have been normalized.
#[inline]
pub(crate) const fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// `S`, in text as it is written: what §2.11 would have made a line feed counts too.
#[inline]
pub(crate) fn is_written_space(c: char, line_ends: LineEnds) -> bool {
    is_space(c) || (line_ends == LineEnds::Unicode && matches!(c, NEL | LS))
}

pub(crate) const fn is_letter(c: char) -> bool {
    BASE_CHAR.contains(c) || IDEOGRAPHIC.contains(c)
}

pub(crate) const fn is_name_start_char(c: char, classes: NameClasses) -> bool {
    match classes {
        NameClasses::Ranges => NAME_START.contains(c),
        NameClasses::AppendixB => is_letter(c) || matches!(c, '_' | ':'),
    }
}

pub(crate) const fn is_name_char(c: char, classes: NameClasses) -> bool {
    is_name_start_char(c, classes)
        || match classes {
            NameClasses::Ranges => NAME_REST.contains(c),
            NameClasses::AppendixB => {
                matches!(c, '.' | '-')
                    || DIGIT.contains(c)
                    || COMBINING_CHAR.contains(c)
                    || EXTENDER.contains(c)
            }
        }
}

pub(crate) fn is_pubid_char(c: char, edition: Edition) -> bool {
    let differences = edition.differences();
    c.is_ascii_alphanumeric()
        || differences.pubid_marks.contains(c)
        || (c != '\t' && is_written_space(c, differences.line_ends))
}

//! What the first four bytes of an entity say about its encoding (Appendix F).

use super::{ByteOrder, Encoding, Scheme, single_byte};

/// The family of encodings that an entity's first bytes belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    /// A member of the family, good enough to read the encoding declaration.
    pub family: Encoding,
    /// The length of the byte order mark; 0 if there is none.
    pub mark: usize,
}

impl Signature {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        use {ByteOrder::*, Scheme::*};
        let (scheme, mark) = match bytes {
            [0, 0, 0xFE, 0xFF, ..] => (Ucs4(Some(Big)), 4),
            [0xFF, 0xFE, 0, 0, ..] => (Ucs4(Some(Little)), 4),
            [0, 0, 0xFF, 0xFE, ..] => (Ucs4(Some(Unusual2143)), 4),
            [0xFE, 0xFF, 0, 0, ..] => (Ucs4(Some(Unusual3412)), 4),
            [0xFE, 0xFF, ..] => (Utf16(Some(Big)), 2),
            [0xFF, 0xFE, ..] => (Utf16(Some(Little)), 2),
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0, 0, 0, b'<', ..] => (Ucs4(Some(Big)), 0),
            [b'<', 0, 0, 0, ..] => (Ucs4(Some(Little)), 0),
            [0, 0, b'<', 0, ..] => (Ucs4(Some(Unusual2143)), 0),
            [0, b'<', 0, 0, ..] => (Ucs4(Some(Unusual3412)), 0),
            [0, b'<', 0, _, ..] => (Utf16(Some(Big)), 0),
            [b'<', 0, _, 0, ..] => (Utf16(Some(Little)), 0),
            [0x4C, 0x6F, 0xA7, 0x94, ..] => (SingleByte(&single_byte::IBM037), 0),
            _ => (Utf8, 0),
        };
        Self { family: Encoding(scheme), mark }
    }

    /// Whether an entity that starts so can do without an encoding declaration (§4.3.3).
    pub(crate) fn needs_no_declaration(self) -> bool {
        matches!((self.family.0, self.mark), (Scheme::Utf8, _) | (Scheme::Utf16(_), 2))
    }

    /// The `named` encoding with its byte order settled, unless these bytes contradict it.
    pub(crate) fn admits(self, named: Encoding) -> Option<Encoding> {
        use Scheme::*;
        let agree = |found, named: Option<_>| named.is_none() || named == found;
        let scheme = match (self.family.0, named.0) {
            (Utf16(found), Utf16(named)) if agree(found, named) => Utf16(found),
            (Utf16(found), Ucs2(named)) if agree(found, named) => Ucs2(found),
            (Ucs4(found), Ucs4(named)) if agree(found, named) => Ucs4(found),
            (Utf8, Utf8) => Utf8,
            (Utf8, scheme) if self.mark == 0 && named.is_legacy() => scheme,
            (_, scheme) if self.is_ebcdic() && named.is_ebcdic() => scheme,
            _ => return None,
        };
        Some(Encoding(scheme))
    }

    /// Whether the `named` encoding demands a byte order mark that these bytes lack.
    pub(crate) fn lacks_mark(self, named: Encoding) -> bool {
        self.mark == 0 && named.0 == Scheme::Utf16(None)
    }

    pub(crate) fn is_ebcdic(self) -> bool {
        self.family.is_ebcdic()
    }

    /// What the bytes look like, for a message.
    pub(crate) fn describe(self) -> String {
        match (self.family.0, self.mark) {
            (Scheme::Utf8, 0) => "UTF-8 or another encoding that extends ASCII".to_owned(),
            _ if self.is_ebcdic() => "EBCDIC".to_owned(),
            (_, 0) => format!("{} without a byte order mark", self.family),
            _ => format!("{}, by their byte order mark", self.family),
        }
    }
}

//! The characters that every reader of an encoding takes for the same.
//!
//! We read the East Asian encodings as browsers do: with vendors' additions, and with Microsoft's
//! mappings for a few signs. Other processors keep to the national standards, so a reference is the
//! only spelling of such a character that all of them understand.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, ISO_2022_JP, SHIFT_JIS};

use crate::text::{
    Encoding,
    encoding::{Scheme, names_vendor_set},
};

#[derive(Clone)]
pub(super) struct Agreed {
    encoding: Encoding,
    /// The declaration asks for a vendor's additions, as `GBK` does and `GB2312` does not.
    has_additions: bool,
}

impl Agreed {
    pub(super) fn new(encoding: Encoding, label: &str) -> Self {
        Self { encoding, has_additions: names_vendor_set(label) }
    }

    /// Whether a character that the encoding has is one of them.
    pub(super) fn has(&self, c: char) -> bool {
        match self.encoding.0 {
            _ if self.encoding.leaves_unassigned(c) => false,
            _ if self.has_additions => true,
            // JIS X 0201 has a yen sign and an overline at these two bytes.
            Scheme::Web(web) if c.is_ascii() => web != SHIFT_JIS || !matches!(c, '\\' | '~'),
            Scheme::Web(web) if [SHIFT_JIS, EUC_JP, ISO_2022_JP].contains(&web) => in_jis(c),
            Scheme::Web(web) if web == GBK => in_gb_2312(c),
            Scheme::Web(web) if web == BIG5 => in_big5(c),
            Scheme::Web(web) if web == EUC_KR => in_ks_x_1001(c),
            _ => true,
        }
    }
}

/// The two bytes of a character as one number; 0 if it has fewer or more.
fn code(encoding: &'static encoding_rs::Encoding, c: char) -> u16 {
    let mut buffer = [0; 4];
    let (bytes, ..) = encoding.encode(c.encode_utf8(&mut buffer));
    bytes[..].try_into().map_or(0, u16::from_be_bytes)
}

/// JIS X 0208 and the half-width katakana, less the signs that have two mappings.
fn in_jis(c: char) -> bool {
    matches!(code(EUC_JP, c), 0x8EA1..=0x8EDF | 0xA1A1..=0xA8FE | 0xB0A1..=0xF4FE)
        && !"―＼～∥－￠￡￢￣".contains(c)
}

fn in_gb_2312(c: char) -> bool {
    let code = code(GBK, c);
    let is_added = matches!(code, 0xA2A1..=0xA2B0 | 0xA2E3 | 0xA6D9..=0xA6FE | 0xA8BB..=0xA8C4);
    let is_private = matches!(c, '\u{E000}'..='\u{F8FF}');
    matches!(code.to_be_bytes(), [0xA1..=0xA9 | 0xB0..=0xF7, 0xA1..=0xFE])
        && !(is_added || is_private || "·—".contains(c))
}

fn in_big5(c: char) -> bool {
    let code = code(BIG5, c);
    let has_two_mappings = matches!(
        code,
        0xA145
            | 0xA14E
            | 0xA15A
            | 0xA1C2
            | 0xA1C3
            | 0xA1C5
            | 0xA1E3
            | 0xA1F2
            | 0xA1F3
            | 0xA1FE
            | 0xA240..=0xA242 | 0xA244 | 0xA246 | 0xA247
    );
    matches!(code, 0xA140..=0xA3BF | 0xA440..=0xC67E | 0xC940..=0xF9D5) && !has_two_mappings
}

/// The two signs are additions of 1998.
fn in_ks_x_1001(c: char) -> bool {
    matches!(code(EUC_KR, c).to_be_bytes(), [0xA1..=0xFE, 0xA1..=0xFE]) && !"€®".contains(c)
}

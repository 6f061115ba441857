//! Turns text into bytes.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::text::{
    Encoding,
    encoding::{ByteOrder, Scheme},
};

#[derive(Clone)]
pub(crate) struct Encoder {
    encoding: Encoding,
    /// The byte of each character, for a code page.
    page: HashMap<char, u8>,
}

impl Encoder {
    pub(crate) fn new(encoding: Encoding) -> Self {
        let mut page = HashMap::default();
        if let Scheme::SingleByte(code_page) = encoding.0 {
            let characters = code_page.table().into_iter().zip(0..=u8::MAX);
            page.extend(characters.filter_map(|(c, byte)| Some((c?, byte))));
        }
        Self { encoding, page }
    }

    pub(crate) fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub(crate) fn has_every_character(&self) -> bool {
        matches!(self.encoding.0, Scheme::Utf8 | Scheme::Utf16(_) | Scheme::Ucs4(_))
    }

    /// Whether escape sequences in it change the meaning of the bytes that follow.
    pub(crate) fn is_stateful(&self) -> bool {
        self.encoding.0 == Scheme::Web(encoding_rs::ISO_2022_JP)
    }

    /// Whether a character can be written so that it is read back as itself. Shift_JIS, for one,
    /// would write a yen sign as a backslash.
    pub(crate) fn has(&self, c: char) -> bool {
        match self.encoding.0 {
            Scheme::Utf8 | Scheme::Utf16(_) | Scheme::Ucs4(_) => true,
            Scheme::Ucs2(_) => c.len_utf16() == 1,
            Scheme::SingleByte(_) => self.page.contains_key(&c),
            Scheme::Web(web) => {
                let mut buffer = [0; 4];
                let text = &*c.encode_utf8(&mut buffer);
                let (bytes, ..) = web.encode(text);
                web.decode_without_bom_handling(&bytes).0 == text
            }
        }
    }

    /// The first character of `text` that it does not have.
    pub(crate) fn first_lacking(&self, text: &str) -> Option<char> {
        if self.has_every_character() { None } else { text.chars().find(|&c| !self.has(c)) }
    }

    /// Encodes text of which it [`has`](Self::has) every character.
    pub(crate) fn encode<'t>(&self, text: &'t str) -> Cow<'t, [u8]> {
        let big = |order: Option<ByteOrder>| order.unwrap_or(ByteOrder::Big);
        match self.encoding.0 {
            Scheme::Utf8 => text.as_bytes().into(),
            Scheme::Utf16(order) | Scheme::Ucs2(order) => {
                text.encode_utf16().flat_map(|unit| big(order).swap(unit.to_be_bytes())).collect()
            }
            Scheme::Ucs4(order) => {
                text.chars().flat_map(|c| big(order).swap(u32::from(c).to_be_bytes())).collect()
            }
            Scheme::SingleByte(_) => text.chars().map(|c| self.page[&c]).collect(),
            Scheme::Web(web) => web.encode(text).0,
        }
    }

    /// Whether a new file needs a byte order mark, because the encoding's name leaves the order open.
    pub(crate) fn needs_mark(&self) -> bool {
        matches!(self.encoding.0, Scheme::Utf16(None) | Scheme::Ucs2(_) | Scheme::Ucs4(_))
    }
}

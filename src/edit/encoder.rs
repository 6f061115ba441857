//! Turns text back into bytes.

use foldhash::HashMap;

use super::Change;
use crate::text::{
    Encoding,
    encoding::{ByteOrder, Scheme},
};

pub(super) struct Encoder {
    encoding: Encoding,
    /// The byte of each character, for a code page.
    page: HashMap<char, u8>,
}

impl Encoder {
    pub(super) fn new(encoding: Encoding) -> Self {
        let mut page = HashMap::default();
        if let Scheme::SingleByte(code_page) = encoding.0 {
            let characters = code_page.table().into_iter().zip(0..=u8::MAX);
            page.extend(characters.filter_map(|(c, byte)| Some((c?, byte))));
        }
        Self { encoding, page }
    }

    pub(super) fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether a character can be written so that it is read back as itself. Shift_JIS, for one,
    /// would write a yen sign as a backslash.
    pub(super) fn has(&self, c: char) -> bool {
        match self.encoding.0 {
            Scheme::Utf8 | Scheme::Utf16(_) | Scheme::Ucs4(_) => true,
            Scheme::Ucs2(_) => c.len_utf16() == 1,
            Scheme::SingleByte(_) => self.page.contains_key(&c),
            Scheme::Web(web) => {
                let text = &*c.encode_utf8(&mut [0; 4]).to_owned();
                let (bytes, ..) = web.encode(text);
                web.decode_without_bom_handling(&bytes).0 == text
            }
        }
    }

    /// Encodes text of which it [`has`](Self::has) every character.
    pub(super) fn encode(&self, text: &str) -> Vec<u8> {
        let big = |order: Option<ByteOrder>| order.unwrap_or(ByteOrder::Big);
        match self.encoding.0 {
            Scheme::Utf8 => text.into(),
            Scheme::Utf16(order) | Scheme::Ucs2(order) => {
                text.encode_utf16().flat_map(|unit| big(order).swap(unit.to_be_bytes())).collect()
            }
            Scheme::Ucs4(order) => {
                text.chars().flat_map(|c| big(order).swap(u32::from(c).to_be_bytes())).collect()
            }
            Scheme::SingleByte(_) => text.chars().map(|c| self.page[&c]).collect(),
            Scheme::Web(web) => web.encode(text).0.into_owned(),
        }
    }

    /// Makes the changes in a file's own bytes, for the encodings in which a text can be written in
    /// more than one way.
    pub(super) fn splice(&self, original: &[u8], changes: &[Change]) -> Vec<u8> {
        let Scheme::Web(web) = self.encoding.0 else { unreachable!("no other bytes are kept") };
        let is_stateful = web == encoding_rs::ISO_2022_JP;
        let mut old = Original::new(web, original);
        let mut new =
            Spliced { bytes: Vec::with_capacity(original.len()), is_stateful, set: ASCII };
        for Change { span, text } in changes {
            new.push(old.take_to(span.start()));
            new.push((ASCII, &self.encode(text)));
            old.take_to(span.end());
        }
        new.push((old.set, old.rest));
        new.bytes
    }
}

/// The escape sequence that selects a character set in ISO-2022-JP.
type CharacterSet = [u8; 3];

const ESCAPE: u8 = 0x1B;
const ASCII: CharacterSet = *b"\x1B(B";

/// Some bytes, after the character set that is in force where they start.
type Piece<'b> = (CharacterSet, &'b [u8]);

fn set_after((set, bytes): Piece<'_>) -> CharacterSet {
    let last = memchr::memrchr(ESCAPE, bytes).and_then(|at| bytes[at..].first_chunk());
    last.copied().unwrap_or(set)
}

/// A file's bytes, cut where its text is.
struct Original<'b> {
    decoder: encoding_rs::Decoder,
    rest: &'b [u8],
    decoded: usize,
    set: CharacterSet,
}

impl<'b> Original<'b> {
    fn new(web: &'static encoding_rs::Encoding, rest: &'b [u8]) -> Self {
        Self { decoder: web.new_decoder_without_bom_handling(), rest, decoded: 0, set: ASCII }
    }

    /// The bytes up to the end of the character before `offset` in the text.
    fn take_to(&mut self, offset: usize) -> Piece<'b> {
        let (mut length, mut scratch) = (0, [0; 16]);
        while self.decoded < offset {
            let byte = &self.rest[length..=length];
            self.decoded += self.decoder.decode_to_utf8(byte, &mut scratch, false).2;
            length += 1;
        }
        let piece = (self.set, &self.rest[..length]);
        (self.set, self.rest) = (set_after(piece), &self.rest[length..]);
        piece
    }
}

struct Spliced {
    bytes: Vec<u8>,
    is_stateful: bool,
    set: CharacterSet,
}

impl Spliced {
    fn push(&mut self, piece @ (set, bytes): Piece<'_>) {
        if self.is_stateful && !bytes.is_empty() {
            let selects = bytes[0] == ESCAPE;
            // One escape sequence straight after another is an error.
            if (selects || set != self.set) && self.bytes.ends_with(&self.set) {
                self.bytes.truncate(self.bytes.len() - self.set.len());
            }
            if !selects && set != self.set {
                self.bytes.extend(set);
            }
            self.set = set_after(piece);
        }
        self.bytes.extend(bytes);
    }
}

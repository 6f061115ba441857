//! Decodes bytes as they arrive.

use encoding_rs::DecoderResult;

use super::{ByteOrder, Encoding, Scheme};

/// The first bytes of an entity that are illegal in its encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BadBytes {
    /// Where they are in the decoded text.
    pub offset: u64,
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
    /// They start a character, and the input ends in it.
    pub is_cut_off: bool,
}

/// Bad bytes leave U+FFFD in the text, so that checking can go on to other errors. They are a
/// fatal error, so no application ever sees it.
pub(crate) struct Decoder {
    encoding: Encoding,
    method: Method,
    /// The last bytes seen: an unfinished unit, or what encoding_rs may yet call malformed.
    tail: Vec<u8>,
    decoded: u64,
    bad_bytes: Option<BadBytes>,
}

enum Method {
    Web(encoding_rs::Decoder),
    Table(Box<[Option<char>; 256]>),
    Ucs2(ByteOrder),
    Ucs4(ByteOrder),
}

impl Decoder {
    pub(crate) fn new(encoding: Encoding) -> Self {
        let web = |web: &'static encoding_rs::Encoding| {
            Method::Web(web.new_decoder_without_bom_handling())
        };
        let method = match encoding.0 {
            Scheme::Utf8 => web(encoding_rs::UTF_8),
            Scheme::Utf16(Some(ByteOrder::Little)) => web(encoding_rs::UTF_16LE),
            Scheme::Utf16(_) => web(encoding_rs::UTF_16BE),
            Scheme::Web(other) => web(other),
            Scheme::SingleByte(page) => Method::Table(page.table()),
            Scheme::Ucs2(order) => Method::Ucs2(order.unwrap_or(ByteOrder::Big)),
            Scheme::Ucs4(order) => Method::Ucs4(order.unwrap_or(ByteOrder::Big)),
        };
        Self { encoding, method, tail: Vec::new(), decoded: 0, bad_bytes: None }
    }

    pub(crate) fn bad_bytes(&self) -> Option<&BadBytes> {
        self.bad_bytes.as_ref()
    }

    /// Appends the next `bytes` to `text`.
    pub(crate) fn decode(&mut self, bytes: &[u8], text: &mut String) {
        self.run(bytes, false, text);
    }

    /// Ends the input, which is an error in the middle of a character. Call it once.
    pub(crate) fn finish(&mut self, text: &mut String) {
        self.run(&[], true, text);
    }

    fn run(&mut self, bytes: &[u8], last: bool, text: &mut String) {
        let Self { encoding, method, tail, decoded, bad_bytes } = self;
        let before = text.len();
        let mut bad = |bytes: &[u8], text: &mut String| {
            let offset = *decoded + (text.len() - before) as u64;
            bad_bytes.get_or_insert_with(|| BadBytes {
                offset,
                bytes: bytes.to_vec(),
                encoding: *encoding,
                is_cut_off: last,
            });
            text.push(char::REPLACEMENT_CHARACTER);
        };
        match method {
            Method::Web(decoder) => web(decoder, tail, bytes, last, text, bad),
            Method::Table(table) => {
                text.reserve(bytes.len());
                for &byte in bytes {
                    match table[usize::from(byte)] {
                        Some(c) => text.push(c),
                        None => bad(&[byte], text),
                    }
                }
            }
            Method::Ucs2(order) => units::<2>(*order, tail, bytes, last, text, bad),
            Method::Ucs4(order) => units::<4>(*order, tail, bytes, last, text, bad),
        }
        *decoded += (text.len() - before) as u64;
    }
}

fn web(
    decoder: &mut encoding_rs::Decoder,
    tail: &mut Vec<u8>,
    mut bytes: &[u8],
    last: bool,
    text: &mut String,
    mut bad: impl FnMut(&[u8], &mut String),
) {
    // encoding_rs reports at most four bad bytes, at most three bytes back.
    const KEPT: usize = 8;
    loop {
        text.reserve(bytes.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, text, last);
        tail.extend_from_slice(&bytes[read.saturating_sub(KEPT)..read]);
        tail.drain(..tail.len().saturating_sub(KEPT));
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, after) => {
                let end = tail.len().saturating_sub(after.into());
                bad(&tail[end.saturating_sub(length.into())..end], text);
            }
        }
    }
}

fn units<const N: usize>(
    order: ByteOrder,
    tail: &mut Vec<u8>,
    bytes: &[u8],
    last: bool,
    text: &mut String,
    mut bad: impl FnMut(&[u8], &mut String),
) {
    tail.extend_from_slice(bytes);
    let (units, rest) = tail.as_chunks::<N>();
    for unit in units {
        let code = order.swap(*unit).iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        match char::from_u32(code) {
            Some(c) => text.push(c),
            None => bad(unit, text),
        }
    }
    if last && !rest.is_empty() {
        bad(rest, text);
    }
    *tail = rest.to_vec();
}

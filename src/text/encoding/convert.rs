//! Turns bytes into characters, as far as the next bytes that are illegal.

use encoding_rs::DecoderResult;

use super::{ByteOrder, Encoding, Scheme};

pub(super) struct Converter {
    method: Method,
    /// The last bytes seen: an unfinished unit, or what encoding_rs may yet call malformed.
    tail: Vec<u8>,
}

enum Method {
    Web(encoding_rs::Decoder),
    Table(Box<[Option<char>; 256]>),
    /// Each character is one unit of so many bytes.
    Units(usize, ByteOrder),
}

impl Converter {
    pub(super) fn new(encoding: Encoding) -> Self {
        let web = |web: &'static encoding_rs::Encoding| {
            Method::Web(web.new_decoder_without_bom_handling())
        };
        let method = match encoding.0 {
            Scheme::Utf8 => web(encoding_rs::UTF_8),
            Scheme::Utf16(Some(ByteOrder::Little)) => web(encoding_rs::UTF_16LE),
            Scheme::Utf16(_) => web(encoding_rs::UTF_16BE),
            Scheme::Web(other) => web(other),
            Scheme::SingleByte(page) => Method::Table(page.table()),
            Scheme::Ucs2(order) => Method::Units(2, order.unwrap_or(ByteOrder::Big)),
            Scheme::Ucs4(order) => Method::Units(4, order.unwrap_or(ByteOrder::Big)),
        };
        Self { method, tail: Vec::new() }
    }

    /// Takes from `bytes` and appends to `text`. It stops after illegal bytes, and gives them.
    pub(super) fn convert(
        &mut self,
        bytes: &mut &[u8],
        last: bool,
        text: &mut String,
    ) -> Option<Vec<u8>> {
        let Self { method, tail } = self;
        match method {
            Method::Web(decoder) => web(decoder, tail, bytes, last, text),
            Method::Table(table) => {
                text.reserve(bytes.len());
                while let Some(&byte) = bytes.split_off_first() {
                    match table[usize::from(byte)] {
                        Some(c) => text.push(c),
                        None => return Some(vec![byte]),
                    }
                }
                None
            }
            Method::Units(2, order) => units::<2>(*order, tail, bytes, last, text),
            Method::Units(_, order) => units::<4>(*order, tail, bytes, last, text),
        }
    }
}

fn web(
    decoder: &mut encoding_rs::Decoder,
    tail: &mut Vec<u8>,
    bytes: &mut &[u8],
    last: bool,
    text: &mut String,
) -> Option<Vec<u8>> {
    // encoding_rs reports at most four bad bytes, at most three bytes back.
    const KEPT: usize = 8;
    loop {
        text.reserve(bytes.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, text, last);
        tail.extend_from_slice(&bytes[read.saturating_sub(KEPT)..read]);
        tail.drain(..tail.len().saturating_sub(KEPT));
        *bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return None,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, after) => {
                let end = tail.len().saturating_sub(after.into());
                return Some(tail[end.saturating_sub(length.into())..end].to_vec());
            }
        }
    }
}

fn units<const N: usize>(
    order: ByteOrder,
    tail: &mut Vec<u8>,
    bytes: &mut &[u8],
    last: bool,
    text: &mut String,
) -> Option<Vec<u8>> {
    while let Some(&byte) = bytes.split_off_first() {
        tail.push(byte);
        let Ok(unit) = <[u8; N]>::try_from(tail.as_slice()) else { continue };
        tail.clear();
        let code = order.swap(unit).iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        match char::from_u32(code) {
            Some(c) => text.push(c),
            None => return Some(unit.to_vec()),
        }
    }
    (last && !tail.is_empty()).then(|| std::mem::take(tail))
}

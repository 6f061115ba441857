//! Changes a file's own bytes, for the encodings in which a text can be written in several ways.

use super::Change;

/// The bytes after the changes, whose text the encoding must have.
pub(super) fn splice(
    web: &'static encoding_rs::Encoding,
    original: &[u8],
    changes: &[Change],
) -> Vec<u8> {
    let is_stateful = web == encoding_rs::ISO_2022_JP;
    let mut old = Original::new(web, original);
    let mut new = Spliced { bytes: Vec::with_capacity(original.len()), is_stateful, set: ASCII };
    for Change { span, text } in changes {
        new.push(old.take_to(span.start()));
        new.push((ASCII, &web.encode(text).0));
        old.take_to(span.end());
    }
    new.push((old.set, old.rest));
    new.bytes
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

//! Changes the bytes of a file that need not be well-formed.

use super::{Change, splice::splice};
use crate::{
    entities::Decoded,
    text::{
        Encoding, Span,
        encoding::{BadBytes, Scheme},
    },
    write::Encoder,
};

/// The bytes of a file, and the text that a processor reads them as.
pub struct FileText<'b> {
    bytes: &'b [u8],
    decoded: Decoded,
}

impl<'b> FileText<'b> {
    /// `transport` is the encoding that the processor is given, if any.
    pub fn new(bytes: &'b [u8], transport: Option<Encoding>) -> Self {
        Self { bytes, decoded: Decoded::new(bytes.to_vec(), transport) }
    }

    /// The text without a byte order mark, and with U+FFFD for illegal bytes.
    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// Whether markup and line ends are the bytes that they are in ASCII.
    pub fn extends_ascii(&self) -> bool {
        Encoder::new(self.decoded.opening.encoding).encode("<\n").as_ref() == b"<\n"
    }

    /// The bytes after edits of the text, which are in order and apart. Every other byte stays.
    /// `None` if the file's encoding cannot write them so that they are read back.
    pub fn edited<'e>(
        &self,
        edits: impl IntoIterator<Item = (std::ops::Range<usize>, &'e str)>,
    ) -> Option<Vec<u8>> {
        let Decoded { text: old, opening, bad_bytes } = &self.decoded;
        let encoder = Encoder::new(opening.encoding);
        let (mut changes, mut wanted, mut done) = (Vec::new(), String::new(), 0);
        for (range, text) in edits {
            old.get(range.clone()).filter(|_| text.chars().all(|c| encoder.has(c)))?;
            wanted.extend([old.get(done..range.start)?, text]);
            changes.push(Change { span: Span::new(range.start, range.end), text: text.to_owned() });
            done = range.end;
        }
        wanted += &old[done..];

        let bytes = match opening.encoding.0 {
            Scheme::Web(_) if bad_bytes.as_ref().is_some_and(BadBytes::are_illegal) => return None,
            Scheme::Web(web) => splice(web, self.bytes, &changes),
            _ => self.splice(&encoder, &changes)?,
        };
        // An edit may change the encoding that is declared, and so the meaning of other bytes.
        (Decoded::new(bytes.clone(), Some(opening.encoding)).text == wanted).then_some(bytes)
    }

    /// Makes the changes in an encoding where a character tells how many bytes it was.
    fn splice(&self, encoder: &Encoder, changes: &[Change]) -> Option<Vec<u8>> {
        let (mark, mut rest) = self.bytes.split_at(self.decoded.opening.mark);
        let (mut new, mut done) = (mark.to_vec(), 0);
        let mut take_to = |offset: usize| {
            let mut length = 0;
            for c in self.text()[std::mem::replace(&mut done, offset)..offset].chars() {
                length += width(encoder.encoding(), c, rest.get(length..)?);
            }
            rest.split_off(..length)
        };
        for Change { span, text } in changes {
            new.extend(take_to(span.start())?);
            new.extend(&*encoder.encode(text));
            take_to(span.end())?;
        }
        new.extend(rest);
        Some(new)
    }
}

/// How many of `bytes` were read as `c`.
fn width(encoding: Encoding, c: char, bytes: &[u8]) -> usize {
    match encoding.0 {
        Scheme::Utf8 if c == char::REPLACEMENT_CHARACTER => {
            let first = bytes[..bytes.len().min(4)].utf8_chunks().next();
            first.filter(|it| it.valid().is_empty()).map_or(c.len_utf8(), |it| it.invalid().len())
        }
        Scheme::Utf8 => c.len_utf8(),
        Scheme::Utf16(_) | Scheme::Ucs2(_) => 2 * c.len_utf16(),
        Scheme::Ucs4(_) => 4,
        _ => 1,
    }
}

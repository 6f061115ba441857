//! The bytes of an edited document.

use super::{Change, encoder::Encoder};
use crate::{
    infoset::document::Document,
    syntax::Token,
    text::{Encoding, encoding::Scheme},
};

/// The name in the document's encoding declaration.
pub(super) fn label<'d>(document: &'d Document<'_>) -> Option<Token<'d>> {
    Some(document.syntax().prolog.xml_decl?.encoding_decl?.enc_name)
}

/// That name, if the document is held as UTF-8 and the name says otherwise.
pub(super) fn other_label<'d>(document: &'d Document<'_>) -> Option<Token<'d>> {
    let is_utf8 = document.encoding() == Encoding::UTF_8;
    label(document).filter(|label| is_utf8 && label.text().parse() != Ok(Encoding::UTF_8))
}

/// The file that holds `text`, which the `changes` have made of the document's.
pub(super) fn bytes(
    document: &Document<'_>,
    encoder: &Encoder,
    text: &str,
    changes: &[Change],
) -> Vec<u8> {
    if let Some(original) = &document.original {
        return encoder.splice(original, changes);
    }
    let has_mark = document.has_byte_order_mark();
    // A transport that overrode the declaration will do so again.
    let by_transport =
        document.settings.encoding.is_some_and(|it| has_mark || it == Encoding::UTF_8);
    let Some(label) = other_label(document).filter(|_| !by_transport) else {
        return encoded(encoder, has_mark, text);
    };
    // The document was given as text, so only its declaration can tell a reader the encoding.
    match label.text().parse().map(Encoder::new) {
        Ok(declared) if text.chars().all(|c| declared.has(c)) => {
            let has_mark = match declared.encoding().0 {
                Scheme::Utf16(None) => true,
                Scheme::SingleByte(_) | Scheme::Web(_) => false,
                _ => has_mark,
            };
            encoded(&declared, has_mark, text)
        }
        _ => {
            let (before, after) = (&text[..label.span().start()], &text[label.span().end()..]);
            encoded(encoder, has_mark, &format!("{before}UTF-8{after}"))
        }
    }
}

fn encoded(encoder: &Encoder, has_mark: bool, text: &str) -> Vec<u8> {
    [encoder.encode(if has_mark { "\u{FEFF}" } else { "" }), encoder.encode(text)].concat()
}

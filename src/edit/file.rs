//! The bytes of an edited text.

use super::{Change, EditError, FileText, Outcome, error::unwritable, splice::splice};
use crate::{
    processor::Original,
    productions::{Plain, text_decl, xml_decl},
    spec::Edition,
    syntax::Token,
    text::{Encoding, encoding::Scheme},
    write::Encoder,
};

/// The name in a text's encoding declaration.
pub(super) fn label(text: &str, edition: Edition) -> Option<Token<'_>> {
    let input = Plain::trusted(text, 0, edition.as_xml_1_0());
    match xml_decl(input) {
        Ok((_, declaration)) => Some(declaration.encoding_decl?.enc_name),
        Err(_) => Some(text_decl(input).ok()?.1.encoding_decl.enc_name),
    }
}

/// That name, if the original is held as UTF-8 and the name in `text` says otherwise.
pub(super) fn other_label<'t>(original: &Original<'_>, text: &'t str) -> Option<Token<'t>> {
    let is_utf8 = original.encoding == Encoding::UTF_8;
    label(text, original.edition()).filter(|it| is_utf8 && it.text().parse() != Ok(Encoding::UTF_8))
}

/// Whether the changes break or displace the declaration that alone tells the original's encoding.
pub(super) fn breaks_declaration(original: &Original<'_>, text: &str, changes: &[Change]) -> bool {
    let edition = original.edition();
    let is_needed = original.encoding != Encoding::UTF_8
        && !original.has_byte_order_mark
        && original.settings.encoding.is_none();
    let Some(old) = label(original.text(), edition).filter(|_| is_needed) else { return false };
    let is_removed =
        |it: &Change| it.span.start() <= old.span().start() && old.span().end() <= it.span.end();
    let is_whole = xml_decl(Plain::trusted(text, 0, edition.as_xml_1_0())).is_ok();
    let has_opener = text.strip_prefix("<?xml").is_some_and(|rest| !rest.starts_with('-'));
    label(text, edition).is_none() && !is_whole && (has_opener || !changes.iter().any(is_removed))
}

/// The file that holds `text`, which the `changes` have made of the original's.
pub(super) fn bytes(
    original: &Original<'_>,
    encoder: &Encoder,
    text: &str,
    changes: &[Change],
) -> Outcome<Vec<u8>> {
    let (has_mark, transport) = (original.has_byte_order_mark, original.settings.encoding);
    if let Some(bytes) = original.bytes.filter(|_| original.has_encoding_fault) {
        let edits = changes.iter().map(|it| (it.span.range(), &*it.text));
        let edited = FileText::new(bytes, transport).edited(edits);
        return edited
            .map_or_else(|| unwritable("the illegal bytes in the text cannot be kept"), Ok);
    }
    if let Some(declared) = newly_declared(original, text)?.map(Encoder::new) {
        return match declared.first_lacking(text) {
            Some(c) => Err(EditError::Unencodable(c, declared.encoding())),
            None => Ok(encoded(&declared, declared.needs_mark(), text)),
        };
    }
    if let (Some(bytes), Scheme::Web(web)) = (original.bytes, original.encoding.0) {
        let spliced = splice(web, bytes, changes);
        // Big5, for one, has codes that stand for two characters, which no edit can part.
        if web.decode_without_bom_handling(&spliced).0 != text {
            return unwritable(format!("the edits cannot be written in {}", original.encoding));
        }
        return Ok(spliced);
    }
    // A transport that overrode the declaration will do so again.
    let by_transport = transport.is_some_and(|it| has_mark || it == Encoding::UTF_8);
    let Some(label) = other_label(original, text).filter(|_| !by_transport) else {
        return Ok(encoded(encoder, has_mark, text));
    };
    // The document was given as text, so only its declaration can tell a reader the encoding.
    Ok(match label.text().parse().map(Encoder::new) {
        Ok(declared) if declared.first_lacking(text).is_none() => {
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
    })
}

/// The encoding that `text` declares, if an edit has made that another than the original is in.
fn newly_declared(original: &Original<'_>, text: &str) -> Outcome<Option<Encoding>> {
    let [old, new] = [original.text(), text].map(|it| Some(label(it, original.edition())?.text()));
    if old == new || original.settings.encoding.is_some() {
        return Ok(None);
    }
    let is_utf16 = matches!(original.encoding.0, Scheme::Utf16(_)) && original.has_byte_order_mark;
    match new.unwrap_or(if is_utf16 { "UTF-16" } else { "UTF-8" }).parse() {
        Ok(Encoding(Scheme::Utf16(None))) if is_utf16 => Ok(None),
        Ok(declared) => Ok((declared != original.encoding).then_some(declared)),
        Err(unknown) => unwritable(unknown.to_string()),
    }
}

fn encoded(encoder: &Encoder, has_mark: bool, text: &str) -> Vec<u8> {
    [encoder.encode(if has_mark { "\u{FEFF}" } else { "" }), encoder.encode(text)].concat()
}

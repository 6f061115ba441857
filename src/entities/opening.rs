//! Finds an entity's encoding from its first bytes and its declaration (§4.3.3, Appendix F).

use nom::{Parser, bytes::complete::tag, combinator::opt};

use crate::{
    productions::{Plain, encoding_decl, version_info},
    spec::Edition,
    text::{
        Encoding, Span,
        encoding::{
            BadBytes, Decoder, Signature,
            sniff::{Format, SAMPLE},
        },
    },
};

/// What the start of an entity says about the rest.
#[derive(Clone, Debug)]
pub(crate) struct Opening {
    pub encoding: Encoding,
    /// The length of the byte order mark.
    pub mark: usize,
    pub declares_1_1: bool,
    /// With the span of the encoding's name, or of nothing.
    pub fault: Option<Box<(EncodingFault, Span)>>,
}

#[derive(Clone, Debug)]
pub(crate) enum EncodingFault {
    Unsupported {
        label: String,
        found: Signature,
    },
    Contradicted {
        label: String,
        found: Signature,
    },
    Undeclared(Signature),
    NoByteOrderMark,
    /// The mark is that of UTF-16, and the text after it is not.
    FalseByteOrderMark,
    /// The bytes are those of some other kind of file.
    Foreign(Format),
}

/// An entity's whole text.
pub(crate) struct Decoded {
    pub text: String,
    pub opening: Opening,
    pub bad_bytes: Option<BadBytes>,
}

impl Opening {
    /// For text that is decoded already, whose encoding declaration is therefore moot.
    pub(crate) fn of_text(text: &str) -> Self {
        let mark = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };

        // Nearly every text starts in the usual way, and need not be parsed twice to tell.
        let declares_1_1 =
            !text[mark..].starts_with("<?xml version=\"1.0\"") && declared(&text[mark..]).0;
        Self { encoding: Encoding::UTF_8, mark, declares_1_1, fault: None }
    }

    /// Whether `bytes`, the start of an entity, are enough for [`of_bytes`](Self::of_bytes).
    pub(crate) fn can_tell(bytes: &[u8]) -> bool {
        bytes.len() >= 8
            && declaration_text(bytes).is_ok()
            && (bytes.len() >= SAMPLE || !may_be_foreign(bytes))
    }

    /// A byte order mark counts most, then the encoding that a `transport` gave, then the
    /// declaration.
    pub(crate) fn of_bytes(bytes: &[u8], transport: Option<Encoding>) -> Self {
        let found = Signature::of(bytes);
        let text = declaration_text(bytes).unwrap_or_else(|part| part);
        let (declares_1_1, label) = declared(&text);
        let found_encoding = match (transport, label) {
            _ if let Some(format) = foreign_format(bytes, transport) => {
                Err(((found.family, EncodingFault::Foreign(format)), Span::default()))
            }
            (Some(given), _) => Ok(match found.admits(given) {
                None if found.mark > 0 => found.family,
                admitted => admitted.unwrap_or(given),
            }),
            (None, Some(span)) => {
                declared_encoding(found, &text[span.range()]).map_err(|e| (e, span))
            }
            _ if found.mark == 2 && bytes[found.mark..].starts_with(b"<?xml") => {
                Err(((Encoding::UTF_8, EncodingFault::FalseByteOrderMark), Span::default()))
            }
            _ if found.needs_no_declaration() => Ok(found.family),
            _ => Err(((found.family, EncodingFault::Undeclared(found)), Span::default())),
        };
        let (encoding, fault) = match found_encoding {
            Ok(encoding) => (encoding, None),
            Err(((encoding, fault), span)) => (encoding, Some((fault, span).into())),
        };
        Self { encoding, mark: found.mark, declares_1_1, fault }
    }
}

/// The encoding that `label` names; or a fault, with the encoding to go on in.
fn declared_encoding(found: Signature, label: &str) -> Result<Encoding, (Encoding, EncodingFault)> {
    let Ok(named) = label.parse() else {
        return Err((found.family, EncodingFault::Unsupported { label: label.to_owned(), found }));
    };
    match found.admits(named) {
        Some(encoding) if found.lacks_mark(named) => {
            Err((encoding, EncodingFault::NoByteOrderMark))
        }
        Some(encoding) => Ok(encoding),
        None => Err((found.family, EncodingFault::Contradicted { label: label.to_owned(), found })),
    }
}

/// The start of the text, far enough to hold any declaration; an error if the bytes end before.
fn declaration_text(bytes: &[u8]) -> Result<String, String> {
    let signature = Signature::of(bytes);
    let (mut decoder, mut text) = (Decoder::new(signature.family), String::new());
    for chunk in bytes[signature.mark..].chunks(128) {
        let seen = text.len();
        decoder.decode(chunk, &mut text);
        let is_declaration =
            text[late_start(&text)..].bytes().zip(*b"<?xml").all(|(found, wanted)| found == wanted);
        if !is_declaration || text[seen..].contains('>') {
            return Ok(text);
        }
    }
    Err(text)
}

/// Where a declaration would start after a few blank lines. That is a fatal error, but heeding what
/// it declares keeps it the only one.
fn late_start(text: &str) -> usize {
    text.bytes().take(64).take_while(u8::is_ascii_whitespace).count()
}

/// Whether the version is 1.1, and the span of the encoding's name, by the most lenient edition's grammar. Whether
/// the declaration is well-formed is checked later.
fn declared(text: &str) -> (bool, Option<Span>) {
    let mut parser = (tag("<?xml"), opt(version_info), opt(encoding_decl));
    match parser.parse(Plain::trusted(text, late_start(text), Edition::Draft1997)) {
        Ok((_, (_, version, encoding))) => (
            version.is_some_and(|info| info.version_num.text() == "1.1"),
            encoding.map(|declaration| declaration.enc_name.span()),
        ),
        Err(_) => (false, None),
    }
}

/// Whether the bytes start with neither markup nor a sign of their encoding.
fn may_be_foreign(bytes: &[u8]) -> bool {
    let found = Signature::of(bytes);
    let is_markup = matches!(
        bytes.trim_ascii_start(),
        [b'<', b'!' | b'?' | b':' | b'_' | b'A'..=b'Z' | b'a'..=b'z' | 0xC3..=0xF3, ..]
    );
    found.mark == 0 && found.family == Encoding::UTF_8 && !is_markup
}

fn foreign_format(bytes: &[u8], transport: Option<Encoding>) -> Option<Format> {
    let sample = Some(&bytes[..bytes.len().min(SAMPLE)]).filter(|sample| may_be_foreign(sample))?;
    Format::of(sample, Signature::of(sample).admits(transport.unwrap_or(Encoding::UTF_8))?)
}

impl Decoded {
    /// UTF-8 is kept where it lies.
    pub(crate) fn new(mut bytes: Vec<u8>, transport: Option<Encoding>) -> Self {
        let opening = Opening::of_bytes(&bytes, transport);
        bytes.drain(..opening.mark);
        if opening.encoding == Encoding::UTF_8 {
            match String::from_utf8(bytes) {
                Ok(text) => return Self { text, opening, bad_bytes: None },
                Err(error) => bytes = error.into_bytes(),
            }
        }
        let (mut decoder, mut text) = (Decoder::new(opening.encoding), String::new());
        decoder.decode(&bytes, &mut text);
        decoder.finish(&mut text);
        Self { text, opening, bad_bytes: decoder.bad_bytes().cloned() }
    }
}

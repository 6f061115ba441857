//! Fatal errors in an entity's bytes, characters and version (§2.2, §4.3).

use crate::{
    constraints::{Context, warnings},
    diagnostic::{Finding, Log, wording::code_point},
    entities::{EncodingFault, Opening},
    spec::{Code, Edition, Rule, classes},
    syntax::TextDecl,
    text::{Encoding, Span, TextRef, encoding::BadBytes, find_illegal_character},
};

/// An entity must be in the encoding that it declares, and in one that we can read (§4.3.3).
pub(crate) fn report_opening(log: &mut Log, text: TextRef<'_>, opening: &Opening) {
    let Some((fault, span)) = &opening.fault else { return };
    let span = Some(*span).filter(|span| text.text.get(span.range()).is_some()).unwrap_or_default();
    let finding =
        |message: String| Finding::new(text.locate(span), message).rule(Rule::EncodingDecl);
    match fault {
        EncodingFault::Unsupported { label, found } => log.halt(Code::UnsupportedEncoding, || {
            let only =
                if found.is_ebcdic() { "; of the EBCDIC code pages only IBM037 is" } else { "" };
            finding(format!("the encoding `{label}` is not supported{only}")).help(
                match label.eq_ignore_ascii_case("ANSI") {
                    true => "that means a different one in each country: name it, such as `windows-1252`",
                    false => "convert the file to UTF-8",
                },
            )
        }),
        EncodingFault::Contradicted { label, found } => log.report(Code::EncodingMismatch, || {
            finding(format!(
                "the declaration says `{label}`, but the bytes are {}",
                found.describe()
            ))
            .help(format!("declare the encoding that the file is in, or save it as {label}"))
        }),
        EncodingFault::Undeclared(found) => log.report(Code::EncodingMismatch, || {
            finding(format!("the bytes are {}, which must be declared", found.describe()))
                .help("add an encoding declaration, or save the file as UTF-8")
        }),
        EncodingFault::NoByteOrderMark => log.report(Code::MissingByteOrderMark, || {
            finding("a file in UTF-16 must begin with a byte order mark".to_owned())
                .help(format!("add the mark, or declare `{}`", opening.encoding))
        }),
        EncodingFault::FalseByteOrderMark => log.report(Code::EncodingMismatch, || {
            finding(
                "the byte order mark says UTF-16, but the bytes after it are not UTF-16".to_owned(),
            )
            .help("remove the first two bytes")
        }),
        EncodingFault::Foreign(format) => log.halt(Code::NotXml, || {
            Finding::new(text.pinpoint(span), format!("this is {format}, not XML")).help(
                match format.contains("gzip") {
                    true => "unpack it first: `gzip -dc FILE | xmlgram check -`",
                    false => "if there is XML inside it, unpack that first",
                },
            )
        }),
    }
}

/// An XML 1.0 document cannot use an entity of XML 1.1.
pub(crate) fn entity_version(cx: &mut Context, text: TextRef<'_>, declaration: TextDecl<'_>) {
    let Some(version) = declaration.version_info.map(|info| info.version_num) else { return };
    if version.text() == "1.1" && !cx.declares_1_1 && cx.log.wants(Code::EntityVersion) {
        cx.log.report(Code::EntityVersion, || {
            Finding::new(
                text.locate(version.span()),
                "an XML 1.0 document uses this XML 1.1 entity",
            )
            .rule(Rule::TextDecl)
            .help("give both the same version")
        });
    } else {
        warnings::unknown_version(cx, text, version);
    }
}

/// The illegal characters and bytes of a text, reported as checking passes them.
pub(crate) struct IllegalChars {
    edition: Edition,
    next_character: usize,
    bad_bytes: Option<(usize, BadBytes)>,
    /// The nearer of the two.
    next: usize,
}

impl IllegalChars {
    pub(crate) fn none(edition: Edition) -> Self {
        Self { edition, next_character: usize::MAX, bad_bytes: None, next: usize::MAX }
    }

    pub(crate) fn new(text: TextRef<'_>, bad_bytes: Option<BadBytes>, edition: Edition) -> Self {
        let base = text.file().map_or(0, |file| file.base.offset);
        let bad_bytes =
            bad_bytes.and_then(|bad| Some((bad.offset.checked_sub(base)? as usize, bad)));
        let mut illegal_chars = Self { bad_bytes, ..Self::none(edition) };
        illegal_chars.find_character(text, 0);
        illegal_chars
    }

    fn find_character(&mut self, text: TextRef<'_>, from: usize) {
        let found = find_illegal_character(&text.text[from..], self.edition);
        self.next_character = found.map_or(usize::MAX, |at| from + at);
        self.next =
            self.next_character.min(self.bad_bytes.as_ref().map_or(usize::MAX, |bad| bad.0));
    }

    #[inline(always)]
    pub(crate) fn report_before(&mut self, log: &mut Log, text: TextRef<'_>, offset: usize) {
        while self.next < offset {
            self.report_next(log, text);
        }
    }

    #[cold]
    fn report_next(&mut self, log: &mut Log, text: TextRef<'_>) {
        if let Some((at, bad)) = self.bad_bytes.take_if(|(at, _)| *at == self.next) {
            illegal_bytes(log, text, at, &bad);
            self.next = self.next_character;
        } else {
            let span = Span::of_char(text.text, self.next);
            illegal_character(log, text, span);
            self.find_character(text, span.end());
        }
    }
}

/// Bytes that are illegal in the encoding are a fatal error (§4.3.3).
pub(crate) fn illegal_bytes(log: &mut Log, text: TextRef<'_>, at: usize, bad: &BadBytes) {
    log.report(Code::IllegalBytes, || {
        let BadBytes { bytes, encoding, .. } = bad;
        let hex: Vec<_> = bytes.iter().map(|byte| format!("0x{byte:02X}")).collect();
        let subject = match hex.as_slice() {
            [one] => format!("the byte {one} is"),
            several => format!("the bytes {} are", several.join(" ")),
        };
        let message = format!("{subject} not legal in {encoding}");
        Finding::new(text.locate(Span::of_char(text.text, at)), message).help(likely_cause(bad))
    });
}

/// What the bytes look like, and what to do.
fn likely_cause(BadBytes { bytes, encoding, is_cut_off, .. }: &BadBytes) -> String {
    let (as_windows, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes);
    let is_utf8 = *encoding == Encoding::UTF_8;
    let is_utf16 = encoding.name().starts_with("UTF-16");
    match bytes.as_slice() {
        _ if *is_cut_off => "the file ends in the middle of a character".to_owned(),
        [0xE2 | 0xE3, 0x80..=0x83] | [0xF0, 0x9F, ..] if is_utf8 => {
            "they are the start of a character: the text has been cut in the middle of it"
                .to_owned()
        }
        [0xC2 | 0xC3 | 0xE2] if encoding.name() == "US-ASCII" => {
            "it looks like UTF-8: declare `encoding=\"UTF-8\"`".to_owned()
        }
        _ if is_utf8 || encoding.name() == "US-ASCII" => format!(
            "it looks like an older encoding such as windows-1252 or ISO-8859-1, where this is \
             `{as_windows}`; save the file as UTF-8, or declare the encoding that it is in"
        ),
        [_, _] if is_utf16 => "they are half of a surrogate pair, without the other".to_owned(),
        [_, _] if encoding.name().ends_with("UCS-2") => {
            "they are a surrogate, which only UTF-16 has: declare that".to_owned()
        }
        _ => "declare the encoding that the file is in, which most often is UTF-8".to_owned(),
    }
}

/// Only a `Char` may be written, and in XML 1.1 no `RestrictedChar` (§2.2).
fn illegal_character(log: &mut Log, text: TextRef<'_>, span: Span) {
    // A run of them, such as the NULs that pad a damaged file, is one error.
    let base = text.file().map_or(0, |file| file.base.offset);
    if log.continues_illegal_run(base + span.start() as u64..base + span.end() as u64) {
        return;
    }
    let edition = log.edition();
    log.report(Code::IllegalCharacter, || {
        let c = text.slice(span).chars().next().unwrap_or_default();
        let (name, reference) = (code_point(c), format!("`&#x{:X};`", u32::from(c)));
        let finding = |message| Finding::new(text.locate(span), message);
        if classes::is_char(c, edition) {
            return finding(format!(
                "the control character {name} may only be written as a reference"
            ))
            .rule(Rule::RestrictedChar)
            .help(format!("write {reference}"));
        }
        let in_1_1 = classes::is_char(c, Edition::Xml11)
            .then(|| format!("XML 1.1 allows it as {reference}"));
        finding(format!("the character {name} is not allowed in XML"))
            .rule(Rule::Char)
            .help(match c {
                '\0' => "remove it; if every other byte is one, the text is UTF-16 without a byte order mark",
                '\x1B' => "it starts a terminal's colour code: strip those before writing XML",
                _ => "remove it, or encode the data, for example in Base64",
            })
            .maybe_help(in_1_1)
    });
}

//! Fatal errors in an entity's bytes, characters and version (§2.2, §4.3).

mod bytes;

use crate::{
    constraints::Context,
    diagnostic::{Finding, Log, wording::code_point},
    entities::{EncodingFault, Opening},
    spec::{Code, Edition, Rule, classes},
    syntax::Token,
    text::{
        Encoding, Span, TextRef,
        encoding::{BadBytes, ByteFault, IllegalBytes},
        find_illegal_character, ordinary_length,
    },
};

/// An entity must be in the encoding that it declares, and in one that we can read (§4.3.3).
pub(crate) fn report_opening(log: &mut Log, text: TextRef<'_>, opening: &Opening) {
    let Some((fault, span)) = opening.fault.as_deref() else { return };
    let span = Some(*span).filter(|span| text.text.get(span.range()).is_some()).unwrap_or_default();
    let finding =
        |message: String| Finding::new(text.locate(span), message).rule(Rule::EncodingDecl);
    match fault {
        EncodingFault::Unsupported { label, found } => log.halt(Code::UnsupportedEncoding, || {
            let only =
                if found.is_ebcdic() { "; of the EBCDIC pages, 037, 500, 1047 and 1140 to 1149 are" } else { "" };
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
        EncodingFault::Foreign(format) => {
            log.halt(Code::NotXml, || bytes::foreign_format(*format, text.pinpoint(span)));
        }
    }
}

/// An XML 1.0 document cannot use an entity of XML 1.1. Says whether this `version` is not that.
pub(crate) fn entity_version(cx: &mut Context, text: TextRef<'_>, version: Token<'_>) -> bool {
    let is_too_new =
        version.text() == "1.1" && !cx.declares_1_1 && cx.log.wants(Code::EntityVersion);
    cx.log.check(Code::EntityVersion, !is_too_new, || {
        Finding::new(text.locate(version.span()), "an XML 1.0 document uses this XML 1.1 entity")
            .rule(Rule::TextDecl)
            .help("give both the same version")
    })
}

/// The illegal characters and bytes of a text, reported as checking passes them.
pub(crate) struct IllegalChars {
    edition: Edition,
    next_character: usize,
    /// Each with its offset in this text, the nearest last.
    byte_faults: Vec<(usize, Encoding, ByteFault)>,
    /// The nearer of the two.
    next: usize,
    /// Before this offset there is no illegal character, and no line end but line feeds.
    pub ordinary_up_to: usize,
}

impl IllegalChars {
    pub(crate) fn none(edition: Edition) -> Self {
        let (next_character, next) = (usize::MAX, usize::MAX);
        Self { edition, next_character, byte_faults: Vec::new(), next, ordinary_up_to: 0 }
    }

    pub(crate) fn new(text: TextRef<'_>, bad_bytes: Option<BadBytes>, edition: Edition) -> Self {
        let base = text.file().map_or(0, |file| file.base.offset);
        let mut illegal_chars = Self::none(edition);
        if let Some(BadBytes { encoding, faults, .. }) = bad_bytes {
            let here = |(offset, fault): (u64, _)| {
                Some((offset.checked_sub(base)? as usize, encoding, fault))
            };
            illegal_chars.byte_faults.extend(faults.into_iter().rev().filter_map(here));
        }
        if !edition.differences().restricted_characters {
            illegal_chars.ordinary_up_to = ordinary_length(text.text);
        }
        illegal_chars.find_character(text, illegal_chars.ordinary_up_to);
        illegal_chars
    }

    fn find_character(&mut self, text: TextRef<'_>, from: usize) {
        let rest = Some(&text.text[from..]).filter(|rest| !rest.is_empty());
        let found = rest.and_then(|rest| find_illegal_character(rest, self.edition));
        self.next_character = found.map_or(usize::MAX, |at| from + at);
        self.find_next();
    }

    fn find_next(&mut self) {
        let next_fault = self.byte_faults.last().map_or(usize::MAX, |(at, ..)| *at);
        self.next = self.next_character.min(next_fault);
    }

    #[inline(always)]
    pub(crate) fn report_before(&mut self, log: &mut Log, text: TextRef<'_>, offset: usize) {
        while self.next < offset {
            self.report_next(log, text);
        }
    }

    #[cold]
    fn report_next(&mut self, log: &mut Log, text: TextRef<'_>) {
        if let Some((at, encoding, fault)) = self.byte_faults.pop_if(|(at, ..)| *at == self.next) {
            // XML 1.1 forbids the control that an unassigned byte is read as, which is enough said.
            if at != self.next_character {
                byte_fault(log, text, at, encoding, &fault);
            }
            self.find_next();
        } else {
            let span = Span::of_char(text.text, self.next);
            illegal_character(log, text, span);
            self.find_character(text, span.end());
        }
    }
}

/// Reports all that is wrong with the bytes of a whole text. The first place is `at`.
#[cfg(feature = "cli")]
pub(crate) fn illegal_bytes(log: &mut Log, text: TextRef<'_>, at: usize, bad: &BadBytes) {
    for (offset, fault) in &bad.faults {
        byte_fault(log, text, at + (offset - bad.offset) as usize, bad.encoding, fault);
    }
}

/// Bytes that are illegal in the encoding are a fatal error (§4.3.3). Doubtful ones get a warning.
fn byte_fault(log: &mut Log, text: TextRef<'_>, at: usize, encoding: Encoding, fault: &ByteFault) {
    let finding =
        |message: String| Finding::new(text.locate(Span::of_char(text.text, at)), message);
    match fault {
        // Each line of binary data would give more errors, and none would be news.
        ByteFault::Illegal(illegal) if illegal.starts_binary_data() => log.halt(Code::IllegalBytes, || {
            finding(format!("there is binary data here, which is not legal in {encoding}"))
                .help("XML holds only text: remove the data, or encode it, for example in Base64")
        }),
        ByteFault::Illegal(illegal) => log.report(Code::IllegalBytes, || {
            finding(format!("{} not legal in {encoding}", subject(illegal)))
                .help(bytes::likely_cause(illegal, encoding))
        }),
        ByteFault::Unassigned(byte) => log.report(Code::UnassignedByte, || {
            finding(format!("{encoding} has no character for the byte 0x{byte:02X}, so it is read as the control U+{byte:04X}"))
                .help("check that the file is in this encoding; other processors may reject it")
        }),
        ByteFault::LooksLikeUtf8(meant) => log.report(Code::LooksLikeUtf8, || {
            finding(format!("the text is read as {encoding}, but looks like UTF-8, where this is {}", bytes::shown(*meant)))
                .help("if it is UTF-8, declare `encoding=\"UTF-8\"`")
        }),
    }
}

fn subject(illegal: &IllegalBytes) -> String {
    let hex: Vec<_> = illegal.bytes.iter().map(|byte| format!("0x{byte:02X}")).collect();
    match hex.as_slice() {
        [one] => format!("the byte {one} is"),
        several => format!("the bytes {} are", several.join(" ")),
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

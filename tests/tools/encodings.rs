//! Writing back keeps the encoding, the byte order mark and every untouched byte.

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use xmlgram::{
    Processor,
    edit::{EditError, Edits, New, Position},
};

use crate::support::{holds, soup};

fn declared(encoding: &str, body: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{encoding}'?>").as_bytes(), body].concat()
}

/// The bytes after the text of `<b>` has been set.
fn with_text(bytes: &[u8], text: &str) -> Vec<u8> {
    let document = Processor::new().parse(bytes).unwrap();
    let mut edits = Edits::new(&document);
    edits.set_text(document.root().child("b").unwrap(), text).unwrap();
    edits.apply().unwrap().bytes().to_vec()
}

#[test]
fn unicode_keeps_its_form_and_its_mark() {
    type Encode = fn(&str) -> Vec<u8>;
    let forms: [(&str, Encode); 5] = [
        ("", |text| text.into()),
        ("\u{FEFF}", |text| text.into()),
        ("\u{FEFF}", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("<?xml version='1.0' encoding='UTF-16BE'?>", |text| {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }),
        ("\u{FEFF}<?xml version='1.0' encoding='UCS-4'?>", |text| {
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()
        }),
    ];
    for (start, encode) in forms {
        let file = |text| encode(&format!("{start}<a>é<b>{text}</b>\r\n</a>"));
        assert_eq!(with_text(&file("old"), "𝄞"), file("𝄞"));
    }
}

#[test]
fn what_the_encoding_lacks_becomes_a_reference_or_an_error() {
    let cases: [(_, _, &[u8]); 4] = [
        ("US-ASCII", "é", b"&#xE9;"),
        ("ISO-8859-1", "é€", b"\xE9&#x20AC;"),
        ("windows-1252", "é€", b"\xE9\x80"),
        ("Shift_JIS", "あ¥", b"\x82\xA0&#xA5;"),
    ];
    for (encoding, text, bytes) in cases {
        let file = |inside: &[u8]| declared(encoding, &[b"<a><b>", inside, b"</b></a>"].concat());
        assert_eq!(with_text(&file(b""), text), file(bytes));

        let document = Processor::new().parse(file(b"")).unwrap();
        let (mut edits, root) = (Edits::new(&document), document.root());
        let refused = Err(EditError::Unencodable('한', document.encoding()));
        assert_eq!(edits.rename(root, "한"), refused);
        assert_eq!(edits.insert(Position::after(root), New::Comment("한")), refused);
    }
}

#[test]
fn decoded_text_stays_true_to_its_declaration() {
    let document = xmlgram::parse("<?xml version='1.0' encoding='ISO-8859-1'?><a/>").unwrap();
    let mut edits = Edits::new(&document);
    edits.set_text(document.root(), "é").unwrap();
    assert_eq!(Processor::new().parse(edits.apply().unwrap().bytes()).unwrap().root().text(), "é");
}

#[test]
fn a_character_with_two_codes_keeps_the_one_it_had() {
    // An encoder would write both of these as 81 E0.
    let file = |text: &[u8]| {
        declared("Shift_JIS", &[b"<a>\x87\x90<b>", text, b"</b>\x81\xE0</a>"].concat())
    };
    assert_eq!(with_text(&file(b"old"), "new"), file(b"new"));
}

#[test]
fn iso_2022_jp_keeps_its_shifts() {
    // In the Roman set, 5C is a yen sign; in ASCII it is a backslash.
    let old = declared("ISO-2022-JP", b"<a>\x1B$@0!\x1B(J\\<b>old</b>\\\x1B(B</a>");
    let new = b"<a>\x1B$@0!\x1B(J\\<b>\x1B(B\\\x1B$B$\"\x1B(J</b>\\\x1B(B</a>";
    assert_eq!(with_text(&old, "\\あ"), declared("ISO-2022-JP", new));
}

#[test]
fn iso_2022_jp_reads_back_whatever_is_edited() {
    const WRITTEN: &[&str] =
        &["\x1B$B0!\x1B(J<b/>", "\x1B(J\\", "\x1B(B\\", "<b/>", "x", "\x1B(I1\x1B(B<b/>"];
    const NEW: &[&str] = &["あ", "¥", "\\", "x", "ｱ"];
    let choices = prop::collection::vec(prop::option::of(soup(NEW, 2)), 12);
    holds(300, (soup(WRITTEN, 6), choices), |(content, choices)| {
        let bytes = declared("ISO-2022-JP", format!("<a>{content}</a>").as_bytes());
        let document = Processor::new().parse(bytes).unwrap();
        let mut edits = Edits::new(&document);
        for (node, choice) in document.root().children().zip(&choices) {
            if let Some(text) = choice {
                edits.replace(node, New::Text(text)).unwrap();
            }
        }
        let edited = edits.apply().unwrap();
        assert_eq!(Processor::new().parse(edited.bytes()).unwrap().syntax().text(), edited.text());
    });
}

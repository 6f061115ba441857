//! Writing back keeps the encoding, the byte order mark and every untouched byte.

use std::process::Command;

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use xmlgram::{
    Processor,
    edit::{EditError, Edits, New, Position},
};

use crate::{
    common::require,
    support::{holds, soup},
};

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

#[test]
fn the_bytes_of_decoded_text_are_in_the_encoding_that_they_declare() {
    let cases = [
        ("ISO-8859-1", "é", "ISO-8859-1"),
        ("UTF-16", "é", "UTF-16BE"),
        ("UTF-16LE", "é", "UTF-16LE"),
        ("UCS-4", "é", "ISO-10646-UCS-4"),
        ("IBM500", "é", "IBM500"),
        ("ISO-2022-JP", "日", "ISO-2022-JP"),
        ("ISO-8859-1", "日", "UTF-8"),
        ("klingon", "é", "UTF-8"),
    ];
    for (label, content, expected) in cases {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}<?xml version='1.0' encoding='{label}'?><a>{content}</a>");
            let edited = Edits::new(&xmlgram::parse(&text).unwrap()).apply().unwrap();
            let again = Processor::new().parse(edited.bytes()).unwrap();
            assert_eq!((&*again.root().text(), again.encoding().name()), (content, expected));
            assert_eq!(again.report().diagnostics(), []);
        }
    }
}

#[test]
fn bytes_whose_encoding_a_transport_gave_stay_as_they_are() {
    let bytes = declared("ISO-8859-1", "<a>é</a>".as_bytes());
    let document = Processor::new().encoding("UTF-8".parse().unwrap()).parse(&bytes).unwrap();
    assert_eq!(Edits::new(&document).apply().unwrap().bytes(), bytes);
}

#[test]
fn a_character_that_readers_disagree_on_becomes_a_reference() {
    let cases: [(_, _, &[u8]); 6] = [
        ("Shift_JIS", "～①\\", b"&#xFF5E;&#x2460;&#x5C;"),
        ("Windows-31J", "～①\\", b"\x81\x60\x87\x40\\"),
        ("GB2312", "中國", b"\xD6\xD0&#x570B;"),
        ("GBK", "中國", b"\xD6\xD0\x87\xF8"),
        ("EUC-KR", "가똠", b"\xB0\xA1&#xB620;"),
        ("windows-1252", "\u{81}", b"&#x81;"),
    ];
    for (encoding, text, bytes) in cases {
        let file = |inside: &[u8]| declared(encoding, &[b"<a><b>", inside, b"</b></a>"].concat());
        assert_eq!(with_text(&file(b""), text), file(bytes), "{encoding}");
    }
}

#[test]
fn iconv_reads_every_character_of_an_east_asian_edit_as_it_was_meant() {
    let Some(iconv) = require("/usr/bin/iconv", "iconv") else { return };
    let all: String = (' '..='\u{FFFD}').collect();
    for encoding in ["Shift_JIS", "EUC-JP", "ISO-2022-JP", "GB2312", "Big5", "EUC-KR"] {
        let document = Processor::new().parse(declared(encoding, b"<a/>")).unwrap();
        let mut edits = Edits::new(&document);
        edits.set_text(document.root(), &all).unwrap();
        let edited = edits.apply().unwrap();
        assert!(edited.text().chars().filter(|c| !c.is_ascii()).count() > 6800, "{encoding}");

        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, edited.bytes()).unwrap();
        let read =
            Command::new(&iconv).args(["-f", encoding, "-t", "UTF-8"]).arg(file.path()).output();
        let read = String::from_utf8(read.unwrap().stdout).unwrap();
        let theirs = read.chars().map(Some).chain([None]);
        let difference =
            edited.text().chars().zip(theirs).find(|(ours, theirs)| Some(*ours) != *theirs);
        assert_eq!(difference, None, "{encoding}");
    }
}

#[test]
fn text_that_is_kept_may_have_characters_that_can_only_be_read() {
    let samples: [(_, &[u8]); 3] =
        [("EUC-JP", b"\x8F\xB0\xA1"), ("ISO-2022-JP", b"\x1B(I1\x1B(B"), ("Big5", b"\x88\x62")];
    for (encoding, rare) in samples {
        let old =
            declared(encoding, &[b"<a><b>", rare, b"<![CDATA[", rare, b"]]></b></a>"].concat());
        let text_of =
            |bytes: &[u8]| Processor::new().parse(bytes).unwrap().root().text().to_string();
        let longer = text_of(&old) + "!";
        assert_eq!(text_of(&with_text(&old, &longer)), longer, "{encoding}");
    }
}

#[test]
fn an_edit_cannot_part_two_characters_that_share_a_code() {
    let bytes = declared("Big5", b"<a>\x88\x62</a>");
    let document = Processor::new().parse(&bytes[..]).unwrap();
    let between = document.text().find('\u{304}').unwrap();
    let mut edits = Edits::new(&document);
    edits.replace_span(between..between, New::Text("x")).unwrap();
    assert!(matches!(edits.apply(), Err(EditError::Unwritable(_))));
}

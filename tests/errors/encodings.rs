//! Every encoding is read as its name says, and bad bytes are reported where they are.

mod guesses;
mod tables;

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Verdict};

use crate::{common::codes, report, run};

fn declared(label: &str, content: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?>\n<a>").as_bytes(), content, b"</a>"].concat()
}

fn text_of(bytes: &[u8]) -> String {
    assert_eq!(report(&Processor::new(), bytes).verdict(), Verdict::WellFormed);
    Processor::new().parse(bytes).unwrap().root().text().into_owned()
}

/// IBM037, for the few characters that these tests use.
fn ebcdic(text: &str) -> Vec<u8> {
    let byte = |c: char| match c {
        'a'..='i' => 0x81 + (c as u8 - b'a'),
        'j'..='r' => 0x91 + (c as u8 - b'j'),
        's'..='z' => 0xA2 + (c as u8 - b's'),
        '0'..='9' => 0xF0 + (c as u8 - b'0'),
        _ => {
            b"\x40\x4B\x4C\x6E\x6F\x7E\x7D\x61\x51"
                [" .<>?='/é".chars().position(|it| it == c).unwrap()]
        }
    };
    text.chars().map(byte).collect()
}

#[test]
fn encodings_that_extend_ascii() {
    let samples: [(&str, &[u8], &str); 22] = [
        ("UTF-8", b"\xC3\xA9", "é"),
        ("utf8", b"\xC3\xA9", "é"),
        ("US-ASCII", b"e", "e"),
        ("ISO-8859-1", b"\xE9\x80", "é\u{80}"),
        ("latin1", b"\xE9\x80", "é\u{80}"),
        ("Cp1252", b"\xE9\x80", "é€"),
        ("ISO-8859-2", b"\xB1", "ą"),
        ("ISO-8859-3", b"\xB1", "ħ"),
        ("ISO-8859-4", b"\xA2", "ĸ"),
        ("ISO-8859-5", b"\xB6", "Ж"),
        ("ISO-8859-6", b"\xC7", "ا"),
        ("ISO-8859-7", b"\xE1", "α"),
        ("ISO-8859-8", b"\xE0", "א"),
        ("ISO-8859-9", b"\xF0\x80", "ğ\u{80}"),
        ("ISO-2022-JP", b"\x1B$BF|\x1B(B", "日"),
        ("Shift_JIS", b"\x95\x5C", "表"),
        ("EUC-JP", b"\xC6\xFC", "日"),
        ("KOI8-R", b"\xF6", "Ж"),
        ("KOI8-U", b"\xA4\xAE", "є╝"),
        ("utf-8-sig", b"\xC3\xA9", "é"),
        ("GB2312", b"\xD6\xD0", "中"),
        ("Big5", b"\xA4\xA4", "中"),
    ];
    for (label, bytes, text) in samples {
        assert_eq!(text_of(&declared(label, bytes)), text, "{label}");
    }
}

#[test]
fn utf_16_and_ucs_2_in_both_byte_orders() {
    for (label, content) in [("UTF-16", "é😀"), ("ISO-10646-UCS-2", "é日")] {
        let text = format!("\u{FEFF}<?xml version='1.0' encoding='{label}'?><a>{content}</a>");
        for order in [u16::to_be_bytes, u16::to_le_bytes] {
            assert_eq!(text_of(&Vec::from_iter(text.encode_utf16().flat_map(order))), content);
        }
    }
}

#[test]
fn ucs_4_in_all_four_byte_orders_with_and_without_a_mark() {
    for order in [[0, 1, 2, 3], [3, 2, 1, 0], [1, 0, 3, 2], [2, 3, 0, 1]] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}<?xml version='1.0' encoding='ISO-10646-UCS-4'?><a>é😀</a>");
            let unit = |c| order.map(|index| u32::from(c).to_be_bytes()[index]);
            assert_eq!(text_of(&Vec::from_iter(text.chars().flat_map(unit))), "é😀");
        }
    }
}

#[test]
fn ebcdic_pages_are_told_apart_by_their_declaration() {
    let page = |label| {
        let start = ebcdic(&format!("<?xml version='1.0' encoding='{label}'?><a>café"));
        [start, vec![0x5F, 0x9F], ebcdic("</a>")].concat()
    };
    for (label, text) in [("ibm037", "café¬¤"), ("ibm1047", "café^¤"), ("cp1140", "café¬€")]
    {
        assert_eq!(text_of(&page(label)), text);
    }
    assert_eq!(codes(&report(&Processor::new(), page("ibm875"))), ["unsupported-encoding"]);
    for contradicted in [page("ibm437"), declared("IBM500", b"")] {
        assert_eq!(codes(&report(&Processor::new(), contradicted)), ["encoding-mismatch"]);
    }
}

#[test]
fn bytes_that_contradict_the_declaration_give_one_error_at_their_place() {
    let utf_16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let inputs = [
        declared("UTF-8", b"Gr\xFCn und gr\xF6\xDFer"),
        declared("UTF-8", b"cut \xE2\x80"),
        declared("US-ASCII", "café".as_bytes()),
        declared("Shift_JIS", b"ab\x81 "),
        declared("UTF-16", b""),
        declared("klingon", b""),
        declared("ANSI", b""),
        [utf_16("\u{FEFF}<a>"), vec![0x3D, 0xD8], utf_16("x</a>")].concat(),
        [&b"\xEF\xBB\xBF"[..], &declared("ISO-8859-1", b"")].concat(),
        [&b"\xFF\xFE"[..], &declared("UTF-8", b"")].concat(),
        utf_16("\u{FEFF}<?xml version='1.0' encoding='UTF-8'?><a/>"),
        utf_16("<a/>"),
        b"PK\x03\x04\x14\0\0\0".to_vec(),
        b"%PDF-1.7\n%\xE2\xE3\xCF\xD3\n".to_vec(),
    ];
    let describe = |bytes| match report(&Processor::new(), bytes).diagnostics() {
        [only] => format!("{only}\n  help: {}", only.help().unwrap()),
        others => panic!("{others:#?}"),
    };
    insta::assert_snapshot!(inputs.map(describe).join("\n"));
}

#[test]
fn the_transport_overrides_the_declaration() {
    let ran = run(&[("a.xml", declared("UTF-8", b"\xE9"))], "canon --encoding latin1 a.xml");
    assert_eq!(ran.stdout, "<a>é</a>");
}

#[test]
fn a_file_that_ends_inside_a_character_is_said_to() {
    let found = report(&Processor::new(), b"<a>caf\xC3");
    assert_eq!(found.diagnostics()[0].help(), Some("the file ends in the middle of a character"));
}

//! Guesses at what bytes are: they explain errors and give warnings, and never cause an error.

use pretty_assertions::assert_eq;
use proptest::{prelude::*, test_runner::TestRunner};
use xmlgram::{EntityKind, Processor, Source, Verdict};

use super::declared;
use crate::{
    common::{codes, folder, validating},
    report,
};

/// Bytes with no pattern, as compressed data has.
fn noise(mut seed: u32, length: usize) -> Vec<u8> {
    let mut next = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        seed.to_be_bytes()[0]
    };
    (0..length).map(|_| next()).collect()
}

fn only_diagnostic(bytes: impl AsRef<[u8]>) -> String {
    match report(&Processor::new(), bytes).diagnostics() {
        [only] => format!("{only}\n  help: {}", only.help().unwrap()),
        others => panic!("{others:#?}"),
    }
}

#[test]
fn illegal_bytes_are_blamed_only_on_what_the_evidence_shows() {
    let far = format!("Съешь ещё{}", " ".repeat(3000));
    let inputs: [&[&[u8]]; 12] = [
        &["東京".as_bytes(), b"\xE4\xBA"],
        &[b"\xD0", "<b>ещё</b>".as_bytes()],
        &[b"\xF0\x9F\x98..."],
        &[b"\xE4\xBA"],
        &[b"\xED\xA0\xBD\xED\xB1\x8A"],
        &[b"\xED\xB1\x8A"],
        &[b"a\xC0\x80b"],
        &[b"caf\xE9"],
        &[b"r\xE9sum\xE9\xA0: \x93d\xE9j\xE0\x94"],
        &[b"\xCF\xF0\xE8\xE2\xE5\xF2 \xEC\xE8\xF0"],
        &[b"\xD6\xD0\xCE\xC4\xD1\xA7\xCF\xB0"],
        &[far.as_bytes(), b"r\xE9sum\xE9"],
    ];
    let described = inputs.map(|parts| only_diagnostic(declared("UTF-8", &parts.concat())));
    insta::assert_snapshot!(described.join("\n"));
}

#[test]
fn utf_8_under_a_legacy_label_gives_one_diagnostic() {
    let cases = [
        ("ISO-8859-1", "café", "looks-like-utf8"),
        ("ISO-8859-2", "Łódź", "looks-like-utf8"),
        ("windows-1252", "Á ” é", "looks-like-utf8"),
        ("windows-1251", "Привет", "looks-like-utf8"),
        ("GBK", "中文", "looks-like-utf8"),
        ("Shift_JIS", "日本語", "illegal-bytes"),
        ("US-ASCII", "日本語", "illegal-bytes"),
    ];
    for (label, text, code) in cases {
        let bytes = declared(label, text.as_bytes());
        assert_eq!(codes(&report(&Processor::new(), &bytes)), [code], "{label}");
        assert!(only_diagnostic(&bytes).contains("encoding=\"UTF-8\""), "{label}");
    }
}

#[test]
fn real_legacy_text_is_not_taken_for_utf_8() {
    let cases: [(_, &[u8]); 5] = [
        ("ISO-8859-1", b"caf\xE9"),
        ("ISO-8859-1", b"\xC3\xA9 is how UTF-8 shows \xE9"),
        ("windows-1252", b"Gru\xDF\x93"),
        ("GBK", b"\xD1\xA7\xCF\xB0"),
        ("IBM437", b"\xDA\xC4\xBF"),
    ];
    for (label, bytes) in cases {
        assert_eq!(report(&Processor::new(), declared(label, bytes)).diagnostics(), [], "{label}");
    }
}

#[test]
fn the_first_unassigned_byte_of_a_windows_page_gets_a_warning_at_its_place() {
    let found = report(&Processor::new(), declared("windows-1252", b"\xA0\xE9\x81\x8D"));
    assert_eq!((found.verdict(), codes(&found)), (Verdict::WellFormed, vec!["unassigned-byte"]));
    let warning = found.diagnostics()[0].to_string();
    assert!(warning.starts_with("-:2:6") && warning.contains("0x81"), "{warning}");
    assert_eq!(report(&Processor::new(), declared("ISO-8859-1", b"\x81")).diagnostics(), []);
    let both = report(&Processor::new(), declared("windows-1253", b"\x81\xAA"));
    assert_eq!(codes(&both), ["unassigned-byte", "illegal-bytes"]);
}

#[test]
fn a_dtd_or_an_entity_may_start_like_another_format() {
    let subset = "<!ENTITY % PDF-module '<!ELEMENT a ANY>'><!ENTITY e SYSTEM 'e.ent'>";
    for text in ["%PDF-1.7\n", "bplist00 is a magic number", "BZh91AY&amp;SY"] {
        let document = format!("<!DOCTYPE a SYSTEM 'a.dtd' [{subset}]><a>&e;</a>");
        let folder = folder(&[("a.xml", &*document), ("a.dtd", "%PDF-module;"), ("e.ent", text)]);
        assert_eq!(validating().check(folder.path().join("a.xml")).verdict(), Verdict::Valid);
        let alone =
            Processor::new().check_as(EntityKind::ExtParsedEnt, Source::from(text.as_bytes()));
        assert_eq!(alone.verdict(), Verdict::WellFormed);
    }
}

#[test]
fn binary_data_gives_one_diagnostic_that_says_so() {
    let starts: [&[u8]; 6] =
        [b"", b"\x7FELF\x02\x01", b"\x03\0\x08\0", b"bplist00", b"<\x90", b"<a>\x89PNG"];
    for (seed, start) in (1..).zip(starts) {
        for length in [200, 5000] {
            let found = only_diagnostic([start, &noise(seed, length)].concat());
            assert!(found.contains("binary"), "{found}");
        }
    }
    assert!(only_diagnostic([0; 4096]).contains("binary data"));
    assert!(only_diagnostic(b"\n\0<\0a\0/\0>\0").contains("UTF-16"));

    let folder =
        folder(&[("a.xml", b"<!DOCTYPE a SYSTEM 'a.dtd'><a/>".to_vec()), ("a.dtd", noise(7, 900))]);
    assert_eq!(codes(&validating().check(folder.path().join("a.xml"))), ["not-xml"]);
}

/// `report` compares a tree with streams of several windows.
#[test]
fn what_is_said_of_bytes_does_not_depend_on_the_window() {
    let long = [b'x'; 1015];
    let pieces: Vec<&[u8]> = vec![
        b"x",
        b"<b/>",
        b"\xC3\xA9",
        b"\xE6\x97\xA5",
        b"\xE6\x97",
        b"\xED\xA0\xBD",
        b"\xED\xB1\x8A",
        b"\x81",
        b"\xAA",
        b"\xE9",
        b"\x1B$B",
        b"\x1B",
        b"\x01",
        &long,
    ];
    let pieces: Vec<_> = pieces.into_iter().map(<[u8]>::to_vec).collect();
    let labels = &["UTF-8", "ascii", "latin1", "cp1253", "Shift_JIS", "gb18030", "ISO-2022-JP"][..];
    let inputs = (
        prop::sample::select(labels),
        prop::collection::vec(prop::sample::select(pieces), 0..7),
        0..6_usize,
    );
    let checked = TestRunner::deterministic().run(&inputs, |(label, pieces, cut)| {
        let bytes = declared(label, &pieces.concat());
        report(&Processor::new(), &bytes);
        report(&Processor::new(), &bytes[..bytes.len() - cut]);
        Ok(())
    });
    checked.unwrap();
}

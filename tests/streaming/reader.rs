//! The pull reader, and what a stream holds in memory.

use std::io::{self, Read};

use pretty_assertions::assert_eq;
use xmlgram::{Limits, Processor, Source, Verdict, infoset::Event};

use crate::common::{codes, validating};

/// The events up to the end or the error, and the verdict of that error.
fn events(processor: &Processor, text: &str) -> (Vec<String>, Option<Verdict>) {
    let (mut reader, mut events) = (processor.reader(text), Vec::new());
    loop {
        match reader.next_event() {
            Ok(Some(Event::Dtd(dtd))) => {
                events.push(format!("Dtd({})", dtd.declarations().count()))
            }
            Ok(Some(event)) => events.push(format!("{event:?}")),
            Ok(None) => return (events, None),
            Err(error) => {
                assert_eq!(reader.next_event().unwrap_err(), error, "an error is final");
                return (events, Some(error.report().verdict()));
            }
        }
    }
}

#[test]
fn events_are_what_the_application_sees() {
    let text = "<!DOCTYPE a [<!ELEMENT a (b)><!ATTLIST a xmlns CDATA 'urn:a'><!ENTITY e 'x<c/>'>\
                <!ENTITY f SYSTEM 'f'>]><a>\r\n<b xml:lang='en'>&e;&f;&lt;</b></a>";
    let expected = [
        "Dtd(4)",
        r#"Start({urn:a}a [{http://www.w3.org/2000/xmlns/}xmlns="urn:a"])"#,
        r#"ElementContentSpace("\n")"#,
        r#"Start({urn:a}b [{http://www.w3.org/XML/1998/namespace}xml:lang="en"])"#,
        r#"Text("x")"#,
        "Start({urn:a}c [])",
        "End({urn:a}c)",
        r#"SkippedEntity("f")"#,
        r#"Text("<")"#,
        "End({urn:a}b)",
        "End({urn:a}a)",
    ];
    assert_eq!(events(&Processor::new(), text), (expected.map(String::from).into(), None));
}

#[test]
fn an_element_ends_in_the_namespace_that_it_started_in() {
    let (events, _) =
        events(&Processor::new(), "<p:a xmlns:p='1'><p:b></p:b><p:c xmlns:p='2'/></p:a>");
    let ends: Vec<_> = events.iter().filter(|event| event.starts_with("End")).collect();
    assert_eq!(ends, ["End({1}p:b)", "End({2}p:c)", "End({1}p:a)"]);
}

#[test]
fn no_event_holds_or_follows_a_fatal_error() {
    for broken in ["<c d='1' d='2'/>", "x\u{1}", "<c d='\u{1}'/>", "&e;", "</c>", "<p:c/>", "<"] {
        let (events, verdict) = events(&Processor::new(), &format!("<a><b/>{broken}<z/></a>"));
        assert_eq!(events, ["Start(a [])", "Start(b [])", "End(b)"], "{broken}");
        assert_eq!(verdict, Some(Verdict::NotWellFormed));
    }
}

#[test]
fn an_invalid_document_gives_its_events_and_then_the_error() {
    let (events, verdict) = events(&validating(), "<!DOCTYPE a [<!ELEMENT a EMPTY>]><a>x</a>");
    assert_eq!((events.len(), verdict), (4, Some(Verdict::Invalid)));
}

/// A processor that refuses to hold more than 4 KiB of text.
fn cramped() -> Processor {
    let mut limits = Limits::default();
    limits.size = 4096;
    Processor::new().limits(limits)
}

#[test]
fn long_text_and_cdata_pass_in_pieces() {
    let long = "0123456789".repeat(10_000);
    let text = format!("<a>{long}<![CDATA[{long}]]></a>");
    let (mut reader, mut seen) = (cramped().reader(&text), String::new());
    while let Some(event) = reader.next_event().unwrap() {
        if let Event::Text(piece) = event {
            seen += piece;
        }
    }
    assert!(seen == long.repeat(2));
}

#[test]
fn a_tree_refuses_what_it_cannot_hold_and_points_to_the_reader() {
    let text = format!("<a>{}</a>", "<b/>".repeat(5_000));
    assert_eq!(cramped().check(&text).verdict(), Verdict::WellFormed);
    let error = cramped().parse(&text).unwrap_err();
    assert_eq!(codes(error.report()), ["size-limit"]);
    assert!(error.report().diagnostics()[0].help().unwrap().contains("reader"));
}

#[test]
fn one_piece_of_markup_must_fit() {
    let report = cramped().check(format!("<a><!--{}--></a>", "x".repeat(10_000)));
    assert_eq!(codes(&report), ["size-limit"]);
    assert_eq!(report.diagnostics()[0].location().column(), 4);
}

#[test]
fn a_failing_read_gives_no_verdict() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    for start in ["", "<a>some text that is cut off", "<a><b c='"] {
        let report = Processor::new().check(Source::reader(start.as_bytes().chain(Failing)));
        assert_eq!((report.verdict(), codes(&report)), (Verdict::Unchecked, vec!["unreadable"]));
    }
}

#[test]
#[ignore = "reads 9 GB; run it with --release"]
fn lines_and_columns_are_true_past_4_gib() {
    const MANY: u64 = (1 << 32) + 5;
    let run = |byte| io::repeat(byte).take(MANY);
    let bytes = "<a>".as_bytes().chain(run(b'\n')).chain(run(b'x')).chain("</b>".as_bytes());
    let report = Processor::new().check(Source::reader(bytes));
    let (error, at) = (&report.diagnostics()[0], report.diagnostics()[0].location());
    assert_eq!((at.line(), at.column(), at.range().start), (MANY + 1, MANY + 1, 2 * MANY + 3));
    assert_eq!(error.related()[0].location().line(), 1);
}

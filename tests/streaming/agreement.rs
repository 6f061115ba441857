//! The same verdict, diagnostics and content from a tree and from a stream.

use std::{
    fmt::Write,
    fs,
    io::{self, Read},
    path::Path,
};

use pretty_assertions::assert_eq;
use proptest::{prelude::*, test_runner::RngSeed};
use xmlgram::{
    Document, Processor, Report, Source,
    infoset::{Element, Event, Node},
};

use crate::common::{self, codes, validating};

/// Gives one byte at a time, so that even the first read is cut.
struct Trickle<'b>(&'b [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

pub(crate) fn outline_of_tree(document: &Document<'_>) -> String {
    enum Pending<'d> {
        Node(Node<'d>),
        End(Element<'d>),
    }
    let mut outline = String::new();
    let mut pending: Vec<_> = document.children().map(Pending::Node).collect();
    pending.reverse();
    while let Some(next) = pending.pop() {
        match next {
            Pending::Node(Node::Element(element)) => {
                let attributes: Vec<_> =
                    element.attributes().map(|it| (it.name(), it.value())).collect();
                pending.push(Pending::End(element));
                pending.extend(
                    element.children().collect::<Vec<_>>().into_iter().rev().map(Pending::Node),
                );
                write!(outline, "<{:?} {attributes:?} at {}>", element.name(), element.location())
            }
            Pending::End(element) => write!(outline, "</{:?}>", element.name()),
            Pending::Node(Node::Text(text)) => outline.write_str(text.as_str()),
            Pending::Node(Node::Comment(comment)) => write!(outline, "<!{}>", comment.as_str()),
            Pending::Node(Node::Pi(pi)) => write!(outline, "<?{} {}>", pi.target(), pi.data()),
            Pending::Node(Node::SkippedEntity(entity)) => write!(outline, "&{};", entity.name()),
        }
        .unwrap();
    }
    outline
}

pub(crate) fn outline_of_stream(processor: &Processor, source: Source<'_>) -> (String, Report) {
    let (mut reader, mut outline) = (processor.reader(source), String::new());
    while let Ok(Some(event)) = reader.next_event() {
        match event {
            Event::Start(tag) => {
                let attributes: Vec<_> =
                    tag.attributes().map(|it| (it.name(), it.value())).collect();
                write!(outline, "<{:?} {attributes:?} at ", tag.name()).unwrap();
                write!(outline, "{}>", reader.location().unwrap())
            }
            Event::End(name) => write!(outline, "</{name:?}>"),
            Event::Text(text) | Event::ElementContentSpace(text) => outline.write_str(text),
            Event::Comment(text) => write!(outline, "<!{text}>"),
            Event::Pi { target, data } => write!(outline, "<?{target} {data}>"),
            Event::SkippedEntity(name) => write!(outline, "&{name};"),
            _ => Ok(()),
        }
        .unwrap();
    }
    (outline, reader.finish())
}

/// Gives the report that all ways of reading agree on.
fn agreed(processor: &Processor, bytes: &[u8], path: &Path, windows: &[usize]) -> Report {
    let parsed = processor.parse(Source::from(bytes).named(path));
    let report = parsed.as_ref().map_or_else(|error| error.report(), Document::report);
    let essence =
        |report: &Report| (report.verdict(), report.omitted(), report.diagnostics().to_vec());
    for &window in windows {
        let processor = processor.clone().window(window);
        let context = format!("{} with a window of {window}", path.display());
        let checked = processor.check(Source::from(bytes).named(path));
        assert_eq!(essence(&checked), essence(report), "check of {context}");
        let source = if window == 1 { Source::reader(Trickle(bytes)) } else { Source::from(bytes) };
        let (outline, read) = outline_of_stream(&processor, source.named(path));
        assert_eq!(essence(&read), essence(report), "reader of {context}");
        if let Ok(document) = &parsed {
            assert_eq!(outline, outline_of_tree(document), "events of {context}");
        }
    }
    report.clone()
}

fn agree_on_every_document_under(folder: &Path) -> usize {
    let mut count = 0;
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            count += agree_on_every_document_under(&path);
        } else if path.extension().is_some_and(|extension| extension == "xml") {
            let bytes = fs::read(&path).unwrap();
            let windows: &[usize] = if bytes.len() < 20_000 { &[1, 3, 64] } else { &[61] };
            agreed(&validating(), &bytes, &path, windows);
            agreed(&Processor::new(), &bytes, &path, &windows[windows.len() / 2..][..1]);
            count += 1;
        }
    }
    count
}

#[test]
fn on_every_document_of_the_suite() {
    let Some(suite) = common::outside("xmlconf", "the W3C suite") else { return };
    assert!(agree_on_every_document_under(&suite) > 2585);
}

/// Long enough for a window to be cut inside each kind of item, with lookahead to spare.
fn long_document() -> String {
    let filler = "é]]\r\n😀 ]".repeat(12);
    let record = format!(
        " <p id='x' to='y' n:a=' 1\r\n&e;'>{filler}&e;<![CDATA[<{filler}]]]><!--{filler}--><?pi {filler}?><n:q/></p>\r\n"
    );
    format!(
        "<?xml version='1.0' standalone='yes'?>\n<!DOCTYPE d [<!ENTITY e 'entity'><!ELEMENT d (p*)>\
         <!ELEMENT p ANY><!ELEMENT n:q EMPTY><!ATTLIST d xmlns:n CDATA 'urn:n'>\
         <!ATTLIST p id NMTOKEN #REQUIRED to IDREF #IMPLIED n:a NMTOKENS #IMPLIED key ID #IMPLIED>]>\n\
         <d>{}<p id='z' key='y'/></d>\n<!-- end -->",
        record.repeat(4)
    )
}

/// A stream lists only the start of a long subset, and must still act on what comes late in it.
#[test]
fn on_the_last_items_of_a_long_subset() {
    let filler: String = (0..1_500).map(|i| format!("<!ENTITY e{i} '100&#37;'>\n")).collect();
    for (last, content, expected) in [
        ("<!ENTITY late 'x'><!ATTLIST r a CDATA '%'>", "&late;", &[][..]),
        ("<!ENTITY % p '<!ENTITY late \"x\">'>%p;", "&late;", &[]),
        ("<!-- %p; -->", "&late;", &["entity-declared"]),
        ("<!ENTITY % p ''>%p;", "&late;", &["entity-declared-vc"]),
        ("<!ELEMENT r EMPTY>", "", &["unique-element-type-declaration"]),
    ] {
        let text = format!("<!DOCTYPE r [<!ELEMENT r ANY>{filler}{last}]><r>{content}</r>");
        let report = agreed(&validating(), text.as_bytes(), Path::new("long.xml"), &[4096]);
        assert_eq!(codes(&report), expected, "{last}");
    }
}

#[test]
fn wherever_long_items_are_cut() {
    let windows: Vec<_> = (1..100).collect();
    let report = agreed(&validating(), long_document().as_bytes(), Path::new("long.xml"), &windows);
    assert_eq!(codes(&report), [""; 0]);
}

#[test]
fn on_reserved_attributes_that_their_type_normalizes() {
    let found =
        |text: &str| codes(&agreed(&Processor::new(), text.as_bytes(), Path::new("a"), &[5]));
    let same_namespace = "<!DOCTYPE a [<!ATTLIST a xmlns:q NMTOKEN #IMPLIED>]>\
                          <a xmlns:p='u:x' xmlns:q=' u:x ' p:n='1' q:n='2'/>";
    assert_eq!(found(same_namespace), ["attributes-unique"]);
    let padded =
        "<!DOCTYPE a [<!ATTLIST a xml:space (preserve) #IMPLIED>]><a xml:space=' preserve '/>";
    assert_eq!(found(padded), [""; 0]);
}

#[test]
fn on_events_before_a_broken_end_tag_that_ends_their_namespace() {
    let text = "<a xmlns='urn:a'><b/></a<>";
    let (outline, report) = outline_of_stream(&Processor::new(), text.into());
    assert_eq!(outline.matches("urn:a").count(), 4, "{outline}");
    assert_eq!(report, agreed(&Processor::new(), text.as_bytes(), Path::new("-"), &[3, 100]));
}

#[test]
fn in_other_encodings() {
    let text = long_document().replace(" standalone", " encoding='UTF-16' standalone");
    let bytes: Vec<_> =
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(codes(&agreed(&validating(), &bytes, Path::new("a"), &[1, 2, 7])), [""; 0]);
    let cut = agreed(&validating(), &bytes[..bytes.len() - 1], Path::new("a"), &[1, 2, 7]);
    assert!(codes(&cut).contains(&"illegal-bytes"), "{cut:?}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn on_damaged_documents(
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize, prop::sample::select(
            &["", "<", ">", "&", "'", "\"", "]]>", "--", "</p>", "<p>", "\u{1}", "\r", "%e;", "<![CDATA[", "x"][..]
        )), 1..4),
        window in 1..300_usize,
        is_1_1: bool,
        is_thorough: bool,
    ) {
        let mut bytes = long_document().replace("1.0", if is_1_1 { "1.1" } else { "1.0" }).into_bytes();
        for (place, removed, inserted) in damage {
            let at = place.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        agreed(&validating().pedantic(is_thorough).check_normalization(is_thorough), &bytes, Path::new("a"), &[window]);
    }
}

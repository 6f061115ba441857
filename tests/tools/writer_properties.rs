//! Whatever the writer accepts is read back as it was given.

use std::{collections::BTreeSet, fs};

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::select};
use xmlgram::{
    Document, Edition, LocalFiles, Processor, Source,
    infoset::Event,
    text::Encoding,
    write::{Doctype, Options, WriteError, Writer},
};

use crate::{
    common,
    support::{documents, holds, soup},
};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "x", "x", " ", "<", ">", "&", "'", "\"", "]", "]]>", "-", "?>", "\n", "\r", "\t", "\\~", "%[]{}|^!#",
    "é", "¥‾", "€", "ж", "語", "한", "～①", "ｶ", "𝄞", "\u{1}", "\u{1B}", "\u{7F}", "\u{85}", "\u{2028}",
    "\u{FEFF}", "\u{FFFD}", "\u{FFFE}", "\u{E5E5}",
];
const NAMES: &[&str] = &[
    "a", "a", "b", "b", "t", "p:a", "q:a", "é", "語", "ж", "xml:lang", "xmlns", "xmlns:p",
    "xmlns:q", "1", "",
];
const NAMESPACES: &[&str] = &["", "urn:1", "urn:é", "http://www.w3.org/XML/1998/namespace"];
const SUBSET: &str = "<!ENTITY e 'é'><!ATTLIST b t NMTOKENS #IMPLIED xmlns:q CDATA 'urn:q'>";

/// Every encoding that has a name.
fn encodings() -> Vec<Encoding> {
    let named = "UTF-8 UTF-16 UTF-16BE UTF-16LE UCS-2 UCS-2LE UCS-2BE UCS-4 UCS-4LE UCS-4BE US-ASCII \
        KOI8-R KOI8-U macintosh x-mac-cyrillic ISO-8859-8-I Shift_JIS EUC-JP ISO-2022-JP GBK GB18030 Big5 EUC-KR";
    let numbered = (1..=16)
        .map(|part| format!("ISO-8859-{part}"))
        .chain((1..1300).map(|page| format!("cp{page}")));
    let mut all: Vec<Encoding> = named.split(' ').map(|name| name.parse().unwrap()).collect();
    for encoding in numbered.filter_map(|name| name.parse().ok()) {
        all.extend((!all.contains(&encoding)).then_some(encoding));
    }
    all
}

type Name = (Option<&'static str>, &'static str);

#[derive(Clone, Debug)]
enum Call {
    Start(Name),
    Attribute(Name, String),
    End,
    Text(String),
    CdSect(String),
    Reference,
    Comment(String),
    Pi(&'static str, String),
    Flush,
}

fn calls() -> impl Strategy<Value = Vec<Call>> {
    let name = || (prop::option::of(select(NAMESPACES)), select(NAMES));
    let text = || soup(PIECES, 3);
    let call = prop_oneof![
        4 => name().prop_map(Call::Start),
        5 => (name(), text()).prop_map(|(name, value)| Call::Attribute(name, value)),
        2 => Just(Call::End),
        4 => text().prop_map(Call::Text),
        1 => text().prop_map(Call::CdSect),
        1 => Just(Call::Reference),
        1 => text().prop_map(Call::Comment),
        1 => (select(NAMES), text()).prop_map(|(target, data)| Call::Pi(target, data)),
        1 => Just(Call::Flush),
    ];
    prop::collection::vec(call, 0..40)
}

/// One thing that an application sees. Namespace declarations are left out: the writer adds some.
#[derive(Debug, PartialEq)]
enum Seen {
    Start(String),
    Attribute(String, String),
    End,
    Char(char),
    Other(String),
}

/// A name with a namespace is `{namespace}local`, and any other is as written.
fn expected((namespace, name): (Option<&str>, &str)) -> String {
    namespace.map_or(name.to_owned(), |it| format!("{{{it}}}{}", name.rsplit(':').next().unwrap()))
}

/// Makes the calls inside a root element, and gives what is to be seen of those that were accepted.
fn make(writer: &mut Writer<Vec<u8>>, calls: &[Call]) -> Vec<Seen> {
    let (mut seen, mut depth) = (vec![Seen::Start("r".into())], 1);
    writer.start("r").unwrap().attribute("xmlns:p", "urn:p").unwrap();
    let chars = |text: &str| text.chars().map(Seen::Char).collect();
    for call in calls {
        let (outcome, more) = match *call {
            Call::Start(name @ (namespace, local)) => (
                if namespace.is_some() { writer.start(name) } else { writer.start(local) }
                    .map(drop),
                vec![Seen::Start(expected(name))],
            ),
            Call::Attribute(name @ (namespace, local), ref value) => (
                if namespace.is_some() {
                    writer.attribute(name, value)
                } else {
                    writer.attribute(local, value)
                }
                .map(drop),
                // In a namespace, `xmlns` is a name like any other.
                if local.starts_with("xmlns") && namespace.is_none_or(str::is_empty) {
                    vec![]
                } else {
                    vec![Seen::Attribute(expected(name), value.clone())]
                },
            ),
            Call::End if depth == 1 => continue,
            Call::End => (writer.end().map(drop), vec![Seen::End]),
            Call::Text(ref text) => (writer.text(text).map(drop), chars(text)),
            Call::CdSect(ref text) => (writer.cd_sect(text).map(drop), chars(text)),
            Call::Reference => (writer.entity_ref("e").map(drop), chars("é")),
            Call::Comment(ref text) => {
                (writer.comment(text).map(drop), vec![Seen::Other(text.clone())])
            }
            Call::Pi(target, ref data) => {
                (writer.pi(target, data).map(drop), vec![Seen::Other(format!("{target} {data}"))])
            }
            Call::Flush => (writer.flush(), vec![]),
        };
        if outcome.is_ok() {
            depth +=
                i32::from(matches!(call, Call::Start(_))) - i32::from(matches!(call, Call::End));
            seen.extend(more);
        }
    }
    seen.extend((0..depth).map(|_| Seen::End));
    seen
}

/// What is seen of the bytes, with each name in the form that `wanted` has it in.
fn read(bytes: &[u8], edition: Edition, wanted: &[Seen]) -> Vec<Seen> {
    let (mut reader, mut seen) = (Processor::new().edition(edition).reader(bytes), Vec::new());
    let shown = |name: xmlgram::infoset::Name<'_>, index: usize| match wanted.get(index) {
        Some(Seen::Start(it) | Seen::Attribute(it, _)) if it.starts_with('{') => {
            expected((Some(name.namespace().unwrap_or("")), name.as_str()))
        }
        _ => name.to_string(),
    };
    while let Some(event) =
        reader.next_event().unwrap_or_else(|it| panic!("{it} in {}", bytes.escape_ascii()))
    {
        match event {
            Event::Start(tag) => {
                seen.push(Seen::Start(shown(tag.name(), seen.len())));
                for it in tag.attributes().filter(|it| {
                    it.name().as_str() != "xmlns" && !it.name().as_str().starts_with("xmlns:")
                }) {
                    seen.push(Seen::Attribute(shown(it.name(), seen.len()), it.value().into()));
                }
            }
            Event::End(_) => seen.push(Seen::End),
            Event::Text(text) => seen.extend(text.chars().map(Seen::Char)),
            Event::Comment(text) => seen.push(Seen::Other(text.into())),
            Event::Pi { target, data } => seen.push(Seen::Other(format!("{target} {data}"))),
            _ => {}
        }
    }
    seen
}

#[test]
fn what_is_accepted_parses_back_in_every_encoding() {
    let (encodings, finished) = (encodings(), std::cell::RefCell::new(BTreeSet::new()));
    assert!(encodings.len() > 70, "{}", encodings.len());
    holds(60, (calls(), select(Edition::ALL), any::<bool>()), |(calls, edition, has_dtd)| {
        for (index, &encoding) in encodings.iter().enumerate() {
            let options = Options::new().encoding(encoding).edition(edition).declaration(has_dtd);
            let mut writer = Writer::with_options(Vec::new(), options);
            if has_dtd {
                writer.doctype(Doctype::new("r").internal_subset(SUBSET)).unwrap();
            }
            let wanted = make(&mut writer, &calls);
            match writer.finish() {
                // The last tag had a fault that only its end can show.
                Err(WriteError::UndeclaredPrefix(_) | WriteError::AttributeExists(_)) => {}
                bytes => {
                    assert_eq!(read(&bytes.unwrap(), edition, &wanted), wanted, "{encoding}");
                    finished.borrow_mut().insert(index);
                }
            }
        }
    });
    assert_eq!(finished.borrow().len(), encodings.len());
}

#[test]
fn text_that_fills_many_buffers_parses_back_in_every_encoding() {
    let text = "語é<ж𝄞語語語語".repeat(100);
    for encoding in encodings() {
        let mut writer = Writer::with_options(Vec::new(), Options::new().encoding(encoding));
        writer.start("a").unwrap();
        for _ in 0..30 {
            writer.text(&text).unwrap();
        }
        let document = Processor::new().parse(writer.finish().unwrap()).unwrap();
        assert!(document.root().text() == text.repeat(30), "{encoding}");
    }
}

/// Reader to writer.
fn copy(
    processor: &Processor,
    source: Source<'_>,
    options: Options,
) -> Result<Vec<u8>, WriteError> {
    let (mut reader, mut writer) =
        (processor.reader(source), Writer::with_options(Vec::new(), options));
    while let Some(event) = reader.next_event().unwrap() {
        writer.event(event)?;
    }
    writer.finish()
}

fn canonical(document: &Document<'_>) -> String {
    document.canonical().to_string()
}

#[test]
fn events_and_owned_copies_keep_the_canonical_form() {
    holds(200, documents(), |text| {
        let (processor, document) = (Processor::new(), xmlgram::parse(&text).unwrap());
        let options = Options::new().edition(document.edition());
        let copied = copy(&processor, (&text).into(), options).unwrap();
        assert_eq!(canonical(&processor.parse(copied).unwrap()), canonical(&document));

        let mut writer = Writer::with_options(Vec::new(), options);
        writer.element(&document.root().into()).unwrap();
        let owned = processor.parse(writer.finish().unwrap()).unwrap();
        let root = canonical(&owned).replace("<?xml version=\"1.1\"?>", "");
        assert!(canonical(&document).ends_with(&(root + "<?last ?>")));
    });
}

#[test]
fn reader_to_writer_keeps_the_canonical_form_of_the_suite() {
    let Some(suite) = common::outside("xmlconf", "the W3C suite") else { return };
    let (mut compared, mut failures) = (0, Vec::new());
    for entry in walkdir::WalkDir::new(suite).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let Some(bytes) =
            path.extension().filter(|it| *it == "xml").and_then(|_| fs::read(&path).ok())
        else {
            continue;
        };
        // Some cases are well-formed only without namespaces.
        let parsed = [true, false].into_iter().find_map(|namespaces| {
            let processor = Processor::new().namespaces(namespaces).resolver(LocalFiles::new());
            let document = processor.parse(Source::from(&bytes).named(&path)).ok()?;
            Some((processor, document, namespaces))
        });
        let Some((processor, document, namespaces)) = parsed else { continue };
        let options = Options::new().edition(document.edition()).namespaces(namespaces);
        let again = copy(&processor, Source::from(&bytes).named(&path), options)
            .map_err(|it| it.to_string())
            .and_then(|copied| {
                processor.parse(Source::from(copied).named(&path)).map_err(|it| it.to_string())
            });
        match again.map(|it| canonical(&it) == canonical(&document)) {
            Ok(true) => compared += 1,
            outcome => failures.push(format!("{}: {outcome:?}", path.display())),
        }
    }
    assert_eq!(failures, [""; 0]);
    println!("{compared} documents keep their canonical form");
    assert!(compared > 1_400, "{compared}");
}

//! An element that a reader gives as a tree is that element of the whole document.

use std::{fmt::Write, fs, io::Read, iter::once, path::Path, thread};

use pretty_assertions::assert_eq;
use walkdir::WalkDir;
use xmlgram::{
    Document, Edition, Error, Limits, Processor, Reader, Source, Verdict,
    infoset::{Element, Event, Node},
};

use crate::common::{self, codes, folder, validating};

/// All that the application can learn of an element, with every place.
fn describe(element: Element<'_>, prefixes: &[Option<&str>]) -> String {
    let mut all = String::new();
    for node in once(element.into()).chain(element.descendants()) {
        let place = node.location();
        let end = (place.end_line(), place.end_column());
        write!(all, "{node:?} {place} {end:?} {:?} {}", place.range(), node.syntax()).unwrap();
        if let Node::Element(it) = node {
            let prefixes: Vec<_> =
                prefixes.iter().map(|&prefix| it.lookup_namespace(prefix)).collect();
            write!(all, " {:?} {} {prefixes:?}", it.name(), it.children().count()).unwrap();
            for it in it.attributes() {
                write!(all, " {it:?} {} {}", it.is_specified(), it.location()).unwrap();
            }
        }
        all.push('\n');
    }
    all
}

fn elements_at(reader: &mut Reader<'_>, depth: usize) -> Result<Vec<Document<'static>>, Error> {
    let mut trees = Vec::new();
    while let Some(event) = reader.next_event()? {
        if matches!(event, Event::Start(_)) && reader.depth() == depth {
            trees.extend(reader.read_element()?);
            assert_eq!(reader.depth(), depth - 1);
        }
    }
    Ok(trees)
}

/// Gives how many trees were compared.
fn agree(processor: &Processor, path: &Path, windows: &[usize]) -> usize {
    let processor = processor.clone().accept_invalid(true);
    // Without namespaces, `xmlns` is an attribute like any other, and no tree inherits it.
    let probe = processor.parse("<a xmlns='urn:a'/>").unwrap();
    let prefixes =
        probe.root().name().namespace().map_or(&[][..], |_| &[None, Some("p"), Some("q")]);
    let (whole, mut compared) = (processor.parse(path), 0);
    for (depth, &window) in (1..=3).flat_map(|depth| windows.iter().map(move |it| (depth, it))) {
        let mut reader = processor.clone().window(window).reader(path);
        let context = format!("{} at depth {depth}, window {window}", path.display());
        match (&whole, elements_at(&mut reader, depth)) {
            (Ok(whole), Ok(trees)) => {
                let expected =
                    whole.root().elements().filter(|it| it.ancestors().count() + 1 == depth);
                let found: Vec<_> =
                    trees.iter().map(|tree| describe(tree.root(), prefixes)).collect();
                assert_eq!(
                    found,
                    expected.map(|it| describe(it, prefixes)).collect::<Vec<_>>(),
                    "{context}"
                );
                assert_eq!(reader.finish().diagnostics(), whole.report().diagnostics());
                compared += trees.len();
            }
            (Err(expected), Err(found)) => {
                assert_eq!(found.report().verdict(), expected.report().verdict(), "{context}")
            }
            (whole, trees) => panic!("{context}: {whole:?}, but {trees:?}"),
        }
    }
    compared
}

#[test]
fn in_every_document_of_the_suite() {
    let Some(suite) = common::outside("xmlconf", "the W3C suite") else { return };
    let files =
        WalkDir::new(suite).sort_by_file_name().into_iter().map(Result::unwrap).filter(|file| {
            file.path().extension().is_some_and(|it| it == "xml")
                && file.metadata().unwrap().len() < 20_000
        });
    let others = [
        Processor::new(),
        validating().edition(Edition::Draft1997),
        validating().namespaces(false).normalize(true).pedantic(true),
    ];
    let compared: usize = (files.zip(others.iter().cycle()))
        .map(|(it, other)| agree(&validating(), it.path(), &[7]) + agree(other, it.path(), &[99]))
        .sum();
    println!("{compared} trees");
    assert!(compared > 5_000);
}

#[test]
fn wherever_windows_end_and_whatever_entity_holds_it() {
    let text = "<!DOCTYPE r [<!ATTLIST i size CDATA 'small' q:k NMTOKEN ' v ' id ID #IMPLIED>
<!ENTITY t 'text'><!ENTITY m '<i a=\"&t;\">&#13;\r\n&#133;<j/>&t;</i>'><!ENTITY w '<g>&m;&x;</g>'>
<!ENTITY x SYSTEM 'x.ent'><!ENTITY plain SYSTEM 'plain.ent'>]>
<r xmlns='urn:r' xmlns:q='urn:q'>
  <g xmlns:p='urn:1'><i p:a='é\r\n'>😀 &plain; <![CDATA[<long enough to be cut>]]></i><i/></g>
  <g><i id=' k '/><!--c--></g><g xmlns:p='urn:2' xmlns=''><p:i xmlns:q='urn:1'>&m;</p:i></g>\r
  &m;&w;&x;<g>&x;<?pi data?></g>
</r>";
    for version in ["1.0", "1.1"] {
        let files = folder(&[
            ("a.xml", &*format!("<?xml version='{version}'?>{text}")),
            ("x.ent", "<?xml encoding='UTF-8'?>\r\n<i>\r\n&m;&plain;</i>"),
            ("plain.ent", "one\r\ntwo"),
        ]);
        let windows: Vec<_> = (1..40).chain([1 << 16]).collect();
        for processor in [validating().validate(false), validating(), Processor::new()] {
            assert!(agree(&processor, &files.path().join("a.xml"), &windows) > 500);
        }
    }
}

#[test]
fn with_a_dtd_that_the_user_names() {
    let dtd = "<!ATTLIST i size CDATA 'small'><!ENTITY e '<i/>'>";
    let files = folder(&[("a.xml", "<r><i>&e;</i></r>"), ("a.dtd", dtd)]);
    let processor = Processor::new().dtd(files.path().join("a.dtd"));
    assert_eq!(agree(&processor, &files.path().join("a.xml"), &[1]), 3);
}

#[test]
fn a_tree_stands_on_its_own() {
    let text = "<!DOCTYPE r [<!ATTLIST i id ID #IMPLIED>]>\n<r xmlns='urn:r' xmlns:p='urn:p' \
                xmlns:q='urn:old'>\n <g xmlns:q='urn:q'>\n<i id='k' xmlns:p='urn:p'/></g></r>";
    let tree = elements_at(&mut Processor::new().reader(text), 2).unwrap().remove(0);
    assert_eq!(tree.text(), "<g xmlns:q='urn:q'>\n<i id='k' xmlns:p='urn:p'/></g>");
    assert_eq!(
        tree.canonical_xml().unwrap().to_string(),
        "<g xmlns=\"urn:r\" xmlns:p=\"urn:p\" xmlns:q=\"urn:q\">\n<i id=\"k\"></i></g>"
    );
    assert_eq!(tree.element_by_id("k").unwrap().location().line(), 4);
    assert_eq!((tree.root().parent(), tree.report().verdict()), (None, Verdict::WellFormed));
    assert_eq!([tree.offset_at(4, 2), tree.offset_at(2, 1)], [Some(21), None]);
}

#[test]
fn a_broken_declaration_after_an_element_is_not_its_own() {
    let mut reader = Processor::new().reader("<r><a><b/></a><c xmlns='urn:c' d='' d=''/></r>");
    while reader.depth() < 3 {
        reader.next_event().unwrap();
    }
    assert_eq!(reader.read_element().unwrap().unwrap().root().name().namespace(), None);
    assert_eq!(reader.finish().verdict(), Verdict::NotWellFormed);
}

#[test]
fn only_an_element_that_has_just_started_is_read() {
    let mut reader = Processor::new().reader("<a>text<b/></a>");
    assert!(reader.read_element().unwrap().is_none());
    reader.skip_element().unwrap();
    for _ in 0..2 {
        reader.next_event().unwrap();
    }
    assert!(reader.read_element().unwrap().is_none());
    assert!(matches!(reader.next_event(), Ok(Some(Event::Start(tag))) if tag.name() == "b"));
}

#[test]
fn skipping_ends_the_innermost_open_element_and_still_checks_it() {
    for window in [1, 1 << 16] {
        let text = "<a><b><b>x</b><c/></b><d><e/>y<f/></d><g>&nothing;</g></a>";
        let mut reader = Processor::new().window(window).reader(text);
        for (events, column) in [(2, 19), (3, 35)] {
            for _ in 0..events {
                reader.next_event().unwrap();
            }
            reader.skip_element().unwrap();
            assert_eq!((reader.depth(), reader.location().unwrap().column()), (1, column));
        }
        let error = reader.skip_element().unwrap_err();
        assert_eq!(codes(error.report()), ["entity-declared"]);
        assert_eq!(reader.next_event().unwrap_err(), error);
    }
}

#[test]
fn depth_and_places_follow_the_events() {
    let text = "<!DOCTYPE a [<!ENTITY e '<c>y</c>'>]>\n<a xmlns='urn:a'>x<b/>&e;</a><!--z-->";
    for window in [1, 1 << 16] {
        let (mut reader, mut seen) = (Processor::new().window(window).reader(text), Vec::new());
        while let Some((event, place)) = reader.next_located_event().unwrap() {
            if let Event::Start(tag) = event {
                assert_eq!(tag.location(), place);
            }
            let written = &text[place.range().start as usize..place.range().end as usize];
            seen.push(format!("{}{written}", reader.depth()));
        }
        let expected = "0<!DOCTYPE a [<!ENTITY e '<c>y</c>'>]> 1<a xmlns='urn:a'> 1x 2<b/> 1<b/> \
                        2<c> 2y 1</c> 0</a> 0<!--z-->";
        assert_eq!((seen.join(" "), reader.depth()), (expected.to_owned(), 0));
    }
}

#[test]
fn a_tree_must_fit_the_limit_but_the_stream_need_not() {
    let mut limits = Limits::default();
    limits.size = 4096;
    let processor = Processor::new().limits(limits);
    let small = format!("<r>{}</r>", "<a>text</a>".repeat(1_000));
    assert_eq!(elements_at(&mut processor.reader(&small), 2).unwrap().len(), 1_000);

    let endless = Source::reader(b"<r><a>".chain(std::io::repeat(b'x')));
    let expanding = format!(
        "<!DOCTYPE r [<!ENTITY e '{}'>]><r><a>{}</a></r>",
        "x".repeat(99),
        "&e;".repeat(99)
    );
    for source in [endless, expanding.into()] {
        let mut reader = processor.reader(source);
        let error = elements_at(&mut reader, 2).unwrap_err();
        assert_eq!(codes(error.report()), ["size-limit"]);
        assert_eq!(reader.next_event().unwrap_err(), error);
    }
}

#[test]
fn copies_of_the_namespaces_count_against_the_limit() {
    let name = "n".repeat(100_000);
    let text = format!("<r xmlns='urn:{name}'>{}</r>", "<a/>".repeat(2_000));
    let mut reader = Processor::new().reader(&text);
    reader.next_event().unwrap();
    let error = std::iter::repeat_with(|| reader.next_event().map(drop).and(reader.read_element()))
        .take(2_000)
        .find_map(Result::err);
    assert_eq!(codes(error.unwrap().report()), ["expansion-limit"]);
}

#[test]
fn a_reader_of_a_file_moves_to_another_thread() {
    let files = folder(&[("a.xml", "<a><b>one</b><b>two</b></a>")]);
    let path = files.path().join("a.xml");
    let mut reader = Processor::new().file_reader(&path);
    for _ in 0..2 {
        reader.next_event().unwrap();
    }
    let first = thread::spawn(move || (reader.read_element().unwrap().unwrap(), reader));
    let (first, reader) = first.join().unwrap();
    let rest = elements_at(&mut reader.into(), 2).unwrap();
    assert_eq!([first.root().text(), rest[0].root().text()], ["one", "two"]);

    fs::remove_file(&path).unwrap();
    let error = Processor::new().file_reader(&path).next_event().map(drop).unwrap_err();
    assert_eq!(codes(error.report()), ["unreadable"]);
}

//! Edits by span: in subsets, in entities and in broken text.

use std::{fs, ops::Range};

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::Index};
use xmlgram::{
    LocalFiles, Processor, Verdict,
    dtd::Symbol,
    edit::{EditError, Edits, New, Position},
};

use crate::{
    common::folder,
    support::{documents, holds, soup},
};

fn find(text: &str, piece: &str) -> Range<usize> {
    let start = text.find(piece).unwrap();
    start..start + piece.len()
}

const TEXT: &str = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY e 'old'><!ENTITY % p 'pe'>\
    <!ATTLIST a d CDATA \"default\">]><a x='value &amp;'><!--note-->text&e;</a>";

/// The outcome of the call alone, and then of `apply`.
fn replaced(piece: &str, new: New<'_>) -> Result<Result<String, EditError>, EditError> {
    let document = xmlgram::parse(TEXT).unwrap();
    let mut edits = Edits::new(&document);
    edits.replace_span(find(TEXT, piece), new)?;
    Ok(edits.apply().map(|it| it.to_string()))
}

#[test]
fn text_is_escaped_for_the_place_of_its_span() {
    for (piece, written) in [
        ("old", "&lt;&amp;&#x25;&#x27;\""),
        ("default", "&lt;&amp;%'&quot;"),
        ("value", "&lt;&amp;%&apos;\""),
        ("text", "&lt;&amp;%'\""),
    ] {
        assert_eq!(replaced(piece, New::Text("<&%'\"")), Ok(Ok(TEXT.replace(piece, written))));
    }
    for piece in ["pe", "note", "amp", "CDATA", "<!ENTITY % p 'pe'>"] {
        assert!(
            matches!(replaced(piece, New::Text("t")), Err(EditError::Unwritable(_))),
            "{piece}"
        );
    }
}

#[test]
fn markup_must_fit_the_place_of_its_span() {
    for (piece, good, bad) in [
        ("CDATA", "NMTOKEN", "STRING"),
        ("<!ENTITY % p 'pe'>", "<!ELEMENT a ANY><!--c-->", "<!ELEMENT a>"),
        ("x=", "y = ", "y"),
        ("note", "-a", "a-"),
        ("'1.0'", "'1.0' standalone='yes'", "1.0"),
        ("text", "<b>&e;</b>", "<b>"),
        ("text", "&#65;", "&no;"),
    ] {
        assert_eq!(replaced(piece, New::Markup(good)), Ok(Ok(TEXT.replace(piece, good))));
        assert!(replaced(piece, New::Markup(bad)).is_err(), "{bad}");
    }
    assert!(matches!(
        replaced("<!ENTITY e 'old'>", New::Markup("")),
        Ok(Err(EditError::NotWellFormed(_)))
    ));
    assert!(matches!(replaced("old", New::Markup("<b>")), Ok(Err(EditError::NotWellFormed(_)))));
}

#[test]
fn markup_outside_the_root_is_checked_at_the_call_too() {
    for version in ["1.0", "1.1"] {
        let text = format!("<?xml version='{version}'?><!--c--><a/>");
        let document = xmlgram::parse(&text).unwrap();
        for (piece, good, bad) in [
            ("<!--c-->", "<!DOCTYPE a>", "<!DOCTYPE>"),
            ("<!--c-->", "<?p?>", "x"),
            ("<a/>", "<b/>", "<b></c>"),
        ] {
            let mut edits = Edits::new(&document);
            assert!(edits.replace_span(find(&text, piece), New::Markup(bad)).is_err(), "{bad}");
            edits.replace_span(find(&text, piece), New::Markup(good)).unwrap();
            assert_eq!(edits.apply().unwrap().text(), text.replace(piece, good));
        }
    }
}

#[test]
fn a_span_must_be_one_of_the_text() {
    let document = xmlgram::parse("<é/>").unwrap();
    for range in [2..3, 0..9, Range { start: 3, end: 1 }] {
        let refused = Edits::new(&document).replace_span(range.clone(), New::Markup(""));
        assert_eq!(refused, Err(EditError::NoSuchSpan(range)));
    }
}

#[test]
fn an_entity_can_be_declared_and_then_used() {
    let document = xmlgram::parse("<!DOCTYPE a []><a/>").unwrap();
    let mut edits = Edits::new(&document);
    edits.replace_span(13..13, New::Markup("<!ENTITY e 'x'>")).unwrap();
    edits.insert(Position::LastIn(document.root()), New::Markup("&e;")).unwrap();
    assert_eq!(edits.apply().unwrap().text(), "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>");
}

#[test]
fn apply_does_not_read_the_dtd_or_the_entities_again() {
    let files = [
        ("a.xml", "<!--c--><!DOCTYPE a SYSTEM 'a.dtd'><a><p:b/>&e;</a>"),
        ("a.dtd", "<!ATTLIST a xmlns:p CDATA 'urn:p'><!ENTITY e SYSTEM 'e.ent'>"),
        ("e.ent", "<p:c/>"),
    ];
    let folder = folder(&files);
    let document =
        Processor::new().resolver(LocalFiles::new()).parse(folder.path().join("a.xml")).unwrap();
    ["a.dtd", "e.ent"]
        .into_iter()
        .for_each(|name| fs::remove_file(folder.path().join(name)).unwrap());

    let mut edits = Edits::new(&document);
    edits.replace_span(4..5, New::Markup("longer")).unwrap();
    edits.insert(Position::LastIn(document.root()), New::Markup("&e;")).unwrap();
    assert!(edits.apply().unwrap().text().ends_with("&e;&e;</a>"));
    // The DTD still counts: only `a` declares the prefix.
    edits.rename(document.root(), "z").unwrap();
    assert!(matches!(edits.apply(), Err(EditError::NotWellFormed(_))));
}

#[test]
fn subsets_and_entities_keep_their_encoding_and_are_checked() {
    let latin1 = |body: &[u8]| [b"<?xml encoding='ISO-8859-1'?>", body].concat();
    let dtd = Processor::new()
        .parse_ext_subset(latin1(b"<![INCLUDE[<!ENTITY \xE9 'old'>]]><!ELEMENT a ANY>"))
        .unwrap();
    let mut edits = Edits::of_subset(&dtd);
    assert!(matches!(
        edits.replace_span(find(dtd.text(), "é"), New::Markup("ж")),
        Err(EditError::Unencodable(..))
    ));
    edits.replace_span(find(dtd.text(), "old"), New::Text("£€")).unwrap();
    assert_eq!(
        edits.apply().unwrap().bytes(),
        latin1(b"<![INCLUDE[<!ENTITY \xE9 '\xA3&#x20AC;'>]]><!ELEMENT a ANY>")
    );
    edits.replace_span(find(dtd.text(), "ANY"), New::Markup("%model;")).unwrap();

    let entity = Processor::new().parse_ext_parsed_ent(latin1(b"\xE9<b>old</b>")).unwrap();
    let mut edits = Edits::of_entity(&entity);
    edits.replace_span(find(entity.text(), "old"), New::Markup("&any;£")).unwrap();
    assert_eq!(edits.apply().unwrap().bytes(), latin1(b"\xE9<b>&any;\xA3</b>"));
    edits.replace_span(find(entity.text(), "</b>"), New::Markup("</c>")).unwrap();
    assert!(matches!(edits.apply(), Err(EditError::NotWellFormed(_))));
}

#[test]
fn a_new_encoding_declaration_changes_the_bytes_with_it() {
    let document =
        Processor::new().parse(b"<?xml version='1.0' encoding='latin1'?><a>\xE9</a>").unwrap();
    let declared = |label| {
        let mut edits = Edits::new(&document);
        edits.replace_span(30..36, New::Markup(label))?;
        edits
            .apply()
            .map(|it| Processor::new().parse(it.bytes()).unwrap().root().text().into_owned())
    };
    for label in ["UTF-8", "UTF-16", "IBM037", "ISO-8859-1"] {
        assert_eq!(declared(label).unwrap(), "é");
    }
    assert!(matches!(declared("US-ASCII"), Err(EditError::Unencodable('é', _))));
    assert!(matches!(declared("nonesuch"), Err(EditError::Unwritable(_))));
}

#[test]
fn a_broken_text_may_stay_broken_but_not_get_worse() {
    let text = "<a><b>R&D</a>";
    let draft = Processor::new().parse_tolerant(text).unwrap();
    let mut edits = Edits::of_tolerant(&draft);
    edits.replace_span(find(text, "&"), New::Text("&")).unwrap();
    assert_eq!(edits.apply().unwrap().report().diagnostics().len(), 1);
    edits.replace_span(9..9, New::Markup("</b>")).unwrap();
    assert_eq!(edits.apply().unwrap().report().verdict(), Verdict::WellFormed);

    let mut edits = Edits::of_tolerant(&draft);
    edits.replace_span(3..3, New::Markup("&no;")).unwrap();
    assert!(matches!(edits.apply(), Err(EditError::NotWellFormed(_))));
}

#[test]
fn illegal_bytes_stay_and_a_declaration_can_make_them_legal() {
    let draft = Processor::new().parse_tolerant(b"<a>caf\xE9 old</a>").unwrap();
    let mut edits = Edits::of_tolerant(&draft);
    edits.replace_span(find(draft.text(), "old"), New::Text("né")).unwrap();
    let edited = edits.apply().unwrap();
    assert_eq!(
        (edited.bytes(), edited.report().verdict()),
        (&b"<a>caf\xE9 n&#xE9;</a>"[..], Verdict::NotWellFormed)
    );
    edits.replace_span(0..0, New::Markup("<?xml version='1.0' encoding='latin1'?>")).unwrap();
    assert_eq!(edits.apply().unwrap().report().verdict(), Verdict::WellFormed);
}

#[test]
fn only_a_mention_that_is_written_in_the_file_can_be_renamed() {
    let dtd =
        Processor::new().parse_ext_subset("<!ENTITY % n '&#97;b'><!ELEMENT %n; (c)>").unwrap();
    let first = |name| dtd.mentions_of(Symbol::ElementType(name))[0];
    assert!(matches!(
        Edits::of_subset(&dtd).rename_mention(first("ab"), "x"),
        Err(EditError::Unwritable(_))
    ));
    assert_eq!(
        Edits::of_subset(&dtd).rename_mention(first("c"), "x|y"),
        Err(EditError::NotAName("x|y".into()))
    );
    let other = xmlgram::parse("<c/>").unwrap();
    assert_eq!(Edits::new(&other).rename_mention(first("c"), "x"), Err(EditError::OtherDocument));
}

#[test]
fn any_span_is_refused_or_gives_a_text_with_the_verdict_of_its_report() {
    const MARKUP: &[&str] = &[
        "x",
        " ",
        "<b/>",
        "<b>",
        "'",
        ">",
        "]]",
        "&word;",
        "<!--",
        "-->",
        "\n",
        "<!ENTITY word '<'>",
    ];
    let edit = (any::<Index>(), 0..6_usize, soup(MARKUP, 2), any::<bool>());
    holds(
        500,
        (documents(), any::<Index>(), prop::collection::vec(edit, 1..4)),
        |(text, cut, list)| {
            let cut = text.floor_char_boundary(cut.index(2 * text.len()));
            let draft = Processor::new().parse_tolerant(&text[..cut]).unwrap();
            let mut edits = Edits::of_tolerant(&draft);
            edits.follow_layout(list.len() == 2);
            for (start, length, new, is_text) in &list {
                let start = start.index(cut + 1);
                let _refused = edits.replace_span(
                    start..start + length,
                    if *is_text { New::Text(new) } else { New::Markup(new) },
                );
            }
            if let Ok(edited) = edits.apply() {
                let verdict = Processor::new().check(edited.bytes()).verdict();
                assert_eq!(verdict, edited.report().verdict());
                assert!(verdict.is_ok() || !draft.report().verdict().is_ok());
            }
        },
    );
}

#[test]
fn a_broken_text_does_not_lose_its_encoding_by_accident() {
    let bytes = b"<?xml version='1.0' encoding='latin1'?><a>\xE9 & &</b>";
    let draft = Processor::new().parse_tolerant(bytes).unwrap();
    let edited = |old, new| {
        let mut edits = Edits::of_tolerant(&draft);
        edits.replace_span(find(draft.text(), old), New::Markup(new))?;
        edits.apply()
    };
    for (old, new) in [("?>", ">"), ("version='1.0'", "version="), ("<?", " <?"), ("latin1'", "")] {
        assert!(edited(old, new).is_err(), "{old}");
    }
    for old in [" encoding='latin1'", "<?xml version='1.0' encoding='latin1'?>"] {
        assert!(edited(old, "").unwrap().bytes().ends_with("é & &</b>".as_bytes()));
    }
}

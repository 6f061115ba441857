//! What the writer writes, and what it refuses.

use std::io;

use pretty_assertions::assert_eq;
use xmlgram::{
    Edition, Processor,
    infoset::Event,
    write::{Doctype, Options, OwnedElement, WriteError, Writer},
};

type Call = fn(&mut Writer<Vec<u8>>) -> Result<&mut Writer<Vec<u8>>, WriteError>;

fn bare() -> Options {
    Options::new().declaration(false)
}

fn written(
    options: Options,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<&mut Writer<Vec<u8>>, WriteError>,
) -> Result<String, WriteError> {
    let mut writer = Writer::with_options(Vec::new(), options);
    write(&mut writer)?;
    Ok(String::from_utf8(writer.finish()?).unwrap())
}

/// What the writer makes of the events that are `wanted`.
fn filtered(text: &str, options: Options, wanted: impl Fn(&Event<'_>) -> bool) -> String {
    let (mut reader, mut writer) =
        (Processor::new().reader(text), Writer::with_options(Vec::new(), options));
    while let Some(event) = reader.next_event().unwrap() {
        if wanted(&event) {
            writer.event(event).unwrap();
        }
    }
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

#[test]
fn strings_are_escaped_for_their_place() {
    let text = written(bare(), |w| {
        w.start("a")?.attribute("x", "\"'<>&\t\n\r")?.text("]]>\r\n<&")?.cd_sect("]]>\r")
    });
    assert_eq!(
        text.unwrap(),
        "<a x=\"&quot;'&lt;>&amp;&#x9;&#xA;&#xD;\">]]&gt;&#xD;\n&lt;&amp;\
         <![CDATA[]]]]><![CDATA[>]]>&#xD;<![CDATA[]]></a>"
    );
}

#[test]
fn a_refused_call_says_why_and_writes_nothing() {
    let cases: [(Call, &str); 15] = [
        (|w| w.start("1"), "\"1\" is not a name"),
        (|w| w.start("a:b:c"), "is not a name"),
        (|w| w.start("xmlns:a"), "prefix `xmlns`"),
        (|w| w.attribute("x", "2"), "has the attribute `x` already"),
        (|w| w.attribute("y", "ok\u{0}"), "U+0000 is not a character"),
        (|w| w.attribute("xmlns:p", ""), "only XML 1.1"),
        (|w| w.attribute("xmlns:xml", "urn:x"), "cannot be bound"),
        (|w| w.text("ok\u{FFFF}"), "U+FFFF is not a character"),
        (|w| w.comment("a--b"), "cannot hold `--`"),
        (|w| w.comment("\r"), "needs a reference"),
        (|w| w.pi("XML", ""), "is reserved"),
        (|w| w.pi("p", "?>"), "cannot hold `?>`"),
        (|w| w.entity_ref("nbsp"), "is not declared"),
        (|w| w.doctype(Doctype::new("a")), "before its root element"),
        (
            |w| w.element(&OwnedElement::new("b").with_child(OwnedElement::new("p:c"))),
            "`p` is not declared",
        ),
    ];
    for (call, reason) in cases {
        let text = written(bare(), |w| {
            let refused = call(w.start("a")?.attribute("x", "1")?).unwrap_err().to_string();
            assert!(refused.contains(reason), "{refused}");
            w.text("t")
        });
        assert_eq!(text.unwrap(), "<a x=\"1\">t</a>");
    }
}

#[test]
fn a_document_has_one_root_and_its_parts_in_order() {
    let cases: [Call; 6] = [
        |w| Ok(w),
        |w| w.end(),
        |w| w.text("t"),
        |w| w.start("a")?.end()?.start("b"),
        |w| w.start("a")?.text("t")?.attribute("x", ""),
        |w| w.doctype(Doctype::new("a"))?.doctype(Doctype::new("a")),
    ];
    for call in cases {
        assert!(matches!(written(bare(), call), Err(WriteError::Misplaced(_))));
    }
}

#[test]
fn namespaces_are_declared_where_they_are_first_needed() {
    let text = written(bare(), |w| {
        w.start(("urn:a", "a"))?.attribute(("urn:a", "x"), "")?.attribute(("urn:b", "b:y"), "")?;
        w.start(("urn:b", "c"))?.start((None, "d"))?.end()?.end()?.start(("urn:a", "e"))
    });
    assert_eq!(
        text.unwrap(),
        r#"<a xmlns="urn:a" xmlns:ns1="urn:a" ns1:x="" xmlns:b="urn:b" b:y=""><b:c><d xmlns=""/></b:c><e/></a>"#
    );
    let moved = written(bare(), |w| w.start(("urn:a", "a"))?.attribute("xmlns", "urn:b"));
    assert!(matches!(moved, Err(WriteError::Unwritable(_))));
    let twice = written(bare(), |w| {
        w.start("a")?.attribute("p:x", "")?.attribute("q:x", "")?;
        w.attribute("xmlns:p", "urn:a")?.attribute("xmlns:q", "urn:a")
    });
    assert!(matches!(twice, Err(WriteError::AttributeExists(_))));
}

#[test]
fn the_prolog_is_checked_and_decides_which_references_are_allowed() {
    let subset = "<!ENTITY ok 'é'><!ENTITY open '<b>'><!ENTITY loop '&loop;'>";
    let options = Options::new().encoding("US-ASCII".parse().unwrap()).standalone(true);
    let text = written(options, |w| {
        w.doctype(Doctype::new("a").public("-//A", "a\".dtd").internal_subset(subset))?
            .start("a")?;
        for name in ["open", "loop", "missing"] {
            assert!(matches!(w.entity_ref(name), Err(WriteError::NotWellFormed(_))), "{name}");
        }
        w.entity_ref("ok")
    });
    assert_eq!(
        text.unwrap(),
        format!(
            "<?xml version=\"1.0\" encoding=\"US-ASCII\" standalone=\"yes\"?>\n\
             <!DOCTYPE a PUBLIC \"-//A\" 'a\".dtd' [{}]>\n<a>&ok;</a>",
            subset.replace('é', "&#xE9;")
        )
    );
    for subset in ["<!ELEMENT", "]><!--x--><?p [", "]><?p ?><!--", "<!ATTLIST a x CDATA '&no;'>"] {
        let mut writer = Writer::new(Vec::new());
        assert!(writer.doctype(Doctype::new("a").internal_subset(subset)).is_err(), "{subset}");
    }
}

#[test]
fn a_reference_needs_the_prefixes_that_its_entity_uses() {
    let doctype = Doctype::new("a").internal_subset("<!ENTITY e '<p:b/>'>");
    let text = written(bare(), |w| {
        w.doctype(doctype)?
            .start("a")?
            .start("in")?
            .attribute("xmlns:p", "urn:p")?
            .entity_ref("e")?
            .end()?;
        assert!(matches!(w.entity_ref("e"), Err(WriteError::NotWellFormed(_))));
        Ok(w)
    });
    assert!(text.unwrap().ends_with("<a><in xmlns:p=\"urn:p\">&e;</in></a>"));
}

#[test]
fn version_1_1_is_declared_and_has_its_own_characters() {
    let text =
        written(bare().edition(Edition::Xml11), |w| w.start("a")?.text("\u{1}\u{85}\u{2028}"));
    assert_eq!(
        text.unwrap(),
        "<?xml version=\"1.1\" encoding=\"UTF-8\"?>\n<a>&#x1;&#x85;&#x2028;</a>"
    );
}

#[test]
fn indentation_leaves_text_alone() {
    let text = "<a>\n<!--c--><p><b>Hot</b> soup<l><i/></l></p><q xml:space='preserve'><i/></q>\n <l><i>x</i></l></a>";
    assert_eq!(
        filtered(text, bare().indent_with_tabs(), |_| true),
        "<a>\n\t<!--c-->\n\t<p><b>Hot</b> soup<l><i/></l></p>\n\t<q xml:space=\"preserve\"><i/></q>\n\
         \t<l>\n\t\t<i>x</i>\n\t</l>\n</a>\n"
    );
}

#[test]
fn long_documents_are_indented_throughout() {
    let text = format!("<a>{}</a>", "<b><c>é</c></b>".repeat(20_000));
    let lines = "\n <b>\n  <c>é</c>\n </b>".repeat(20_000);
    assert!(filtered(&text, bare().indent(1), |_| true) == format!("<a>{lines}\n</a>\n"));
}

#[test]
fn events_keep_their_namespaces_and_defaults_when_others_are_left_out() {
    let text = "<!DOCTYPE r [<!ATTLIST p:a d CDATA 'v'>]><r xmlns='urn:r' xmlns:p='urn:p'><p:a><b/></p:a></r>";
    let is_inner = |event: &Event<'_>| match event {
        Event::Start(tag) => tag.name() != "r",
        Event::End(name) => *name != "r",
        _ => false,
    };
    assert_eq!(
        filtered(text, bare(), is_inner),
        r#"<p:a d="v" xmlns:p="urn:p"><b xmlns="urn:r"/></p:a>"#
    );
    assert!(filtered(text, bare(), |_| true).ends_with("<p:a><b/></p:a></r>"));
}

#[test]
fn a_copy_takes_along_the_prefixes_that_its_values_use() {
    let document =
        xmlgram::parse("<r xmlns:xs='urn:xs' xmlns:no='urn:no'><e type='xs:date'/></r>").unwrap();
    let copy = OwnedElement::from(document.root().child("e").unwrap());
    assert_eq!(
        written(bare(), |w| w.element(&copy)).unwrap(),
        r#"<e type="xs:date" xmlns:xs="urn:xs"/>"#
    );
}

#[test]
fn depth_costs_no_stack() {
    let deep = (0..100_000)
        .fold(OwnedElement::new("a"), |inner, _| OwnedElement::new("a").with_child(inner));
    assert_eq!(written(bare(), |w| w.element(&deep.clone())).unwrap().len(), 7 * 100_000 + 4);
}

#[test]
fn after_a_failure_of_the_output_every_call_fails() {
    /// It fails once, and then would work again.
    struct Flaky(bool);
    impl io::Write for Flaky {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if std::mem::replace(&mut self.0, true) {
                Ok(bytes.len())
            } else {
                Err(io::Error::other("full"))
            }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut writer = Writer::new(Flaky(false));
    writer.start("a").unwrap();
    assert!(matches!(writer.flush(), Err(WriteError::Io(_))));
    assert!(matches!(writer.text("t"), Err(WriteError::Io(_))));
    assert!(matches!(writer.finish(), Err(WriteError::Io(_))));
}

#[test]
fn a_start_tag_stays_open_after_content_that_is_refused() {
    let refused: [Call; 6] = [
        |w| w.text("\0"),
        |w| w.cd_sect("\0"),
        |w| w.comment("--"),
        |w| w.entity_ref("unknown"),
        |w| w.start(("\0", "b")),
        |w| w.element(&OwnedElement::new("b").with_child(OwnedElement::new("c").with_text("\0"))),
    ];
    for call in refused {
        let text = written(bare().indent(2), |w| {
            assert!(call(w.start("a")?.attribute("x", "1")?).is_err());
            assert!(matches!(w.attribute("x", "2"), Err(WriteError::AttributeExists(_))));
            w.attribute("y", "2")
        });
        assert_eq!(text.unwrap(), "<a x=\"1\" y=\"2\"/>\n");
    }
}

#[test]
fn xml_1_1_has_references_to_entities_too() {
    let options = Options::new().edition(Edition::Xml11).standalone(true);
    let text = written(options, |w| {
        w.doctype(Doctype::new("a").system("a.dtd").internal_subset("<!ENTITY e 'x'>"))?;
        assert!(w.start("a")?.entity_ref("undeclared").is_err());
        w.entity_ref("e")
    });
    assert!(text.unwrap().ends_with("<a>&e;</a>"));
}

#[test]
fn events_and_copies_are_not_indented_where_an_external_dtd_declares_text() {
    let folder = tempfile::tempdir().unwrap();
    let dtd = folder.path().join("r.dtd");
    std::fs::write(&dtd, "<!ELEMENT r (p)><!ELEMENT p (#PCDATA | b)*><!ELEMENT b EMPTY>").unwrap();
    let (processor, text) = (Processor::new().dtd(dtd), "<r><p><b/><b/></p></r>");
    let expected = "<r>\n  <p><b/><b/></p>\n</r>\n";

    let mut reader = processor.reader(text);
    let streamed = written(bare().indent(2), |w| {
        while let Some(event) = reader.next_event().unwrap() {
            w.event(event)?;
        }
        Ok(w)
    });
    assert_eq!(streamed.unwrap(), expected);

    let copy = OwnedElement::from(processor.parse(text).unwrap().root());
    assert_eq!(written(bare().indent(2), |w| w.element(&copy)).unwrap(), expected);
}

#[test]
fn one_attribute_under_two_prefixes_is_refused_at_the_call() {
    let refused: [Call; 4] = [
        |w| w.attribute("q:x", "2"),
        |w| w.attribute(("urn:n", "x"), "2"),
        |w| w.attribute(("urn:n", "q:x"), "2"),
        |w| w.attribute("xmlns:r", "urn:n"),
    ];
    for call in refused {
        let text = written(bare(), |w| {
            w.start("a")?.attribute("xmlns:p", "urn:n")?.attribute("xmlns:q", "urn:n")?;
            w.start("b")?.attribute("p:x", "1")?.attribute("r:x", "1")?;
            assert!(matches!(call(w), Err(WriteError::AttributeExists(_))));
            w.attribute("xmlns:r", "urn:r")?.attribute("q:y", "2")
        });
        assert!(text.unwrap().ends_with(r#"<b p:x="1" r:x="1" xmlns:r="urn:r" q:y="2"/></a>"#));
    }
}
